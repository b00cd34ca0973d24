"""Polyhedral meshes from other tools, through the program."""

import gzip
import os
import pathlib
import shutil
import unittest

from harness import DATA, Case, table, write
from space import QUADRATIC

HOUSES = DATA / "houses"
SOLIDS = DATA / "solids"
WAVE = "sin(4*x+1)*cos(3*y)*sin(2*z+0.5)"
WAVE_GRADIENT = "4*cos(4*x+1)*cos(3*y)*sin(2*z+0.5); -3*sin(4*x+1)*sin(3*y)*sin(2*z+0.5); 2*sin(4*x+1)*cos(3*y)*cos(2*z+0.5)"
KEPT = ["n_cells", "n_faces", "n_edges", "n_vertices", "boundary_ids", "interface_ids", "material_ids", "boundary_names", "material_names"]


class SolidFiles(Case):
    def test_gmsh_solids(self):
        for path in sorted(SOLIDS.glob("blocks_*.msh")):
            report = self.report("mesh", path)
            self.assertEqual([report[key] for key in ("n_cells", "boundary_names", "material_names", "repairs", "warnings")],
                             [28, {"floor": 7}, {"low": 1, "top": 2}, [], []], path.name)
            self.assertAlmostEqual(report["volume"], 3, 12)
        self.assertLess(self.report("solve", "--mesh", path, *QUADRATIC, "--neumann", "floor: 0", ranks=3)["error_h1"], 1e-9)

    def test_a_fault_is_no_wall(self):
        flags = ["solve", "--mesh", SOLIDS / "hanging.vtk", *QUADRATIC]
        self.assertAlmostEqual(self.report("mesh", SOLIDS / "hanging.vtk")["area"], 48 + 6 + 22 + 18 - 2 * (1 + 4 + 4 + 1 + 2), 12)
        joined = self.report(*flags, ranks=3)
        self.assertEqual(joined["warnings"], [])
        self.assertLess(joined["error_h1"], 1e-9)
        self.assertWarning(self.report(*flags, "--no-weld"), "slit.* between cell 0 and cell 1")

    def test_tetgen(self):
        report = self.report("mesh", SOLIDS / "cube.ele")
        self.assertEqual([report[key] for key in ("material_ids", "boundary_ids", "repairs", "warnings")], [[9], [1, 2, 3], [], []])
        self.assertAlmostEqual(report["volume"], 1, 12)

    def test_an_openfoam_case(self):
        case = HOUSES / "foam" / "ids"
        report = self.report("mesh", case)
        self.assertEqual((report["boundary_names"], report["material_names"]), ({"floor": 1, "rest": 2}, {"rooms": 1, "roof": 2}))
        shutil.copytree(case, "case")
        for path in ("case/constant", "case/constant/polyMesh/", "case/constant/polyMesh/faces", write("case/case.foam", "")):
            self.assertEqual(self.report("mesh", path), report)
        self.assertLess(self.report("solve", "--mesh", case, *QUADRATIC, "--neumann", "floor: 0", ranks=3)["error_h1"], 1e-9)
        points = pathlib.Path("case/constant/polyMesh/points")
        points.write_text(points.read_text().replace("10\n(", "4000000000\n("))
        self.assertRegex(self.refusal("mesh", "case"), r"case: in 'points': line \d+: a list declares 4000000000")
        points.unlink()
        self.assertIn("'points' is missing", self.refusal("mesh", "case"))
        self.assertIn("folder", self.refusal("mesh", "."))

    def test_solids_convert_without_loss(self):
        source = self.report("mesh", HOUSES / "foam_binary" / "ids", "--output", "house.vtu")
        self.assertEqual((source["interface_ids"], source["boundary_names"]["ceiling"]), ([3], 3))
        for key, value in dict(min_faces_per_cell=5, max_faces_per_cell=6, min_volume=0.25, max_volume=1, min_face_ratio=0.25 / 2).items():
            self.assertAlmostEqual(source[key], value, 12)
        del source["output"]
        self.assertEqual(self.report("mesh", "house.vtu"), source)
        self.assertEqual(self.report("mesh", write("house.vtu.gz", gzip.compress(pathlib.Path("house.vtu").read_bytes()))), source)

    def test_a_table_never_shifts_its_columns(self):
        shutil.copytree(HOUSES / "polydim" / "ids", "tables")
        text = pathlib.Path("tables/Cell0Ds.csv").read_text()
        for old, new, phrase in (("9;0;1;0.5;1", "9;0;1;;1", "line 11: a field is empty"), ("1;1.5\n", "1\n", "line 11"), ("X;Y", "Y;X", "header")):
            write("tables/Cell0Ds.csv", text.replace(old, new))
            self.assertIn(phrase, self.refusal("mesh", "tables"))

    def test_formats_that_share_an_extension(self):
        self.assertEqual(self.report("mesh", HOUSES / "neper" / "ids.tess", "--material-array", "group")["material_ids"], [4])
        self.assertIn("Fluent", self.refusal("mesh", write("a.msh", '(0 "A grid")\n(2 3)\n')))
        self.assertIn("FVCA6", self.refusal("mesh", write("a.msh", "Nothing\n")))
        self.assertIn("'a.node' is missing", self.refusal("mesh", write("a.ele", "1 0\n")))


class PublicSolids(Case):
    folder = pathlib.Path(os.environ.get("SOLIDS", ""))

    def test_each_solid_mesh_loads_and_solves(self):
        cases = [(self.folder / "public" / row["file"], int(row["n_cells"]), float(row["volume"]))
                 for row in table(self.folder / "public/MANIFEST.tsv")]
        cases += [(path, 27, 1) for path in (self.folder / "converted").iterdir()]
        self.assertGreaterEqual(len(cases), 27)
        for path, n_cells, volume in cases:
            with self.subTest(path):
                report = self.report("mesh", path, "--output", "copy.vtu")
                self.assertEqual(report["n_cells"], n_cells)
                self.assertAlmostEqual(report["volume"] / volume, 1, 6)
                self.assertNotRegex(" ".join(report["warnings"]), "slit|cavity")
                copy = self.report("mesh", "copy.vtu")
                self.assertEqual([copy[key] for key in [*KEPT, "repairs"]], [*(report[key] for key in KEPT), []])
                # These have six digits, or single precision.
                is_rounded = path.name in ("Cylinder.ovm", "random_points_t_000.vtu") or path.suffix == ".vtk"
                error = self.report("solve", "--mesh", path, "--degree", 2, *QUADRATIC)["error_l2"]
                self.assertLess(error / volume**0.5, (1e-5 if is_rounded else 1e-10) * max(1, volume ** (2 / 3)))
                self.assertLessEqual(self.report("solve", "--mesh", path, "--degree", 3, "--tolerance", 1e-8)["iterations"], 25)

    def test_public_reference_errors(self):
        rows = [row for row in table(self.folder.parent / "reference/errors3.tsv") if row["mesh"].startswith("public/")]
        self.assertGreaterEqual(len(rows), 18)
        for row in rows:
            report = self.report("solve", "--mesh", self.folder / row["mesh"], "--degree", row["degree"], "--exact", WAVE, "--rhs", f"29*{WAVE}",
                                 "--stabilization", row["stabilization"], "--exact-gradient", WAVE_GRADIENT)
            self.assertEqual(report["n_dofs"], int(row["n_dofs"]))
            for key in ("error_l2", "error_h1"):
                self.assertAlmostEqual(report[key] / float(row[key]), 1, delta=2e-3, msg=row)


if __name__ == "__main__":
    unittest.main()
