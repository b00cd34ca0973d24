"""Runs one measurement per process, treats all alike, and keeps the results."""

import dataclasses
import json
import os
import pathlib
import statistics
import subprocess
import sys

# With --tiny each run has a small mesh and one round. That shows that a part works, and its figures mean nothing.
IS_TINY = "--tiny" in sys.argv
RESULTS = pathlib.Path("build/benchmark-tiny" if IS_TINY else "build/benchmark-results")
N_ROUNDS = 1 if IS_TINY else 3
# dealvem asks for huge pages by itself. This gives them to all, as some systems do by default.
HUGE_PAGES = {"GLIBC_TUNABLES": "glibc.malloc.hugetlb=1"}


@dataclasses.dataclass(frozen=True)
class Job:
    method: str
    mesh: str
    degree: int
    threads: int
    ranks: int
    command: tuple[object, ...]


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
    # Of all rounds, in their order.
    totals: tuple[float, ...] = ()

    @property
    def solver_time(self) -> float:
        return self.setup + self.solve

    @property
    def total(self) -> float:
        return self.assembly + self.solver_time

    @property
    def spread(self) -> float:
        return (max(self.totals) - min(self.totals)) / self.total


runs: list[Run] = []


def figures_of(*command: object, threads: int = 1) -> dict[str, float]:
    words = [str(word) for word in command]
    print(*words, file=sys.stderr)
    limits = {name: str(threads) for name in ("OMP_NUM_THREADS", "OMP_THREAD_LIMIT", "OPENBLAS_NUM_THREADS")}
    output = json.loads(subprocess.run(words, check=True, stdout=subprocess.PIPE, env={**HUGE_PAGES, **os.environ, **limits}).stdout)
    output.update(output.pop("seconds", {}))
    return {key: float(value) for key, value in output.items() if isinstance(value, (int, float))}


def sized(mesh: str) -> str:
    """The name of a generator, with --tiny that of a small mesh of its kind."""
    kind, *numbers = mesh.split(":")
    if not IS_TINY or not numbers:
        return mesh
    limit = 4 if len(numbers) > 1 else 64 if kind in ("cubes", "voronoi3d", "shell") else 256
    return ":".join([kind, *(str(min(int(number), limit)) for number in numbers)])


def stored(mesh: str) -> str:
    """Voronoi cells take far longer to generate than to solve on, so their files are kept."""
    if not mesh.startswith("voronoi"):
        return mesh
    path = RESULTS / "meshes" / f"{mesh.replace(':', '-')}.vtu"
    if not path.exists():
        path.parent.mkdir(exist_ok=True)
        figures_of("build/dealvem", "mesh", mesh, "--output", path, "--json")
    return str(path)


def median_figures(job: Job) -> dict[str, float]:
    rounds = [figures_of(*job.command) for _ in range(N_ROUNDS)]
    return {key: statistics.median(figures[key] for figures in rounds) for key in rounds[0]}


def measure(*jobs: Job, n_rounds: int = N_ROUNDS) -> list[Run]:
    """Each round runs all jobs in turn. A job's result is its run with the median time."""
    tries: list[list[Run]] = [[] for _ in jobs]
    for _ in range(n_rounds):
        for job, earlier in zip(jobs, tries):
            figures = figures_of(*job.command, threads=job.threads)
            earlier.append(Run(job.method, job.mesh, job.degree, job.threads, job.ranks, int(figures["n_dofs"]),
                               int(figures["iterations"]), figures["assembly"], figures["setup"], figures["solve"],
                               figures["peak_memory_mb"], figures.get("error_l2", 0)))
    medians = [dataclasses.replace(sorted(own, key=lambda run: run.total)[n_rounds // 2], totals=tuple(run.total for run in own))
               for own in tries]
    runs.extend(medians)
    return medians


def once(job: Job) -> Run:
    """For counts and memory, which do not vary."""
    return measure(job, n_rounds=1)[0]


def program(mesh: str, degree: int, *flags: str, solver: str = "pmg", threads: int = 1, ranks: int = 1) -> Job:
    mesh = sized(mesh)
    launcher = ["mpirun", "--oversubscribe", "-n", str(ranks)] if ranks > 1 else []
    return Job(" ".join([solver, *flags]), mesh, degree, threads, ranks,
               (*launcher, "build/dealvem", "solve", "--mesh", stored(mesh), "--degree", degree, "--solver", solver, "--threads", threads,
                "--tolerance", 1e-8, "--max-iterations", 10000, "--json", *flags))


def driver(name: str, degree: int, n_cells: int, *options: str, mesh: str = "voronoi") -> Job:
    mesh = sized(f"{mesh}:{n_cells}")
    return Job(name, mesh, degree, 1, 1, ("build/benchmark", name, degree, mesh.split(":")[1], stored(mesh), *options))


def cells_for(n_dofs: float, degree: int) -> int:
    """A Voronoi cell has two vertices and three edges to itself."""
    return round(n_dofs / (2 + 3 * (degree - 1) + degree * (degree - 1) / 2))


def table(title: str, header: list[str], rows: list[list[object]]) -> str:
    def line(cells: list[object]) -> str:
        return "| " + " | ".join(f"{cell:.3g}" if isinstance(cell, float) else str(cell) for cell in cells) + " |"

    return "\n".join([f"### {title}", "", line(list(header)), "|" + "---|" * len(header), *map(line, rows), ""])


def table_of_runs(title: str, chosen: list[Run]) -> str:
    return table(title, ["Method", "Mesh", "p", "DoFs", "Ranks x threads", "Iterations", "Assembly (s)", "Set-up (s)",
                         "Solve (s)", "Spread", "Peak (MB)"],
                 [[run.method, run.mesh, run.degree, run.n_dofs, f"{run.ranks} x {run.threads}", run.iterations,
                   run.assembly, run.setup, run.solve, f"{run.spread:.0%}", round(run.peak_memory_mb)] for run in chosen])
