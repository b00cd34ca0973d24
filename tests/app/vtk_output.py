"""What the program writes, as VTK and meshio see it."""

import contextlib
import io
import itertools
import math
import os
import unittest

import meshio
from harness import CASES, DATA, Case, read_grid, write, write_blocks
from vtkmodules import vtkFiltersGeometry, vtkIOXML
from vtkmodules.vtkCommonTransforms import vtkTransform
from vtkmodules.vtkFiltersGeneral import vtkTransformFilter
from vtkmodules.vtkFiltersVerdict import vtkCellSizeFilter

QUADRATIC = ["--exact", "x*y + z^2 - x", "--rhs", "-2", "--tolerance", "1e-12"]
HANGING, MIXED = DATA / "solids/hanging.vtk", DATA / "solids/mixed.vtu"


def filtered(algorithm, grid):
    algorithm.SetInputData(grid)
    algorithm.Update()
    return algorithm.GetOutput()


def sizes(grid, kind, dimension):
    array = filtered(vtkCellSizeFilter(), grid).GetCellData().GetArray(kind)
    return [array.GetValue(i) for i in range(grid.GetNumberOfCells()) if grid.GetCell(i).GetCellDimension() == dimension]


def save(grid, name):
    writer = vtkIOXML.vtkXMLUnstructuredGridWriter()
    writer.SetInputData(grid)
    writer.SetFileName(name)
    writer.Write()
    return name


def write_tetrahedra(name, n):
    """The unit cube, with six in each of n³ cubes."""
    points = list(itertools.product(range(n + 1), repeat=3))
    steps = list(itertools.permutations([1, n + 1, (n + 1) ** 2]))
    cells = [itertools.accumulate([first, *path]) for first, point in enumerate(points) if max(point) < n for path in steps]
    return write(name, "\n".join([
        "# vtk DataFile Version 3.0", "", "ASCII", "DATASET UNSTRUCTURED_GRID", f"POINTS {len(points)} double",
        *(" ".join(str(i / n) for i in point) for point in points), f"CELLS {len(cells)} {5 * len(cells)}",
        *(" ".join(map(str, [4, *cell])) for cell in cells), f"CELL_TYPES {len(cells)}", *["10"] * len(cells)]))


