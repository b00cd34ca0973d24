"""Meshes as meshers and simulators leave them: degenerate cells, OpenFOAM's cases, periodic sides, arrays and floating parts."""

import math
import pathlib
import random
import re
import shutil
import unittest

from harness import CASES, Case, write, write_blocks, write_off

QUADRATIC = ["--exact", "x^2-2*y*z+x*y+z", "--rhs", -2]
ENDS = ["--boundary-ids", "x<1e-6?1:x>1-1e-6?2:0"]


class Samples(Case):
    def test_each_has_its_volume_and_reproduces_a_quadratic(self):
        volumes = {"twisted_face.vtk": 113 / 3, "twisted_fault.vtk": 1.9225, "pinched_cell.vtk": 1, "needle.vtu": 1, "no_end.mesh": 1 / 6,
                   "foam_decomposed": 2, "foam_cyclic_tilted": 3.14159, "foam_cyclic_sector": 3 * math.sin(0.25), "image.vtk": 1,
                   "one_tet.inp": 1 / 6, "one_tet.bdf": 1 / 6}
        for name, volume in volumes.items():
            with self.subTest(name):
                tolerance = 1e-5 if "tilted" in name else 1e-9
                self.assertAlmostEqual(self.report("mesh", CASES / name)["volume"], volume, delta=tolerance)
                self.assertLess(self.report("solve", "--mesh", CASES / name, *QUADRATIC)["error_l2"], 10 * tolerance)


