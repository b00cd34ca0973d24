"""The benchmark's parts. Each returns Markdown tables. doc/performance.md explains them."""

import dataclasses
import functools
import json
import math
import pathlib
import resource
import subprocess
import sys
import time

from mesh_files import abaqus_lines, bent_lines, corner_point_lines, image_lines
from runner import (IS_TINY, N_ROUNDS, RESULTS, Job, Run, cells_for, driver, figures_of, measure, median_figures, once, program, runs, sized,
                    table, table_of_runs)

# The usual settings. They are tried with and without aggressive coarsening.
BOOMER_AMG = ("-pc_type hypre -pc_hypre_boomeramg_coarsen_type HMIS -pc_hypre_boomeramg_interp_type ext+i "
              "-pc_hypre_boomeramg_P_max 4 -pc_hypre_boomeramg_no_CF "
              "-pc_hypre_boomeramg_relax_type_down SOR/Jacobi -pc_hypre_boomeramg_relax_type_up backward-SOR/Jacobi").split()


@functools.cache
def idle_mb(ranks: int = 1) -> float:
    return once(program("squares:16", 1, ranks=ranks)).peak_memory_mb


def bytes_per_dof(run: Run) -> float:
    return (run.peak_memory_mb - idle_mb()) * 2**20 / run.n_dofs


@functools.cache
def is_available(name: str) -> bool:
    return "unavailable" not in figures_of(*driver(name, 2, 100).command)


def best(peers: list[Run]) -> float:
    return min((run.solver_time for run in peers), default=math.nan)


def boomer_amg(degree: int, n_cells: int, dim: int = 2) -> list[Job]:
    """None if deal.II has no PETSc."""
    if not is_available("boomeramg"):
        return []
    name, mesh, threshold = ("boomeramg", "voronoi", "0.25") if dim == 2 else ("boomeramg-3d", "voronoi3d", "0.5")
    options = [*BOOMER_AMG, "-pc_hypre_boomeramg_strong_threshold", threshold, "-pc_hypre_boomeramg_agg_nl"]
    return [driver(name, degree, n_cells, *options, levels, mesh=mesh) for levels in "01"]


def targets_at(degree: int) -> tuple[dict[str, float], list[Run]]:
    n_cells = cells_for(1e6, degree)
    mesh = f"voronoi:{n_cells}"
    unit, one, two, tenfold = measure(driver("work-unit", degree, n_cells), program(mesh, degree), program(mesh, degree, threads=2),
                                      program(f"voronoi:{10 * n_cells}", degree))
    rates, loops = median_figures(driver("operator", degree, n_cells)), median_figures(driver("loops", degree, 400, mesh="squares"))
    return {
        "Work unit (ms)": 1e3 * unit.total,
        "Read bandwidth (GB/s)": rates["bandwidth"] / 1e9,
        "Assembly + set-up + solve, in work units": one.total / unit.total,
        "Operator application / bandwidth": rates["operator_rate"] / rates["bandwidth"],
        "One thread / two threads": one.total / two.total,
        "Bytes per DoF above the idle program": bytes_per_dof(one),
        "Time per DoF: ten times the size / this size": tenfold.total / tenfold.n_dofs / (one.total / one.n_dofs),
        "Time per matrix entry: `VEMValues` / `FEValues`": loops["vem"] / loops["fe"],
    }, [unit, one, two, tenfold]


def two_columns(title: str, results: dict[str, tuple[dict[str, float], list[Run]]]) -> list[str]:
    (left, left_runs), (right, right_runs) = results.values()
    return [table(title, ["", *results], [[name, left[name], right[name]] for name in left]),
            table_of_runs("The runs behind them", left_runs + right_runs)]


def targets() -> list[str]:
    return two_columns("A million DoFs", {f"p = {degree}": targets_at(degree) for degree in (4, 8)})


