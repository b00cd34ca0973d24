"""Runs one measurement per process, and keeps the results."""

import dataclasses
import json
import pathlib
import subprocess
import sys

RESULTS = pathlib.Path("build/benchmark-results")


@dataclasses.dataclass(frozen=True)
class Run:
    method: str
    mesh: str
    degree: int
    threads: int
    ranks: int
    n_dofs: int
    iterations: int
    assembly: float
    setup: float
    solve: float
    peak_memory_mb: float
    error_l2: float

    @property
    def solver_time(self) -> float:
        return self.setup + self.solve

    @property
    def total(self) -> float:
        return self.assembly + self.solver_time


runs: list[Run] = []


def figures_of(*command: object) -> dict[str, float]:
    words = [str(word) for word in command]
    print(*words, file=sys.stderr)
    output = json.loads(subprocess.run(words, check=True, stdout=subprocess.PIPE).stdout)
    output.update(output.pop("seconds", {}))
    return {key: float(value) for key, value in output.items() if isinstance(value, (int, float))}


def record(method: str, mesh: str, degree: int, threads: int, ranks: int, figures: dict[str, float]) -> Run:
    runs.append(Run(method, mesh, degree, threads, ranks, int(figures["n_dofs"]), int(figures["iterations"]),
                    figures["assembly"], figures["setup"], figures["solve"], figures["peak_memory_mb"],
                    figures.get("error_l2", 0)))
    return runs[-1]


def program(mesh: str, degree: int, *flags: str, solver: str = "pmg", threads: int = 1, ranks: int = 1,
            tolerance: float = 1e-8, repeats: int = 1) -> Run:
    """The fastest of some runs of `dealvem solve`."""
    launcher = ["mpirun", "--oversubscribe", "-n", str(ranks)] if ranks > 1 else []
    tries = [figures_of(*launcher, "build/dealvem", "solve", "--mesh", mesh, "--degree", degree, "--solver", solver,
                        "--threads", threads, "--tolerance", tolerance, "--max-iterations", 10000, "--json", *flags)
             for _ in range(repeats)]
    fastest = min(tries, key=lambda figures: figures["assembly"] + figures["setup"] + figures["solve"])
    return record(solver, mesh, degree, threads, ranks, fastest)


def driver(name: str, degree: int, n_cells: int, *options: str, mesh: str = "voronoi") -> Run:
    return record(name, f"{mesh}:{n_cells}", degree, 1, 1, figures_of("build/benchmark", name, degree, n_cells, *options))


def cells_for(n_dofs: float, degree: int) -> int:
    """A Voronoi cell has two vertices and three edges to itself."""
    return round(n_dofs / (2 + 3 * (degree - 1) + degree * (degree - 1) / 2))


def table(title: str, header: list[str], rows: list[list[object]]) -> str:
    def line(cells: list[object]) -> str:
        return "| " + " | ".join(f"{cell:.3g}" if isinstance(cell, float) else str(cell) for cell in cells) + " |"

    return "\n".join([f"### {title}", "", line(list(header)), "|" + "---|" * len(header), *map(line, rows), ""])


def table_of_runs(title: str, chosen: list[Run]) -> str:
    return table(title, ["Method", "Mesh", "p", "DoFs", "Ranks x threads", "Iterations", "Assembly (s)", "Set-up (s)",
                         "Solve (s)", "Peak (MB)"],
                 [[run.method, run.mesh, run.degree, run.n_dofs, f"{run.ranks} x {run.threads}", run.iterations,
                   run.assembly, run.setup, run.solve, round(run.peak_memory_mb)] for run in chosen])
