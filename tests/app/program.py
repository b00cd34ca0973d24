"""The dealvem program, run as a script would run it. VTK's own reader checks the output."""

import json
import math
import os
import pathlib
import unittest

from harness import DATA, Case, run, table

WAVE = ["--rhs", "41*sin(5*x+1)*cos(4*y)", "--exact", "sin(5*x+1)*cos(4*y)",
        "--exact-gradient", "5*cos(5*x+1)*cos(4*y);-4*sin(5*x+1)*sin(4*y)"]
CUBIC = ["--degree", 3, "--exact", "x^3-2*x*y^2+y", "--rhs", "-2*x", "--tolerance", 1e-14]
ANGLE = "(atan2(y,x)+(y<0?2*pi:0))"
CORNER = ["--mesh", "l-shape:12", "--rhs", 0, "--exact", f"(x^2+y^2)^(1/3)*sin(2/3*{ANGLE})",
          "--exact-gradient", f"-2/3*(x^2+y^2)^(-1/6)*sin({ANGLE}/3);2/3*(x^2+y^2)^(-1/6)*cos({ANGLE}/3)"]


class Solve(Case):
    def test_solvers_and_instruction_sets_give_the_reference_error(self):
        problem = ["solve", "--mesh", DATA / "generated/voronoi32.off", "--degree", 4, *WAVE]
        reports = [self.report(*problem, "--solver", solver) for solver in ["amg", "direct", "ic", "cg"]]
        reports.append(self.report(*problem, "--solver", "published", "--moments", "scaled", "--outer", "cg"))
        reports += [self.report(*problem, DEALVEM_INSTRUCTION_SET=name) for name in ["baseline", "avx2", "avx512"]]
        for report in reports:
            self.assertEqual((report["n_cells"], report["n_dofs"], report["converged"]), (32, 549, True))
            self.assertAlmostEqual(report["error_l2"] / 2.704818e-05, 1, 3)
            self.assertAlmostEqual(report["error_h1"] / 1.860770e-03, 1, 3)
            self.assertEqual(set(report["seconds"]), {"mesh", "assembly", "setup", "solve"})
            self.assertGreater(report["peak_memory_mb"], 0)

    def test_flags_override_parameter_files(self):
        pathlib.Path("a.prm").write_text(
            "set mesh = hexagons:30\nset degree = 1\nset exact = x^2+y\nset rhs = -4\nset diffusion = 2; 1; 3\n"
            "set boundary-ids = x>1-1e-9 ? 1 : y>1-1e-9 ? 2 : 0\n"
            "set neumann = 1: 5\nset robin = 2: 2*x+3+7*(x^2+y)\nset robin-coefficient = 7\n")
        self.assertLess(self.report("solve", "a.prm", "--degree", 2)["error_l2"], 1e-9)
        pathlib.Path("b.prm").write_text(run("solve", "a.prm", "--print-parameters").stdout)
        self.assertGreater(self.report("solve", "b.prm")["error_l2"], 1e-4)
        pathlib.Path("c.json").write_text('{"mesh": "squares:4", "degree": 2, "condition-number": true}')
        self.assertGreater(self.report("solve", "c.json")["condition_number"], 1)

    def test_no_convergence(self):
        done = run("solve", "--mesh", "voronoi:100", "--max-iterations", 2, "--json")
        self.assertEqual((done.returncode, json.loads(done.stdout)["converged"]), (2, False))
        done = run("solve", "--mesh", DATA / "generated/squares16.off", "--degree", 3, "--solver", "published",
                   "--smoother", "richardson", "--levels", 2, "--smoothing-steps", 2, "--json")
        self.assertEqual(done.returncode, 2)
        self.assertLess(json.loads(done.stdout)["iterations"], 100)
        self.assertRegex(done.stderr, "diverges.*Try")


