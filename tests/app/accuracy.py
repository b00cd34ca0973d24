"""A solve that has converged is accurate, and solvability is decided by what is assembled."""

import json
import unittest

from harness import CASES, Case, solution, run, write_off

SOLVERS = ["pmg", "amg", "direct", "ic", "cg"]
SINES = ["--mesh", "voronoi:200", "--degree", 3, "--rhs", "2*pi^2*sin(pi*x)*sin(pi*y)", "--exact", "1+sin(pi*x)*sin(pi*y)"]


def tensor_mesh(name, xs, ys):
    cells = [[k, k + 1, k + len(xs) + 1, k + len(xs)] for j in range(len(ys) - 1) for k in range(j * len(xs), (j + 1) * len(xs) - 1)]
    return write_off(name, [(x, y) for y in ys for x in xs], cells)


class Accuracy(Case):
    def test_thin_rows(self):
        even = [k / 8 for k in range(9)]
        meshes = [CASES / "thin_boundary_row.off", tensor_mesh("a.off", even, [0, 1e-13, *even[1:]]),
                  tensor_mesh("b.off", [0, *(10.0**-k for k in range(10, 0, -1)), *even[1:]], even)]
        for mesh in meshes:
            for solver in ["pmg", "direct", "ic"]:
                with self.subTest((mesh, solver)):
                    report = self.report("solve", "--mesh", mesh, "--exact", "x+2*y", "--rhs", 0, "--solver", solver)
                    self.assertLess(report["error_l2"], 1e-8)
                    self.assertLess(report["residual"], 1e-10)

    def test_penalties(self):
        for penalty in [1e10, 1e20, 1e30]:
            problem = ["solve", *SINES, "--robin", penalty, "--robin-coefficient", penalty]
            direct = self.report(*problem, "--solver", "direct")["error_l2"]
            self.assertAlmostEqual(direct, 2.3e-6, 7)
            for solver, ranks in [("pmg", 1), ("pmg", 3), ("amg", 1), ("ic", 1)]:
                with self.subTest((penalty, solver)):
                    self.assertAlmostEqual(self.report(*problem, "--solver", solver, ranks=ranks)["error_l2"] / direct, 1, 3)
        # Plain CG cannot cope, and must say so.
        done = run("solve", *SINES, "--robin", 1e20, "--robin-coefficient", 1e20, "--solver", "cg", "--json")
        self.assertTrue(done.returncode == 2 or json.loads(done.stdout)["error_l2"] < 2.4e-6)

    def test_every_solver_reports_its_true_residual(self):
        for solver in SOLVERS:
            report = self.report("solve", "--mesh", "voronoi:50", "--solver", solver)
            self.assertEqual((report["stagnated"], report["warnings"]), (False, []))
            self.assertTrue(1e-17 < report["residual"] <= 1e-10, report)
            done = run("solve", "--mesh", "voronoi:200", "--solver", solver, "--tolerance", 1e-30, "--json")
            report = json.loads(done.stdout)
            self.assertEqual((done.returncode, report["converged"], report["stagnated"]), (2, False, True))
            self.assertTrue(1e-17 < report["residual"] < 1e-10, report)
            self.assertWarning(report, "stagnated at")

    def test_round_off_ends_a_solve_well_or_badly(self):
        island = ["solve", "--mesh", "squares:256", "--diffusion"]
        report = self.report(*island, "abs(x-.5)<.25&&abs(y-.5)<.25 ? 1e8 : 1")
        self.assertWarning(report, "stagnated")
        for solver in ["pmg", "direct"]:
            self.assertNotEqual(run(*island, "abs(x-.5)<.25&&abs(y-.5)<.25 ? 1e15 : 1", "--solver", solver).returncode, 0)

    def test_a_stiff_island_is_right_or_refused(self):
        # From a contrast of 1e6 on, the island is as good as rigid, and the solution no longer changes.
        def solve(contrast, solver, instruction_set):
            return run("solve", "--mesh", "squares:256", "--diffusion", f"abs(x-.5)<.25&&abs(y-.5)<.25 ? {contrast} : 1", "--exact", 0,
                       "--solver", solver, "--json", DEALVEM_INSTRUCTION_SET=instruction_set)

        expected = json.loads(solve(1e6, "direct", "avx2").stdout)["error_l2"]
        for contrast in [1e9, 1e12, 1e14, 1e16, 1e20]:
            for solver, instruction_set in [("pmg", "baseline"), ("pmg", "avx512"), ("direct", "avx512")]:
                with self.subTest((contrast, solver, instruction_set)):
                    done = solve(contrast, solver, instruction_set)
                    if done.returncode == 0 or contrast == 1e9:
                        self.assertEqual(done.returncode, 0, done.stderr)
                        self.assertAlmostEqual(json.loads(done.stdout)["error_l2"] / expected, 1, delta=1e-2)

    def test_no_criterion_has_a_unit(self):
        def rounds(k, length):
            mesh = tensor_mesh("a.off", [0, length / 2, length], [0, length / 2, length])
            report = self.report("solve", "--mesh", mesh, "--diffusion", k, "--rhs", k / length**2, "--adapt", "h", "--max-dofs", 1500)
            return [(row["n_dofs"], row["iterations"]) for row in report["rounds"]]

        expected = rounds(1, 1)
        self.assertGreater(len(expected), 4)
        for k, length in [(2.0**-100, 1), (2.0**100, 1), (1, 2.0**-30), (2.0**-40, 2.0**20)]:
            self.assertEqual(rounds(k, length), expected)
        for k in [1e-200, 1e200]:
            report = self.report("solve", "--mesh", "voronoi:50", "--diffusion", k, "--rhs", -2 * k, "--exact", "x^2")
            self.assertLess(report["error_l2"], 1e-9)


