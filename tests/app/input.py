"""Whatever the user gave is used, or named in a warning."""

import gzip
import json
import os
import pathlib
import signal
import subprocess
import time
import unittest
from concurrent.futures import ThreadPoolExecutor

from harness import CASES, Case, run, write

NAMED = ["solve", "--mesh", CASES / "named_groups.msh"]


class Groups(Case):
    def test_an_edge_in_two_groups(self):
        problem = ["solve", "--mesh", CASES / "two_groups.msh", "--rhs", 2, "--exact", "x*(1-x)"]
        report = self.report(*problem, "--dirichlet", "2: 0", "--neumann", 0)
        self.assertLess(report["error_l2"], 1e-10)
        self.assertEqual(report["warnings"], [])
        report = self.report(*problem, "--dirichlet", "2: 0", "--neumann", "1: 7; 0")
        self.assertLess(report["error_l2"], 1e-10)
        self.assertWarning(report, "groups 2 and 1 share edges")
        report = self.report("mesh", CASES / "two_groups.msh")
        self.assertEqual((report["boundary_ids"], report["warnings"]), ([0, 1, 2], []))

    def test_a_cell_in_two_groups(self):
        path = CASES / "reversed_second_group.msh"
        self.assertWarning(self.report("mesh", path), r"5 \('rock'\) and 6 \('b'\) share 42 cells")
        for name in ["5", "6", "b"]:
            report = self.report("solve", "--mesh", path, "--diffusion", f"material_id=={name} ? 10 : 1", "--rhs", -20, "--exact", "x^2")
            self.assertLess(report["error_l2"], 1e-9)

    def test_inner_lines(self):
        self.report("mesh", CASES / "inner_line.msh", "--output", "a.vtu")
        for mesh, ranks in [(CASES / "inner_line.msh", 1), ("a.vtu", 3)]:
            problem = ["solve", "--mesh", mesh, "--rhs", 0, "--exact", "min(1,2-2*x)"]
            report = self.report(*problem, "--dirichlet", "1: 1; 2: 0", "--neumann", 0, "--adapt", "h", ranks=ranks)
            self.assertLess(max(report["error_l2"], report["estimate"]), 1e-9)
            # The kink is a line source of 2, and the same id gives the left side a flux of 0.
            for flux in [["--neumann", "1: x>0.1?2:0; 0"], ["--neumann", 0, "--robin", "1: x>0.1?5:3", "--robin-coefficient", 3]]:
                report = self.report(*problem, "--dirichlet", "2: 0", *flux, "--adapt", "h", ranks=ranks)
                self.assertLess(max(report["error_l2"], report["estimate"]), 1e-9)

    def test_a_default_leaves_inner_lines_free(self):
        report = self.report("solve", "--mesh", CASES / "inner_line.msh", "--dirichlet", "x*(1-x)*y*(1-y)*(x==0.5)+x", "--rhs", 0, "--exact", "x")
        self.assertLess(report["error_l2"], 1e-10)
        self.assertWarning(report, "No condition names the ids 1")

    def test_names(self):
        self.report("mesh", CASES / "named_groups.msh", "--output", "a.vtu")
        for mesh, ranks in [(CASES / "named_groups.msh", 1), ("a.vtu", 3)]:
            report = self.report("mesh", mesh, ranks=ranks)
            self.assertEqual((report["boundary_names"], report["material_names"]), ({"inlet": 11, "outlet": 12, "wall": 13}, {"rock": 5}))
            report = self.report("solve", "--mesh", mesh, "--dirichlet", "inlet: 1; outlet: 0", "--neumann", 0, "--rhs", 0, "--exact", "1-x", ranks=ranks)
            self.assertLess(report["error_l2"], 1e-9)
        for flags in [["--periodic", "inlet, outlet, x", "--dirichlet", "wall: y"],
                      ["--robin", "'wall': y<0.5?-1:3", "--robin-coefficient", "wall: 2", "--neumann", "inlet, outlet: 0"],
                      ["--boundary-ids", "y<1e-9 ? inlet : wall", "--dirichlet", "inlet: 0; wall: y"]]:
            self.assertLess(self.report(*NAMED, *flags, "--rhs", 0, "--exact", "y")["error_l2"], 1e-9)
        self.assertIn("'inlet', 'outlet', 'wall'", self.refusal(*NAMED, "--dirichlet", "Inlet: 1"))
        self.assertWarning(self.report("mesh", "a.vtu", "--output", "a.off"), "cannot hold the mesh's ids")

    def test_names_stay_text(self):
        name = "a<b> & \u00e9 #1"
        text = (CASES / "named_groups.msh").read_text().replace("inlet", name)
        self.report("mesh", write("a.msh", text.encode("utf-16")), "--output", "a.vtu")
        self.assertEqual(self.report("mesh", "a.vtu")["boundary_names"][name], 11)
        self.report("solve", "--mesh", "a.vtu", "--dirichlet", f"{name}: 1")

        from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader
        reader = vtkXMLUnstructuredGridReader()
        reader.SetFileName("a.vtu")
        reader.Update()
        self.assertGreaterEqual(reader.GetOutput().GetNumberOfCells(), self.report("mesh", "a.vtu")["n_cells"])
        self.assertEqual(reader.GetOutput().GetFieldData().GetArray(name).GetValue(0), 11)

    def test_text_that_cannot_be_kept_is_refused(self):
        for encoding in ["utf-16-le", "utf-16-be"]:
            text = (CASES / "named_groups.msh").read_text().encode(encoding)
            self.assertIn("a.msh: the file is not text, or is UTF-16 without", self.refusal("mesh", write("a.msh", text)))
            self.assertIn("a.prm: the file is not text", self.refusal("solve", write("a.prm", "set mesh = squares:4".encode(encoding))))
        self.assertIn("must be UTF-8", self.refusal("solve", "--mesh", "squares:4", "--output", os.fsdecode(b"q\xfc.pvtu")))

    def test_material_id_in_every_expression(self):
        # The materials 3 and 4 meet at x = 1, where the flux k u' = 1 is continuous.
        u = "material_id==3 ? x : 1+(x-1)/10"
        for k in ["material_id==3 ? 1 : 10", "material_id==3 ? 1 : 10; 0; material_id"]:
            for ranks in [1, 2]:
                report = self.report("solve", "--mesh", CASES / "hash_in_name.vtk", "--diffusion", k, "--reaction", "material_id",
                                     "--rhs", f"material_id*({u})", "--exact", u, "--exact-gradient", "material_id==3 ? 1 : 0.1; 0",
                                     "--boundary-ids", "material_id==4 && x==2", "--neumann", "1: material_id/4", "--adapt", "h", ranks=ranks)
                self.assertLess(max(report["error_l2"], report["error_h1"], report["estimate"]), 1e-8)
        for name in ["5", "rock", '"rock"']:
            report = self.report(*NAMED, "--diffusion", f"material_id=={name} ? 10 : 1", "--rhs", -20, "--exact", "x^2")
            self.assertLess(report["error_l2"], 1e-9)
        self.assertWarning(self.report(*NAMED, "--diffusion", "material_id==6 ? 10 : 1"), "material 6, which no cell has")


