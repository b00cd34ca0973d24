"""Results, elasticity, flow, time steps and effective tensors, as a script gets them from the program."""

import csv
import itertools
import math
import pathlib
import random
import re
import unittest

from harness import DATA, Case, read_grid, write, write_blocks

SIDES = ["--boundary-ids", "x<1e-9 ? 1 : x>1-1e-9 ? 2 : y<1e-9 ? 3 : y>1-1e-9 ? 4 : 5"]
STEEL = ["--equation", "elasticity", "--youngs-modulus", 2e11]


class Engineering(Case):
    def solve(self, mesh, *flags, **options):
        return self.report("solve", "--mesh", mesh, *flags, **options)

    def assertAllNear(self, values, expected, tolerance):
        self.assertEqual(len(values), len(expected))
        for value, other in zip(values, expected):
            self.assertAlmostEqual(value, other, delta=tolerance)


class Results(Engineering):
    def test_fluxes_sum_to_the_sources(self):
        for mesh, ranks in [("voronoi:3000", 1), ("voronoi3d:200", 3), ("kershaw:6:2", 1)]:
            report = self.solve(mesh, *SIDES, "--diffusion", "400*(1+x)", "--rhs", "2e5*y", "--dirichlet", "1, 3: 293", "--neumann", "2: 3e4",
                                "--robin", "4: 50*293", "--robin-coefficient", 50, ranks=ranks)
            self.assertAlmostEqual(sum(report["fluxes"].values()) / 1e5, 1, delta=1e-9)
            self.assertAlmostEqual(report["fluxes"]["2"], -3e4, delta=1e-8)

    def test_a_well_has_its_logarithm(self):
        report = self.solve("disk:600", "--degree", 3, "--constant", "T = 2e-3; Q = -5 * T", "--diffusion", "T", "--point-source", "0, 0: Q",
                            "--probe", "0.3, 0; (0, -0.6); 0.7071, 0.7072", "--line=-1.5,0:1,0", "--line-samples", 6, "--line-output", "line.csv")
        self.assertAllNear(report["probes"], [5 / (2 * math.pi) * math.log(r) for r in (0.3, 0.6, 1)], 2e-4)
        self.assertEqual((report["rhs"], round(report["fluxes"]["0"], 10)), ("0", -0.01))
        rows = list(csv.DictReader(pathlib.Path("line.csv").read_text().splitlines()))
        self.assertEqual((rows[0]["u"], float(rows[4]["x"])), ("", 0.5))
        self.assertAlmostEqual(float(rows[4]["flux_x"]), -0.01 / math.pi, delta=1e-5)

    def test_periodic_fluxes_cancel_beside_a_well(self):
        for mesh, well, ranks in [("squares:64", "0.01, 0.05", 1), ("cubes:27", "0.01, 0.05, 0.9", 3)]:
            fluxes = self.solve(mesh, *SIDES, "--periodic", "1, 2", "--dirichlet", "3: 0", "--point-source", f"{well}: 1", ranks=ranks)["fluxes"]
            self.assertAllNear([fluxes["1"] + fluxes["2"], fluxes["3"]], [0, 1], 1e-9)

    def test_adaptivity_at_a_well(self):
        for method, tolerance in [("h", 1e-4), ("hp", 1e-6)]:
            report = self.solve("squares:16", "--point-source", "0.5, 0.5: 1", "--dirichlet", "-ln((x-0.5)^2+(y-0.5)^2)/(4*pi)", "--adapt", method,
                                "--max-dofs", 8000, "--probe", "0.51, 0.5")
            self.assertAlmostEqual(report["probes"][0], math.log(100) / (2 * math.pi), delta=tolerance)

    def test_adaptivity_at_a_well_on_a_periodic_side(self):
        values = [self.solve("squares:4", *SIDES, "--periodic", "1, 2", "--dirichlet", "3, 4: 0", "--point-source", f"{x}, 0.25: 1", "--adapt", "hp",
                             "--max-dofs", 6000, "--probe", f"{x + 0.1}, 0.25")["probes"][0] for x in (0, 0.5)]
        self.assertAlmostEqual(*values, delta=2e-6)

    def test_the_estimate_at_a_well_does_not_depend_on_the_unit(self):
        estimates = []
        for size in (1, 1e-3):
            write_blocks("box.vtk", (4, 4, 4), place=lambda *x: [size * v for v in x])
            estimates.append(self.solve("box.vtk", "--point-source", f"{2 * size}, {2 * size}, {2 * size}: 1")["relative_estimate"])
        self.assertAlmostEqual(estimates[1] / estimates[0], 1, delta=1e-6)

    def test_adaptivity_ends_where_the_digits_do(self):
        write_blocks("far.vtk", (2, 2), place=lambda i, j: (5e8 + i, 5e8 + j))
        self.assertWarning(self.solve("far.vtk", "--point-source", "5e8+1, 5e8+1: 1", "--adapt", "h"), "as small as double precision allows")

    def test_means_and_fields_of_two_materials(self):
        for counts in [(4, 2), (4, 2, 2)]:
            write_blocks("wall.vtk", counts, material=lambda i, *_: 1 + i // 2)
            report = self.solve("wall.vtk", "--boundary-ids", "x==0 ? 1 : x==4 ? 2 : 0", "--dirichlet", "1: 8; 2: 0",
                                "--diffusion", "material_id == 1 ? 1 : 3", "--output", "u.vtu")
            self.assertAllNear([report["means"]["1"], report["means"]["2"], report["min"], report["max"]], [5, 1, 0, 8], 1e-9)
            grid = read_grid("u.vtu")
            self.assertAllNear(grid.GetPointData().GetArray("flux").GetRange(0), [3, 3], 1e-8)
            self.assertLess(grid.GetCellData().GetArray("indicator").GetRange()[1], 1e-8)

    def test_the_hottest_point_lies_between_the_nodes(self):
        report = self.solve("voronoi:30", "--exact", "5-(x-0.37)^2-2*(y-0.81)^2", "--rhs", 6)
        self.assertAllNear([report["max"], *report["max_at"]], [5, 0.37, 0.81], 1e-5)

    def test_each_solve_estimates_its_error(self):
        flags = ["--exact", "sin(3*x)*exp(y)", "--exact-gradient", "(3*cos(3*x)*exp(y), sin(3*x)*exp(y))", "--rhs", "8*sin(3*x)*exp(y)"]
        reports = [self.solve("squares:16", "--refine", times, *flags) for times in (0, 2)]
        self.assertEqual(reports[1]["n_cells"], 256)
        for report in reports:
            self.assertTrue(1 < report["estimate"] / report["error_h1"] < 10)

    def test_a_penalty_has_the_estimate_of_its_limit(self):
        flags = ["--degree", 3, "--rhs", "20*sin(pi*x)*sin(pi*y)"]
        held, sprung = (self.solve("voronoi:50", *flags, *more)["estimate"] for more in (["--dirichlet", 1], ["--robin", 1e20, "--robin-coefficient", 1e20]))
        self.assertAlmostEqual(sprung / held, 1, delta=0.01)

    def test_a_constant_of_the_file_is_replaced(self):
        write("job.prm", "set mesh = squares:4\nset constant = a = 1; b = 3 * a\nset dirichlet = b\n")
        self.assertAlmostEqual(self.report("solve", "job.prm", "--constant", "a = 2")["integral"], 6)


class Solids(Engineering):
    def test_a_bar_in_tension(self):
        for mesh, flags, across, zz in [("voronoi:20", [], -0.39, 0.3), ("voronoi:20", ["--plane-stress"], -0.3, 0), ("voronoi3d:20", [], -0.3, 0)]:
            more = ", 0" if "3d" in mesh else ""
            free = more.replace("0", "*")
            report = self.solve(mesh, *SIDES, *STEEL, *flags, "--dirichlet", f"1: (0, *{free}); 3: (*, 0{free})", "--traction", f"2: (2e8, 0{more})",
                                "--probe", f"1, 1{more}", "--output", "u.vtu")
            self.assertAllNear(report["probes"][0][:2], [1e-3 * (1 - 0.3 * zz), 1e-3 * across], 1e-11)
            self.assertAllNear([report["forces"]["1"][0], report["forces"]["3"][1]], [2e8, 0], 1)
            arrays = read_grid("u.vtu").GetPointData()
            self.assertAllNear(arrays.GetArray("stress").GetTuple(0), [2e8, 0, 0, 0, 0, 0, 0, 0, 2e8 * zz], 10)
            self.assertAlmostEqual(arrays.GetArray("strain").GetTuple(0)[8], 0 if zz else -3e-4, delta=1e-10)
            self.assertAllNear(arrays.GetArray("von_mises").GetRange(), [2e8 * math.sqrt(1 - zz + zz * zz)] * 2, 10)

    def test_weight_and_point_loads_reach_the_support(self):
        report = self.solve("voronoi3d:40", *SIDES, *STEEL, "--dirichlet", "1: 0", "--gravity", "(0, 0, -9.81)", "--mass-density", "7850*2*x",
                            "--point-source", "1, 0.5, 0.5: (1e4, 0, 0)", ranks=3)
        self.assertAllNear(report["forces"]["1"], [1e4, 0, -7850 * 9.81], 1e-4)

    def test_no_ratio_locks(self):
        for degree in (1, 2):
            # The displacement has no divergence, and so serves any ratio.
            reports = [self.solve("voronoi:100", "--equation", "elasticity", "--degree", degree, "--poisson-ratio", ratio, "--youngs-modulus", f"2*(1+{ratio})",
                                  "--exact", "(exp(x)*sin(y), exp(x)*cos(y))", "--rhs", 0) for ratio in ("0.3", "0.45", "0.499999", "0.5", "(x<0.5 ? 0.5 : 0.5-1e-9)")]
            for report in reports:
                self.assertLess(report["error_l2"], 2 * reports[0]["error_l2"])
                self.assertLess(report["iterations"], 40)

    def test_rubber_beside_cork(self):
        report = self.solve("squares:16", *SIDES, "--equation", "elasticity", "--poisson-ratio", "x<0.5 ? 0.5 : -0.2", "--slip", "1, 3, 4", "--pressure", "2: 1",
                            "--probe", "1, 0.5")
        self.assertAllNear(report["probes"][0], [-0.5 * 0.8 * 1.4 / 1.2, 0], 1e-8)

    def test_free_bodies(self):
        flags = ["solve", "--mesh", "voronoi3d:12", *SIDES, *STEEL]
        report = self.report(*flags, "--traction", "1: (-2e8, 0, 0); 2: (2e8, 0, 0)", ranks=3)
        self.assertEqual(len(report["free_motions"]), 6)
        self.assertAllNear(report["max"], [5e-4, 1.5e-4, 1.5e-4], 1e-11)
        self.assertIn("translation along x, and the loads have a net force of 5", self.refusal(*flags, "--traction", "2: (5, 0, 0)", "--slip", 3))
        self.assertIn("rotation about the axis along z", self.refusal(*flags, "--traction", "1: (0, -1, 0); 2: (0, 1, 0)"))
        self.assertIn("rotation about (0, 0)", self.refusal("solve", "--mesh", "disk:50", "--degree", 3, *STEEL, "--slip", 0, "--rhs", "(-y, x)"))
        frequencies = self.report(*flags, "--traction", 0, "--modes", 7, "--mass-density", 7850)["frequencies"]
        self.assertTrue(frequencies[5] < 1e-4 * frequencies[6] and frequencies[6] > 1000)

    def test_a_slanted_wall_with_six_digits_lets_a_body_slide(self):
        write_blocks("ramp.vtk", (6, 3), face_ids=lambda cell, middle: [1] if middle[1] == 0 else [2] if middle[1] == 3 else [],
                     place=lambda i, j: [float(f"{v / 7:.6g}") for v in (i * math.cos(0.4) - j * math.sin(0.4), i * math.sin(0.4) + j * math.cos(0.4))])
        flags = ["solve", "--mesh", "ramp.vtk", *STEEL, "--slip", 1]
        self.assertIn("translation along (0.9211, 0.3894)", self.refusal(*flags, "--gravity", "(0, -9.81)"))
        self.assertAlmostEqual(self.report(*flags, "--plane-stress", "--pressure", "2: 1e6")["max_von_mises"] / 1e6, 1, delta=1e-4)

    def test_a_body_slides_in_a_faceted_pipe(self):
        flags = ["--equation", "elasticity", "--probe", "0.3, 0, 2"]
        mean_section = self.report("mesh", DATA / "pipe.msh")["volume"] / 2
        for degree in (2, 3):
            pressed = self.solve(DATA / "pipe.msh", *flags, "--degree", degree, "--slip", "wall, in", "--pressure", "out: 1")
            strain = -pressed["forces"]["out"][2] / mean_section * 1.3 * 0.4 / 0.7
            self.assertAlmostEqual(pressed["probes"][0][2] / (2 * strain), 1, delta=3e-3)
            self.assertAlmostEqual(pressed["max_von_mises"], 0.4 / 0.7, delta=0.15)
            self.assertAlmostEqual(sum(force[2] for force in pressed["forces"].values()), 0, delta=1e-9)
        turned = self.solve(DATA / "pipe.msh", *flags, "--slip", "wall", "--dirichlet", "in: (-y, x, 0)", ranks=3)
        self.assertAllNear(turned["probes"][0], [0, 0.3, 0], 1e-3)
        self.assertIn("translation along z", self.refusal("solve", "--mesh", DATA / "pipe.msh", *flags, "--slip", "wall", "--gravity", "(0, 0, -1)"))
        plug = self.solve(DATA / "pipe.msh", "--equation", "stokes", "--slip", "wall", "--dirichlet", "in: (0, 0, 1)")
        self.assertAllNear([plug["fluxes"]["wall"], plug["forces"]["wall"][2]], [0, 0], 0.05)

    def test_only_loose_parts_are_dropped(self):
        write_blocks("three.vtk", (5, 1), has_cell=lambda i, j: i % 2 == 0, face_ids=lambda cell, middle: {0: [1], 2: [2]}.get(middle[0], []))
        report = self.solve("three.vtk", *STEEL, "--dirichlet", "1: 0", "--slip", 2, "--drop-floating", "--modes", 2)
        self.assertEqual((report["n_cells"], report["coefficients"]["mass-density"]), (2, "1"))
        self.assertTrue(report["frequencies"][0] < 1 and report["frequencies"][1] > 1e4)

    def test_adaptivity_for_a_corner(self):
        rounds = self.solve("l-shape:12", *STEEL, "--dirichlet", 0, "--rhs", "(1e6, 0)", "--adapt", "h", "--max-dofs", 6000)["rounds"]
        first, last = rounds[len(rounds) // 2], rounds[-1]
        self.assertLess(math.log(last["estimate"] / first["estimate"]) / math.log(last["n_dofs"] / first["n_dofs"]), -0.9)


class Flow(Engineering):
    def test_a_pressure_drives_a_channel(self):
        for mesh, flags in [("voronoi:40", []), ("voronoi3d:20", ["--slip", 5])]:
            more = ", 0.5" if flags else ""
            report = self.solve(mesh, *SIDES, *flags, "--equation", "stokes", "--viscosity", 1e-3, "--pressure", "1: 0.012; 2: 0", "--dirichlet", "3, 4: 0",
                                "--probe", f"0.25, 0.5{more}", ranks=3 if flags else 1)
            self.assertAllNear([report["fluxes"]["2"], report["probes"][0][0], 1e3 * report["probe_pressures"][0], 1e3 * report["forces"]["3"][0]], [1, 1.5, 9, 6], 1e-7)

    def test_a_fluid_turns_within_a_slip_wall(self):
        # u = (2r² - r⁴ + c) (-y, x) has no shear at r = 1, and its load has no moment on the circle.
        flags = ["--degree", 3, "--equation", "stokes", "--slip", 0]
        (_, inner), (_, outer) = self.solve("disk:200", *flags, "--probe", "0.5, 0; 0.9, 0", "--rhs", "(-y*(24*(x^2+y^2)-16), x*(24*(x^2+y^2)-16))")["probes"]
        self.assertAlmostEqual(outer / 0.9 - inner / 0.5, 2 * (0.81 - 0.25) - (0.81**2 - 0.25**2), delta=1e-3)
        # Nor has the flow with the stream function 2xy (2 - 3r² + r⁴), whose load is balanced on the polygon too.
        for more, tolerance in [([], 1e-3), (["--straight"], 0.05)]:
            report = self.solve("disk:200", *flags, *more, "--probe", "0.5, 0; 0.7, 0.7", "--rhs", "(0, 384*x^2*y)")
            self.assertAllNear(sum(report["probes"], []), [1.3125, 0, -1.39832, 1.39832], tolerance)

    def test_the_lid_of_a_cavity_does_not_leak(self):
        report = self.solve("voronoi:50", *SIDES, "--equation", "stokes", "--dirichlet", "1: (0, 1); 0")
        self.assertAllNear(list(report["fluxes"].values()), [0] * 4, 1e-12)
        self.assertEqual(report["warnings"], [])


def write_ring(name, counts, angle, seed=None):
    """A ring between the radii 1 and 2, or a sector of it. The ids are 1 and 2 at its ends, 3 inside, 4 outside, and 5 below and above."""
    generator = random.Random(seed)
    steps = [j + (generator.uniform(-0.3, 0.3) if seed and 0 < j < counts[1] else 0) for j in range(counts[1] + 1)]

    def place(i, j, *k):
        r, phi = 1 + i / counts[0], angle * steps[j] / counts[1] % (2 * math.pi)
        return r * math.cos(phi), r * math.sin(phi), *(0.25 * z for z in k)

    def face_ids(cell, middle):
        ids = [(3, 4), (1, 2) if angle < 6 else (), (5, 5)]
        return [id for own, x, n in zip(ids, middle, counts) for id, end in zip(own, (0, n)) if x == end]
    return write_blocks(name, counts, place=place, face_ids=face_ids)


class FacetedWalls(Engineering):
    WATER = ["--equation", "stokes", "--mass-density", 1000, "--viscosity", 1e-3]

    def test_a_fluid_turns_freely_through_a_periodic_sector(self):
        for counts, ranks in [((3, 6), 1), ((3, 1), 1), ((2, 5, 2), 3), ((2, 1, 1), 1)]:
            more = ", 0" * (len(counts) - 2)
            flags = ["solve", "--mesh", write_ring("sector.vtk", counts, 0.2 * counts[1]), "--equation", "stokes", "--periodic", "1, 2", "--probe", f"1.5, 0{more}"]
            walls = "4, 5" if more else "4"
            report = self.report(*flags, "--slip", walls, "--dirichlet", f"3: (-y, x{more})", ranks=ranks)
            self.assertAllNear(report["probes"][0][:2], [0, 1.5], 1e-7)
            self.assertIn("Nothing holds the rotation", self.refusal(*flags, "--slip", f"3, {walls}", "--rhs", f"(-y, x{more})"))

    def test_water_at_rest_stays_at_rest(self):
        for walls, held in [("wall", ["--dirichlet", "in: 0"]), ("wall, in", ["--pressure", "out: 0", "--degree", 3])]:
            report = self.solve(DATA / "pipe.msh", *self.WATER, "--gravity", "(0, 0, -9.81)", "--slip", walls, *held, ranks=3 if "," in walls else 1)
            self.assertLess(report["max_magnitude"], 1e-4)
        for counts in [(3, 30), (2, 20, 2)]:
            more = ", 0" * (len(counts) - 2)
            report = self.solve(write_ring("ring.vtk", counts, 2 * math.pi, seed=1), *self.WATER, "--gravity", f"(0, -9.81{more})", "--slip", "3, 4, 5" if more else "3, 4")
            self.assertLess(report["max_magnitude"], 1e-4)
            self.assertEqual(len(report["free_motions"]), 1)

    def test_a_shallow_lake_stays_at_rest(self):
        write_blocks("lake.vtk", (12, 2), place=lambda i, j: (160 * i, (j - 2) * (0.2 + i * (12 - i) / 9)), face_ids=lambda cell, middle: [1] if middle[1] == 0 or middle[0] in (0, 12) else [])
        self.assertLess(self.solve("lake.vtk", *self.WATER, "--gravity", "(0, -9.81)", "--slip", 1, "--degree", 3)["max_magnitude"], 0.01)

    def test_a_plug_is_pressed_into_its_seat(self):
        def place(i, j, k):
            phi, r = (j % 24 + random.Random(10 * (j % 24) + k).uniform(-0.25, 0.25)) * math.pi / 12, (1 + i) * (0.5 - 0.05 * k)
            return r * math.cos(phi), r * math.sin(phi), k / 4
        write_blocks("plug.vtk", (1, 24, 4), place=place, face_ids=lambda cell, middle: [1] if middle[0] == 1 else [2] if middle[2] == 0 else [])
        report = self.solve("plug.vtk", *STEEL, "--degree", 1, "--slip", 1, "--pressure", "2: 1e8")
        self.assertEqual(len(report["free_motions"]), 1)
        self.assertAlmostEqual(report["forces"]["1"][2] / report["forces"]["2"][2], -1, delta=1e-3)

    def test_an_outlet_does_not_depend_on_the_axes(self):
        turn = [(2 / 3, 2 / 3, 1 / 3), (-2 / 3, 1 / 3, 2 / 3), (1 / 3, -2 / 3, 2 / 3)]
        reports = []
        for rows in ([(1, 0, 0), (0, 1, 0), (0, 0, 1)], turn):
            def place(i, j, k):
                x, y = i / 2 - 1, j / 2 - 1
                x, y = x * math.sqrt(1 - y * y / 2), y * math.sqrt(1 - x * x / 2)
                point = (x * math.cos(0.1 * k) - y * math.sin(0.1 * k), x * math.sin(0.1 * k) + y * math.cos(0.1 * k), k / 2)
                return [sum(a * b for a, b in zip(row, point)) for row in rows]
            write_blocks("pipe.vtk", (4, 4, 3), place=place,
                         face_ids=lambda cell, middle: [1] if middle[2] == 0 else [2] if middle[2] == 3 else [3] if {0, 4} & set(middle[:2]) else [])
            flags = ["solve", "--mesh", "pipe.vtk", "--equation", "stokes", "--slip", 3]
            reports.append(self.report(*flags, "--pressure", "2: 0", "--dirichlet", f"1: {tuple(row[2] for row in rows)}"))
            self.assertIn("Nothing holds the translation", self.refusal(*flags, "--pressure", "1: 1; 2: 0"))
        self.assertAlmostEqual(reports[0]["max_magnitude"], reports[1]["max_magnitude"], delta=2e-3)
        self.assertAlmostEqual(reports[1]["max_magnitude"], 1, delta=0.05)

    def test_a_round_wall_lets_a_body_turn_and_an_oval_one_does_not(self):
        for stretch, dim in itertools.product((1, 1.15), (2, 3)):
            def place(i, j, k=0):
                jitter = random.Random(100 * (j % 40) + k % 16)
                phi, theta = (j % 40 + jitter.uniform(-0.2, 0.2)) * math.pi / 20, (k % 16 + jitter.uniform(-0.1, 0.1)) * math.pi / 8
                r, z = (1 + i, 0) if dim == 2 else (1 + (0.3 + 0.1 * i) * math.cos(theta), -(0.3 + 0.1 * i) * math.sin(theta))
                return stretch * r * math.cos(phi), r * math.sin(phi), z
            write_blocks("torus.vtk", (1, 40, 16)[:dim], place=place, face_ids=lambda cell, middle: [1] if middle[0] == 1 else [])
            flags = ["solve", "--mesh", "torus.vtk", "--equation", "elasticity", "--degree", 1, "--slip", 1, "--rhs", "(-y, x, 0)" if dim == 3 else "(-y, x)"]
            if stretch == 1:
                self.assertIn("Nothing holds the rotation", self.refusal(*flags))
            else:
                self.assertEqual(self.report(*flags).get("free_motions", []), [])


class Transients(Engineering):
    FLAGS = ["--degree", 3, "--initial", "x", "--dirichlet", "x*cos(t)", "--point-source", "0.5, 0.5: t", "--time-step", 0.1, "--probe", "0.3, 0.4", "--history", "h.csv"]

    def test_a_restart_continues_the_series(self):
        whole = self.solve("voronoi:30", *self.FLAGS, "--end-time", 1)
        self.solve("voronoi:30", *self.FLAGS, "--end-time", 0.4, "--checkpoint", "run.checkpoint", "--output", "u.pvd", "--output-every", 2)
        rest = self.solve("voronoi:30", *self.FLAGS, "--end-time", 1, "--restart", "run.checkpoint", "--output", "u.pvd", "--output-every", 2, ranks=3)
        self.assertAllNear(sum(rest["history"], []), sum(whole["history"], []), 1e-9)
        self.assertEqual(len(pathlib.Path("h.csv").read_text().splitlines()), 12)
        steps = re.findall(r'timestep="([^"]*)".*?file="([^"]*)"', pathlib.Path("u.pvd").read_text())
        self.assertAllNear([float(time) for time, _ in steps], [0, 0.2, 0.4, 0.6, 0.8, 1], 1e-12)
        self.assertAlmostEqual(read_grid(steps[0][1]).GetPointData().GetArray("solution").GetRange()[1], 1)
        self.assertIn("would replace h.csv", self.refusal("solve", "--mesh", "voronoi:30", *self.FLAGS, "--probe", "0, 0", "--end-time", 1, "--restart", "run.checkpoint"))
        self.assertIn("has 30 cells", self.refusal("solve", "--mesh", "voronoi:31", "--end-time", 1, "--restart", "run.checkpoint"))

    def test_a_stored_checkpoint_opens(self):
        path = pathlib.Path(__file__).resolve().parent.parent / "data/transient.checkpoint"
        report = self.solve("squares:4", "--dirichlet", "x+2*t", "--rhs", 2, "--end-time", 1, "--restart", path)
        self.assertEqual(report["n_steps"], 10)
        self.assertAlmostEqual(report["integral"], 2.5)

    def test_an_insulated_body_keeps_its_heat(self):
        report = self.solve("voronoi3d:30", "--neumann", 0, "--initial", "x^2", "--end-time", 30, "--time-step", 0.7)
        self.assertAllNear([report["time"], report["min"], report["max"], report["integral"]], [30, 1 / 3, 1 / 3, 1 / 3], 1e-7)


class Composites(Engineering):
    def test_a_laminate(self):
        tensor = self.solve("cubes:8", "--effective-tensor", "--diffusion", "z<0.5 ? 1 : 1e6", ranks=3)["effective_tensor"]
        self.assertAllNear([tensor[0][0] / 500000.5, tensor[1][1] / 500000.5, tensor[2][2] * (0.5 + 5e-7)], [1, 1, 1], 1e-8)
        for ratio in (0.25, 0.49):
            rows = self.solve("squares:16", "--effective-tensor", "--equation", "elasticity", "--youngs-modulus", "x<0.5 ? 1e9 : 3e9",
                              "--poisson-ratio", ratio, "--output", "u.vtu")["effective_tensor"]
            across, share = 1.5e9 * (1 - ratio) / (1 + ratio) / (1 - 2 * ratio), ratio / (1 - ratio)
            self.assertAllNear(sum(rows, []), [across, share * across, 0, share * across, 2e9 / (1 - ratio**2) + share**2 * across, 0, 0, 0, 0.75e9 / (1 + ratio)], 100)

    def test_a_barrier_between_sides_that_do_not_match(self):
        def place(i, j, k):
            jitter = random.Random(100 * i + 10 * j + k)
            return *(n / 4 + (jitter.uniform(-0.08, 0.08) if 0 < n < 4 and (i in (0, 4) or j in (0, 4)) else 0) for n in (i, j)), k / 4
        write_blocks("layers.vtk", (4, 4, 4), place=place)
        for barrier in ("z<0.25", "z>0.75"):
            tensor = self.solve("layers.vtk", "--effective-tensor", "--diffusion", f"{barrier} ? 1e-9 : 1")["effective_tensor"]
            self.assertAllNear([tensor[0][0] / 0.75, tensor[2][2] / 4e-9], [1, 1], 1e-5)

    def test_a_grain_of_copper_in_an_insulator(self):
        grain = "abs(x-0.5)<0.25 && abs(y-0.5)<0.25"
        moderate, extreme = (sum(self.solve("squares:64", "--effective-tensor", "--diffusion", f"{grain} ? {k} : 1")["effective_tensor"], []) for k in (1e8, 1e19))
        self.assertAllNear(extreme, moderate, 1e-6)
        self.assertAllNear(extreme, [math.sqrt(3), 0, 0, math.sqrt(3)], 0.01)

    def test_pores_count_and_loose_grains_do_not(self):
        write_blocks("bars.vtk", (5, 5), has_cell=lambda i, j: j in (0, 4) or i in (0, 4) or (i, j) == (2, 2))
        write_blocks("frame.vtk", (5, 5), has_cell=lambda i, j: j in (0, 4) or i in (0, 4))
        for flags in [[], ["--equation", "elasticity"]]:
            with_grain, without = (self.solve(name, "--effective-tensor", *flags)["effective_tensor"] for name in ("bars.vtk", "frame.vtk"))
            self.assertAllNear(sum(with_grain, []), sum(without, []), 1e-9)
            self.assertTrue(0.4 < without[0][0] < 0.64)

    def test_pores_at_the_sides_of_an_image(self):
        write_blocks("rod.vtk", (6, 6, 6), material=lambda i, j, k: 1 if j // 2 == k // 2 == 1 else 2)
        rows = self.solve("rod.vtk", "--omit-materials", 2, "--effective-tensor")["effective_tensor"]
        self.assertAllNear(sum(rows, []), [1 / 9] + [0] * 8, 1e-10)
        rows = self.solve("rod.vtk", "--omit-materials", 2, "--effective-tensor", "--equation", "elasticity", ranks=3)["effective_tensor"]
        self.assertAllNear(sum(rows, []), [1 / 9] + [0] * 35, 1e-9)

    def test_a_scan_does_not_depend_on_where_it_is_cut(self):
        for seed, counts in enumerate([(9, 9), (9, 9), (4, 4, 4)]):
            generator = random.Random(seed)
            phases = {cell: 1 if generator.random() < 0.62 else 2 for cell in itertools.product(*map(range, counts))}
            for flags in [[], ["--equation", "elasticity"]]:
                tensors = []
                for shift in (0, 2):
                    write_blocks("scan.vtk", counts, material=lambda *cell: phases[tuple((i + shift) % n for i, n in zip(cell, counts))])
                    tensors.append(sum(self.solve("scan.vtk", "--omit-materials", 2, "--effective-tensor", *flags)["effective_tensor"], []))
                # Voxels that touch along an edge share its DoFs only inside the box, which matters far less than the voxels' size.
                self.assertAllNear(*tensors, 1e-8 if len(counts) == 2 else 5e-4)


class Messages(Engineering):
    def test_what_does_not_fit_is_named(self):
        for flags, phrases in [
                (["--traction", "0: (1, 0)"], ["--traction does not fit", "elasticity or stokes", "--neumann"]),
                ([*STEEL, "--neumann", "0: 1"], ["--neumann does not fit", "--traction"]),
                (["--youngs-modulus", 5], ["--youngs-modulus", "--equation elasticity"]),
                (["--equation", "plasticity"], ["plasticity", "diffusion, elasticity, stokes"]),
                ([*STEEL, "--dirichlet", "0: (0, 0, 0)"], ["--dirichlet", "3 components, but needs 2"]),
                ([*STEEL, "--rhs", 1], ["--rhs", "(a, b)"]),
                (["--dirichlet", "(0, 0)"], ["is a vector", "elasticity"]),
                ([*STEEL, "--poisson-ratio", "0.4+x"], ["Poisson's ratio", "That is at"]),
                (["--probe", "2, 0.5"], ["(2, 0.5) lies outside", "(0, 0) to (1, 1)"]),
                (["--probe", "0, 0, 0"], ["3 coordinates"]),
                (["--point-source", "2, 0: 1"], ["(2, 0) lies outside"]),
                (["--diffusion", "PERM", "--constant", "k = 1"], ["'PERM' is not known", " k, "]),
                (["--constant", "pi = 3"], ["'pi' has a meaning"]),
                (["--rhs", "t"], ["--end-time"]),
                (["--point-source", "t, 0: 1", "--end-time", 1], ["--point-source", "cannot depend on", "the time"]),
                (["--initial", "x"], ["--initial", "--end-time"]),
                ([*STEEL, "--effective-tensor", "--poisson-ratio", 0.5], ["no finite stiffness"]),
                (["--modes", 2, "--end-time", 1], ["--modes and --end-time"]),
                (["--effective-tensor", "--dirichlet", 0], ["--dirichlet does not fit"])]:
            with self.subTest(flags):
                message = self.refusal("solve", "--mesh", "squares:4", *flags)
                for phrase in phrases:
                    self.assertIn(phrase, message)


if __name__ == "__main__":
    unittest.main()
