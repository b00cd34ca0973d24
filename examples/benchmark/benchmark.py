"""The benchmark's parts. Each returns Markdown tables. doc/performance.md explains them."""

import dataclasses
import json
import pathlib
import resource
import subprocess
import sys
import time

from runner import RESULTS, Run, cells_for, driver, figures_of, program, runs, table, table_of_runs

# The usual settings. They are tried with and without aggressive coarsening.
BOOMER_AMG = ("-pc_type hypre -pc_hypre_boomeramg_coarsen_type HMIS -pc_hypre_boomeramg_interp_type ext+i "
              "-pc_hypre_boomeramg_P_max 4 -pc_hypre_boomeramg_no_CF "
              "-pc_hypre_boomeramg_relax_type_down SOR/Jacobi -pc_hypre_boomeramg_relax_type_up backward-SOR/Jacobi").split()


def idle_mb(ranks: int = 1) -> float:
    return program("squares:16", 1, ranks=ranks).peak_memory_mb


def boomer_amg(degree: int, n_cells: int, dim: int = 2) -> list[Run]:
    """The faster run, or none if deal.II has no PETSc."""
    if "unavailable" in figures_of("build/benchmark", "boomeramg", 1, 100):
        return []
    name, mesh, threshold = ("boomeramg", "voronoi", "0.25") if dim == 2 else ("boomeramg-3d", "voronoi3d", "0.5")
    options = [*BOOMER_AMG, "-pc_hypre_boomeramg_strong_threshold", threshold, "-pc_hypre_boomeramg_agg_nl"]
    return [min((driver(name, degree, n_cells, *options, levels, mesh=mesh) for levels in "01"), key=lambda run: run.solver_time)]


