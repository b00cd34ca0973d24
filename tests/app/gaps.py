"""Hairline gaps are closed and reported, real slits can be kept, and what remains gets a warning."""

import math
import random
import struct
import unittest

from harness import CASES, Case, run, write_off

NORM = ["--degree", 4, "--dirichlet", 0, "--exact", 0]


def single(x):
    return struct.unpack("f", struct.pack("f", x))[0]


def strips(counts):
    """Columns of rectangles on the unit square that share no vertex index, and mostly no vertex."""
    vertices, cells = [], []
    for i, n in enumerate(counts):
        for j in range(n):
            cells.append(range(len(vertices), len(vertices) + 4))
            vertices += [((i + a) / len(counts), (j + b) / n) for a, b in [(0, 0), (1, 0), (1, 1), (0, 1)]]
    return vertices, cells


def with_hole(x, y):
    """A square beside two cells whose common vertex (x, y) should lie on its side x = 2."""
    return [(0, 0), (2, 0), (2, 2), (0, 2), (x, y), (4, 0), (4, 1), (4, 2)], [[0, 1, 2, 3], [1, 5, 6, 4], [4, 6, 7, 2]]


class Gaps(Case):
    def test_rounded_hanging_vertices(self):
        for name in ["six_digits_gap.off", "six_digits_overlap.off", "curved_hanging.off"]:
            report = self.report("mesh", CASES / name)
            self.assertEqual((report["n_cells"], report["n_boundary_edges"], report["warnings"]), (3, 7, []))
            self.assertRegex(report["repairs"][0], "inserted 1 hanging vertex, 1 across a gap of up to .* at")
        report = self.report("solve", "--mesh", CASES / "six_digits_gap.off", "--rhs", 1e6, *NORM)
        self.assertAlmostEqual(report["error_l2"], 0.0359, 4)

    def test_near_duplicates(self):
        path = CASES / "near_duplicates.off"
        report = self.report("solve", "--mesh", path, *NORM)
        self.assertAlmostEqual(report["error_l2"], 0.0939, 4)
        self.assertRegex(report["repairs"][0], "welded 2 .*gap of up to 1e-07")
        for flag in ["--no-weld", "--no-close-gaps"]:
            report = self.report("solve", "--mesh", path, flag, *NORM)
            self.assertAlmostEqual(report["error_l2"], 0.0584, 4)
            self.assertWarning(report, r"gap .* at \(1.*between cell")

    def test_any_precision_and_place(self):
        generator = random.Random(1)
        for number_format, rounding, size, origin, noise in [
                ("%.6g", float, 1, (0, 0), 1e-8), ("%.6g", float, 0.004, (0.5, 0.7), 1e-7), ("%.6f", float, 0.003, (0, 0), 1e-7),
                ("%r", single, 1e-3, (3, 2), 1e-7), ("%.9g", single, 2e-3, (-3, 2), 1e-7), ("%.2f", float, 30, (5e5, 5.4e6), 3e-3),
                ("%r", single, 2000, (5e5, 5.4e6), 0.1), ("%.6e", float, 1e-9, (2e-7, 1e-7), 1e-14), ("%r", float, 1, (0, 0), 1e-6)]:
            counts = [generator.randint(2, 7) for _ in range(5)]
            vertices, cells = strips(counts)
            c, s = size * math.cos(angle := generator.uniform(0, 6)), size * math.sin(angle)
            moved = [[rounding(value + generator.uniform(-noise, noise))
                      for value in (origin[0] + c * x - s * y, origin[1] + s * x + c * y)] for x, y in vertices]
            with self.subTest((number_format, size, origin)):
                report = self.report("mesh", write_off("a.off", moved, cells, number_format))
                self.assertEqual((report["n_boundary_edges"], report["warnings"]), (10 + counts[0] + counts[-1], []))
                self.assertAlmostEqual(report["area"] / size**2, 1, 2)

    def test_arcs_on_either_side(self):
        for x in [1.6, 1.95, 2.001, 2.4]:
            report = self.report("mesh", write_off("a.off", *with_hole(x, 1)))
            self.assertEqual((report["n_boundary_edges"], report["area"], report["warnings"]), (7, 8, []))

    def test_holes_that_stay(self):
        report = self.report("mesh", write_off("a.off", *with_hole(3, 1)))
        self.assertEqual((report["n_boundary_edges"], report["warnings"]), (10, []))
        for vertex, flags in [((2.02, 0.5), []), ((2.02, 1), ["--no-weld"])]:
            done = run("mesh", write_off("a.off", *with_hole(*vertex)), *flags)
            self.assertRegex(done.stdout, "Boundary edges +10")
            self.assertRegex(done.stderr, r"^dealvem: warning: .*sliver hole at \(2, .*\n$")

    def test_a_wide_gap_is_named_on_three_ranks(self):
        vertices, cells = strips([3, 3])
        vertices = [(x + (0.002 if k >= 12 else 0), y) for k, (x, y) in enumerate(vertices)]
        report = self.report("mesh", write_off("a.off", vertices, cells), ranks=3)
        self.assertEqual(len(report["warnings"]), 1)
        self.assertWarning(report, r"at \(0.5, .*0.002 wide")

    def test_a_rounded_slit_with_hanging_vertices(self):
        c, s = math.cos(0.3), math.sin(0.3)
        vertices = [(0, 0), (1, 0), (1, 1), (0, 1), (1, 0), (2, 0), (2, 0.5), (1, 0.5), (2, 1)]
        for shift in [0.51, 0.52, 0.53, 0.54]:
            turned = [(shift + 0.01 * (c * x - s * y), 0.5 + 0.01 * (s * x + c * y)) for x, y in vertices]
            path = write_off("a.off", turned, [[0, 1, 2, 3], [4, 5, 6, 7], [7, 6, 8, 2]], "%.6g")
            self.assertEqual(self.report("mesh", path)["n_boundary_edges"], 7)
            report = self.report("mesh", path, "--no-weld")
            self.assertEqual((report["n_boundary_edges"], len(report["warnings"])), (10, 1))


if __name__ == "__main__":
    unittest.main()
