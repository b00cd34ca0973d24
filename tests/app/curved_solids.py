"""Solids with curved faces, as Gmsh and VTK write them."""

import itertools
import math
import pathlib
import subprocess
import unittest

from harness import CASES, DATA, Case, read_grid, run, solution, table, write

PHASE = "(2*x+y+1.5*z)"
WAVE, SLOPE = f"sin({PHASE}+1)", f"cos({PHASE}+1)"


def gmsh(geometry, name, *flags, **numbers):
    settings = [word for key, value in numbers.items() for word in ("-setnumber", key, value)]
    subprocess.run([str(word) for word in ["gmsh", "-3", CASES / geometry, "-o", name, *flags, *settings]],
                   check=True, capture_output=True, timeout=120)
    return name


def wave_flags(problem):
    """Those of the reference table: Dirichlet, Neumann, or an interface at r = 0.6."""
    gradient = [f"{k}*{SLOPE}" for k in (2, 1, 1.5)]
    if problem == "N":
        k = math.sqrt(7.25)
        return ["--rhs", f"7.25*{WAVE}", "--neumann", f"{PHASE}*{SLOPE}/sqrt(x^2+y^2+z^2)", "--exact-gradient", ";".join(gradient),
                "--exact", f"{WAVE}-{3 * math.sin(1) * (math.sin(k) - k * math.cos(k)) / k ** 3}"]
    if problem == "D":
        return ["--rhs", f"7.25*{WAVE}", "--exact", WAVE, "--exact-gradient", ";".join(gradient)]
    kink, gap, s = "(material_id==2?1.25:0)", "(x^2+y^2+z^2-0.36)", PHASE
    gradient = [f"{k}*{SLOPE}-{kink}*(2*{x}*{s}*{SLOPE}+{k}*{gap}*({SLOPE}-{s}*{WAVE}))" for x, k in zip("xyz", (2, 1, 1.5))]
    return ["--diffusion", "material_id==2?10:1", "--exact", f"{WAVE}-{kink}*{gap}*{s}*{SLOPE}", "--exact-gradient", ";".join(gradient), "--rhs",
            f"(material_id==2?10:1)*(7.25*{WAVE}+{kink}*(10*{s}*{SLOPE}-4*{s}^2*{WAVE}-7.25*{gap}*(2*{WAVE}+{s}*{SLOPE})))"]