class VTKOutput(Case):
    def open_in_meshio(self, path):
        with contextlib.redirect_stderr(io.StringIO()) as warnings:
            mesh = meshio.read(path)
        self.assertEqual(warnings.getvalue(), "")
        self.assertEqual(sum(len(block) for block in mesh.cells), read_grid(path).GetNumberOfCells())
        return mesh

    def test_solutions_have_the_true_surface(self):
        for mesh, degree, ranks in [("cubes:27", 2, 3), ("voronoi3d:30", 1, 1), ("voronoi3d:20", 3, 3), ("voronoi3d:6", 6, 1), (HANGING, 3, 1),
                                    (MIXED, 4, 1), (write_tetrahedra("t.vtk", 2), 3, 1), (CASES / "foam_baffle", 2, 1)]:
            with self.subTest(mesh=mesh, degree=degree):
                expected = self.report("mesh", mesh)
                grid = read_grid(self.report("solve", "--mesh", mesh, "--degree", degree, *QUADRATIC, "--output", "u.vtu", ranks=ranks)["output"])
                for surface in [vtkFiltersGeometry.vtkDataSetSurfaceFilter(), vtkFiltersGeometry.vtkGeometryFilter()]:
                    self.assertAlmostEqual(sum(sizes(filtered(surface, grid), "Area", 2)), expected["area"], 9)
                volumes = sizes(grid, "Volume", 3)
                self.assertAlmostEqual(sum(volumes), expected["volume"], 9)
                self.assertGreater(min(volumes), 0)
                for point in range(grid.GetNumberOfPoints() if degree > 1 else 0):
                    x, y, z = grid.GetPoint(point)
                    self.assertAlmostEqual(grid.GetPointData().GetArray("solution").GetValue(point), x * y + z * z - x, 7)
                for piece in ["u.vtu"] if ranks == 1 else [f"u.{rank}.vtu" for rank in range(ranks)]:
                    self.open_in_meshio(piece)

    def test_size_follows_the_dofs(self):
        for mesh, degree in itertools.product(["cubes:125", write_tetrahedra("t.vtk", 4), "voronoi3d:60"], [1, 2, 4]):
            report = self.report("solve", "--mesh", mesh, "--degree", degree, "--output", "u.vtu")
            flux_bytes = 32 * read_grid("u.vtu").GetNumberOfPoints()  # three doubles in base 64
            self.assertLess(os.path.getsize("u.vtu") - flux_bytes, 4000 + 110 * report["n_dofs"])
            self.assertLess(flux_bytes, 1000 + 64 * report["n_dofs"])

    def test_standard_cells_are_written_as_such(self):
        for mesh, types in [("cubes:8", {"hexahedron"}), (write_tetrahedra("t.vtk", 1), {"tetra"}), (MIXED, {"hexahedron", "pyramid", "quad"}),
                            ("squares:4", {"quad"}), (CASES / "roof.msh", {"triangle", "line"})]:
            report = self.report("mesh", mesh, "--output", "m.vtu")
            self.assertEqual({block.type for block in self.open_in_meshio("m.vtu").cells}, types)
            self.assertEqual(self.report("mesh", "m.vtu")["repairs"], [])
            if "volume" in report:
                volumes = sizes(read_grid("m.vtu"), "Volume", 3)
                self.assertGreater(min(volumes), 0)
                self.assertAlmostEqual(sum(volumes), report["volume"], 12)

    def test_plane_files_open_in_meshio(self):
        self.report("solve", "--mesh", "disk:9", "--degree", 3, "--output", "u.vtu")
        self.assertIn("solution", self.open_in_meshio("u.vtu").point_data)
        self.report("mesh", "disk:9", "--output", "m.vtu")
        self.open_in_meshio("m.vtu")
        # Control points that another program has not moved along are passed over.
        doubling = vtkTransformFilter()
        doubling.SetTransform(scaling := vtkTransform())
        scaling.Scale(2, 2, 1)
        self.assertAlmostEqual(self.report("mesh", save(filtered(doubling, read_grid("m.vtu")), "large.vtu"))["area"], 4 * math.pi, 7)

    def test_polyhedra_with_ids(self):
        # Warped faces are split, which leaves cells with different numbers of vertices.
        mesh = write_blocks("a.vtk", (3, 2, 1), material=lambda i, j, k: 1 + i + 3 * j, place=lambda x, y, z: (x, y, z + 0.2 * (x == y == 0) * z),
                            side=lambda cell, corner: cell[0] == 2, face_ids=lambda cell, x: {0: [1, 2], 1: [3], 2: [2 + 2 * cell[0]]}.get(x[0], []))
        source = self.report("mesh", mesh, "--output", "m.vtu", ranks=3)
        self.assertEqual([source["boundary_ids"], source["interface_ids"]], [[0, 1, 2, 4, 6], [3]])
        opened = self.open_in_meshio("m.vtu")
        self.assertGreater(len(opened.cells), 1)
        for block, ids in zip(opened.cells, opened.cell_data["material_id"]):
            for faces, material in zip(block.data, ids):
                x, y, _ = (min(opened.points[v][d] for face in faces for v in face) for d in range(3))
                self.assertEqual(material, 1 + x + 3 * y)

        for path in ["m.vtu", save(read_grid("m.vtu"), "theirs.vtu")]:
            copy = self.report("mesh", path, "--output", "copy.vtu")
            for key in ["n_cells", "n_vertices", "n_boundary_faces", "boundary_ids", "interface_ids", "material_ids"]:
                self.assertEqual(copy[key], source[key])
            data = read_grid("copy.vtu").GetCellData()
            self.assertEqual([material for _, material in sorted((data.GetArray("dealvem_cell_index").GetValue(i), data.GetArray("material_id").GetValue(i))
                                                                 for i in range(6))], [1, 4, 2, 5, 3, 6])
        shift = vtkTransformFilter()
        shift.SetTransform(step := vtkTransform())
        step.Translate(0.1, 0, 0)
        self.assertWarning(self.report("mesh", save(filtered(shift, read_grid("m.vtu")), "moved.vtu")), "moved or cut their faces")

    def test_files_of_earlier_releases(self):
        for name, expected in {
                "curves": {"n_cells": 5, "area": math.pi},
                "groups": {"n_cells": 4, "area": 0.2, "boundary_names": {"air": 4, "room": 2, "sun": 3}, "boundary_ids": [0, 2, 3, 4]},
                "house": {"volume": 1.25, "boundary_ids": [1, 2], "interface_ids": [3], "material_ids": [1, 2], "material_names": {"roof": 2, "rooms": 1}},
                "baffle": {"volume": 1, "area": 8, "boundary_ids": [1, 2, 3, 4, 5]},
                "slit": {"volume": 1, "area": 8},
                "solution_2d": {"n_cells": 16, "area": 1, "boundary_ids": [0], "warnings": []},
                "solution_3d": {"n_cells": 14, "volume": 1, "area": 6, "warnings": []}}.items():
            report = self.report("mesh", DATA / "released_vtu" / f"{name}.vtu")
            for key, value in expected.items():
                self.assertAlmostEqual(report[key], value, 13)


if __name__ == "__main__":
    unittest.main()