class BadInput(Case):
    def test_one_message_and_status_1(self):
        pathlib.Path("bad.prm").write_text("set degre = 2\n")
        for arguments, phrase in [
                (["--mesh", "none.off"], "none.off: cannot open"), (["--mesh", "voronoi:x"], "number of cells"),
                (["--mesh", "circles:4"], "neither a file"), (["--degree", 0], "from 1 to 16"),
                (["--degree", -1], "from 1 to 16"), (["--rhs", "sin(x"], "does not parse"),
                (["--rhs", "1,5"], "comma"), (["--rhs", "sqrt(x-2)"], "is NaN at"), (["--rhs", "0/0"], "NaN"),
                (["--diffusion", "x-0.5"], "must be positive"), (["--output", "no/u.vtu"], "Cannot write no/u.vtu"),
                (["--solver", "lu"], "one of"), (["--neumann", 0], "incompatible"), (["--neumann", "5: 1"], "id 5"),
                (["--fast"], "--fast"), (["bad.prm"], "degre"), (["--tolerance", "tiny"], "not a number")]:
            with self.subTest(arguments):
                done = run("solve", "--mesh", "squares:4", *arguments)
                self.assertEqual((done.returncode, done.stdout, done.stderr.count("\n")), (1, "", 1), done.stderr)
                self.assertIn(phrase, done.stderr)
        self.assertEqual(os.listdir(), ["bad.prm"])

    def test_error_on_one_rank(self):
        done = run("solve", "--mesh", "squares:64", "--rhs", "sqrt(0.9-x*(1-y))", ranks=3)
        self.assertEqual((done.returncode, done.stderr.count("dealvem: ")), (1, 1), done.stderr)