def targets_at(degree: int) -> tuple[dict[str, float], list[Run]]:
    n_cells = cells_for(1e6, degree)
    mesh = f"voronoi:{n_cells}"
    yardsticks = figures_of("build/benchmark", "yardsticks", degree, n_cells)
    loops = figures_of("build/benchmark", "loops", degree, 400)
    one, two = (program(mesh, degree, threads=threads, repeats=3) for threads in (1, 2))
    tenfold = program(f"voronoi:{10 * n_cells}", degree, repeats=3)
    on_matrix = driver("pmg-matrix", degree, n_cells)
    amgs = [program(mesh, degree, solver="amg"), *boomer_amg(degree, n_cells)]
    direct = program(mesh, degree, solver="direct")
    small = f"voronoi:{n_cells // 10}"
    slow = [program(small, degree), driver("ml-full", degree, n_cells // 10), program(small, degree, solver="ic"),
            program(small, degree, "--outer", "cg", "--transfer", "projection", "--moments", "scaled", solver="published")]
    return {
        "Work unit (ms)": 1e3 * yardsticks["work_unit"],
        "Read bandwidth (GB/s)": yardsticks["bandwidth"] / 1e9,
        "Assembly + set-up + solve, in work units": one.total / yardsticks["work_unit"],
        "Set-up + solve: best AMG / pmg": min(run.solver_time for run in amgs) / one.solver_time,
        "Set-up + solve: CHOLMOD / pmg": direct.solver_time / one.solver_time,
        "Set-up + solve: best peer / `PreconditionPMG` on a matrix":
            min(run.solver_time for run in [*amgs, direct]) / on_matrix.solver_time,
        "Operator application / bandwidth": yardsticks["operator_rate"] / yardsticks["bandwidth"],
        "One thread / two threads": one.total / two.total,
        "Bytes per DoF above the idle program": (one.peak_memory_mb - idle_mb()) * 2**20 / one.n_dofs,
        "Time per DoF: ten times the size / this size": tenfold.total / tenfold.n_dofs / (one.total / one.n_dofs),
        "Time per matrix entry: `VEMValues` / `FEValues`": loops["vem"] / loops["fe"],
    }, [one, two, tenfold, on_matrix, *amgs, direct, *slow]


def targets() -> list[str]:
    (at_4, runs_4), (at_8, runs_8) = targets_at(4), targets_at(8)
    return [table("A million DoFs", ["", "p = 4", "p = 8"], [[name, at_4[name], at_8[name]] for name in at_4]),
            table_of_runs("The runs behind them", runs_4 + runs_8)]


def sizes() -> list[str]:
    rows: list[list[object]] = []
    curves = []
    for degree in (1, 2, 4, 6, 8):
        points = []
        for n_dofs in (1e5, 1e6, 1e7):
            one, two = (program(f"voronoi:{cells_for(n_dofs, degree)}", degree, threads=threads) for threads in (1, 2))
            rows.append([degree, one.n_dofs, one.iterations, one.assembly, one.setup, one.solve, two.total,
                         round(one.peak_memory_mb)])
            points.append(f"{one.n_dofs} {1e6 * one.total / one.n_dofs}\n")
        curves.append((f"'-' with linespoints lw 2 title 'p = {degree}'", "".join(points) + "e\n"))
    script = (f"set terminal svg background 'white'; set output '{RESULTS}/sizes.svg'; set logscale x; set yrange [0:]\n"
              "set xlabel 'DoFs'; set ylabel 'microseconds per DoF, one thread'; set xrange [7e4:1.5e7]; set key bottom; set grid\n"
              f"plot {', '.join(style for style, _ in curves)}\n{''.join(data for _, data in curves)}")
    subprocess.run(["gnuplot"], input=script, text=True, check=True)
    return [table("Degrees and sizes", ["p", "DoFs", "Iterations", "Assembly (s)", "Set-up (s)", "Solve (s)",
                                        "All three on two threads (s)", "Peak (MB)"], rows)]


def low_degrees() -> list[str]:
    chosen = []
    for degree in (1, 2):
        n_cells = cells_for(1e6, degree)
        chosen += [program(f"voronoi:{n_cells}", degree), *boomer_amg(degree, n_cells)]
    return [table_of_runs("Low degrees", chosen)]


def finite_elements() -> list[str]:
    rows: list[list[object]] = []
    wave = ["--rhs", "41*sin(5*x+1)*cos(4*y)", "--exact", "sin(5*x+1)*cos(4*y)"]
    for degree, n_cells in ((2, 4**8), (4, 4**6)):
        finite = driver("fe-q", degree, n_cells, mesh="squares")
        trial = program(finite.mesh, degree, *wave, tolerance=1e-12)
        n_needed = round(n_cells * (trial.error_l2 / finite.error_l2) ** (2 / (degree + 1)))
        virtual = program(f"squares:{n_needed}", degree, *wave, tolerance=1e-12)
        rows += [[run.method, degree, run.n_dofs, run.error_l2, run.total] for run in (finite, virtual)]
    return [table("Time to the same error on squares", ["Method", "p", "DoFs", "L2 error", "Time (s)"], rows)]


def bad_meshes() -> list[str]:
    rows: list[list[object]] = []
    for mesh in ("jenga:16:12", "slices:16:8", "ulike:8:16", "kershaw:68:3", "kershaw:96:30"):
        solved = [program(mesh, degree) for degree in (2, 4, 8)]
        rows.append([mesh, *(run.iterations for run in solved), 1e6 * solved[1].total / solved[1].n_dofs])
    return [table("Bad meshes", ["Mesh", "Iterations, p = 2", "p = 4", "p = 8", "µs per DoF, p = 4"], rows)]


def ranks() -> list[str]:
    one, two, four = (program(f"voronoi:{cells_for(4e6, 4)}", 4, ranks=n, repeats=2 if n < 4 else 1) for n in (1, 2, 4))
    large = program(f"voronoi:{cells_for(2e7, 4)}", 4, ranks=2)
    share = (four.peak_memory_mb - idle_mb(4)) / (one.peak_memory_mb - idle_mb())
    return [table("Ranks", ["", "p = 4"], [["Time: one rank / two ranks", one.total / two.total],
                                            ["Memory above idle: largest of four ranks / one rank", share]]),
            table_of_runs("The runs behind them", [one, two, four, large])]


def system_seconds() -> float:
    """Of all runs so far. Nearly all of it goes into clearing fresh memory."""
    return resource.getrusage(resource.RUSAGE_CHILDREN).ru_stime


def space_at(degree: int, n_cells: int, n_for_amg: int) -> tuple[dict[str, float], list[Run]]:
    mesh, small = f"voronoi3d:{n_cells}", f"voronoi3d:{n_cells // 10}"
    work_unit = figures_of("build/benchmark", "yardsticks-3d", degree, n_cells)["work_unit"]
    forms = figures_of("build/benchmark", "low-rank", degree, n_cells // 4)
    start = system_seconds()
    figures_of("build/dealvem", "mesh", mesh, "--threads", 1, "--json")
    for_mesh = system_seconds() - start
    one = program(mesh, degree)
    in_system = system_seconds() - start - 2 * for_mesh
    two = program(mesh, degree, threads=2)
    beside_amg = one if n_for_amg == n_cells else program(f"voronoi3d:{n_for_amg}", degree)
    amgs = [program(beside_amg.mesh, degree, solver="amg"), *boomer_amg(degree, n_for_amg, 3)]
    tenth, direct = (program(small, degree, solver=solver) for solver in ("pmg", "direct"))
    return {
        "Work unit (ms)": 1e3 * work_unit,
        "Assembly + set-up + solve, in work units": one.total / work_unit,
        "The same without the operating system's time": (one.total - in_system) / work_unit,
        "Set-up + solve: best AMG / pmg": min(run.solver_time for run in amgs) / beside_amg.solver_time,
        "Set-up + solve at a tenth of the size: CHOLMOD / pmg": direct.solver_time / tenth.solver_time,
        "One thread / two threads": one.total / two.total,
        "Bytes per DoF above the idle program": (one.peak_memory_mb - idle_mb()) * 2**20 / one.n_dofs,
        "Bytes of the operator: low rank / dense": forms["low_rank_bytes"] / forms["dense_bytes"],
        "Time of the operator: low rank / dense": forms["low_rank_product"] / forms["dense_product"],
    }, [one, two, beside_amg, *amgs, tenth, direct]


def space() -> list[str]:
    # At degree 4 the sparse matrix and its copies are large, so the AMGs run at half the size.
    (at_2, runs_2), (at_4, runs_4) = space_at(2, 38000, 38000), space_at(4, 10600, 5300)
    return [table("A million DoFs in space", ["", "p = 2", "p = 4"], [[name, at_2[name], at_4[name]] for name in at_2]),
            table_of_runs("The runs behind them", runs_2 + runs_4)]


def space_sizes() -> list[str]:
    # For five million DoFs, or as many as fit into 20 GB.
    cells = {"voronoi3d": {2: 185000, 3: 87000, 4: 53000, 5: 36000, 6: 16000},
             "cubes": {2: 85**3, 3: 64**3, 4: 51**3, 5: 43**3, 6: 37**3}}
    chosen = [program(f"{kind}:{n_cells}", degree, threads=2) for kind in cells for degree, n_cells in cells[kind].items()]
    start = time.monotonic()
    figures_of("build/dealvem", "mesh", "voronoi3d:100000", "--threads", 2, "--json")
    return [table_of_runs("Up to five million DoFs in space", chosen),
            table("Voronoi cells in space", ["Cells", "Generate and describe, two threads (s)"], [[100000, time.monotonic() - start]])]


def space_files() -> list[str]:
    def measured(*arguments: object) -> tuple[float, float]:
        start, in_system = time.monotonic(), system_seconds()
        figures_of("build/dealvem", "mesh", *arguments, "--threads", 1, "--json")
        wall = time.monotonic() - start
        return wall, wall - (system_seconds() - in_system)

    path, idle, rows = RESULTS / "mesh.vtu", measured("cubes:1"), []
    for kind in ("cubes", "voronoi3d"):
        for n_cells in (10**4, 10**5, 10**6):
            measured(f"{kind}:{n_cells}", "--output", path, *(["--lloyd-iterations", 1] if kind == "voronoi3d" else []))
            rows.append([kind, n_cells, *(1e6 * (seconds - start) / n_cells for seconds, start in zip(measured(path), idle))])
    path.unlink()
    return [table("Read, check and describe a VTU file", ["Cells", "Number", "µs per cell", "Without the operating system"], rows)]


def write_boxes(counts: tuple[int, int, int], path: pathlib.Path) -> None:
    """The unit cube in nx x ny x nz voxels."""
    nx, ny, nz = counts
    points = [f"{i / nx} {j / ny} {k / nz}" for k in range(nz + 1) for j in range(ny + 1) for i in range(nx + 1)]
    cells = ["8 " + " ".join(str(i + a + (nx + 1) * (j + b + (ny + 1) * (k + c))) for c in (0, 1) for b in (0, 1) for a in (0, 1))
             for k in range(nz) for j in range(ny) for i in range(nx)]
    path.write_text("\n".join(["# vtk DataFile Version 3.0", "Boxes", "ASCII", "DATASET UNSTRUCTURED_GRID", f"POINTS {len(points)} double", *points,
                               f"CELLS {len(cells)} {9 * len(cells)}", *cells, f"CELL_TYPES {len(cells)}", *["11"] * len(cells), ""]))


def space_stretched() -> list[str]:
    path, rows = RESULTS / "boxes.vtk", []
    for counts in ((18, 18, 18), (8, 8, 80), (16, 16, 160), (4, 4, 400), (8, 8, 800), (40, 40, 4), (80, 80, 8), (2, 2, 2000)):
        write_boxes(counts, path)
        run = program(str(path), 3, threads=2)
        rows.append([" x ".join(map(str, counts)), run.n_dofs, run.iterations, 1e6 * run.solver_time / run.n_dofs,
                     round((run.peak_memory_mb - idle_mb()) * 2**20 / run.n_dofs)])
    path.unlink()
    return [table("Stretched cells at degree 3", ["Boxes", "DoFs", "Iterations", "Set-up + solve, µs per DoF", "Bytes per DoF"], rows)]


def flow_at(degree: int, n_cells: int) -> tuple[dict[str, float], list[Run]]:
    pairs = [(driver("stokes", degree, n_cells), program(f"voronoi:{cells_for(1e6, degree)}", degree)) for _ in range(3)]
    stokes, poisson = (sorted((pair[k] for pair in pairs), key=lambda run: run.total)[1] for k in (0, 1))
    figures = {"Time per DoF: Stokes / Poisson": stokes.total / stokes.n_dofs / (poisson.total / poisson.n_dofs),
               "Bytes per DoF above the idle program": (stokes.peak_memory_mb - idle_mb()) * 2**20 / stokes.n_dofs}
    if "unavailable" in figures_of("build/benchmark", "stokes-mumps", 2, 100):
        return figures, [stokes, poisson]
    # With the ordering AMF, and with that of its own choice.
    direct = min((driver("stokes-mumps", degree, n_cells, "-mat_mumps_icntl_7", ordering) for ordering in "27"), key=lambda run: run.solver_time)
    figures["Set-up + solve: MUMPS / multigrid"] = direct.solver_time / stokes.solver_time
    figures["Peak memory: MUMPS / multigrid"] = direct.peak_memory_mb / stokes.peak_memory_mb
    return figures, [stokes, poisson, direct]


def flow() -> list[str]:
    (at_2, runs_2), (at_4, runs_4) = flow_at(2, 66700), flow_at(4, 22700)
    return [table("Stokes flow at a million DoFs", ["", "p = 2", "p = 4"], [[name, at_2[name], at_4[name]] for name in at_2]),
            table_of_runs("The runs behind them", runs_2 + runs_4)]


def flow_sizes() -> list[str]:
    rows: list[list[object]] = [[name, n_cells, *(driver(name, degree, n_cells).iterations for degree in range(2, 7))]
                                for name in ("stokes", "steel", "rubber") for n_cells in (1000, 100000)]
    in_space = [driver("stokes-3d", degree, n_cells, mesh="voronoi3d") for degree, n_cells in ((2, 1200), (2, 12500), (3, 600), (3, 5900))]
    return [table("GMRES iterations in the plane", ["Problem", "Cells", *(f"p = {degree}" for degree in range(2, 7))], rows),
            table_of_runs("Stokes flow in space", in_space)]


def own_code() -> list[str]:
    at_4, at_8 = (figures_of("build/benchmark", "own-code", degree, cells_for(1e6, degree)) for degree in (4, 8))
    return [table("A library's time / our own code's", ["", "p = 4", "p = 8"],
                  [[name, at_4[name], at_8[name]] for name in ("dense", "chebyshev", "lanczos", "hilbert", "voronoi")])]


def main(names: list[str]) -> None:
    parts = {"targets": targets, "sizes": sizes, "low-degrees": low_degrees, "finite-elements": finite_elements,
             "bad-meshes": bad_meshes, "ranks": ranks, "space": space, "space-sizes": space_sizes,
             "space-files": space_files, "space-stretched": space_stretched, "flow": flow, "flow-sizes": flow_sizes,
             "own-code": own_code}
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