class Gmsh(Case):
    def check_orders(self, problem):
        for degree in [2, 3, 4]:
            sizes = [0.36, 0.2, 0.12] if degree == 2 else [0.36, 0.2]
            reports = [self.report("solve", "--mesh", gmsh("ball.geo", "ball.msh", "-order", degree, "-clmin", h, "-clmax", h),
                                   "--degree", degree, "--stabilization", "weighted", *wave_flags(problem)) for h in sizes]
            coarse, fine = reports[0], reports[-1]
            ratio = (fine["n_cells"] / coarse["n_cells"]) ** (1 / 3)
            self.assertGreater(math.log(coarse["error_l2"] / fine["error_l2"], ratio), degree + 0.7)
            self.assertGreater(math.log(coarse["error_h1"] / fine["error_h1"], ratio), degree - 0.3)
            for report, row in zip(reports, (row for row in table(DATA / "curved_gmsh_errors.tsv")
                                                    if (row["problem"][-1], int(row["degree"])) == (problem, degree))):
                # Another version of Gmsh makes other cells.
                tolerance = 0.04 if report["n_dofs"] == int(row["n_dofs"]) else 0.4
                self.assertAlmostEqual(report["error_l2"] / float(row["error_1"]), 1, delta=tolerance)
                self.assertAlmostEqual(report["error_h1"] / float(row["error_2"]), 1, delta=tolerance)

    def test_orders_on_tetrahedra_with_dirichlet_data(self):
        self.check_orders("D")

    def test_orders_on_tetrahedra_with_neumann_data(self):
        self.check_orders("N")

    def test_orders_on_tetrahedra_with_an_interface(self):
        self.check_orders("I")

    def test_heat_through_a_lagged_sphere(self):
        job = ["solve", "--mesh", gmsh("shell.geo", "shell.msh", "-order", 3), "--degree", 3,
               "--diffusion", "material_id == steel ? 50 : 2", "--dirichlet", "hot: 100", "--robin", "air: 200", "--robin-coefficient", 10]
        exact = 80 * math.pi / 2 / ((1 - 1 / 1.5) / 50 + (1 / 1.5 - 1 / 2) / 2 + 1 / 40)
        self.assertAlmostEqual(exact, 1092.73, 2)
        curved, chords = self.report(*job, ranks=3), self.report(*job, "--straight", ranks=3)
        self.assertEqual(curved["warnings"], [])
        self.assertAlmostEqual(curved["fluxes"]["air"] / exact, 1, delta=1e-4)
        self.assertGreater(abs(chords["fluxes"]["air"] / exact - 1), 5e-3)
        self.assertLessEqual(curved["iterations"], chords["iterations"] + 2)

    def test_a_hollow_sphere_under_pressure(self):
        mesh = gmsh("shell.geo", "shell.msh", "-order", 4, h=0.2)
        points = [(r * 0.36, r * 0.48, r * 0.8) for r in (1, 1.3, 2)]
        report = self.report("solve", "--mesh", mesh, "--degree", 4, "--equation", "elasticity", "--youngs-modulus", 210e9,
                             "--pressure", "hot: 7e6", "--slip", 0, "--probe", ";".join(str(x)[1:-1] for x in points))
        for x, stress in zip(points, report["probe_stresses"]):
            r = math.hypot(*x)
            for name, value in stress.items():
                i, j = ("xyz".index(letter) for letter in name)
                self.assertAlmostEqual(value, 1e6 * ((1 + 4 / r ** 3) * (i == j) - 12 * x[i] * x[j] / r ** 5), delta=1e-3 * 1e6 * (1 + 4 / r ** 3))

    def test_gmsh_solids_of_each_order(self):
        for cells, (order, tolerance) in itertools.product(range(4), [(2, 1e-4), (3, 2e-5), (4, 1e-6), (5, 1e-7)]):
            for incomplete in [0, 1]:
                with self.subTest(cells=cells, order=order, incomplete=incomplete):
                    mesh = gmsh("pipe.geo", "pipe.msh", "-order", order, "-string", f"Mesh.SecondOrderIncomplete={incomplete};", cells=cells)
                    report = self.report("mesh", mesh)
                    self.assertEqual(report["warnings"], [])
                    self.assertAlmostEqual(report["volume"] / (0.75 * math.pi), 1, delta=2e-3 if incomplete else tolerance)

    def test_gmsh_solids_of_high_orders(self):
        write("sector.geo", """SetFactory("OpenCASCADE");
            Point(1) = {1, 0, 0}; Point(2) = {2, 0, 0}; Line(1) = {1, 2}; Transfinite Curve{1} = 2;
            If (cells == 0)
              Extrude {0, 0, 1} {Curve{1};} Extrude {{0, 0, 1}, {0, 0, 0}, 0.5} {Surface{1};} Mesh.MeshSizeMin = 9; Mesh.MeshSizeMax = 9;
            Else
              Extrude {0, 0, 1} {Curve{1}; Layers{1}; Recombine;}
              Extrude {{0, 0, 1}, {0, 0, 0}, 0.5} {Surface{1}; Layers{1}; Recombine;}
            EndIf
            """)
        for cells, order in [(0, 7), (0, 10), (1, 6)]:
            with self.subTest(cells=cells, order=order):
                report = self.report("mesh", gmsh(pathlib.Path("sector.geo").resolve(), "sector.msh", "-order", order, cells=cells))
                self.assertAlmostEqual(report["volume"], 0.75, delta=1e-7)

    def test_quadratic_solids_in_each_format(self):
        for cells, incomplete, formats in [(0, 0, "vtk inp bdf unv mesh"), (1, 0, "vtk bdf"), (1, 1, "vtk inp bdf unv"), (2, 0, "vtk inp bdf"),
                                           (2, 1, "vtk inp bdf unv"), (3, 0, "bdf"), (3, 1, "vtk bdf")]:
            flags = ["-order", 2, "-string", f"Mesh.SecondOrderIncomplete={incomplete};"]
            expected = self.report("mesh", gmsh("pipe.geo", "pipe.msh", *flags, cells=cells))
            for extension in formats.split():
                with self.subTest(cells=cells, incomplete=incomplete, extension=extension):
                    found = self.report("mesh", gmsh("pipe.geo", f"pipe.{extension}", *flags, cells=cells))
                    self.assertAlmostEqual(found["volume"], expected["volume"], delta=1e-5 if extension == "bdf" else 1e-10)

    def test_sources_that_do_not_balance_on_a_ball(self):
        job = ["solve", "--mesh", gmsh("ball.geo", "ball.msh", "-order", 2, "-clmin", 0.36, "-clmax", 0.36), "--rhs", 6]
        self.assertAlmostEqual(self.report(*job, "--neumann", -2)["max"], 0.6, delta=1e-3)
        self.assertIn("incompatible", self.refusal(*job, "--neumann", -2.005))

    def test_water_at_rest_in_coarse_curved_solids(self):
        for cells, degree, walls in itertools.product(range(4), [2, 3], [["--slip", 0], ["--dirichlet", 0]]):
            with self.subTest(cells=cells, degree=degree, walls=walls):
                report = self.report("solve", "--mesh", gmsh("pipe.geo", "pipe.msh", "-order", degree, cells=cells), "--degree", degree, *walls,
                                     "--equation", "stokes", "--mass-density", 1000, "--viscosity", 1e-3, "--gravity", "(0, -9.81, 0)")
                # Without the pressure, gravity would drive 1e7 m/s.
                self.assertLess(max(map(abs, report["max"] + report["min"])), 2e-5)
                self.assertAlmostEqual(report["materials"]["wall"]["pressure"], 0, delta=0.1)

    def test_the_patch_test_with_a_reaction_in_curved_solids(self):
        for cells, degree in itertools.product(range(4), [1, 3]):
            report = self.report("solve", "--mesh", gmsh("pipe.geo", "pipe.msh", "-order", 3, cells=cells), "--degree", degree, "--tolerance", 1e-13,
                                 "--exact", "1+x+2*y-3*z", "--reaction", 10, "--rhs", "10*(1+x+2*y-3*z)")
            self.assertLess(report["error_l2"], 1e-10)

    def test_the_order_of_a_file_limits_the_degree(self):
        mesh = gmsh("pipe.geo", "pipe.msh", "-order", 2)
        self.assertWarning(self.report("solve", "--mesh", mesh, "--degree", 4), "order 2")
        self.assertEqual(self.report("solve", "--mesh", mesh, "--degree", 2)["warnings"], [])

    def test_periodic_ends_with_different_faces(self):
        job = ["solve", "--boundary-ids", "z<1e-9 ? 1 : z>1-1e-9 ? 2 : 0", "--periodic", "1, 2, z", "--dirichlet", "0: 0", "--rhs", 1, "--degree", 3, "--mesh"]
        report = self.report(*job, gmsh("annulus.geo", "pipe.msh", "-order", 3), ranks=3)
        self.assertEqual(report["warnings"], [])
        self.assertAlmostEqual(report["integral"] / (math.pi / 8 * (15 / 16 - 9 / 16 / math.log(2))), 1, delta=1e-4)
        # It is a warning or, if that inverts a cell, a refusal.
        self.assertIn("have become straight", run(*job, gmsh("annulus.geo", "pipe.msh", "-order", 3, taper=0.1)).stderr)
        self.assertAlmostEqual(self.report(*job, "pipe.msh", "--straight")["integral"] / report["integral"], 1, delta=0.05)

    def test_a_written_mesh_comes_back_curved(self):
        before = self.report("mesh", gmsh("shell.geo", "shell.msh", "-order", 3), "--output", "shell.vtu")
        for ranks in [1, 3]:
            after = self.report("mesh", "shell.vtu", ranks=ranks)
            self.assertEqual([after[key] for key in ("n_curved_faces", "boundary_names", "warnings")],
                             [before[key] for key in ("n_curved_faces", "boundary_names", "warnings")])
            self.assertAlmostEqual(after["volume"], before["volume"], 11)
        self.assertEqual(sum(read_grid("shell.vtu").GetCell(i).GetCellDimension() == 3 for i in range(before["n_cells"])), before["n_cells"])