class Adaptivity(Case):
    def rounds(self, *arguments):
        rounds = self.report("solve", *CORNER, "--tolerance", 1e-8, *arguments)["rounds"]
        effectivities = [row["estimate"] / row["error_h1"] for row in rounds]
        self.assertLess(max(effectivities), 5 * min(effectivities))
        self.assertLessEqual(max(row["iterations"] for row in rounds), 25)
        return rounds

    def test_h_is_optimal(self):
        for degree in [1, 2, 3]:
            rounds = [row for row in self.rounds("--adapt", "h", "--degree", degree, "--max-dofs", 30000)
                      if row["n_dofs"] > 2000]
            rate = math.log(rounds[0]["error_h1"] / rounds[-1]["error_h1"], rounds[-1]["n_dofs"] / rounds[0]["n_dofs"])
            self.assertGreater(rate, 0.93 * degree / 2)

    def test_hp_with_periodic_boundaries(self):
        wave = "exp(3*sin(2*pi*x+0.7))*y*y"
        rhs = "-exp(3*sin(2*pi*x+0.7))*(2+4*pi^2*y*y*(9*cos(2*pi*x+0.7)^2-3*sin(2*pi*x+0.7)))"
        for ranks in [1, 3]:
            report = self.report("solve", "--mesh", "voronoi:30", "--boundary-ids", "x<1e-9 ? 1 : x>1-1e-9 ? 2 : 0", "--periodic", "1, 2, x",
                                 "--exact", wave, "--rhs", rhs, "--adapt", "hp", "--max-dofs", 6000, ranks=ranks)
            self.assertGreater(report["max_degree"], 4)
            self.assertLess(report["error_l2"], 1e-5)

    def test_advection(self):
        problem = ["--mesh", "voronoi:200", "--degree", 3, "--exact", "x^3+y", "--advection", "1e4*y; 50", "--rhs", "-6*x+3e4*y*x^2+50"]
        for solver in ["pmg", "direct"]:
            self.assertLess(self.report("solve", *problem, "--solver", solver)["error_l2"], 1e-5)
        self.assertIn("pmg or direct", self.refusal("solve", *problem, "--solver", "cg"))
        self.assertIn("two expressions", self.refusal("solve", "--mesh", "squares:4", "--advection", "1"))
        self.assertIn("advection is NaN", self.refusal("solve", "--mesh", "squares:4", "--advection", "sqrt(-x); 0"))

    def test_hp_is_exponential(self):
        rounds = self.rounds("--adapt", "hp", "--max-dofs", 10000)
        self.assertLessEqual(rounds[-1]["n_dofs"], 10000)
        self.assertLess(rounds[-1]["error_h1"], 1e-5)
        points = [(row["n_dofs"] ** (1 / 3), math.log(row["error_h1"]))
                  for row in (rounds[len(rounds) // 5], rounds[len(rounds) // 2], rounds[-1])]
        early, late = [(a[1] - b[1]) / (b[0] - a[0]) for a, b in zip(points, points[1:])]
        self.assertGreater(late, 0.6 * early)


class Output(Case):
    def test_vtk_reads_the_solution(self):
        from vtkmodules.vtkIOXML import vtkXMLGenericDataObjectReader
        for ranks in [1, 2]:
            report = self.report("solve", "--mesh", "ulike:2:2", *CUBIC, "--output", "a<&>b.vtu", ranks=ranks)
            reader = vtkXMLGenericDataObjectReader()
            reader.SetFileName(report["output"])
            reader.Update()
            grid = reader.GetOutput()
            ends = {}
            for i in filter(lambda i: grid.GetCellType(i) == 3, range(grid.GetNumberOfCells())):
                starts, stops = ends.setdefault(grid.GetCellData().GetArray("cell").GetValue(i), (set(), set()))
                starts.add(grid.GetCell(i).GetPointId(0))
                stops.add(grid.GetCell(i).GetPointId(1))
            closed_outlines = sum(starts == stops for starts, stops in ends.values())
            self.assertEqual(closed_outlines, report["n_cells"])
            for i in range(grid.GetNumberOfPoints()):
                x, y, _ = grid.GetPoint(i)
                self.assertAlmostEqual(grid.GetPointData().GetArray("solution").GetValue(i), x**3 - 2 * x * y * y + y, 10)

    def test_mesh_command(self):
        from xml.dom import minidom
        for name in ["m.vtu", "m.svg"]:
            made = self.report("mesh", "l-shape:12", "--output", name)
        self.assertEqual(len(minidom.parse("m.svg").getElementsByTagName("polygon")), 12)
        for report in [made, self.report("mesh", "m.vtu")]:
            self.assertEqual([report[key] for key in ["n_vertices", "n_edges", "n_boundary_edges", "n_cells", "area", "repairs"]],
                             [21, 32, 16, 12, 3, []])


class PublicMeshes(Case):
    folder = pathlib.Path(os.environ.get("MESHES", ""))

    def test_each_loads_and_solves(self):
        cases = [(self.folder / "public" / row["file"], int(row["n_cells"]), float(row["area"]))
                 for row in table(self.folder / "public/MANIFEST.tsv")]
        cases += [(path, 400, 12.8506687211514) for path in (self.folder / "converted").iterdir()]
        self.assertGreaterEqual(len(cases), 38)
        for path, n_cells, area in cases:
            with self.subTest(path.name):
                report = self.report("mesh", path)
                self.assertEqual(report["n_cells"], n_cells)
                self.assertAlmostEqual(report["area"] / area, 1, 7)
                self.assertLess(self.report("solve", "--mesh", path, *CUBIC)["error_l2"], 1e-9)
                for degree in [2, 4, 8] if path.parent.name != "converted" else []:
                    solved = self.report("solve", "--mesh", path, "--degree", degree, "--tolerance", 1e-8)
                    self.assertLessEqual(solved["iterations"], 30)

    def test_reference_errors(self):
        for row in table(DATA / "errors.tsv"):
            if row["mesh"].startswith("public/"):
                report = self.report("solve", "--mesh", self.folder / row["mesh"], "--degree", row["degree"], "--stabilization", "dof-by-dof", *WAVE)
                self.assertEqual(report["n_dofs"], int(row["n_dofs"]))
                for key in ["error_l2", "error_h1"]:
                    self.assertAlmostEqual(report[key] / float(row[key]), 1, delta=1e-3, msg=row)


if __name__ == "__main__":
    unittest.main()
