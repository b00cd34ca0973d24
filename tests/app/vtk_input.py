"""Structured data sets and convex point sets, as VTK itself writes and measures them."""

import itertools
import math
import pathlib
import random
import unittest

from harness import DATA, Case, read_grid, write
from vtkmodules import vtkCommonCore as core, vtkCommonDataModel as model, vtkIOLegacy, vtkIOXML
from vtkmodules.vtkFiltersVerdict import vtkCellSizeFilter

IMAGE = "# vtk DataFile Version 3.0\nimage\nASCII\nDATASET STRUCTURED_POINTS\nDIMENSIONS {}\nORIGIN 0 0 0\nSPACING 0.5 1 1\n"


def add_array(data, name, values, kind=core.vtkDoubleArray, width=1):
    array = kind()
    array.SetName(name)
    array.SetNumberOfComponents(width)
    for value in values:
        array.InsertNextValue(value)
    if data is not None:
        data.AddArray(array)
    return array


def points_of(places, kind=core.VTK_DOUBLE):
    points = core.vtkPoints()
    points.SetDataType(kind)
    for place in places:
        points.InsertNextPoint(place)
    return points


def structured(kind, extent):
    """With the materials 1 and 2, and arrays that tell where a cell or a point is."""
    indices = [range(extent[2 * d], extent[2 * d + 1] + 1) for d in range(3)]
    grid = {"vti": model.vtkImageData, "vtr": model.vtkRectilinearGrid, "vts": model.vtkStructuredGrid}[kind]()
    grid.SetExtent(extent)
    if kind == "vti":
        grid.SetOrigin(1, 2, 3)
        grid.SetSpacing(0.5, 0.25, 2)
    elif kind == "vtr":
        for setter, axis in zip([grid.SetXCoordinates, grid.SetYCoordinates, grid.SetZCoordinates], indices):
            setter(add_array(None, "x", [1.5 ** i for i in axis]))
    else:
        grid.SetPoints(points_of(((5 + i) * math.cos(j / 4), (5 + i) * math.sin(j / 4), k) for k, j, i in itertools.product(*indices[::-1])))
    cells = range(grid.GetNumberOfCells())
    lowest_x = [grid.GetCell(cell).GetBounds()[0] for cell in cells]
    add_array(grid.GetCellData(), "material", [1 + cell % 2 for cell in cells], core.vtkIntArray)
    add_array(grid.GetCellData(), "lowest x", lowest_x)
    add_array(grid.GetPointData(), "place", [x for i in range(grid.GetNumberOfPoints()) for x in grid.GetPoint(i)], width=3)
    return grid


def save(grid, name, mode=None):
    legacy = name.endswith(".vtk")
    writer = vtkIOLegacy.vtkDataSetWriter() if legacy else vtkIOXML.vtkXMLDataSetWriter()
    if mode is not None:
        writer.SetFileType(mode) if legacy else writer.SetDataMode(mode)
    writer.SetInputData(grid)
    writer.SetFileName(name)
    writer.Write()
    return name


def sizes(grid):
    measure = vtkCellSizeFilter()
    measure.SetInputData(grid)
    measure.Update()
    data = measure.GetOutput().GetCellData()
    return [data.GetArray("Volume").GetValue(i) + data.GetArray("Area").GetValue(i) for i in range(grid.GetNumberOfCells())]


