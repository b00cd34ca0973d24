"""What the tests of the dealvem program share."""

import csv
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

    def assertWarning(self, report, pattern):
        self.assertRegex("\n".join(report["warnings"]), pattern)


def write(name, contents):
    pathlib.Path(name).write_bytes(contents.encode() if isinstance(contents, str) else contents)
    return name


def write_off(name, vertices, cells, number_format="%r"):
    lines = ["OFF", f"{len(vertices)} {len(cells)} 0"]
    lines += [f"{number_format % x} {number_format % y} 0" for x, y in vertices]
    lines += [" ".join(map(str, [len(cell), *cell])) for cell in cells]
    return write(name, "\n".join(lines) + "\n")
