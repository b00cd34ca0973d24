"""Ordinary files are read, whoever wrote them. The samples in data/gmsh are Gmsh's, of data/gmsh/square.geo."""

import math
import struct
import unittest

from harness import CASES, DATA, Case, write

LEGACY = """# vtk DataFile Version 3.0
t
ASCII
DATASET UNSTRUCTURED_GRID
POINTS 6 double
0 0 0 1 0 0 2 0 0 0 1 0 1 1 0 2 1 0
CELLS 3 13
4 0 1 4 3
4 1 2 5 4
2 0 3
CELL_TYPES 3
9 9 3
CELL_DATA 3
"""


def grid_of_squares():
    from vtkmodules.vtkIOLegacy import vtkUnstructuredGridReader
    reader = vtkUnstructuredGridReader()
    reader.SetFileName(write("plain.vtk", LEGACY + "SCALARS material_id int\nLOOKUP_TABLE default\n3 4 7\n"))
    reader.Update()
    return reader.GetOutput()


def add_array(data, array, name, n_components, values):
    array.SetName(name)
    array.SetNumberOfComponents(n_components)
    for value in values:
        array.InsertNextValue(value)
    data.AddArray(array)
    return array


def save(writer, grid, name):
    writer.SetInputData(grid)
    writer.SetFileName(name)
    writer.Write()
    return name


