"""Nothing flows through a crack, a baffle, a vertex or an edge."""

import pathlib
import shutil
import unittest

from harness import CASES, Case, solution, write, write_blocks

PILE = ["--degree", 3, "--rhs", 0, "--dirichlet", "up:1;down:0"]


def step_at(middle):
    return lambda x, y, z: None if abs(x - middle) < 1e-9 else float(x > middle)


class Cracks(Case):
    def test_a_sheet_pile(self):
        # The head jumps across the pile by nearly all of 1. The test grid/walls has the flow.
        def heads(mesh, *flags, ranks=1):
            report = self.report("solve", "--mesh", mesh, *PILE, *flags, "--output", "u.vtu", ranks=ranks)
            return sorted((round(x[0], 7), round(x[1], 7), round(u, 6)) for x, u in solution(report["output"]))
        crack = heads(CASES / "pile_crack.msh", "--neumann", 0)
        on_pile = [u for x, y, u in crack if x == 0 and y > 0.9]
        self.assertTrue(all(abs(u - 0.5) > 0.4 for u in on_pile) and abs(sum(on_pile) / len(on_pile) - 0.5) < 0.1)
        self.report("mesh", CASES / "pile_line.msh", "--wall", "pile", "--output", "opened.vtu")
        for mesh, flags, ranks in [(CASES / "pile_line.msh", ["--neumann", "pile:0;0", "--wall", "pile"], 3), ("opened.vtu", [], 1)]:
            self.assertLess(max(abs(a[2] - b[2]) for a, b in zip(heads(mesh, *flags, ranks=ranks), crack)), 1e-5)
        self.assertIn("--wall 'pile'", self.refusal("solve", "--mesh", CASES / "pile_line.msh", *PILE, "--neumann", "pile:0;0"))
        self.assertIn("no inner face has the id 9", self.refusal("mesh", CASES / "pile_line.msh", "--wall", 9))
        self.assertEqual(self.report("mesh", CASES / "pile_crack.msh", "--weld-cracks")["interface_ids"], [4])

    def test_a_baffle(self):
        self.report("mesh", CASES / "foam_baffle", "--output", "copy.vtu")
        for mesh, ranks in [(CASES / "foam_baffle", 1), ("copy.vtu", 3)]:
            self.assertSolution(step_at(0.5), "--mesh", mesh, "--rhs", 0, "--dirichlet", "left:0;right:1", "--neumann", 0, ranks=ranks)
            self.assertSolution(step_at(0.5), "--mesh", mesh, "--dirichlet", "plate_master:0;plate_slave:1", ranks=ranks)
        shutil.copytree(CASES / "foam_baffle", "fan")
        patches = pathlib.Path("fan/constant/polyMesh/boundary")
        patches.write_text(patches.read_text().replace("type wall;\n    nFaces 1;", "type cyclic;\n    nFaces 1;"))
        self.assertSolution(lambda x, y, z: x, "--mesh", "fan", "--dirichlet", "left:0;right:1")

    def test_only_a_crack_with_ids_on_both_sides_stays_open(self):
        for counts in [(4, 2), (4, 2, 2)]:
            def blocks(left, right, side=lambda cell, corner: cell[0] >= 2):
                return write_blocks("a.vtk", counts, side=side, face_ids=lambda cell, x: {0: [1], 4: [2], 2: left if cell[0] < 2 else right}.get(x[0], []))
            ends = ["--dirichlet", "1: 0; 2: 1"]
            for left, right in [([5], [5]), ([5], [6])]:
                self.assertEqual(self.assertSolution(step_at(2), "--mesh", blocks(left, right), *ends, ranks=3)["warnings"], [])
            for left in [[], [5]]:
                report = self.assertSolution(lambda x, y, z: x / 4, "--mesh", blocks(left, []), *ends)
                self.assertWarning(report, r"welded across .* at \(2, 0.5.*--no-weld")
            self.assertSolution(lambda x, y, z: x / 4, "--mesh", blocks([5], [5], lambda cell, corner: 0), *ends)
            self.assertSolution(step_at(2), "--mesh", blocks([5, 6], [], lambda cell, corner: 0), *ends, "--wall", 6)
        self.assertWarning(self.report("mesh", CASES / "split_fracture.vtk"), r"at \(0.5, 0.5, 0.5\).*--no-weld")

    def test_a_tie_is_no_crack(self):
        text = ("*Node\n1,0,0\n2,1,0\n3,1,1\n4,0,1\n5,1,0\n6,2,0\n7,2,1\n8,1,1\n*Element, type=CPS4\n1,1,2,3,4\n2,5,6,7,8\n"
                "*Surface, name=A\n1, S2\n*Surface, name=B\n2, S4\n")
        self.assertEqual(self.report("mesh", write("a.inp", text))["n_boundary_edges"], 8)
        self.assertEqual(self.report("mesh", write("a.inp", text + "*Tie, name=T\na, b\n"))["n_boundary_edges"], 6)

    def test_a_wall_beside_boundary_ids(self):
        for mesh in ["squares:16", "cubes:8"]:
            self.assertSolution(step_at(0.5), "--mesh", mesh, "--boundary-ids", "x==0?1:x==1?2:x==0.5?7:0", "--wall", 7, "--dirichlet", "1:0;2:1", ranks=3)
        # The expression uses the wall's number for another boundary.
        report = self.report("solve", "--mesh", CASES / "pile_line.msh", "--wall", "pile", "--boundary-ids", "x<-4.99?4:0", "--dirichlet", "4: 1")
        self.assertEqual(report["boundaries"], {"0": "insulated", "4": "dirichlet 1", "pile": "insulated"})

    def test_a_wall_of_the_file_keeps_its_id(self):
        report = self.assertSolution(lambda x, y, z: y, "--mesh", CASES / "foam_baffle", "--boundary-ids", "y<1e-9?11:y>1-1e-9||x==0.5?12:0",
                                     "--dirichlet", "11:0;12:1", ranks=3)
        self.assertEqual(report["boundaries"]["plate_master"], "insulated")

    def test_a_slit_without_ids_survives_our_file(self):
        for counts in [(4, 2), (4, 2, 2)]:
            self.report("mesh", write_blocks("a.vtk", counts, side=lambda cell, corner: cell[0] >= 2), "--no-weld", "--output", "slit.vtu", ranks=3)
            ends = ["--mesh", "slit.vtu", "--boundary-ids", "x==0?1:x==4?2:0", "--dirichlet", "1:0;2:1"]
            self.assertSolution(step_at(2), *ends)
            self.assertSolution(lambda x, y, z: x / 4, *ends, "--weld-cracks")

    def test_an_exact_solution_that_jumps(self):
        baffle = ["solve", "--mesh", CASES / "foam_baffle"]
        self.assertIn("jumps across the wall", self.refusal(*baffle, "--exact", "x>0.5", ranks=3))
        self.assertLess(self.report(*baffle, "--exact", "x+y")["error_l2"], 1e-9)


