"""The jobs of examples/gallery give the numbers that their page promises."""

import math
import pathlib
import unittest

from harness import Case

GALLERY = pathlib.Path(__file__).resolve().parents[2] / "examples/gallery"


class Gallery(Case):
    def job(self, name, *flags, **options):
        report = self.report("solve", GALLERY / f"{name}.prm", *flags, **options)
        self.assertEqual(report["warnings"], [])
        return report

    def assertNear(self, value, expected, tolerance):
        self.assertAlmostEqual(value / expected, 1, delta=tolerance)

    def test_gallery_heat_sink(self):
        report = self.job("heat-sink")
        self.assertNear(report["fluxes"]["air"], 10, 1e-9)
        self.assertNear(report["max"], 51.05, 1e-4)
        self.assertAlmostEqual(self.job("heat-sink", "--degree", 5)["max"], report["max"], delta=0.01)

    def test_gallery_sheet_pile(self):
        self.assertNear(self.job("sheet-pile")["fluxes"]["pit"], 1e-4 * 4 / 2, 1e-5)

    def test_gallery_plate_with_hole(self):
        report = self.job("plate-with-hole")
        self.assertNear(report["probe_stresses"][0]["xx"], 3 * 100e6, 5e-3)
        self.assertNear(report["max_von_mises"], 3 * 100e6, 5e-3)
        self.assertNear(report["forces"]["symmetry"][0], 0.5 * 100e6, 1e-9)

    def test_gallery_rubber_hose(self):
        report = self.job("rubber-hose", ranks=3)
        self.assertNear(report["probes"][0][0], 1.4999 * 2e5 / 5e6 / 3 * (0.0002 * 0.01 + 0.04), 1e-4)
        self.assertNear(report["probe_stresses"][0]["yy"], 2e5 * 5 / 3, 5e-3)
        self.assertEqual(len(report["free_motions"]), 3)

    def test_gallery_cantilever(self):
        for frequency, root, height in zip(self.job("cantilever")["frequencies"], [1.8751, 1.8751, 4.6941], [0.02, 0.03, 0.02]):
            self.assertNear(frequency, (root / 0.4) ** 2 * height * math.sqrt(210e9 / 12 / 7850) / (2 * math.pi), 0.011)

    def test_gallery_fibres(self):
        (xx, xy), (_, yy) = self.job("fibres")["effective_tensor"]
        self.assertEqual([round(value, 3) for value in (xx, xy, yy)], [2.263, 0, 2.263])

    def test_gallery_quench(self):
        report, diffusivity = self.job("quench"), 45 / 7850 / 480
        self.assertNear(report["probes"][0], 20 + 780 * math.erf(0.05 / math.sqrt(4 * diffusivity * 300)), 1e-4)
        self.assertNear(report["fluxes"]["1"], 45 * 780 / math.sqrt(math.pi * diffusivity * 300), 1e-4)
        values = [value for _, value in report["history"]]
        self.assertEqual(values, sorted(values, reverse=True))


if __name__ == "__main__":
    unittest.main()
