"""Each boundary gets the condition that the user gave, and nothing that they did not give."""

import json
import math
import unittest

from harness import CASES, Case, run, solution, write, write_blocks

ENDS = ["--boundary-ids", "x<1e-6?1:x>1-1e-6?2:0"]


class Defaults(Case):
    def test_a_boundary_without_a_condition_is_insulated(self):
        for mesh, ranks in [("squares:100", 1), ("voronoi3d:27", 3)]:
            report = self.assertSolution(lambda x, y, z: 1 - x, "--mesh", mesh, *ENDS, "--dirichlet", "1:1;2:0", "--rhs", 0, ranks=ranks)
            self.assertEqual(report["boundaries"], {"0": "insulated", "1": "dirichlet 1", "2": "dirichlet 0"})
        self.assertSolution(lambda x, y, z: 2 + x, "--mesh", "voronoi:20", *ENDS, "--robin", "1: 1", "--neumann", "2: 1")
        self.assertSolution(lambda x, y, z: 3, "--mesh", "squares:9", *ENDS, "--periodic", "1,2,x", "--reaction", 1, "--rhs", 3)
        report = self.assertSolution(lambda x, y, z: x * y, "--mesh", "squares:9", *ENDS, "--dirichlet", "1: 0", "--exact", "x*y")
        self.assertEqual(report["boundaries"]["0"], "dirichlet x*y")
        self.assertRegex(run("solve", "--mesh", "squares:4", *ENDS, "--dirichlet", "1:1").stdout, r"Boundaries +0: insulated\n +1: dirichlet 1\n")

    def test_the_source_is_zero_unless_the_solution_would_be(self):
        report = self.assertSolution(lambda x, y, z: 10 - x, "--mesh", "squares:100", *ENDS, "--dirichlet", "1:10;2:9", "--neumann", 0, "--diffusion", 1e-5)
        self.assertEqual(report["rhs"], "0")
        for zero in ["1, 2: 0", "1: x; 2: x-1"]:
            report = self.assertSolution(lambda x, y, z: x * (1 - x) / 2, "--mesh", "squares:9", *ENDS, "--dirichlet", zero)
            self.assertEqual((report["rhs"], len(report["warnings"])), ("1", int("x" in zero)))
        self.assertEqual(self.report("solve", "--mesh", "squares:9")["boundaries"], {"0": "dirichlet 0"})
        self.assertSolution(lambda x, y, z: 0, "--mesh", "squares:9", "--rhs", 0)
        self.assertIn("right-hand side is 1", self.refusal("solve", "--mesh", "squares:9", "--neumann", 0))

    def test_planes_of_symmetry_get_no_default(self):
        def parabola(x, y, z):
            return x * (1 - x)
        self.report("mesh", CASES / "foam_empty", "--output", "copy.vtu")
        for mesh, ranks in [(CASES / "foam_empty", 1), ("copy.vtu", 3)]:
            for flags in [["--dirichlet", "left, right: 0"], [], ["--dirichlet", 0], ["--exact", 0], ["--boundary-ids", "x<1e-6?3:x>1-1e-6?4:0"]]:
                report = self.assertSolution(parabola, "--mesh", mesh, "--rhs", 2, *flags, ranks=ranks)
                self.assertEqual([report["boundaries"][name] for name in ("sides", "frontAndBack")], ["insulated"] * 2)
        self.assertSolution(lambda x, y, z: z, "--mesh", CASES / "foam_empty", "--dirichlet", "frontAndBack: z")
        report = self.assertSolution(lambda x, y, z: x + z, "--mesh", CASES / "foam_empty", "--exact", "x+z")
        self.assertEqual([report["boundaries"][name] for name in ("sides", "frontAndBack")], ["insulated", "dirichlet x+z"])

    def test_periodic_sides_must_be_translates(self):
        self.assertIn("no translates", self.refusal("solve", "--mesh", CASES / "trapezoid.off", "--boundary-ids", "x<1e-9?1:y<1e-9||y>1-1e-9?0:2", "--periodic", "1,2,x"))
        wedge = write_blocks("a.vtk", (2, 2, 2), place=lambda x, y, z: (x * (1 + z / 10), y, z), face_ids=lambda cell, x: [1 + x[0] // 2] * (x[0] in (0, 2)))
        self.assertIn("no translates", self.refusal("solve", "--mesh", wedge, "--periodic", "1,2,x", "--reaction", 1, ranks=3))

    def test_one_periodic_cell(self):
        ids = "x<1e-9?1:x>1-1e-9?2:y<1e-9?3:y>1-1e-9?4"
        for mesh, sides, pairs, degrees in [("squares:1", ids + ":0", "1,2,x;3,4,y", [1, 2, 3, 12]), ("cubes:1", ids + ":z<1e-9?5:6", "1,2,x;3,4,y;5,6,z", [1, 2])]:
            for degree in degrees:
                report = self.report("solve", "--mesh", mesh, "--degree", degree, "--boundary-ids", sides, "--periodic", pairs,
                                     "--rhs", "4*pi^2*sin(2*pi*x)", "--exact", "sin(2*pi*x)")
                self.assertLess(report["error_l2"], 1e-5 if degree == 12 else 1)


class Overlaps(Case):
    def test_fluxes_on_one_face_add_up(self):
        self.report("mesh", CASES / "roof.msh", "--output", "copy.vtu")
        for mesh, ranks in [(CASES / "roof.msh", 1), ("copy.vtu", 3)]:
            problem = ["--mesh", mesh, "--rhs", 0, "--dirichlet", "room:20"]
            self.assertSolution(lambda x, y, z: 20 + 350 / 3 * y, *problem, "--neumann", "sun:700;0", "--robin", "air:500", "--robin-coefficient", 25, ranks=ranks)
            self.assertSolution(lambda x, y, z: 20 + 7 * y, *problem, "--neumann", "sun: 3; air: 4", ranks=ranks)
            self.assertSolution(lambda x, y, z: 20 + 50 * y, *problem, "--robin", "sun: 100; air: 100", "--robin-coefficient", "sun: 2; air: 3", ranks=ranks)

    def test_groups_that_overlap_in_part(self):
        for counts in [(3, 2), (3, 2, 1)]:
            # The top is in group 2 up to x = 2, and in group 3 from x = 1 on.
            mesh = write_blocks("a.vtk", counts, face_ids=lambda cell, x: [1] * (x[1] == 0) + [2] * (x[1] == 2 and x[0] < 2) + [3] * (x[1] == 2 and x[0] > 1))
            self.assertEqual(self.report("mesh", mesh, "--output", "copy.vtu")["boundary_ids"], [0, 1, 2, 3])
            for path in [mesh, "copy.vtu"]:
                self.assertSolution(lambda x, y, z: 5 * y, "--mesh", path, "--dirichlet", "1: 0", "--neumann", "2: x<1?5:2; 3: x>2?5:3")
            self.assertIn("different values", self.refusal("solve", "--mesh", mesh, "--dirichlet", "2: 0; 3: 1"))
            self.assertSolution(lambda x, y, z: y, "--mesh", mesh, "--dirichlet", "2: 2; 3: 2; 1: 0")

    def test_a_value_for_a_part_of_a_group(self):
        mesh = write_blocks("a.vtk", (2, 2), face_ids=lambda cell, x: [1] * (x[0] in (0, 2)) + [2] * (x[0] == 2))
        for values in ["1: 0; 2: 4", "2: 4; 1: 0"]:
            self.assertSolution(lambda x, y, z: 2 * x, "--mesh", mesh, "--dirichlet", values)
        mesh = write_blocks("a.vtk", (2, 2), face_ids=lambda cell, x: [1] * (x[0] == 0) + [2] * (x[0] == 2) + [3] * (x[1] == 0) + [4] * (x[0] in (0, 2) or x[1] == 2))
        self.assertSolution(lambda x, y, z: y, "--mesh", mesh, "--periodic", "1,2,x", "--dirichlet", "3: 0", "--neumann", "4: 1")

    def test_each_group_of_a_cell_counts(self):
        report = self.report("solve", "--mesh", CASES / "reversed_second_group.msh", "--diffusion", "material_id==rock ? 10 : 1",
                             "--rhs", "-10*(material_id==6) - 10*('rock'==material_id)", "--exact", "x^2", ranks=3)
        self.assertLess(report["error_l2"], 1e-9)
        self.assertEqual(report["warnings"], [])


class ParameterFiles(Case):
    def test_flags_join_the_lists_of_a_file(self):
        mesh = CASES / "named_groups.msh"
        prm = write("a.prm", f"set mesh = {mesh}\nset dirichlet = 11, wall: 100; outlet: 0\n")
        as_json = write("a.json", json.dumps({"mesh": str(mesh), "dirichlet": {"inlet": 100, "outlet": 0}, "neumann": "wall: 5"}))
        for path in [prm, as_json]:
            flags = ["--dirichlet", "inlet:150", "--neumann", "13: 0"]
            self.assertSolution(lambda x, y, z: 150 * (1 - x), path, *flags, tolerance=1e-6)
        write("b.prm", run("solve", as_json, "--dirichlet", "inlet:150", "--neumann", "wall: 0", "--print-parameters").stdout)
        self.assertSolution(lambda x, y, z: 150 * (1 - x), "b.prm", tolerance=1e-6)
        self.assertSolution(lambda x, y, z: 7, prm, "--dirichlet", "", "--robin", 7)

    def test_nesting_has_a_limit(self):
        write("self.prm", (CASES / "self.prm").read_text())
        self.assertIn("limit of 64 files", self.refusal("solve", "self.prm"))
        write("a.prm", "include b.prm\ninclude b.prm\n")
        write("b.prm", "include a.prm\n")
        self.assertIn("limit of 64 files", self.refusal("solve", "a.prm"))
        write("b.prm", "set mesh = squares:4\r\n".encode("utf-16"))
        self.assertEqual(self.report("solve", "a.prm")["n_cells"], 4)
        for text in ["[" * 50000, '{"mesh":' + '{"value":' * 50000]:
            self.assertIn("limit of 16", self.refusal("solve", write("a.json", text)))
        self.assertIn("second entry", self.refusal("solve", write("a.json", '{"dirichlet": {"0": 1, "0": 2}}')))


class IllPosed(Case):
    def failure(self, *arguments, **options):
        done = run("solve", *arguments, "--json", **options)
        self.assertEqual((done.returncode, json.loads(done.stdout)["converged"]), (2, False), done.stderr)
        return done.stderr

    def test_a_flow_against_the_only_value(self):
        problem = ["--boundary-ids", "x>1-1e-9?1:0", "--dirichlet", "1:1", "--neumann", 0, "--rhs", 0, "--exact", 1]
        for mesh, flow, flags, ranks in [("squares:400", "30;0", [], 1), ("voronoi:400", "40;0", ["--solver", "direct"], 1), ("cubes:1000", "40;0;0", [], 3)]:
            self.assertRegex(self.failure("--mesh", mesh, "--advection", flow, *problem, *flags, ranks=ranks), "ill-posed.* likely cause is a strong flow")
        self.assertLess(self.report("solve", "--mesh", "squares:400", "--advection", "12;0", *problem)["error_l2"], 1e-7)
        # The solver is accurate, but the error of the discretisation grows by e^15.
        self.assertIn("one degree more", self.failure("--mesh", "voronoi:400", "--advection", "15;0", "--boundary-ids", "x>1-1e-9?1:0", "--degree", 1,
                                                      "--dirichlet", "1:-1", "--rhs", "pi^2*cos(pi*x)-15*pi*sin(pi*x)"))

    def test_a_flow_that_the_multigrid_cannot_check(self):
        for mesh, degree, flow in [("voronoi:100", 2, -40), ("voronoi:100", 2, -1000), ("voronoi:100", 3, -200), ("hexagons:400", 1, -1e4)]:
            self.failure("--mesh", mesh, "--degree", degree, "--advection", f"{flow};0", *ENDS, "--dirichlet", "1:0", "--rhs", 1)

    def test_an_indefinite_problem_needs_no_flag(self):
        wave = ["--mesh", "voronoi:400", "--degree", 4, "--rhs", "(2*pi^2-30)*sin(pi*x)*sin(pi*y)", "--exact", "sin(pi*x)*sin(pi*y)"]
        self.assertLess(self.report("solve", *wave, "--reaction", -30, ranks=3)["error_l2"], 1e-7)
        self.assertIn("resonance", self.failure("--mesh", "voronoi:400", "--degree", 3, "--reaction", "-5*pi^2", "--rhs", "x"))

    def test_resonance(self):
        for mesh, degree, reaction, flags, ranks in [("voronoi:400", 6, "-2*pi^2", [], 1), ("voronoi:400", 1, "-2*pi^2", [], 1), ("hexagons:100", 3, "-2*pi^2", [], 3),
                                                     ("squares:1", 9, "-2*pi^2", ["--solver", "direct"], 1), ("cubes:64", 2, "-3*pi^2", ["--solver", "direct"], 1),
                                                     ("squares:100", 2, "-10*pi^2", ["--solver", "direct", "--dirichlet", 1], 1)]:
            self.assertRegex(self.failure("--mesh", mesh, "--degree", degree, "--reaction", reaction, *flags, ranks=ranks), "ill-posed.* resonance")
        self.assertIn("resonance", self.failure("--mesh", "squares:16", *ENDS, "--dirichlet", "1: 0", "--robin", "2: 1", "--robin-coefficient", -1, "--solver", "direct"))
        near = self.report("solve", "--mesh", "voronoi:400", "--degree", 3, "--reaction", -19.7, "--rhs", "(2*pi^2-19.7)*sin(pi*x)*sin(pi*y)", "--exact", "sin(pi*x)*sin(pi*y)")
        self.assertLess(near["error_l2"], 1e-5)

    def test_a_small_residual_does_not_hide_a_weak_link(self):
        problem = ["--mesh", "squares:100", *ENDS, "--dirichlet", "1: 1", "--rhs", 0, "--degree", 1]
        for solver in ["pmg", "amg", "ic", "cg"]:
            report = self.assertSolution(lambda x, y, z: 1, *problem, "--diffusion", "abs(x-0.5)<0.1 ? 1e-9 : 1", "--solver", solver, "--tolerance", 1e-8, tolerance=1e-4)
            self.assertLess(report["algebraic_error"], 1e-4)
            self.assertRegex(self.failure(*problem, "--diffusion", "abs(x-0.5)<0.1 ? 1e-15 : 1", "--solver", solver), "contrast|did not converge")

    def test_the_report_has_the_plan(self):
        problem = ["solve", "--mesh", "squares:64", "--degree", 2, "--diffusion", "x<0.56 ? 1e4 : 1"]
        plan = {decision["subject"]: decision for decision in self.report(*problem)["plan"]}
        self.assertEqual(list(plan), ["method", "factorised cells", "smoother", "coarse solver"])
        self.assertRegex(plan["factorised cells"]["choice"], "^8 with")
        self.assertIn("contrast", plan["factorised cells"]["reason"])
        self.assertIn("GMRES", self.report(*problem, "--advection", "1;0")["plan"][0]["choice"])
        [only] = self.report(*problem, "--solver", "direct")["plan"]
        self.assertIn("direct", only["choice"])

    def test_the_estimate_follows_the_error(self):
        problem = ["solve", "--mesh", "voronoi:5000", "--rhs", "x+y", "--output", "u.vtu"]
        self.report(*problem, "--solver", "direct")
        exact = [u for _, u in solution("u.vtu")]
        for solver, tolerance in [("pmg", 1e-3), ("pmg", 1e-6), ("cg", 1e-2)]:
            estimate = self.report(*problem, "--solver", solver, "--tolerance", tolerance)["algebraic_error"]
            error = max(abs(u - v) for (_, u), v in zip(solution("u.vtu"), exact)) / max(exact)
            self.assertLess(abs(math.log(estimate / error)), math.log(3))

    def test_flow_without_any_value_in_any_direction(self):
        for b, ranks in [((-20, 0), 1), ((20, 0), 1), ((-20, -25), 3), ((15, -20), 1)]:
            report = self.report("solve", "--mesh", "squares:400", "--degree", 4, "--neumann", 0, "--advection", "%d;%d" % b,
                                 "--rhs", f"pi^2*cos(pi*x)-({b[0]})*pi*sin(pi*x)", "--exact", "cos(pi*x)", ranks=ranks)
            self.assertLess(report["error_l2"], 2e-9)
        # The flow starts in the middle.
        report = self.report("solve", "--mesh", "squares:400", "--degree", 4, "--neumann", 0, "--advection", "150*(x-0.5);150*(y-0.5)",
                             "--rhs", "pi^2*cos(pi*x)-150*(x-0.5)*pi*sin(pi*x)", "--exact", "cos(pi*x)")
        self.assertLess(report["error_l2"], 1e-8)


if __name__ == "__main__":
    unittest.main()