class Settings(Case):
    def norm(self, rhs, *flags, **options):
        return self.report("solve", "--mesh", "squares:16", "--rhs", rhs, "--exact", 0, *flags, **options)["error_l2"]

    def test_spellings(self):
        for spelling, plain in [("x>0.25&&x<0.75", "(x>0.25)*(x<0.75)"), ("x<0.25||y<0.5", "max(x<0.25,y<0.5)"), ("e", "exp(1)"),
                                ("PI*Pi", "pi^2"), ("-x**2", "0-x*x"), ("2^-1*1e-1", "0.05"), ("sin (x)", "sin(x)"),
                                ("if(x<0.5,1,2)", "x<0.5?1:2"), ("(x<0.5)==(y<0.5)", "(x-0.5)*(y-0.5)>0")]:
            self.assertAlmostEqual(self.norm(spelling), self.norm(plain), 12, spelling)
        for spelling, hint in [("0.25<x<0.75", "0.25<x && x<0.75"), ("2*(0<=sin(x)+1<y?1:0)", "0<=sin(x)+1 && sin(x)+1<y"),
                               ("2x", "2*x"), ("2(x+1)", "2*("), ("sin x", "sin(x)"), ("x>0 and y>0", "&&"), ("Sin(x)", "lower case"),
                               ("z", "plane"), ("t", "'t' is not known"), ("\u03c0", "pi"), ("x=1", "=="), ("x+", "does not parse")]:
            self.assertIn(hint, self.refusal("solve", "--mesh", "squares:4", "--rhs", spelling))

    def test_random_numbers_do_not_depend_on_threads_or_ranks(self):
        def norm(rhs, threads, ranks=1):
            return self.norm(rhs, "--mesh", "voronoi:3000", "--threads", threads, ranks=ranks)

        expected = norm("rand_seed(3)", 1)
        for threads, ranks in [(2, 1), (1, 3)]:
            self.assertAlmostEqual(norm("rand_seed(3)", threads, ranks) / expected, 1, 9)
        self.assertAlmostEqual(expected / norm(0.5, 1), 1, delta=0.02)
        self.assertNotEqual(expected, norm("rand_seed(4)", 1))

    def test_repeated_entries(self):
        self.assertWarning(self.report("solve", CASES / "set_twice.prm"), "'dirichlet' is set in line 4 and again in line 5")
        self.assertWarning(self.report("solve", write("a.json", '{"mesh": "squares:4", "rhs": 1, "rhs": 2}')), "'2' is used, and '1' is not")
        self.assertWarning(self.report("solve", "--mesh", "squares:4", "--degree", 1, "--degree", 3), "--degree is given twice")

    def test_unused_entries(self):
        for flags in [["--seed", 3], ["--no-weld"], ["--levels", 2], ["--max-dofs", 50], ["--robin-coefficient", 2],
                      ["--neumann", 1, "--dirichlet", "0: 1"]]:
            self.assertWarning(self.report("solve", "--mesh", "squares:4", *flags), f"{flags[0]} .*is not used")
        self.assertIn("id 7", self.refusal("solve", "--mesh", "voronoi:200", "--robin-coefficient", "7: 1"))
        write("a.prm", run("solve", "--mesh", "squares:4", "--print-parameters").stdout)
        self.assertEqual(self.report("solve", "a.prm")["warnings"], [])

    def test_json(self):
        self.assertAlmostEqual(self.report("solve", CASES / "array.json")["error_l2"], 3**-0.5, 9)
        settings = {"mesh": "squares:4", "boundary_2dids": {"value": "x==0?1:x==1?2:0"}, "periodic": [[1, 2, "x"]],
                    "dirichlet": {"0": "y"}, "rhs": 0, "exact": "y", "output": None}
        self.assertLess(self.report("solve", write("a.json", json.dumps(settings)))["error_l2"], 1e-9)
        for text, phrase in [('{"mesh": "squares:4",\n"rhs": 1,\n}', "line 3: this is not valid JSON"), ("[1]", "one JSON object"),
                             ('{"mesh": "squares:4", "degre": 2}', "no entry 'degre'"), ("", "not valid JSON")]:
            self.assertIn(phrase, self.refusal("solve", write("a.json", text)))


