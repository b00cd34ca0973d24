"""All of a mesh file arrives, with all its digits, and what we write is right for its readers."""

import os
import pathlib
import shutil
import unittest

from harness import CASES, Case, read_grid, run, write, write_blocks


class Cells(Case):
    def test_the_latest_mesh_of_a_case(self):
        report = self.report("mesh", CASES / "foam_times")
        self.assertEqual((report["n_cells"], report["volume"]), (7, 0.875))
        self.assertEqual(self.report("mesh", CASES / "foam_times/constant/polyMesh")["n_cells"], 8)
        # A later time, which sorts before 2 as text, has moved the points. One more has fields alone.
        shutil.copytree(CASES / "foam_times", "case")
        os.rename("case/1", "case/2")
        for folder in ["case/10/polyMesh", "case/11", "case/12.orig/polyMesh"]:
            os.makedirs(folder)
        head, points = pathlib.Path("case/2/polyMesh/points").read_text().split("}", 1)
        write("case/10/polyMesh/points", head + "}" + points.replace("(1.0 ", "(3.0 ").replace("(1 ", "(3 "))
        for path in ["case", write("case/a.foam", "")]:
            report = self.report("mesh", path)
            self.assertEqual(report["n_cells"], 7)
            self.assertGreater(report["volume"], 2)
            self.assertWarning(report, "latest time, 10")

    def test_no_cell_is_left_out(self):
        self.assertAlmostEqual(self.report("mesh", CASES / "hexaedra.mesh")["volume"], 4 / 3)
        self.assertEqual(self.report("mesh", CASES / "two_members.obj.gz")["area"], 1)
        medit = (CASES / "hexaedra.mesh").read_text()
        self.assertEqual(self.report("mesh", write("a.mesh", medit.replace("End", "SubDomainFromMesh\n1\n3 1 1 1\nCorners\n1\n1\nEnd")))["n_cells"], 2)
        square = "0 0 0\n1 0 0\n1 1 0\n0 1 0\n"
        nodes = "".join(f"{i + 1} {row}\n" for i, row in enumerate(square.splitlines()))
        for name, text in [
                ("a.mesh", medit.replace("Hexaedra", "Bricks")),
                ("a.typ1", "vertices\n4\n0 0\n1 0\n1 1\n0 1\ntriangles\n1\n1 2 3\npolys\n1\n1 3 4\nall edges\n0\n"),
                ("a.msh", f"$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n4\n{nodes}$EndNodes\n$Elements\n1\n1 2 0 1 2 3\n$EndElements\n$Element\n1\n2 2 0 1 3 4\n$EndElement\n"),
                ("a.ucd", f"4 1 0 0 0\n{nodes}1 0 tri 1 2 3\n2 0 tri 1 3 4\n"),
                ("a.ply", "ply\nformat ascii 1.0\nelement vertex 4\nproperty float x\nproperty float y\nproperty float z\nelement face 1\n"
                          f"property list uchar int vertex_indices\nelement tristrips 1\nproperty list int int vertex_indices\nend_header\n{square}3 0 1 2\n3 0 2 3\n")]:
            with self.subTest(name):
                self.assertIn("cells", self.refusal("mesh", write(name, text)))

    def test_negative_ids_stay_apart(self):
        report = self.report("mesh", CASES / "negative.ele", "--output", "copy.vtu")
        self.assertEqual((report["material_ids"], report["boundary_ids"]), ([10, 20], [0, 1, 2]))
        self.assertEqual(self.report("mesh", "copy.vtu")["material_names"], {"-10": 10, "-20": 20})
        for counts in [(3, 1), (3, 1, 1)]:
            mesh = write_blocks("a.vtk", counts, material=lambda i, *rest: [-1, 1, -4][i], face_ids=lambda cell, x: {0: [-2], 3: [2]}.get(x[0], []))
            for diffusion in ["abs(material_id)", "material_id==-4 ? 4 : 1", "-4 == material_id ? 4 : 1", "material_id==4 ? 4 : 1"]:
                self.assertSolution(lambda x, y, z: min(x, 1.5 + x / 4), "--mesh", mesh, "--diffusion", diffusion, "--dirichlet", "-2: 0", "--neumann", "2: 1")
            self.assertEqual(len(self.report("mesh", mesh, ranks=3)["material_ids"]), 3)


class MapCoordinates(Case):
    def test_a_warp_in_depth(self):
        self.assertLess(self.report("solve", "--mesh", CASES / "warp_map.vtu", "--exact", "z-2000", "--rhs", 0)["error_l2"], 1e-9)
        for warp in [0.01, 0.4]:
            mesh = write_blocks("a.vtk", (2, 2, 2), place=lambda x, y, z: (5e5 + 50 * x, 6.7e6 + 50 * y, 2000 + 5 * z + warp * (x == y == z == 1)))
            self.assertLess(self.report("solve", "--mesh", mesh, "--exact", "z-2000")["error_l2"], 1e-8)

    def test_a_gap_in_depth(self):
        for counts in [(2, 2), (2, 2, 2)]:
            # The upper layer has vertices of its own, 15 cm above those of the lower.
            def place(*x):
                return (*(start + 50 * i for start, i in zip((5e5, 6.7e6), x[:-1])), [2000, 2005, 2005.15, 2010][x[-1]])
            report = self.report("mesh", write_blocks("a.vtk", (*counts[:-1], 3), lambda *cell: cell[-1] != 1, place=place))
            self.assertAlmostEqual(report["area" if len(counts) == 2 else "volume"] / 100 ** (len(counts) - 1), 9.85)
            self.assertWarning(report, "gap .* 0.15 wide")


class Output(Case):
    def test_volumes_are_positive_in_any_vtk(self):
        from vtkmodules.vtkFiltersVerdict import vtkCellSizeFilter
        for mesh, volume in [(CASES / "prism.vtk", 0.5), ("voronoi3d:8", 1)]:
            self.report("solve", "--mesh", mesh, "--degree", 3, "--output", "u.vtu")
            sizes = vtkCellSizeFilter()
            sizes.SetInputData(grid := read_grid("u.vtu"))
            sizes.Update()
            volumes = [sizes.GetOutput().GetCellData().GetArray("Volume").GetValue(i) for i in range(grid.GetNumberOfCells())]
            self.assertGreaterEqual(min(volumes), 0)
            self.assertAlmostEqual(sum(volumes), volume)
            wedge = 13  # Versions of VTK disagree on its orientation.
            self.assertNotIn(wedge, map(grid.GetCellType, range(grid.GetNumberOfCells())))
            self.assertAlmostEqual(self.report("mesh", "u.vtu")["volume"], volume)

    def test_json_is_valid_for_any_name(self):
        self.assertEqual(len(self.report("mesh", CASES / "overlong_name.msh")["boundary_names"]), 1)
        self.assertEqual(len(self.report("solve", "--mesh", CASES / "overlong_name.msh")["boundaries"]), 2)

    def test_a_mode_and_a_link_stay(self):
        os.symlink("u.vtu", "link.vtu")
        self.assertEqual(run("solve", "--mesh", "squares:4", "--output", "link.vtu").returncode, 0)
        os.chmod("u.vtu", 0o600)
        self.assertEqual(run("solve", "--mesh", "squares:9", "--output", "link.vtu").returncode, 0)
        self.assertEqual((os.path.islink("link.vtu"), os.stat("u.vtu").st_mode & 0o777), (True, 0o600))


if __name__ == "__main__":
    unittest.main()
