"""Curved edges from files and generators. Gmsh wrote the samples in data/curved from the .geo files there."""

import math
import pathlib
import re
import unittest

from harness import DATA, Case, write

CURVED = DATA / "curved"
PROBLEM = ["--exact", "sin(3*x)*(1-x^2-y^2)", "--rhs", "sin(3*x)*(13-9*x^2-9*y^2)+12*x*cos(3*x)", "--dirichlet", "0"]


def bent(x, y):
    return x + 0.15 * math.sin(2 * y + 1) + 0.1 * x * y * y, y + 0.2 * math.sin(3 * x) * (y + 0.5), 0


def one_cell(kind, n_points, degrees=None, is_rational=False):
    """VTK's cell of this kind, with its nodes at the bent images of their places in the reference cell."""
    from vtkmodules.vtkCommonCore import vtkDoubleArray, vtkPoints
    from vtkmodules.vtkCommonDataModel import vtkUnstructuredGrid
    grid, points = vtkUnstructuredGrid(), vtkPoints()
    points.SetDataTypeToDouble()
    points.SetNumberOfPoints(n_points)
    grid.SetPoints(points)
    grid.InsertNextCell(kind, n_points, range(n_points))
    if degrees:
        array = vtkDoubleArray()
        array.SetName("HigherOrderDegrees")
        array.SetNumberOfComponents(3)
        array.InsertNextTuple3(*degrees, 0)
        grid.GetCellData().SetHigherOrderDegrees(array)
    if is_rational:
        array = vtkDoubleArray()
        array.SetName("RationalWeights")
        for k in range(n_points):
            array.InsertNextValue(1 + 0.3 * math.sin(k))
        grid.GetPointData().SetRationalWeights(array)
    places = grid.GetCell(0).GetParametricCoords()
    for k in range(n_points):
        points.SetPoint(k, bent(places[3 * k], places[3 * k + 1]))
    points.Modified()
    return grid


def swept_area(cell, corners):
    """By VTK's own map along the sides between these parameters, extrapolated from two polygons."""
    from vtkmodules.vtkCommonCore import reference

    def polygon_area(n):
        outline = []
        for (r0, s0), (r1, s1) in zip(corners, corners[1:]):
            for k in range(n + 1):
                point = [0.0] * 3
                cell.EvaluateLocation(reference(0), [r0 + (r1 - r0) * k / n, s0 + (s1 - s0) * k / n, 0], point,
                                      [0.0] * cell.GetNumberOfPoints())
                outline.append(point)
        return sum(a[0] * b[1] - a[1] * b[0] for a, b in zip(outline, outline[1:])) / 2

    return (4 * polygon_area(200) - polygon_area(100)) / 3


def read_vtu(path):
    from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader
    reader = vtkXMLUnstructuredGridReader()
    reader.SetFileName(path)
    reader.Update()
    return reader.GetOutput()