class Contacts(Case):
    def test_a_vertex_or_an_edge_does_not_conduct(self):
        ends = ["--boundary-ids", "x<1e-9?2:x>1.999?1:0", "--rhs", 0, "--dirichlet", "1:1;2:0", "--neumann", 0]
        self.assertSolution(step_at(1), "--mesh", CASES / "touch1.vtu", *ends)
        for counts, has_cell in [((2, 2), lambda i, j: i == j), ((2, 2, 2), lambda i, j, k: i == j), ((2, 2, 2), lambda i, j, k: i == j == k)]:
            for ranks in [1, 3]:
                self.assertSolution(step_at(1), "--mesh", write_blocks("a.vtk", counts, has_cell), *ends, "--degree", 3, ranks=ranks)

    def test_an_edge_whose_ends_are_joined_otherwise(self):
        # Two pillars stand between two plates, and touch along one edge.
        mesh = write_blocks("a.vtk", (2, 2, 3), lambda i, j, k: k != 1 or i == j)
        report = self.report("solve", "--mesh", mesh, "--rhs", "x+y-2", "--reaction", 100, "--neumann", 0, "--output", "u.vtu")
        middle = [u for x, u in solution("u.vtu") if x == (1, 1, 1.5)]
        self.assertRegex(report["repairs"][0], "added 2 vertices")
        self.assertTrue(min(middle) < -1e-4 and max(middle) > 1e-4)


if __name__ == "__main__":
    unittest.main()