class MapCoordinates(Case):
    @staticmethod
    def write_grid(n, n_layers, depth, properties=""):
        """Columns of 100 m. The depth is a function of the column, the pillar and the horizon."""
        places = [(5e5 + 100 * i, 6.7e6 + 100 * j) for j in range(n + 1) for i in range(n + 1)]
        pillars = "\n".join(f"{x} {y} 2000 {x} {y} 2100" for x, y in places)
        ends = [(i, i + side) for i in range(n) for side in (0, 1)]
        depths = "\n".join(f"{2000 + depth((i, j), (a, b), k + side):.3f}" for k in range(n_layers) for side in (0, 1) for j, b in ends for i, a in ends)
        write("grid.grdecl", f"SPECGRID\n{n} {n} {n_layers} 1 F /\nCOORD\n{pillars} /\nZCORN\n{depths} /\n{properties}")

    def test_a_slot_stays_open(self):
        for width, size in [(1, 10), (0.5, 10), (1, 113)]:
            starts = [k * size + (width if k > 3 else 0) for k in range(8)]
            vertices = [(5e5 + x + a * size, 6.7e6 + (j + b) * size) for x in starts for j in range(3) for a, b in [(0, 0), (1, 0), (1, 1), (0, 1)]]
            write_off("slot.off", vertices, [range(k, k + 4) for k in range(0, len(vertices), 4)])
            self.assertAlmostEqual(self.report("mesh", "slot.off")["area"] / size**2, 24, delta=1e-9)

    def test_a_slanted_slot_stays_open(self):
        for width, step in [(1, 100), (1, 107), (0.5, 100)]:
            def place(i, j, k=0):
                return 5e5 + 110 * i - (110 - width) * (i > 10) + 37 * j, 6.7e6 + step * j, 12.7 * k

            for counts in [(21, 14), (21, 14, 2)]:
                report = self.report("mesh", write_blocks("slot.vtk", counts, has_cell=lambda i, *_: i != 10, place=place))
                size = report["area"] if len(counts) == 2 else report["volume"] / 25.4
                self.assertAlmostEqual(size / (20 * 14 * 110 * step), 1, delta=1e-9)

    def test_a_thin_barrier_stays(self):
        self.write_grid(2, 3, lambda column, pillar, k: [0, 10, 10.001, 20.001][k], "PERMX\n4*1 4*1e-4 4*1 /\n")
        report = self.report("solve", "--mesh", "grid.grdecl", "--diffusion", "PERMX", "--dirichlet", "top: 0; bottom: 30", "--neumann", 0, "--rhs", 0,
                             "--exact", "z<2010 ? z-2000 : z>2010.001 ? z-1990.001 : 10+(z-2010)*1e4")
        self.assertLess(report["error_l2"], 1e-4)

    def test_layers_that_pinch_out_at_faults(self):
        for seed in range(8):
            uniform = random.Random(seed).uniform
            pillars = [(a, b) for a in range(5) for b in range(5)]
            heights = {pillar: [max(0, uniform(-3, 6)) for _ in range(4)] for pillar in pillars}
            throws = {(i, j, pillar): uniform(-6, 6) for i in (0, 1) for j in (0, 1) for pillar in pillars}
            self.write_grid(4, 4, lambda column, pillar, k: sum(heights[pillar][:k]) + throws[column[0] // 2, column[1] // 2, pillar])
            report = self.report("solve", "--mesh", "grid.grdecl", "--degree", 1, "--exact", "(x-5e5)/400+(y-6.7e6)/400+(z-2000)/20", "--rhs", 0)
            self.assertLess(report["error_l2"], 1e-6)

    def test_loose_hexahedra_give_the_mesh_of_their_grid(self):
        for seed in range(6):
            uniform = random.Random(seed).uniform
            pillars = [(a, b) for a in range(5) for b in range(5)]
            heights = {pillar: [max(0, uniform(-2, 6)) for _ in range(4)] for pillar in pillars}
            throws = {(i, j, pillar): uniform(-6, 6) for i in (0, 1) for j in (0, 1) for pillar in pillars}

            def depth(column, pillar, k):
                return 0.037 * round((sum(heights[pillar][:k]) + throws[column[0] // 2, column[1] // 2, pillar]) / 0.037)

            self.write_grid(4, 4, depth)
            grid = self.report("mesh", "grid.grdecl")
            # Only the even cells of a finer lattice are kept, so that each has its own corners.
            for axes in [(0, 1, 2), (2, 0, 1)]:
                def place(i, j, k):
                    pillar = ((i + 1) // 2, (j + 1) // 2)
                    point = (5e5 + 100 * pillar[0], 6.7e6 + 100 * pillar[1], round(2000 + depth((i // 2, j // 2), pillar, (k + 1) // 2), 3))
                    return [point[d] for d in axes]

                write_blocks("loose.vtk", (7, 7, 7), has_cell=lambda *cell: not any(i % 2 for i in cell), place=place,
                             face_ids=lambda cell, middle: [5] if middle[0] == 0 else [])
                loose = self.report("mesh", "loose.vtk")
                self.assertEqual(loose["n_cells"], grid["n_cells"])
                for key in ["volume", "area"]:
                    self.assertAlmostEqual(loose[key] / grid[key], 1, delta=1e-9)
                self.assertEqual(loose["boundary_ids"], [0, 5])
            report = self.report("solve", "--mesh", "loose.vtk", "--degree", 1, "--exact", "(y-5e5)/400+(z-6.7e6)/400+(x-2000)/20", "--rhs", 0)
            self.assertLess(report["error_l2"], 1e-6)


class OpenFOAM(Case):
    def test_processors_go_before_a_background_mesh(self):
        shutil.copytree(CASES / "foam_decomposed", "case")
        report = self.report("mesh", "case")
        self.assertEqual((report["area"], report["boundary_names"], report["warnings"]), (10, {"outer": 1}, []))
        shutil.copytree(CASES / "foam_cyclic_tilted/constant", "case/constant")
        report = self.report("mesh", "case")
        self.assertEqual(report["volume"], 2)
        self.assertWarning(report, "processor folders")
        shutil.rmtree("case/constant")
        shutil.copytree("case/processor0", "case/processor3")
        self.assertIn("processor2 is missing", self.refusal("mesh", "case"))

    def test_regions_become_materials(self):
        for number, region in enumerate(["air", "steel"]):
            shutil.copytree(CASES / f"foam_decomposed/processor{number}/constant", f"case/constant/{region}")
            boundary = pathlib.Path(f"case/constant/{region}/polyMesh/boundary")
            boundary.write_text(boundary.read_text().replace("type processor", "type mappedWall"))
        report = self.report("mesh", "case")
        self.assertEqual((report["area"], report["material_names"]), (10, {"air": 1, "steel": 2}))
        self.assertEqual(self.report("mesh", "case", "--omit-materials", "air")["volume"], 1)

    def test_mapped_patches_that_do_not_touch(self):
        for region, other in [("air", "steel"), ("steel", "air")]:
            shutil.copytree(CASES / f"foam_decomposed/processor{int(region == 'steel')}/constant", f"case/constant/{region}")
            boundary = pathlib.Path(f"case/constant/{region}/polyMesh/boundary")
            text = boundary.read_text().replace("type processor", "type mappedWall")
            boundary.write_text(re.sub(r"outer\s*{\s*type \w+;", f"{region}_side {{ type mappedWall; samplePatch {other}_side;", text))
        self.assertWarning(self.report("mesh", "case"), "'air_side' and 'steel_side' do not lie on each other")


class Periodic(Case):
    def conditions(self, *arguments, **options):
        return self.report("solve", *arguments, **options)["boundaries"]

    def test_cyclic_patches(self):
        sector = ["--mesh", CASES / "foam_cyclic_sector", "--exact", "x^2+y^2+z", "--rhs", -4]
        for flags, ranks in [([], 1), ([], 3), (["--periodic", "left, right"], 1), (["--periodic", "right, left, y"], 1)]:
            report = self.report("solve", *sector, *flags, ranks=ranks)
            self.assertLess(report["error_l2"], 1e-9)
            self.assertEqual(report["boundaries"]["left"], "periodic with right")
        tilted = ["--mesh", CASES / "foam_cyclic_tilted", "--exact", "y*(1+z)", "--rhs", 0]
        for flags in [[], ["--periodic", "left, right, x"]]:
            report = self.report("solve", *tilted, *flags)
            self.assertLess(report["error_l2"], 1e-5)
            self.assertEqual(report["boundaries"]["left"], "periodic with right")
        self.assertEqual(self.conditions(*tilted[:2], "--periodic", "none")["left"], "dirichlet 0")
        self.assertEqual(self.conditions(*tilted[:2], "--dirichlet", "left: 1")["right"], "insulated")

    def test_links_of_gmsh(self):
        box = ["--mesh", CASES / "periodic_box.msh"]
        self.assertEqual(len(self.report("mesh", box[1])["periodic"]), 2)
        self.report("mesh", box[1], "--output", "copy.vtu")
        for mesh in [box[1], "copy.vtu"]:
            report = self.report("solve", "--mesh", mesh, "--exact", "z^2", "--rhs", -2)
            self.assertLess(report["error_l2"], 1e-9)
            self.assertEqual(sum(text.startswith("periodic") for text in report["boundaries"].values()), 4)
        self.assertEqual(self.conditions(*box, "--dirichlet", "walls: 0")["walls"], "dirichlet 0")

        # Im (x + i y)^4 has a flux through the sector's cuts.
        sector = ["--mesh", CASES / "periodic_sector.msh", "--degree", 4, "--exact", "x*y*(x^2-y^2)", "--rhs", 0, "--straight"]
        report = self.report("solve", *sector)
        self.assertLess(report["error_l2"], 1e-9)
        self.assertEqual(report["boundaries"]["periodic_1a"], "periodic with periodic_1b")

    def test_a_half_turn(self):
        # Three cubes along x. The outer ones stand on squares that a half turn about z swaps.
        nodes = "\n".join(f"{1 + k} {k % 4 - 1.5} {k // 4 % 2} {k // 8}" for k in range(16))
        cubes = "\n".join(f"{k} 5 2 1 1 " + " ".join(str(k + v) for v in [0, 1, 5, 4, 8, 9, 13, 12]) for k in (1, 2, 3))
        mesh = (f'$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$PhysicalNames\n2\n2 2 "a"\n2 3 "b"\n$EndPhysicalNames\n$Nodes\n16\n{nodes}\n$EndNodes\n'
                f"$Elements\n5\n4 3 2 2 1 1 2 10 9\n5 3 2 3 2 3 4 12 11\n{cubes}\n$EndElements\n")
        links = "$Periodic\n1\n2 2 1\nAffine -1 0 0 0 0 -1 0 0 0 0 1 0 0 0 0 1\n4\n3 2\n4 1\n11 10\n12 9\n$EndPeriodic\n"
        for text, flags in [(mesh + links, []), (mesh, ["--periodic", "a, b"])]:
            write("turn.msh", text)
            report = self.report("solve", "--mesh", "turn.msh", "--degree", 3, "--exact", "x^2+x*y+z", "--rhs", -2, *flags)
            self.assertLess(report["error_l2"], 1e-8)
            self.assertEqual(report["boundaries"]["a"], "periodic with b")

    def test_a_tessellation_of_neper(self):
        write("squares.tess", """***tess **format 3.4 **general 2 standard **cell 2
            **vertex 6  1 0 0 0 0  2 0.4 0 0 0  3 1 0 0 0  4 0 1 0 0  5 0.4 1 0 0  6 1 1 0 0
            **face 2  1 4 1 2 5 4 0 0 0 0 1 0 0 0 0 0  2 4 2 3 6 5 0 0 0 0 1 0 0 0 0 0
            **periodicity *general 1 0 0 1.0 0.0 0.0 ***end""")
        report = self.assertSolution(lambda x, y, z: y * (1 - y) / 2, "--mesh", "squares.tess")
        self.assertEqual(report["boundaries"]["periodic_1a"], "periodic with periodic_1b")


class Arrays(Case):
    def test_an_array_is_a_variable(self):
        flags = ["--mesh", CASES / "cell_perm.vtk", *ENDS, "--dirichlet", "1: 1; 2: 0"]
        self.assertEqual(self.report("mesh", flags[1])["cell_arrays"], ["permeability", "k", "attribute"])
        for diffusion, ranks in [("permeability", 3), ("2*k-2; 0; 0; 1; 0; k", 1), ("attribute==1 ? 1 : 3+0*x", 1)]:
            self.assertSolution(lambda x, y, z: max(1 - 1.5 * x, 0.5 - 0.5 * x), *flags, "--diffusion", diffusion, ranks=ranks)
        self.assertIn("Its arrays are attribute, k, permeability", self.refusal("solve", *flags, "--diffusion", "perm"))

    def test_views_of_gmsh(self):
        write("views.msh", "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n4\n1 0 0 0\n2 1 0 0\n7 1 1 0\n4 0 1 0\n$EndNodes\n"
              "$Elements\n2\n5 2 0 1 2 7\n9 2 0 1 7 4\n$EndElements\n"
              '$NodeData\n1\n"water level"\n1\n0\n3\n0\n1\n4\n7 3\n1 0\n2 1\n4 2\n$EndNodeData\n'
              '$ElementData\n1\n"c"\n1\n0\n3\n0\n2\n2\n9 1 5\n5 1 4\n$EndElementData\n')
        self.assertSolution(lambda x, y, z: x + 2 * y, "--mesh", "views.msh", "--dirichlet", "water_level", "--reaction", "c_1",
                            "--rhs", "(x+2*y)*(y<x ? 4 : 5)")


class FloatingParts(Case):
    def test_a_closed_pore(self):
        flags = ["--mesh", CASES / "island.vtk", *ENDS, "--dirichlet", "1: 1; 2: 0"]
        self.assertIn("--drop-floating", self.refusal("solve", *flags))
        for ranks in [1, 3]:
            report = self.assertSolution(lambda x, y, z: 1 - x, *flags, "--drop-floating", ranks=ranks)
            self.assertEqual((report["n_dropped_parts"], report["n_dropped_cells"], report["n_cells"]), (1, 1, 3))


if __name__ == "__main__":
    unittest.main()