class Formats(Case):
    def check(self, path, n_cells, area, *flags, **expected):
        with self.subTest(path):
            report = self.report("mesh", path, *flags)
            self.assertEqual(report["n_cells"], n_cells)
            self.assertAlmostEqual(report["area"], area, delta=1e-5 * area)
            self.assertEqual({key: report[key] for key in expected}, expected)
            return report

    def test_cases(self):
        for name, n_cells, area in [
                ("gridout.msh", 19, 1), ("gridout_adaptive.vtk", 142, 1), ("version40.msh", 42, 1), ("parametric22.msh", 42, 1),
                ("incomplete_order3.msh", 21, 1), ("square.inp", 42, 1), ("lzma.vtu", 42, 1), ("transposed.mat", 42, 1),
                ("hash_in_name.vtk", 2, 2), ("continued.obj", 1, 1), ("free_form.off", 1, 1)]:
            self.check(CASES / name, n_cells, area)
        self.check(CASES / "reversed_second_group.msh", 42, 1, material_ids=[5])
        self.assertWarning(self.check(CASES / "extra_section.typ1", 1, 1), "'cell porosities' is not used")
        self.check(CASES / "boundary_id_space.vtk", 1, 1, boundary_ids=[0, 1])
        self.check(CASES / "polygons_before_lines.vtk", 2, 2, boundary_ids=[0, 7], material_ids=[1, 2])
        shell = self.report("mesh", CASES / "gridout_shell.vtk")
        self.assertEqual((shell["n_cells"], shell["n_vertices"] + shell["n_cells"] - shell["n_edges"], shell["warnings"]), (220, 0, []))
        # Between a regular 20-gon of radius 1 and a regular 80-gon of radius 1/2.
        self.assertAlmostEqual(shell["area"], 10 * math.sin(math.pi / 10) - 10 * math.sin(math.pi / 40), 4)
        self.assertIn("Physical Surface", self.refusal("mesh", CASES / "no_physical_surface.msh"))
        self.assertIn("cell 1 (line 10) has 2 vertices", self.refusal("mesh", CASES / "zero_vertex_cell.off"))

    def test_what_gmsh_writes(self):
        paths = sorted(path for path in (DATA / "gmsh").iterdir() if path.suffix != ".geo")
        self.assertGreaterEqual(len(paths), 15)
        for path in paths:
            report = self.check(path, 6, 1, n_boundary_edges=8, interface_ids=[], warnings=[])
            inlet, outlet = ("inlet", "outlet") if report["boundary_names"] else (11, 12)
            solved = self.report("solve", "--mesh", path, "--dirichlet", f"{inlet}: 1; {outlet}: 0", "--neumann", 0, "--rhs", 0, "--exact", "1-x")
            self.assertLess(solved["error_l2"], 1e-9, path)
            self.assertEqual(len(report["material_ids"]), 2, path)

    def test_what_vtk_writes_beside_the_mesh(self):
        from vtkmodules import vtkCommonCore as core, vtkIOLegacy, vtkIOXML
        grid = grid_of_squares()
        for data, n in [(grid.GetCellData(), 3), (grid.GetPointData(), 6), (grid.GetFieldData(), 2)]:
            add_array(data, core.vtkBitArray(), "bits", 1, [0] * n)
            add_array(data, core.vtkStringArray(), "# words", 1, ["a b", "", "#", "SCALARS", "x" * 100, "\n"][:n])
            add_array(data, core.vtkVariantArray(), "mixed", 1, [core.vtkVariant(value) for value in [1.5, "a b", 2, 3, 4, 5][:n]])
            add_array(data, core.vtkLongLongArray(), "long", 1, [2**62] * n)
            odd = add_array(data, core.vtkDoubleArray(), "Mode#1 (%)", 3, [float("nan"), float("inf"), 5e-324] * n)
            odd.SetComponentName(2, "last")
        grid.GetPoints().GetData().GetRange(-1)
        expected = {"material_ids": [3, 4], "boundary_ids": [0, 7], "warnings": []}
        for version in [42, 51]:
            for kind in [1, 2]:
                writer = vtkIOLegacy.vtkUnstructuredGridWriter()
                writer.SetFileVersion(version)
                writer.SetFileType(kind)
                self.check(save(writer, grid, f"{version}_{kind}.vtk"), 2, 2, **expected)
        grid.GetCellData().RemoveArray("mixed")
        grid.GetPointData().RemoveArray("mixed")
        grid.GetFieldData().RemoveArray("mixed")
        for compressor in range(4):
            for mode in range(4):
                writer = vtkIOXML.vtkXMLUnstructuredGridWriter()
                writer.SetCompressorType(compressor)
                writer.SetBlockSize(64)
                writer.SetDataMode(min(mode, 2))
                writer.SetEncodeAppendedData(mode == 2)
                self.check(save(writer, grid, f"{compressor}_{mode}.vtu"), 2, 2, **expected)

    def test_ghost_cells(self):
        from vtkmodules import vtkCommonCore as core, vtkIOXML
        for rank, ghosts in enumerate([[0, 1, 0], [1, 0, 1]]):
            grid = grid_of_squares()
            add_array(grid.GetCellData(), core.vtkUnsignedCharArray(), "vtkGhostType", 1, ghosts)
            save(vtkIOXML.vtkXMLUnstructuredGridWriter(), grid, f"{rank}.vtu")
        record = '<VTKFile type="PUnstructuredGrid"><PUnstructuredGrid><Piece Source="0.vtu"/><Piece Source="1.vtu"/></PUnstructuredGrid></VTKFile>'
        report = self.check(write("a.pvtu", record), 2, 2, material_ids=[3, 4], boundary_ids=[0, 7], n_boundary_edges=6)
        self.assertIn("removed 2 ghost cells", report["repairs"])
        self.assertIn("piece 2.vtu: cannot open", self.refusal("mesh", write("a.pvtu", record.replace("1.vtu", "2.vtu"))))

    def test_our_own_solutions(self):
        for name, ranks in [("a.vtu", 1), ("b.vtu", 3)]:
            written = self.report("solve", "--mesh", CASES / "named_groups.msh", "--output", name, ranks=ranks)["output"]
            self.check(written, 4 * 42, 1, boundary_ids=[0], interface_ids=[], material_ids=[5], warnings=[])
            self.assertLess(self.report("solve", "--mesh", written, "--rhs", 0, "--exact", "x*y")["error_l2"], 1e-9)
        self.assertEqual(written, "b.pvtu")

    def test_other_id_arrays(self):
        path = write("a.vtk", LEGACY + "SCALARS Zone float\nLOOKUP_TABLE default\n5 6 8\nNOVELTIES 1\n2 3\nSCALARS p float\nLOOKUP_TABLE default\n0.5 1e999 x\n")
        self.assertWarning(self.check(path, 2, 2, material_ids=[0]), "(?s)'novelties' is not known.*array 'Zone' gives no ids")
        self.check(path, 2, 2, "--material-array", "zone", material_ids=[5, 6], boundary_ids=[0, 8])
        self.assertIn("no array 'region'", self.refusal("mesh", path, "--material-array", "region"))
        stray = LEGACY.replace("2 0 3", "2 0 5") + "SCALARS boundary_id int\nLOOKUP_TABLE default\n-1 -1 9\n"
        self.assertWarning(self.check(write("a.vtk", stray), 2, 2), "id 9 is not used on 1 line")

    def test_list_formats(self):
        square = [0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0]
        for contents in ["OFF4 1 0\n0 0 0\n1 0 0\n1 1 0\n0 1 0\n4 0 1 2 3 255 0 0\n", "nOFF\n2\n4 1 0\n0 0 1 0 1 1 0 1 4 0 1 2 3",
                         "OFF 4 1 0\n0\n0\n0\n1 0 0 1 1 0 0 1 0\n4\n0 1\n2 3\n",
                         b"OFF BINARY\n" + struct.pack(">3i12f6i3f", 4, 1, 0, *square, 4, 0, 1, 2, 3, 3, 1, 0, 0)]:
            self.check(write("a.off", contents), 1, 1)
        obj = "v 0 0 \\\r\n0\nv 1 0 0\nv 1 1 0 # \\\nv 0 1 0\nusemtl dry sand\nf 1 2 3\nusemtl clay\nf 1 3 4\nl 1 2\n"
        self.assertWarning(self.check(write("a.obj", obj), 2, 1, material_names={"dry sand": 1, "clay": 2}), "records 'l'")
        self.assertIn("line 11", self.refusal("mesh", write("a.obj", obj + "f 1 2 x\n")))

    def test_matlab_layouts(self):
        paths = sorted((DATA / "matlab").iterdir())
        self.assertGreaterEqual(len(paths), 6)
        for path in paths:
            self.check(path, 4, 1, n_boundary_edges=4, n_vertices=5)
        self.check(DATA / "matlab/pde_toolbox.mat", 4, 1, material_ids=[1, 2], boundary_ids=[1, 2, 3, 4])


if __name__ == "__main__":
    unittest.main()
