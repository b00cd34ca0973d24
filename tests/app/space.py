"""The program in three dimensions. VTK writes the files that are read here, and reads those that are written."""

import pathlib
import unittest

from harness import DATA, Case, write

QUADRATIC = ["--exact", "x*y + z^2 - x", "--rhs", "-2", "--exact-gradient", "y - 1; x; 2*z", "--tolerance", "1e-12"]
SIDES = ["--boundary-ids", "x < 1e-9 ? 1 : x > 1 - 1e-9 ? 2 : z < 1e-9 ? 3 : z > 1 - 1e-9 ? 4 : 0"]


def read_grid(path):
    from vtkmodules.vtkIOXML import vtkXMLGenericDataObjectReader
    reader = vtkXMLGenericDataObjectReader()
    reader.SetFileName(str(path))
    reader.Update()
    return reader.GetOutput()


def volumes(grid):
    """With their signs, so that a solid that is inside out shows."""
    from vtkmodules.vtkFiltersVerdict import vtkCellSizeFilter
    sizes = vtkCellSizeFilter()
    sizes.SetInputData(grid)
    sizes.Update()
    array = sizes.GetOutput().GetCellData().GetArray("Volume")
    return [array.GetValue(cell) for cell in range(grid.GetNumberOfCells())]


class Space(Case):
    def test_solid_generators(self):
        cubes = self.report("mesh", "cubes:27")
        self.assertEqual([cubes[key] for key in ("dim", "n_cells", "n_faces", "n_boundary_faces", "n_edges", "n_vertices")],
                         [3, 27, 108, 54, 144, 64])
        self.assertAlmostEqual(self.report("mesh", "fichera:56")["volume"], 7, 12)
        self.assertEqual(self.report("mesh", "squares:4")["dim"], 2)
        one, three = (self.report("solve", "--mesh", "voronoi3d:200", "--seed", 3, "--density", "1 + 5*z", "--exact", "exp(x)*sin(z)",
                                  "--rhs", 0, ranks=ranks) for ranks in (1, 3))
        self.assertEqual((one["dim"], one["n_dofs"]), (3, three["n_dofs"]))
        self.assertAlmostEqual(one["error_l2"] / three["error_l2"], 1, 5)

    def test_solid_conditions(self):
        for flags in (["--neumann", "4: 2*z; 1: 1 - y"], ["--robin", "4: 2*z + x*y + z^2 - x"], ["--stabilization", "dof-by-dof"],
                      ["--solver", "direct"]):
            report = self.report("solve", "--mesh", "voronoi3d:40", *SIDES, *QUADRATIC, *flags)
            self.assertLess(report["error_h1"], 1e-9)
        tensor = self.report("solve", "--mesh", "cubes:27", "--diffusion", "2; 0.5; 0.25; 1; 0.125; 3",
                             "--exact", "x*y + 2*x*z + 4*y*z + z^2", "--rhs", "-9", "--tolerance", "1e-12")
        self.assertLess(tensor["error_l2"], 1e-11)
        periodic = self.report("solve", "--mesh", "cubes:64", "--degree", 5, *SIDES, "--periodic", "3, 4, z",
                               "--exact", "x*sin(2*pi*z + 1)", "--rhs", "4*pi^2*x*sin(2*pi*z + 1)")
        self.assertLess(periodic["error_l2"], 1e-4)

    def test_a_singular_system_stops_at_round_off(self):
        for mesh in ("voronoi3d:300", "cubes:216", "voronoi:1000"):
            report = self.report("solve", "--mesh", mesh, "--degree", 3, "--neumann", 0, "--rhs", "pi^2*cos(pi*x)",
                                 "--exact", "cos(pi*x)", "--tolerance", "1e-15")
            self.assertLess(report["iterations"], 60)
            self.assertLess(report["residual"], 1e-10)
            self.assertLess(report["error_l2"], 1e-4)

    def test_solids_are_refined_and_adapted(self):
        self.assertEqual(self.report("mesh", "voronoi3d:20", "--refine", 1, ranks=3)["n_cells"], 160)
        job = ["solve", "--mesh", "fichera:56", "--degree", 2, "--exact", "(x^2+y^2+z^2)^0.25", "--rhs", "-0.75*(x^2+y^2+z^2)^(-0.75)", "--max-dofs", 20000]
        uniform = self.report(*job[:-2], "--refine", 2)
        for kind in ["h", "hp"]:
            adapted = self.report(*job, "--adapt", kind, ranks=3)
            self.assertLess(adapted["n_dofs"], uniform["n_dofs"])
            self.assertLess(adapted["error_l2"], uniform["error_l2"] / 2)
            self.assertEqual(adapted["max_degree"] > 2, kind == "hp")

    def test_arrays_follow_the_refinement_of_solids(self):
        corners = [(x, y, z) for x in range(3) for y in range(2) for z in range(2)]
        path = write("two.vtk", "\n".join([
            "# vtk DataFile Version 3.0", "two", "ASCII", "DATASET UNSTRUCTURED_GRID", "POINTS 12 double", *(f"{x} {y} {z}" for x, y, z in corners),
            "CELLS 2 18", "8 0 4 6 2 1 5 7 3", "8 4 8 10 6 5 9 11 7", "CELL_TYPES 2", "12", "12", "CELL_DATA 2", "SCALARS k double", "LOOKUP_TABLE default", "1", "3",
            "POINT_DATA 12", "SCALARS w double", "LOOKUP_TABLE default", *(str(x + 2 * y - z) for x, y, z in corners), ""]))
        job = ["solve", "--mesh", path, "--refine", 2, "--boundary-ids", "x<1e-9 ? 1 : x>2-1e-9 ? 2 : 0", "--neumann", "0: 0"]
        report = self.report(*job, "--diffusion", "k", "--dirichlet", "1: 0; 2: 4", ranks=3)
        self.assertAlmostEqual(report["fluxes"]["1"], 3, 7)
        report = self.report(*job, "--rhs", "w", "--dirichlet", "1: 0; 2: 0", ranks=3)
        self.assertAlmostEqual(report["fluxes"]["1"] + report["fluxes"]["2"], 3, 7)

    def test_solid_refusals(self):
        for flags, phrase in ((["--degree", 11], "1 to 10"), (["--diffusion", "1; 0; 1"], "kzz"),
                              (["--diffusion", "1; 0; 2; 1; 0; 1"], "positive definite"), (["--exact-gradient", "0; 0"], "three"),
                              (["--stabilization", "auxiliary"], "plane")):
            self.assertIn(phrase, self.refusal("solve", "--mesh", "cubes:8", *flags))
        self.assertIn("three dimensions", self.refusal("solve", "--mesh", "squares:4", "--stabilization", "weighted"))
        self.assertIn("plane", self.refusal("solve", "--mesh", "squares:4", "--rhs", "z"))
        self.assertIn(".vtu", self.refusal("mesh", "cubes:8", "--output", "mesh.svg"))
        text = (DATA / "solids" / "mixed.vtu").read_text()
        self.assertIn("faceoffsets", self.refusal("mesh", write("bad.vtu", text.replace("faceoffsets", "other"))))
        self.assertGreater(self.report("mesh", DATA / "solids" / "quadratic.vtk")["n_curved_faces"], 0)
        chords = self.report("mesh", DATA / "solids" / "quadratic.vtk", "--straight")
        self.assertAlmostEqual(chords["volume"], 1 / 6, 12)
        self.assertEqual(chords["warnings"], [])

    def test_solid_files(self):
        from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridWriter
        mixed = self.report("mesh", DATA / "solids" / "mixed.vtu", "--output", "ours.vtu")
        self.assertEqual([mixed[key] for key in ("n_cells", "material_ids", "boundary_ids", "boundary_names", "repairs", "warnings")],
                         [3, [1, 2], [0, 7], {"floor": 7}, [], []])
        grid = read_grid("ours.vtu")
        self.assertAlmostEqual(sum(volumes(grid)), mixed["volume"], 12)
        del mixed["output"]
        for mode in range(3):
            writer = vtkXMLUnstructuredGridWriter()
            writer.SetInputData(grid)
            writer.SetFileName("theirs.vtu")
            writer.SetDataMode(mode)
            writer.Write()
            self.assertEqual(self.report("mesh", "theirs.vtu"), mixed)
        layers = self.report("solve", "--mesh", "theirs.vtu", "--diffusion", "material_id", "--degree", 1, "--rhs", 0,
                             "--dirichlet", "floor: 0; z < 1 ? z : (1 + z) / 2", "--exact", "z < 1 ? z : (1 + z) / 2")
        self.assertLess(layers["error_l2"], 1e-12)

    def test_solid_output(self):
        for mesh, ranks in (("voronoi3d:30", 1), ("cubes:8", 1), ("voronoi3d:30", 2)):
            name = self.report("solve", "--mesh", mesh, "--degree", 3, *QUADRATIC, "--output", "u.vtu", ranks=ranks)["output"]
            grid = read_grid(name)
            sizes = volumes(grid)
            self.assertAlmostEqual(sum(sizes), 1, 10)
            self.assertGreaterEqual(min(sizes), 0)
            self.assertIn(3, {grid.GetCellType(cell) for cell in range(grid.GetNumberOfCells())})
            values = grid.GetPointData().GetArray("solution")
            for point in range(0, grid.GetNumberOfPoints(), 7):
                x, y, z = grid.GetPoint(point)
                self.assertAlmostEqual(values.GetValue(point), x * y + z * z - x, 9)
            pathlib.Path(name).unlink()


if __name__ == "__main__":
    unittest.main()
