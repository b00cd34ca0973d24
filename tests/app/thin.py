"""The program is as accurate on thin cells, and for an anisotropic tensor, as on round cells."""

import math
import unittest

from harness import CASES, Case, write_blocks

RIM = "x<1e-9||x>1-1e-9||y<1e-9||y>1-1e-9"


class ThinCells(Case):
    def error(self, mesh, degree, rim, exact, factor, size, *flags, **options):
        """The source is `factor` pi^2 times the solution, unless the flags have another."""
        source = [] if "--rhs" in flags else ["--rhs", f"({factor})*pi^2*{exact}"]
        report = self.report("solve", "--mesh", mesh, "--degree", degree, "--boundary-ids", f"{rim}?1:0", "--dirichlet", "1:0", "--neumann", 0,
                             "--exact", exact, *source, *flags, **options)
        return report["error_l2"] / math.sqrt(size)

    def test_a_plate_and_a_strip(self):
        for degree, on_cubes, on_squares in [(1, 0.093, 0.11), (2, 0.015, 0.0093), (3, 0.0018, 0.00099), (4, 0.00018, 0.000074)]:
            plate = self.error(CASES / "plate1000.vtk", degree, RIM, "sin(pi*x)*sin(pi*y)*cos(pi*z/5e-4)", "2+4e6", 5e-4 / 8, ranks=degree % 2 + 2)
            self.assertLess(plate, 2 * on_cubes)
            strip = self.error(CASES / "strip1000.off", degree, "x<1e-9||x>1-1e-9", "sin(pi*x)*cos(pi*y/5e-4)", "1+4e6", 5e-4 / 4)
            self.assertLess(strip, 2 * on_squares)

    def test_degree_one_does_not_lock(self):
        problem = [1, RIM, "sin(pi*x)*sin(pi*y)", 2]
        self.assertLess(self.error(CASES / "plate1000.vtk", *problem, 5e-4 / 4), 0.031)
        self.assertGreater(self.error(CASES / "plate1000.vtk", *problem, 5e-4 / 4, "--stabilization", "weighted"), 0.5)
        self.assertLess(self.error("cubes:1000", *problem, 1 / 4, "--diffusion", "1;0;0;1;0;1e4"), 0.012)

    def test_nothing_but_fluxes(self):
        for counts in [(6, 3), (6, 6, 3)]:
            def error(t):
                mesh = write_blocks("a.vtk", counts, place=lambda *x: (*(s / 6 for s in x[:-1]), t * (x[-1] / 3) ** 1.5))
                u = f"cos(2*pi*{'yz'[len(counts) - 2]}/{t})+cos(2*pi*x)"
                return self.report("solve", "--mesh", mesh, "--degree", 2, "--neumann", 0, "--exact", u,
                                   "--rhs", f"pi^2*(4/{t}^2*({u})+(4-4/{t}^2)*cos(2*pi*x))")["error_l2"] / math.sqrt(t)
            self.assertLess(error(1e-3), 3 * error(0.5))

    def test_a_flow_along_thin_layers(self):
        def error(t):
            mesh = write_blocks("a.vtk", (6, 6, 3), place=lambda x, y, z: (x / 6, y / 6, t * z / 3))
            u = f"sin(2*x+y)*cos(z/{t})"
            return self.report("solve", "--mesh", mesh, "--advection", "1;0;0", "--diffusion", 1e-10, "--degree", 2, "--exact", u,
                               "--rhs", f"2*cos(2*x+y)*cos(z/{t})+1e-10*(5+1/{t}^2)*{u}")["error_l2"] / math.sqrt(t)
        self.assertLess(error(1e-3), 3 * error(0.5))

    def test_a_flow_that_only_the_diffusion_across_would_damp(self):
        def error(t):
            mesh = write_blocks("a.vtk", (5, 5, 2), place=lambda x, y, z: (x / 5 + 0.05 * math.sin(2 * y) * (0 < x < 5), y / 5, t * z / 2))
            u = "sin(pi*x)*sin(pi*y)"
            return self.error(mesh, 3, RIM, u, 0, t, "--advection", "1;0.5;0", "--diffusion", 1e-5,
                              "--rhs", f"2e-5*pi^2*{u}+pi*cos(pi*x)*sin(pi*y)+0.5*pi*sin(pi*x)*cos(pi*y)")
        self.assertLess(error(1e-3), 3 * error(0.4))

    def test_layers_that_are_warped_or_rounded(self):
        def error(degree, warp=0, digits=17, **options):
            def place(x, y, z):
                x, y = x / 5, y / 5
                return x, y, float(f"{slope * (x + y) + 5e-4 * z * (1 + warp * math.sin(3 * x) * math.cos(4 * y)):.{digits}g}")
            slope = 0.0123456789 if digits < 17 else 0
            mesh = write_blocks("a.vtk", (5, 5, 2), place=place)
            self.assertEqual(self.report("mesh", mesh)["n_locking_cells"], 0)
            return self.error(mesh, degree, RIM, "sin(pi*x)*sin(pi*y)", 2, 1e-3, **options)
        for degree in [1, 2, 3]:
            flat = error(degree)
            self.assertLess(error(degree, warp=1e-4, ranks=3), 1.5 * flat)
            self.assertLess(error(degree, digits=4), 3 * flat + 1e-3)

    def test_cells_that_lock_are_counted(self):
        for counts in [(4, 2), (4, 2, 2)]:
            for shear, expected in [(0.01, 0), (0.3, math.prod(counts))]:
                mesh = write_blocks("a.vtk", counts, place=lambda *x: (x[0] + shear * x[-1], *x[1:-1], 0.01 * x[-1]))
                self.assertEqual(self.report("mesh", mesh, ranks=3)["n_locking_cells"], expected)


if __name__ == "__main__":
    unittest.main()