class Curves(Case):
    def test_gmsh_disk(self):
        for ranks in (1, 3):
            report = self.report("solve", "--mesh", CURVED / "disk_order4.msh", "--degree", 4, *PROBLEM, ranks=ranks)
            self.assertLess(report["error_l2"], 3e-6)
            self.assertEqual((report["repairs"], report["warnings"]), ([], []))
        chords = self.report("solve", "--mesh", CURVED / "disk_order4.msh", "--degree", 4, *PROBLEM, "--straight")
        self.assertAlmostEqual(chords["error_l2"], 4.7e-3, delta=1e-4)
        self.assertLessEqual(report["iterations"], chords["iterations"] + 2)

    def test_each_order_and_format(self):
        # Archimedes: a parabola adds 2/3 of its chord times its height.
        chords = math.sin(math.pi / 4)
        parabolas = chords + 2 * 2 / 3 * 2 * math.sin(math.pi / 8) * (1 - math.cos(math.pi / 8))
        for name, area, tolerance in [
                *((f"order2.{extension}", parabolas, 1e-8) for extension in ("msh", "inp", "unv", "vtk", "mesh")),
                ("order3.msh", math.pi / 4, 2e-4), ("order6.msh", math.pi / 4, 1e-9), ("order10_rim.msh", math.pi / 4, 1e-12)]:
            with self.subTest(name):
                report = self.report("mesh", CURVED / name)
                self.assertAlmostEqual(report["area"], area, delta=tolerance)
                self.assertEqual((report["n_curved_edges"], report["repairs"]), (4, []))
                report = self.report("mesh", CURVED / name, "--straight")
                self.assertAlmostEqual(report["area"], chords, delta=1e-8)
                self.assertEqual(report["n_curved_edges"], 0)

    def test_straight_elements_of_higher_order(self):
        for name in ("order10_rim.msh", "order7.msh", "order2.inp", "order2.unv"):
            self.assertEqual(self.report("mesh", DATA / "gmsh" / name)["n_curved_edges"], 0)

    def test_vtk_cells(self):
        from vtkmodules.vtkIOLegacy import vtkUnstructuredGridWriter
        from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridWriter
        triangle, square = [(0, 0), (1, 0), (0, 1), (0, 0)], [(0, 0), (1, 0), (1, 1), (0, 1), (0, 0)]
        for corners, *cell in [(triangle, 22, 6), (triangle, 34, 7), (square, 23, 8), (square, 28, 9), (square, 30, 6),
                               (triangle, 69, 15), (triangle, 69, 7), (square, 70, 25), (square, 70, 15, (4, 2)),
                               (triangle, 76, 10), (square, 77, 16), (square, 77, 12, (2, 3), True), (triangle, 76, 6, None, True)]:
            grid = one_cell(*cell)
            area = swept_area(grid.GetCell(0), corners)
            for writer, name in [(vtkXMLUnstructuredGridWriter(), "cell.vtu"), (vtkUnstructuredGridWriter(), "cell.vtk")]:
                writer.SetInputData(grid)
                writer.SetFileName(name)
                writer.Write()
                with self.subTest(cell=cell, name=name):
                    self.assertAlmostEqual(self.report("mesh", name)["area"], area, delta=1e-8)
                # The legacy writer leaves out an array that has one of these roles, but not one that has its name.
                grid.GetPointData().SetActiveRationalWeights(None)
                grid.GetCellData().SetActiveHigherOrderDegrees(None)

    def test_disk_and_its_files(self):
        report = self.report("mesh", "disk:30", "--output", "disk.vtu")
        self.assertAlmostEqual(report["area"], math.pi, delta=1e-13)
        self.assertEqual((report["n_cells"], report["n_curved_edges"]), (30, report["n_boundary_edges"]))
        self.assertAlmostEqual(self.report("mesh", "disk.vtu", "--output", "disk.svg", ranks=3)["area"], math.pi, delta=1e-13)
        self.assertAlmostEqual(self.report("mesh", "disk.vtu", "--straight")["area"],
                               self.report("mesh", "disk:30", "--straight")["area"], delta=1e-13)
        self.assertWarning(self.report("mesh", "disk:30", "--output", "disk.off"), "chords")

        grid = read_vtu("disk.vtu")
        lines = range(30, grid.GetNumberOfCells())
        self.assertAlmostEqual(sum(abs(swept_area(grid.GetCell(k), [(0, 0), (1, 0)])) for k in lines), math.pi, delta=1e-9)

        area = 0
        for text in re.findall("points='([^']*)'", pathlib.Path("disk.svg").read_text()):
            points = [tuple(map(float, pair.split(","))) for pair in text.split()]
            area -= sum(a[0] * b[1] - a[1] * b[0] for a, b in zip(points, points[1:] + points[:1])) / 2
        self.assertAlmostEqual(area / 390**2, math.pi, delta=2e-3)

        self.report("solve", "--mesh", "disk:30", "--degree", 5, "--output", "u.vtu")
        grid = read_vtu("u.vtu")
        on_circle = [k for k in range(grid.GetNumberOfPoints()) if abs(math.hypot(*grid.GetPoint(k)) - 1) < 1e-7]
        self.assertGreaterEqual(len(on_circle), 10 * report["n_curved_edges"])
        self.assertLess(max(abs(grid.GetPointData().GetArray("solution").GetValue(k)) for k in on_circle), 1e-6)

    def test_bad_curves(self):
        def triangles(points, cells):
            return write("bad.vtk", f"# vtk DataFile Version 3.0\nt\nASCII\nDATASET UNSTRUCTURED_GRID\nPOINTS {len(points)} double\n"
                         + "".join(f"{x} {y} 0\n" for x, y in points) + f"CELLS {len(cells)} {sum(len(c) + 1 for c in cells)}\n"
                         + "".join(f"{len(c)} {' '.join(map(str, c))}\n" for c in cells)
                         + f"CELL_TYPES {len(cells)}\n" + "22\n" * len(cells))

        lower = [(0, 0), (2, 0), (1, -1), (1.5, -0.5), (0.5, -0.5)]
        upper = [(0, 0.6), (2, 0.6), (1, 2), (1, 0.6), (1.5, 1.3), (0.5, 1.3)]
        first = (0, 1, 2, 5, 3, 4)
        path = triangles([*lower, (1, -0.8)], [first])
        self.assertRegex(self.refusal("mesh", path), r"bad.vtk: .* cell 0 cross itself")
        self.assertEqual(self.report("mesh", path, "--straight")["area"], 1)
        self.assertIn("cell 0 and cell 1 overlap", self.refusal("mesh", triangles([*lower, (1, 0.8), *upper], [first, range(6, 12)])))
        self.assertIn("fit no order", self.refusal("mesh", triangles([*lower, (1, 0)], [first[:5]])))
        self.assertIn("out of range", self.refusal("mesh", triangles(lower, [first])))
        lens = triangles([*lower, (1, -0.1), (1, 1), (1, 0.1), (1.5, 0.5), (0.5, 0.5)], [first, (0, 1, 6, 7, 8, 9)])
        self.assertWarning(self.report("mesh", lens), "Two different curves")

    def test_manifold_ids_of_deal_ii_survive(self):
        self.report("mesh", DATA / "cases/gridout_shell.vtk", "--output", "shell.vtu")
        ids = read_vtu("shell.vtu").GetCellData().GetArray("manifold_id")
        self.assertEqual(ids.GetRange(), (-1, 0))


if __name__ == "__main__":
    unittest.main()