class VTKInput(Case):
    def check(self, path, n_cells, size, *flags, **expected):
        report = self.report("mesh", path, *flags, "--output", "copy.vtu")
        self.assertEqual(report["n_cells"], n_cells)
        self.assertAlmostEqual(report.get("volume", report["area"]) / size, 1, 5)
        self.assertEqual({key: report[key] for key in expected}, expected)
        return report

    def check_arrays(self):
        copy = read_grid("copy.vtu")
        for cell in range(copy.GetNumberOfCells()):
            self.assertAlmostEqual(copy.GetCellData().GetArray("lowest x").GetValue(cell), copy.GetCell(cell).GetBounds()[0], 4)
        for point in range(copy.GetNumberOfPoints()):
            self.assertLess(math.dist(copy.GetPointData().GetArray("place").GetTuple(point)[:2], copy.GetPoint(point)[:2]), 1e-4)

    def test_structured_data_sets(self):
        for kind, extent in itertools.product(["vti", "vtr", "vts"], [(-1, 2, 1, 3, 0, 2), (0, 3, 0, 2, 0, 0)]):
            grid = structured(kind, extent)
            for name, mode in [("a.vtk", 1), ("a.vtk", 2), ("a." + kind, 0), ("a." + kind, 2)]:
                with self.subTest(kind=kind, extent=extent, name=name, mode=mode):
                    self.check(save(grid, name, mode), grid.GetNumberOfCells(), sum(sizes(grid)), material_ids=[1, 2], warnings=[])
                    self.check_arrays()
        self.check(save(structured("vti", (0, 0, 0, 2, 0, 3)), "a.vti"), 6, 3)
        self.check(DATA / "cases/image.vtk", 2, 1, material_ids=[1, 2], warnings=[])
        self.assertLess(self.report("solve", "--mesh", DATA / "cases/image.vtk", "--exact", "x*y+z^2", "--rhs", -2)["error_l2"], 1e-12)

    def test_image_direction(self):
        grid = structured("vti", (1, 3, 0, 2, 0, 1))
        grid.SetDirectionMatrix(0, 0.6, 0.8, 1, 0, 0, 0, -0.8, 0.6)
        self.check(save(grid, "a.vti"), 4, 1)
        copy = read_grid("copy.vtu")
        for point in range(grid.GetNumberOfPoints()):
            self.assertLess(min(math.dist(grid.GetPoint(point), copy.GetPoint(k)) for k in range(copy.GetNumberOfPoints())), 1e-12)

    def test_structured_pieces(self):
        for kind, name in [("vti", "ImageData"), ("vtr", "RectilinearGrid"), ("vts", "StructuredGrid")]:
            # The pieces overlap by a layer of cells.
            for k, extent in enumerate([(0, 3, 0, 2, 0, 1), (2, 5, 0, 2, 0, 1)]):
                save(structured(kind, extent), f"{k}.{kind}")
            record = (f'<VTKFile type="P{name}"><P{name} WholeExtent="0 5 0 2 0 1"><Piece Extent="0 3 0 2 0 1" Source="0.{kind}"/>'
                      f'<Piece Extent="2 5 0 2 0 1" Source="1.{kind}"/></P{name}></VTKFile>')
            whole = sizes(structured(kind, (0, 5, 0, 2, 0, 1)))
            self.check(write("a.p" + kind, record), 10, sum(whole), n_boundary_faces=34, warnings=[])
            self.check_arrays()
            self.assertWarning(self.report("mesh", write("a.p" + kind, record.replace("1." + kind, "0." + kind))), "only a part")

    def test_blanking(self):
        grid = structured("vts", (0, 3, 0, 2, 0, 1))
        grid.BlankPoint(0)
        grid.BlankCell(5)
        visible = [size for cell, size in enumerate(sizes(structured("vts", (0, 3, 0, 2, 0, 1)))) if grid.IsCellVisible(cell)]
        for name in ["a.vts", "a.vtk"]:
            self.assertIn("removed 2 ghost cells", self.check(save(grid, name), 4, sum(visible))["repairs"])
            self.check_arrays()

    def test_segmented_images(self):
        image = model.vtkImageData()
        image.SetDimensions(4, 3, 2)
        image.SetSpacing(0.5, 1, 1)
        # The legacy writer takes bytes for colours.
        image.GetPointData().SetScalars(add_array(None, "ImageScalars", [0, 0, 7, 255] * 6, core.vtkUnsignedCharArray))
        for name, mode in [("a.vti", 2), ("a.vtk", 1), ("a.vtk", 2)]:
            self.assertWarning(self.check(save(image, name, mode), 24, 12, material_ids=[0, 7, 255]), "'ImageScalars'.*centre of a voxel")
            self.assertEqual(read_grid("copy.vtu").GetBounds(), (-0.25, 1.75, -0.5, 2.5, -0.5, 1.5))
            self.check(name, 6, 3, "--material-array", "none", material_ids=[0], warnings=[])

        def legacy(dimensions, place, kind, values):
            return write("a.vtk", IMAGE.format(dimensions) + f"{place}_DATA {len(values)}\nSCALARS seg {kind}\nLOOKUP_TABLE default\n" + " ".join(map(str, values)))
        self.assertWarning(self.check(legacy("3 2 2", "CELL", "short", [4, 5]), 2, 1, material_ids=[4, 5]), "taken from 'seg'")
        self.check(legacy("4 3 1", "POINT", "int", [1, 2] * 6), 12, 6, material_ids=[1, 2])
        self.check(legacy("4 3 2", "POINT", "int", range(24)), 6, 3, material_ids=[0], warnings=[])
        self.assertWarning(self.check(legacy("4 3 2", "POINT", "float", [0, 1] * 12), 6, 3), "If it holds the labels")
        self.check("a.vtk", 24, 12, "--material-array", "seg", material_ids=[0, 1])

    def test_bad_structured_files(self):
        for text, message in [
                (IMAGE.format("100000 100000 100000"), "line 5: .*limit of 20 million"),
                (IMAGE.format("250 250 250"), "has no array. The limit"),
                (IMAGE.format("250 250 250") + "CELL_DATA 15438249\nSCALARS a int\n1 2", "line 9: .*cut off"),
                (IMAGE.format("3 2 2") + "CELL_DATA 3\nSCALARS a int\n1 2 3", "line 8: .* 3 cells, .* make 2"),
                (IMAGE.format("3 1 1"), "a line or a point"),
                (IMAGE.format("3 2 2").replace("0.5", "0"), "spacing along x is 0"),
                (IMAGE.format("3 2 2").replace("STRUCTURED_POINTS", "RECTILINEAR_GRID"), "0 X_COORDINATES")]:
            self.assertRegex(self.refusal("mesh", write("a.vtk", text)), message)
        text = pathlib.Path(save(structured("vti", (0, 3, 0, 2, 0, 1)), "a.vti")).read_text()
        self.assertIn("limit of 20 million", self.refusal("mesh", write("b.vti", text.replace("0 3 0 2", "0 99999 0 99999"))))
        self.assertIn("cut off", self.refusal("mesh", write("b.vti", text[:-60])))
        self.assertIn("decimal points", self.refusal("mesh", write("b.vti", text.replace("0.5 0.25", "0,5 0,25"))))

    def test_convex_point_sets(self):
        def turned(x, y, z):
            return 3 + 0.6 * x - 0.8 * y, 0.48 * x + 0.36 * y - 0.8 * z, 0.64 * x + 0.48 * y + 0.6 * z
        # Two boxes with points on their edges, on their faces and inside, in any order.
        places = list(itertools.product([0, 0.3, 1, 1.5, 2], [0, 0.4, 1], [0, 0.7, 1]))
        for kind in [core.VTK_DOUBLE, core.VTK_FLOAT]:
            grid = model.vtkUnstructuredGrid()
            grid.SetPoints(points_of((turned(*place) for place in places), kind))
            for cell in [list(range(27)), list(range(18, 45))]:
                random.Random(1).shuffle(cell)
                grid.InsertNextCell(41, len(cell), cell)
            for name in ["a.vtu", "a.vtk"]:
                self.check(save(grid, name), 2, 2, n_faces=11, n_vertices=12, warnings=[])

        golden = (1 + 5 ** 0.5) / 2
        grid = model.vtkUnstructuredGrid()
        grid.SetPoints(points_of((2 * (0, a, b))[k:k + 3] for a in (-1, 1) for b in (-golden, golden) for k in range(3)))
        grid.InsertNextCell(41, 12, list(range(12)))
        self.check(save(grid, "icosahedron.vtu"), 1, 20 / 3 * golden ** 2, n_faces=20)
        grid.InsertNextCell(41, 4, [0, 3, 6, 9])
        self.assertIn("cell 1 is a convex point set whose points enclose no volume", self.refusal("mesh", save(grid, "flat.vtu")))

    def test_arrays_skip_cells_that_are_no_part_of_the_mesh(self):
        grid = model.vtkUnstructuredGrid()
        grid.SetPoints(points_of((x, y, 0) for x in range(4) for y in range(2)))
        for kind, cell in [(3, [0, 1]), (9, [0, 2, 3, 1]), (9, [0, 2, 3, 1]), (6, [2, 3, 4, 5]), (9, [4, 6, 7, 5])]:
            grid.InsertNextCell(kind, len(cell), cell)
        add_array(grid.GetCellData(), "vtkGhostType", [0, 1, 0, 0, 0], core.vtkUnsignedCharArray)
        add_array(grid.GetCellData(), "k", [9.5, 9, 8, 8, 0, 10, 1, 11, 2, 12], width=2)
        add_array(grid.GetCellData(), "bits", [0, 0, 1, 0, 1], core.vtkBitArray)
        for name, mode in [("a.vtu", 0), ("a.vtu", 1), ("a.vtk", 1), ("a.vtk", 2)]:
            self.check(save(grid, name, mode), 4, 3)
            data = read_grid("copy.vtu").GetCellData()
            self.assertEqual([data.GetArray("k").GetTuple(cell) + data.GetArray("bits").GetTuple(cell) for cell in range(4)],
                             [(0, 10, 1), (1, 11, 0), (1, 11, 0), (2, 12, 1)])
            self.assertIsNone(data.GetArray("vtkGhostType"))


if __name__ == "__main__":
    unittest.main()