def volume_by_vtk(cell, collapse):
    """Gauss's rule on the unit cube, which `collapse` maps onto the cell's parameters."""
    import numpy
    from vtkmodules.vtkCommonCore import reference

    def place(*cube):
        x = [0.] * 3
        cell.EvaluateLocation(reference(0), collapse(*cube), x, [0.] * cell.GetNumberOfPoints())
        return numpy.array(x)
    rule = [((1 + x) / 2, w / 2) for x, w in zip(*numpy.polynomial.legendre.leggauss(7))]
    total = 0
    for triple in itertools.product(rule, repeat=3):
        point, weights = map(numpy.array, zip(*triple))
        total += weights.prod() * numpy.linalg.det([(place(*(point + step)) - place(*(point - step))) / 2e-5 for step in 1e-5 * numpy.eye(3)])
    return abs(total)


class Vtk(Case):
    def test_solids_of_vtk_have_its_volume(self):
        from vtkmodules import vtkCommonDataModel as model
        from vtkmodules.vtkCommonCore import vtkPoints
        from vtkmodules.vtkIOLegacy import vtkUnstructuredGridWriter
        from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridWriter
        cube, wedge, simplex = (lambda *x: x), (lambda u, v, w: (u * (1 - v), v, w)), (lambda u, v, w: (u * (1 - v) * (1 - w), v * (1 - w), w))
        kinds = [("QuadraticTetra", 10, simplex), ("QuadraticHexahedron", 20, cube), ("TriQuadraticHexahedron", 27, cube),
                 ("BiQuadraticQuadraticHexahedron", 24, cube), ("QuadraticWedge", 15, wedge), ("QuadraticLinearWedge", 12, wedge),
                 ("BiQuadraticQuadraticWedge", 18, wedge)]
        kinds += [(family + shape, n, collapse) for family in ("Lagrange", "Bezier")
                  for shape, counts, collapse in [("Tetra", (10, 20, 35, 56), simplex), ("Hexahedron", (27, 64, 125), cube), ("Wedge", (18, 40, 75), wedge)]
                  for n in counts]
        for name, n, collapse in kinds:
            cell = getattr(model, "vtk" + name)()
            cell.GetPointIds().SetNumberOfIds(n)
            cell.GetPoints().SetNumberOfPoints(n)
            if hasattr(cell, "SetUniformOrderFromNumPoints"):
                cell.SetUniformOrderFromNumPoints(n)
            cell.Initialize()
            parameters, points, grid = cell.GetParametricCoords(), vtkPoints(), model.vtkUnstructuredGrid()
            points.SetDataTypeToDouble()
            for i in range(n):
                x, y, z = parameters[3 * i:3 * i + 3]
                points.InsertNextPoint(x + 0.1 * y * y * (1 + z * z), y + 0.15 * z * z * (1 + x * x), z - 0.05 * x * x * (1 + y * y))
            grid.SetPoints(points)
            grid.InsertNextCell(cell.GetCellType(), n, range(n))
            exact = volume_by_vtk(grid.GetCell(0), collapse)
            for writer, path in [(vtkXMLUnstructuredGridWriter(), "cell.vtu"), (vtkUnstructuredGridWriter(), "cell.vtk")]:
                with self.subTest(name, n=n, path=path):
                    writer.SetInputData(grid)
                    writer.SetFileName(path)
                    if path == "cell.vtk":
                        writer.SetFileTypeToBinary()
                    writer.Write()
                    self.assertAlmostEqual(self.report("mesh", path)["volume"] / exact, 1, delta=2e-5)

    def test_rational_solids_with_a_degree_for_each_direction(self):
        from vtkmodules import vtkCommonDataModel as model
        from vtkmodules.vtkCommonCore import vtkDoubleArray, vtkPoints
        from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridWriter
        # A quarter of a pipe, which is an exact circle around.
        for degrees, n in [((1, 2, 1), 12), ((1, 2, 3), 24)]:
            cell = model.vtkBezierHexahedron()
            cell.GetPointIds().SetNumberOfIds(n)
            cell.GetPoints().SetNumberOfPoints(n)
            cell.SetOrder(*degrees)
            points, weights, orders, grid = vtkPoints(), vtkDoubleArray(), vtkDoubleArray(), model.vtkUnstructuredGrid()
            points.SetDataTypeToDouble()
            points.SetNumberOfPoints(n)
            weights.SetNumberOfTuples(n)
            for i, j, k in itertools.product(*(range(degree + 1) for degree in degrees)):
                node = cell.PointIndexFromIJK(i, j, k)
                points.SetPoint(node, (1 + i) * (j < 2), (1 + i) * (j > 0), k / degrees[2])
                weights.SetValue(node, math.sqrt(0.5) if j == 1 else 1)
            orders.SetNumberOfComponents(3)
            orders.InsertNextTuple(degrees)
            weights.SetName("RationalWeights")
            orders.SetName("HigherOrderDegrees")
            grid.SetPoints(points)
            grid.InsertNextCell(cell.GetCellType(), n, range(n))
            grid.GetPointData().SetRationalWeights(weights)
            grid.GetCellData().SetHigherOrderDegrees(orders)
            writer = vtkXMLUnstructuredGridWriter()
            writer.SetInputData(grid)
            writer.SetFileName("cell.vtu")
            writer.Write()
            with self.subTest(degrees=degrees):
                self.assertAlmostEqual(self.report("mesh", "cell.vtu")["volume"], 0.75 * math.pi, 9)

    def test_thin_quadratic_solids_in_any_direction(self):
        from vtkmodules import vtkCommonDataModel as model
        for cell, kind in [(model.vtkTriQuadraticHexahedron(), 29), (model.vtkBiQuadraticQuadraticWedge(), 32)]:
            n, parameters = cell.GetNumberOfPoints(), cell.GetParametricCoords()
            for across, around, along in itertools.permutations(range(3)):
                places = [(1 + 1e-3 * x[across], 0.25 * x[around], 0.25 * x[along]) for x in (parameters[3 * i:3 * i + 3] for i in range(n))]
                path = write("a.vtk", "\n".join(["# vtk DataFile Version 3.0", "a", "ASCII", "DATASET UNSTRUCTURED_GRID", f"POINTS {n} double",
                                                 *(f"{r * math.cos(angle)} {r * math.sin(angle)} {z}" for r, angle, z in places),
                                                 f"CELLS 1 {n + 1}", " ".join(map(str, [n, *range(n)])), "CELL_TYPES 1", str(kind), ""]))
                if kind == 29 or across == 2:
                    self.assertAlmostEqual(self.report("mesh", path)["volume"] / (1.0005e-3 / 16 / (1 if kind == 29 else 2)), 1, delta=1e-3)

    def test_a_stored_curved_solid(self):
        # One edge of the unit tetrahedron bulges by 0.1 along a face's normal.
        self.assertAlmostEqual(self.report("mesh", DATA / "curved" / "tetrahedron.vtu")["volume"], 1 / 6 + 0.1 / 6, 12)

    def test_an_inverted_solid_is_refused(self):
        corners = ["0 0 0", "1 0 0", "0 1 0", "0 0 1"]
        middles = ["0.5 0.6 0.6", "0.5 0.5 0", "0 0.5 0", "0 0 0.5", "0.5 0 0.5", "0 0.5 0.5"]
        path = write("a.vtk", "\n".join(["# vtk DataFile Version 3.0", "a", "ASCII", "DATASET UNSTRUCTURED_GRID", "POINTS 10 double", *corners, *middles,
                                         "CELLS 1 11", "10 0 1 2 3 4 5 6 7 8 9", "CELL_TYPES 1", "24", ""]))
        for ranks in [1, 3]:
            self.assertRegex(self.refusal("mesh", path, ranks=ranks), r"a\.vtk.*cell 0.* at \(.*--straight")
        self.assertAlmostEqual(self.report("mesh", path, "--straight")["volume"], 1 / 6, 12)

    def test_the_output_has_the_curved_surface(self):
        from vtkmodules.vtkFiltersVerdict import vtkCellSizeFilter
        for mesh, volume in [("ball:32", 4 * math.pi / 3), ("cylinder:24", 2 * math.pi)]:
            report = self.report("solve", "--mesh", mesh, "--degree", 3, "--exact", "1+x-2*z", "--rhs", 0, "--output", "u.vtu")
            self.assertLess(max(abs(u - (1 + x - 2 * z)) for (x, _, z), u in solution(report["output"])), 3e-3)
            sizes = vtkCellSizeFilter()
            sizes.SetInputData(read_grid(report["output"]))
            sizes.SetComputeSum(True)
            sizes.Update()
            drawn = sizes.GetOutput().GetFieldData().GetArray("Volume").GetValue(0)
            chords = self.report("mesh", mesh, "--straight")["volume"]
            self.assertLess(abs(drawn - volume), 0.15 * (volume - chords))


if __name__ == "__main__":
    unittest.main()
