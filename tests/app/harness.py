"""What the tests of the dealvem program share."""

import csv
import itertools
import json
import os
import pathlib
import subprocess
import tempfile
import unittest

DATA = pathlib.Path(__file__).resolve().parent.parent / "data"
CASES = DATA / "cases"


def run(*arguments, ranks=1, **variables):
    launcher = [os.environ["MPIEXEC"], "--oversubscribe", "-n", ranks] if ranks > 1 else []
    command = [str(word) for word in [*launcher, os.environ["DEALVEM"], *arguments]]
    return subprocess.run(command, capture_output=True, text=True, timeout=600,
                          env={**os.environ, **variables})


def table(path):
    with open(path) as file:
        return list(csv.DictReader(file, delimiter="\t"))


class Case(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.addCleanup(os.chdir, os.getcwd())
        os.chdir(folder.name)

    def report(self, *arguments, **options):
        done = run(*arguments, "--json", **options)
        self.assertEqual(done.returncode, 0, done.stderr)
        return json.loads(done.stdout)

    def refusal(self, *arguments, **options):
        done = run(*arguments, **options)
        self.assertEqual((done.returncode, done.stdout), (1, ""), done.stderr)
        return done.stderr

    def assertSolution(self, exact, *arguments, tolerance=1e-8, **options):
        """Compares through the output file, since --exact would also give boundary values. Where `exact` is None, anything goes."""
        report = self.report("solve", *arguments, "--output", "u.vtu", **options)
        self.assertLess(max(abs(u - exact(*x)) for x, u in solution(report["output"]) if exact(*x) is not None), tolerance)
        return report

    def assertWarning(self, report, pattern):
        self.assertRegex("\n".join(report["warnings"]), pattern)


def read_grid(path):
    from vtkmodules.vtkIOXML import vtkXMLGenericDataObjectReader
    reader = vtkXMLGenericDataObjectReader()
    reader.SetFileName(path)
    reader.Update()
    return reader.GetOutput()


def solution(path):
    """Each point of an output file, with the solution there."""
    grid = read_grid(path)
    values = grid.GetPointData().GetArray("solution")
    return [(grid.GetPoint(i), values.GetValue(i)) for i in range(grid.GetNumberOfPoints())]


def write(name, contents):
    pathlib.Path(name).write_bytes(contents.encode() if isinstance(contents, str) else contents)
    return name


def write_off(name, vertices, cells, number_format="%r"):
    lines = ["OFF", f"{len(vertices)} {len(cells)} 0"]
    lines += [f"{number_format % x} {number_format % y} 0" for x, y in vertices]
    lines += [" ".join(map(str, [len(cell), *cell])) for cell in cells]
    return write(name, "\n".join(lines) + "\n")


def write_blocks(name, counts, has_cell=lambda *c: True, side=lambda cell, corner: 0, face_ids=lambda cell, middle: [],
                 material=lambda *c: 0, place=lambda *x: x):
    """A legacy VTK file of unit squares or cubes. Cells share a corner if they are on the same `side` of it.
    Each cell lists each of its faces once for each of its `face_ids`."""
    dim = len(counts)
    points, cells, faces = {}, [], []
    square = [(0, 0), (1, 0), (1, 1), (0, 1)]
    corners = square if dim == 2 else [(*xy, z) for z in (0, 1) for xy in square]
    for cell in filter(lambda c: has_cell(*c), itertools.product(*map(range, counts))):
        def index(offset):
            corner = tuple(i + j for i, j in zip(cell, offset))
            return points.setdefault((corner, side(cell, corner)), len(points))
        cells.append(([index(offset) for offset in corners], material(*cell)))
        for axis, end in itertools.product(range(dim), (0, 1)):
            loop = [index((*rest[:axis], end, *rest[axis:])) for rest in (square if dim == 3 else [(0,), (1,)])]
            middle = tuple(i + (end if d == axis else 0.5) for d, i in enumerate(cell))
            faces += [(loop, id) for id in face_ids(cell, middle)]
    rows = cells + faces
    types = {2: 3, 4: 9, 8: 12}
    lines = ["# vtk DataFile Version 3.0", "blocks", "ASCII", "DATASET UNSTRUCTURED_GRID", f"POINTS {len(points)} double"]
    lines += [" ".join(map(str, [*place(*corner), 0][:3])) for corner, _ in points]
    lines += [f"CELLS {len(rows)} {sum(len(row) + 1 for row, _ in rows)}", *(" ".join(map(str, [len(row), *row])) for row, _ in rows)]
    lines += [f"CELL_TYPES {len(rows)}", *(str(types[len(row)]) for row, _ in rows)]
    lines += [f"CELL_DATA {len(rows)}", "SCALARS material_id int", "LOOKUP_TABLE default", *(str(id) for _, id in rows)]
    return write(name, "\n".join(lines) + "\n")