def peers_at(degree: int) -> tuple[dict[str, float], list[Run]]:
    n_cells = cells_for(1e6, degree)
    mesh, small = f"voronoi:{n_cells}", f"voronoi:{n_cells // 10}"
    fast = measure(program(mesh, degree), driver("pmg-matrix", degree, n_cells), program(mesh, degree, solver="direct"),
                   program(mesh, degree, solver="amg"), *boomer_amg(degree, n_cells))
    ours, on_matrix, direct, *amgs = fast
    slow = measure(program(small, degree), *([driver("ml-full", degree, n_cells // 10)] if is_available("ml-full") else []),
                   program(small, degree, solver="ic"),
                   program(small, degree, "--outer", "cg", "--transfer", "projection", "--moments", "scaled", solver="published"))
    return {
        "Best AMG / pmg": best(amgs) / ours.solver_time,
        "CHOLMOD / pmg": direct.solver_time / ours.solver_time,
        "Best peer / `PreconditionPMG` on a matrix": best([direct, *amgs]) / on_matrix.solver_time,
    }, fast + slow


def peers() -> list[str]:
    return two_columns("Set-up + solve beside the peers", {f"p = {degree}": peers_at(degree) for degree in (4, 8)})


def sizes() -> list[str]:
    curves = []
    for degree in (1, 2, 4, 8):
        own = measure(*(program(f"voronoi:{cells_for(n_dofs, degree)}", degree) for n_dofs in (1e5, 1e6, 1e7)))
        points = [f"{run.n_dofs} {1e6 * run.total / run.n_dofs}\n" for run in own]
        curves.append((f"'-' with linespoints lw 2 title 'p = {degree}'", "".join(points) + "e\n"))
    script = (f"set terminal svg background 'white'; set output '{RESULTS}/sizes.svg'; set logscale x; set yrange [0:]\n"
              "set xlabel 'DoFs'; set ylabel 'microseconds per DoF, one thread'; set xrange [*<7e4:1.5e7]; set key bottom; set grid\n"
              f"plot {', '.join(style for style, _ in curves)}\n{''.join(data for _, data in curves)}")
    subprocess.run(["gnuplot"], input=script, text=True, check=True)
    return [table_of_runs("Degrees and sizes", runs)]


def iterations() -> list[str]:
    rows: list[list[object]] = [
        [n_dofs, *(once(program(f"voronoi:{cells_for(n_dofs, degree)}", degree, threads=2)).iterations for degree in range(1, 11))]
        for n_dofs in (10**5, 10**6, 10**7)]
    return [table("Iterations", ["DoFs", *(f"p = {degree}" for degree in range(1, 11))], rows)]


def degree_one_in(dim: int, n_cells: int) -> tuple[dict[str, float], list[Run]]:
    mesh = f"{'voronoi' if dim == 2 else 'voronoi3d'}:{n_cells}"
    chosen = measure(program(mesh, 1), program(mesh, 1, threads=2), program(mesh, 1, solver="amg"), *boomer_amg(1, n_cells, dim))
    one, two, ml, *boomer = chosen
    return {"Set-up + solve: BoomerAMG / pmg": best(boomer) / one.solver_time,
            "Set-up + solve: ML / pmg": ml.solver_time / one.solver_time,
            "One thread / two threads": one.total / two.total}, chosen


def low_degrees() -> list[str]:
    n_cells = cells_for(1e6, 2)
    return [*two_columns("Degree 1", {"Plane": degree_one_in(2, cells_for(1e6, 1)), "Space": degree_one_in(3, 160000)}),
            table_of_runs("Degree 2", measure(program(f"voronoi:{n_cells}", 2), *boomer_amg(2, n_cells)))]


def anisotropy() -> list[str]:
    def tensor(degrees: float) -> str:
        x, y = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
        return f"{1 + 999 * x * x:.6f}; {999 * x * y:.6f}; {1 + 999 * y * y:.6f}"

    mesh, angles = f"voronoi:{cells_for(1e6, 4)}", (0, 10, 30, 45, 90)
    even, *uneven = measure(program(mesh, 4), *(program(mesh, 4, "--diffusion", tensor(angle)) for angle in angles))
    return [table("An anisotropy of 1,000 at degree 4", ["Angle", "Iterations", "Time / isotropic", "Memory / isotropic", "Spread"],
                  [[angle, run.iterations, run.total / even.total, run.peak_memory_mb / even.peak_memory_mb, f"{run.spread:.0%}"]
                   for angle, run in zip(angles, uneven)])]


def finite_elements() -> list[str]:
    rows: list[list[object]] = []
    for degree, n_cells in ((2, 4**8), (4, 4**6)):
        finite = driver("fe-q", degree, n_cells, mesh="squares")
        ratio = once(driver("fe-vem", degree, n_cells, mesh="squares")).error_l2 / once(finite).error_l2
        virtual = driver("fe-vem", degree, math.ceil(math.sqrt(n_cells) * ratio ** (1 / (degree + 1))) ** 2, mesh="squares")
        # These runs are so short that three do not tell.
        rows += [[run.method, degree, run.n_dofs, run.error_l2, run.total, f"{run.spread:.0%}"] for run in measure(finite, virtual, n_rounds=N_ROUNDS**2)]
    return [table("Time to the same error on squares", ["Method", "p", "DoFs", "L2 error", "Time (s)", "Spread"], rows)]


def bad_meshes() -> list[str]:
    rows: list[list[object]] = []
    for mesh in ("jenga:16:12", "slices:16:8", "ulike:8:16", "kershaw:68:3", "kershaw:96:30"):
        solved = measure(*(program(mesh, degree) for degree in (2, 4, 8)))
        rows.append([mesh, *(run.iterations for run in solved), 1e6 * solved[1].total / solved[1].n_dofs])
    return [table("Bad meshes", ["Mesh", "Iterations, p = 2", "p = 4", "p = 8", "µs per DoF, p = 4"], rows)]


def ranks() -> list[str]:
    one, two, four = measure(*(program(f"voronoi:{cells_for(4e6, 4)}", 4, ranks=n) for n in (1, 2, 4)))
    large = once(program(f"voronoi:{cells_for(2e7, 4)}", 4, ranks=2))
    share = (four.peak_memory_mb - idle_mb(4)) / (one.peak_memory_mb - idle_mb())
    return [table("Ranks", ["", "p = 4"], [["Time: one rank / two ranks", one.total / two.total],
                                            ["Memory above idle: largest of four ranks / one rank", share]]),
            table_of_runs("The runs behind them", [one, two, four, large])]


def system_seconds() -> float:
    """Of all runs so far. Nearly all of it goes into clearing fresh memory."""
    return resource.getrusage(resource.RUSAGE_CHILDREN).ru_stime


def space_at(degree: int, n_cells: int) -> tuple[dict[str, float], list[Run]]:
    mesh = f"voronoi3d:{n_cells}"
    unit, one, two = measure(driver("work-unit-3d", degree, n_cells, mesh="voronoi3d"), program(mesh, degree), program(mesh, degree, threads=2))
    forms = median_figures(driver("low-rank", degree, n_cells // 4, mesh="voronoi3d"))
    return {
        "Work unit (ms)": 1e3 * unit.total,
        "Assembly + set-up + solve, in work units": one.total / unit.total,
        "One thread / two threads": one.total / two.total,
        "Bytes per DoF above the idle program": bytes_per_dof(one),
        "Bytes of the operator: low rank / dense": forms["low_rank_bytes"] / forms["dense_bytes"],
        "Time of the operator: low rank / dense": forms["low_rank_product"] / forms["dense_product"],
    }, [unit, one, two]


def space() -> list[str]:
    return two_columns("A million DoFs in space", {"p = 2": space_at(2, 38000), "p = 4": space_at(4, 10600)})


def space_peers_at(degree: int, n_cells: int, n_for_direct: int) -> tuple[dict[str, float], list[Run]]:
    mesh, small = f"voronoi3d:{n_cells}", f"voronoi3d:{n_for_direct}"
    chosen = measure(program(small, degree), program(small, degree, solver="direct"), program(mesh, degree),
                     program(mesh, degree, solver="amg"), *boomer_amg(degree, n_cells, 3))
    tenth, direct, ours, *amgs = chosen
    return {"Best AMG / pmg": best(amgs) / ours.solver_time, "CHOLMOD / pmg, at 1e5 DoFs": direct.solver_time / tenth.solver_time}, chosen


def space_peers() -> list[str]:
    # At degree 4 the sparse matrix and its copies are large, so it has half a million DoFs.
    return two_columns("Set-up + solve in space", {"p = 2": space_peers_at(2, 38000, 3800), "p = 4": space_peers_at(4, 5300, 1060)})


def space_sizes() -> list[str]:
    # For five million DoFs, or as many as fit into 20 GB.
    cells = {"voronoi3d": {2: 185000, 3: 87000, 4: 53000, 5: 36000, 6: 16000},
             "cubes": {2: 85**3, 3: 64**3, 4: 51**3, 5: 43**3, 6: 37**3}}
    chosen = [once(program(f"{kind}:{n_cells}", degree, threads=2)) for kind in cells for degree, n_cells in cells[kind].items()]
    start = time.monotonic()
    figures_of("build/dealvem", "mesh", sized("voronoi3d:100000"), "--threads", 2, "--json", threads=2)
    return [table_of_runs("Up to five million DoFs in space", chosen),
            table("Voronoi cells in space", ["Cells", "Generate and describe, two threads (s)"], [[100000, time.monotonic() - start]])]


def mesh_seconds(*arguments: object) -> tuple[float, float]:
    """Of `dealvem mesh` on one thread, with and without the operating system's share."""
    start, in_system = time.monotonic(), system_seconds()
    figures_of("build/dealvem", "mesh", *arguments, "--threads", 1, "--json")
    wall = time.monotonic() - start
    return wall, wall - (system_seconds() - in_system)


def space_files() -> list[str]:
    path, idle, rows = RESULTS / "mesh.vtu", mesh_seconds("cubes:1"), []
    for kind in ("cubes", "voronoi3d"):
        for n_cells in (10**4, 10**5, 10**6):
            mesh_seconds(sized(f"{kind}:{n_cells}"), "--output", path, *(["--lloyd-iterations", 1] if kind == "voronoi3d" else []))
            rows.append([kind, n_cells, *(1e6 * (seconds - start) / n_cells for seconds, start in zip(mesh_seconds(path), idle))])
    path.unlink()
    return [table("Read, check and describe a VTU file", ["Cells", "Number", "µs per cell", "Without the operating system"], rows)]


def space_formats() -> list[str]:
    idle, rows = mesh_seconds("cubes:1"), []
    for extension, lines_of in (("vti", image_lines), ("inp", abaqus_lines), ("grdecl", corner_point_lines)):
        path = RESULTS / f"mesh.{extension}"
        for n in (2,) if IS_TINY else (22, 46, 100):
            path.write_text("\n".join([*lines_of(n), ""]))
            rows.append([extension, n**3, *(1e6 * (seconds - start) / n**3 for seconds, start in zip(mesh_seconds(path), idle))])
        path.unlink()
    return [table("Read, check and describe other formats", ["Format", "Cells", "µs per cell", "Without the operating system"], rows)]


def write_boxes(counts: tuple[int, int, int], path: pathlib.Path) -> None:
    """The unit cube in nx x ny x nz voxels."""
    nx, ny, nz = (math.ceil(n / 40) + 1 if IS_TINY else n for n in counts)
    points = [f"{i / nx} {j / ny} {k / nz}" for k in range(nz + 1) for j in range(ny + 1) for i in range(nx + 1)]
    cells = ["8 " + " ".join(str(i + a + (nx + 1) * (j + b + (ny + 1) * (k + c))) for c in (0, 1) for b in (0, 1) for a in (0, 1))
             for k in range(nz) for j in range(ny) for i in range(nx)]
    path.write_text("\n".join(["# vtk DataFile Version 3.0", "Boxes", "ASCII", "DATASET UNSTRUCTURED_GRID", f"POINTS {len(points)} double", *points,
                               f"CELLS {len(cells)} {9 * len(cells)}", *cells, f"CELL_TYPES {len(cells)}", *["11"] * len(cells), ""]))


def space_stretched() -> list[str]:
    path, rows = RESULTS / "boxes.vtk", []
    for counts in ((18, 18, 18), (8, 8, 80), (16, 16, 160), (4, 4, 400), (8, 8, 800), (40, 40, 4), (80, 80, 8), (2, 2, 2000)):
        write_boxes(counts, path)
        [run] = measure(program(str(path), 3, threads=2))
        rows.append([" x ".join(map(str, counts)), run.n_dofs, run.iterations, 1e6 * run.solver_time / run.n_dofs,
                     round(bytes_per_dof(run))])
    path.unlink()
    return [table("Stretched cells at degree 3", ["Boxes", "DoFs", "Iterations", "Set-up + solve, µs per DoF", "Bytes per DoF"], rows)]


def space_curved() -> list[str]:
    path = RESULTS / "bent.inp"
    rows: list[list[object]] = []
    for name, n in (("Tetrahedra", 10), ("Hexahedra", 16), ("shell:3000", 0)):
        if n:
            path.write_text("\n".join([*bent_lines(2 if IS_TINY else n, name == "Tetrahedra"), ""]))
        rows.append([name])
        for degree in (2, 3, 4):
            jobs = [program(str(path) if n else name, degree, "--rhs", "1+x", *flags) for flags in (list[str](), ["--straight"])]
            # An assembly takes a tenth of a second, which any other load on the machine lengthens.
            rounds = [measure(*jobs, n_rounds=1) for _ in range(1 if IS_TINY else 7)]
            curved, chords = (min((both[k] for both in rounds), key=lambda run: run.assembly) for k in (0, 1))
            rows[-1].append(f"{curved.assembly / chords.assembly:.1f} ({curved.iterations} / {chords.iterations})")
    path.unlink()
    return [table("Assembly on curved cells / on their chords (iterations)", ["Cells", "p = 2", "p = 3", "p = 4"], rows)]


def flow_at(degree: int, n_cells: int) -> tuple[dict[str, float], list[Run]]:
    # MUMPS with the ordering AMF, and with that of its own choice.
    orderings = "27" if is_available("stokes-mumps") else ""
    chosen = measure(driver("stokes", degree, n_cells), program(f"voronoi:{cells_for(1e6, degree)}", degree),
                     *(driver("stokes-mumps", degree, n_cells, "-mat_mumps_icntl_7", ordering) for ordering in orderings))
    stokes, poisson, *direct = chosen
    return {"Time per DoF: Stokes / Poisson": stokes.total / stokes.n_dofs / (poisson.total / poisson.n_dofs),
            "Bytes per DoF above the idle program": bytes_per_dof(stokes),
            "Set-up + solve: MUMPS / multigrid": best(direct) / stokes.solver_time,
            "Peak memory: MUMPS / multigrid": min((run.peak_memory_mb for run in direct), default=math.nan) / stokes.peak_memory_mb}, chosen


def flow() -> list[str]:
    return two_columns("Stokes flow at a million DoFs", {"p = 2": flow_at(2, 66700), "p = 4": flow_at(4, 22700)})


def flow_sizes() -> list[str]:
    rows: list[list[object]] = [[name, n_cells, *(once(driver(name, degree, n_cells)).iterations for degree in range(2, 7))]
                                for name in ("stokes", "steel", "rubber") for n_cells in (1000, 100000)]
    in_space = [once(driver("stokes-3d", degree, n_cells, mesh="voronoi3d")) for degree, n_cells in ((2, 1200), (2, 12500), (3, 600), (3, 5900))]
    return [table("GMRES iterations in the plane", ["Problem", "Cells", *(f"p = {degree}" for degree in range(2, 7))], rows),
            table_of_runs("Stokes flow in space", in_space)]


def forms() -> list[str]:
    rows: list[list[object]] = []
    for suffix, mesh, degree, n_cells in (("", "voronoi", 4, 20000), ("-3d", "voronoi3d", 3, 2000)):
        for data in ("constant", "varying"):
            # Every second process gets slower memory, so each method takes both places.
            both = measure(*(driver(f"{writing}-{data}{suffix}", degree, n_cells, mesh=mesh) for writing in ("built-in", "form", "form", "built-in")))
            rows.append([both[0].mesh, degree, data, (both[1].total + both[2].total) / (both[0].total + both[3].total),
                         f"{max(run.spread for run in both):.0%}"])
    return [table("A user's form / the built-in equation", ["Mesh", "p", "Coefficient", "Ratio of the times", "Spread"], rows)]


def engineering() -> list[str]:
    rows: list[list[object]] = []
    for mesh, dim, degree, n_cells in (("voronoi", 2, 4, 60000), ("voronoi3d", 3, 3, 18000)):
        whole, part = f"{mesh}:{n_cells}", f"{mesh}:{n_cells // dim}"
        diffusion, elasticity, steps = measure(program(whole, degree), program(part, degree, "--equation", "elasticity", "--dirichlet", "0"),
                                               program(whole, degree, "--end-time", "0.1", "--time-step", "0.01"))
        # The start has one solve more than it has steps.
        n_solves = 11
        rows.append([mesh, degree, diffusion.n_dofs, elasticity.n_dofs, elasticity.total / elasticity.n_dofs / (diffusion.total / diffusion.n_dofs),
                     steps.solve / n_solves / diffusion.solve, f"{max(run.spread for run in (diffusion, elasticity, steps)):.0%}"])
    return [table("Beside steady diffusion", ["Mesh", "p", "DoFs of diffusion", "DoFs of elasticity", "Elasticity's time per DoF", "A time step / a solve", "Spread"], rows)]


def own_code() -> list[str]:
    at_4, at_8 = (median_figures(driver("own-code", degree, cells_for(1e6, degree))) for degree in (4, 8))
    return [table("A library's time / our own code's", ["", "p = 4", "p = 8"],
                  [[name, at_4[name], at_8[name]] for name in ("dense", "inverse", "hash", "chebyshev", "lanczos", "hilbert", "voronoi")])]


def main(arguments: list[str]) -> None:
    names = [word for word in arguments if word != "--tiny"]
    parts = {part.__name__.replace("_", "-"): part
             for part in (targets, peers, low_degrees, iterations, sizes, anisotropy, finite_elements, bad_meshes, ranks, space,
                          space_peers, space_sizes, space_files, space_formats, space_stretched, space_curved, flow, flow_sizes, forms, engineering, own_code)}
    if not set(names) <= set(parts):
        sys.exit(f"The parts are: {' '.join(parts)}")
    RESULTS.mkdir(exist_ok=True)
    for name in names or parts:
        runs.clear()
        text = "\n".join(parts[name]())
        print(text, flush=True)
        (RESULTS / f"{name}.md").write_text(text)
        (RESULTS / f"{name}.json").write_text(json.dumps([dataclasses.asdict(run) for run in runs], indent=1))


if __name__ == "__main__":
    main(sys.argv[1:])