class Process(Case):
    def test_the_input_is_not_overwritten(self):
        self.report("mesh", "squares:4", "--output", "u.vtu")
        self.report("solve", "--mesh", "u.vtu", "--output", "v.pvtu")
        os.symlink("u.vtu", "link.vtu")
        before = {path: path.read_bytes() for path in pathlib.Path().iterdir()}
        for arguments, ranks in [(["solve", "--mesh", "u.vtu", "--output", "./u.vtu"], 1), (["mesh", "u.vtu", "--output", "link.vtu"], 1),
                                 (["solve", "--mesh", "v.pvtu", "--output", "v.vtu"], 2), (["mesh", "v.pvtu", "--output", "v.0.vtu"], 1)]:
            self.assertIn("overwrite the input", self.refusal(*arguments, ranks=ranks))
        self.assertEqual({path: path.read_bytes() for path in pathlib.Path().iterdir()}, before)

    def test_gzipped_pieces_are_read_and_kept(self):
        self.report("solve", "--mesh", "squares:4", "--degree", "1", "--output", "v.pvtu")
        n_cells = self.report("mesh", "v.pvtu")["n_cells"]
        write("v.0.vtu", gzip.compress(pathlib.Path("v.0.vtu").read_bytes()))
        write("v.pvtu.gz", gzip.compress(pathlib.Path("v.pvtu").read_bytes()))
        self.assertEqual(self.report("mesh", "v.pvtu.gz")["n_cells"], n_cells)
        self.assertIn("overwrite the input", self.refusal("mesh", "v.pvtu.gz", "--output", "v.0.vtu"))

    def test_all_members_of_a_gzip_file_are_read(self):
        vertices = b"v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\n"
        members = gzip.compress(vertices + b"f 1 2 3\n") + gzip.compress(b"f 1 3 4\n")
        self.assertEqual(self.report("mesh", write("a.obj.gz", members))["area"], 1)
        for damaged in [members[:-3], members[:-8] + bytes(8)]:
            self.assertIn("damaged or cut off", self.refusal("mesh", write("a.obj.gz", damaged)))
        self.assertIn("limit of", self.refusal("mesh", write("a.obj.gz", gzip.compress(bytes(200 << 20)))))

    def test_an_interrupted_run_leaves_nothing(self):
        def is_writing(process):
            try:
                return any(os.readlink(link).startswith(os.getcwd()) and link.stat().st_size > 0
                           for link in pathlib.Path(f"/proc/{process.pid}/fd").iterdir())
            except FileNotFoundError:
                return False

        for number in [signal.SIGINT, signal.SIGTERM]:
            process = subprocess.Popen([os.environ["DEALVEM"], "mesh", "squares:500000", "--output", "a.svg"], stdout=subprocess.DEVNULL,
                                       preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL))
            while process.poll() is None and not is_writing(process):
                time.sleep(0.002)
            process.send_signal(number)
            self.assertEqual((process.wait(), os.listdir()), (-number, []))

    def test_simultaneous_starts_share_no_folder(self):
        # With a file in the place of the temporary folder, a start that needs one fails for certain.
        write("blocked", "")
        self.report("mesh", "squares:4", TMPDIR=os.path.abspath("blocked"))
        with ThreadPoolExecutor(8) as pool:
            self.assertEqual(set(pool.map(lambda _: run("mesh", "squares:4").returncode, range(40))), {0})
        self.report("mesh", "squares:4", TMPDIR=os.getcwd())
        self.assertEqual(os.listdir(), ["blocked"])


if __name__ == "__main__":
    unittest.main()