class Solvability(Case):
    def test_a_tiny_reaction_or_robin_coefficient(self):
        for c in [1e-3, 1e-6, 1e-9, 1e-12, 1e-30]:
            for solver, ranks in [("pmg", 1), ("direct", 1), ("ic", 1), ("pmg", 3)][:4 if c == 1e-12 else 2]:
                for data in [["--neumann", 0, "--reaction", c, "--rhs", c], ["--robin", c, "--robin-coefficient", c, "--rhs", 0]]:
                    report = self.report("solve", "--mesh", "voronoi:200", *data, "--exact", 1, "--solver", solver, ranks=ranks)
                    self.assertLess(report["error_l2"], 1e-8, (c, solver, data))
        u = "(5+x^2*(3-2*x))"
        report = self.report("solve", "--mesh", "voronoi:200", "--degree", 3, "--neumann", 0, "--reaction", 1e-6,
                             "--rhs", f"12*x-6+1e-6*{u}", "--exact", u)
        self.assertLess(report["error_l2"], 1e-7)
        self.assertIn("so small", self.refusal("solve", "--mesh", "voronoi:200", "--neumann", 0, "--reaction", 1e-12, "--rhs", "x<0.3?7:-3"))

    def test_a_piece_that_hangs_on_one_vertex(self):
        problem = ["solve", "--mesh", CASES / "corner_touch.off", "--boundary-ids", "x+y>2", "--neumann", "1: 0", "--dirichlet", "0: 0"]
        for ranks in [1, 3]:
            self.assertRegex(self.refusal(*problem, ranks=ranks), "cell 16 .* floats.* touch only in a vertex")
        self.assertIn("round-off", self.refusal(*problem, "--reaction", 1e-14))
        # With f = c the free piece has u = 1, which a common vertex would pull to 0.
        self.report(*problem, "--reaction", 1, "--rhs", 1, "--output", "u.vtu")
        self.assertLess(max(abs(u - 1) for x, u in solution("u.vtu") if x[0] + x[1] > 2.001), 1e-9)

    def test_periodic_strips_float_one_by_one(self):
        mesh = write_off("a.off", [(x, y) for y in range(4) for x in range(2)], [[0, 1, 3, 2], [4, 5, 7, 6]])
        self.assertIn("part with cell 1", self.refusal("solve", "--mesh", mesh, "--boundary-ids", "x==0?1:x==1?2:y==0?3:0",
                                                       "--periodic", "1,2,x", "--dirichlet", "3: 0", "--neumann", 0))

    def test_only_quadrature_is_incompatible(self):
        for mesh, data in [("voronoi:200", ["--rhs", "x<0.3?7:-3"]), ("squares:16", ["--rhs", "x<0.251?0.749:-0.251"]),
                           ("squares:4", ["--rhs", "((x-.4)^2+(y-.6)^2<0.04?1:0)-0.04*pi"]), ("squares:16", ["--rhs", "1/sqrt(x)-2"]),
                           ("voronoi:30", ["--rhs", "cos(40*pi*x)"]), ("squares:9", ["--rhs", -0.4, "--neumann", "0: y<1e-9&&x<0.4"])]:
            for ranks in [1, 3] if mesh == "voronoi:200" else [1]:
                report = self.report("solve", "--mesh", mesh, "--neumann", 0, *data, ranks=ranks)
                self.assertTrue(report["zero_mean"])
        for rhs in ["x<0.3?7:-2.98", "x<0.25?3.01:-1", "cos(pi*x)+1e-4"]:
            self.assertIn("incompatible", self.refusal("solve", "--mesh", "squares:16", "--neumann", 0, "--rhs", rhs))

    def test_an_indefinite_problem(self):
        for c, ranks in [(-30, 1), (-30, 3), (-30000, 1)]:
            report = self.report("solve", "--mesh", "voronoi:200", "--degree", 3, "--reaction", c, "--solver", "direct",
                                 "--exact", "x^3+y", "--rhs", f"-6*x+({c})*(x^3+y)", ranks=ranks)
            self.assertLess(report["error_l2"], 1e-10)
        self.assertWarning(self.report("solve", "--mesh", "voronoi:200", "--reaction", -30), "direct solver has taken")

    def test_the_published_cycle_on_a_pure_neumann_problem(self):
        report = self.report("solve", "--mesh", "voronoi:200", "--degree", 3, "--solver", "published", "--neumann", 0,
                             "--rhs", "cos(pi*x)*cos(pi*y)", "--exact", "cos(pi*x)*cos(pi*y)/(2*pi^2)")
        self.assertLess(report["error_l2"], 1e-6)
        self.assertWarning(report, "projection transfer")


if __name__ == "__main__":
    unittest.main()
