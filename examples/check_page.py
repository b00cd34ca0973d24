"""Runs a step and checks its page: check_page.py FOLDER NAME COMMAND...

Each block "```text NAME" of FOLDER/README.md must be a run of lines that the command prints. A whole
number must be equal, and any other may differ by one in its last digit. Each block "```cpp" must be
code of the folder, apart from comments and what "..." leaves out. gnuplot must draw the step's scripts.
"""

import decimal
import pathlib
import re
import shutil
import subprocess
import sys

NUMBER = re.compile(r"(\d+\.?\d*(?:e[-+]\d+)?)")


def numbers_agree(shown: str, printed: str) -> bool:
    if shown.isdigit() and printed.isdigit():
        return shown == printed
    last_digit = min(int(decimal.Decimal(text).as_tuple().exponent) for text in (shown, printed))
    return abs(float(shown) - float(printed)) <= 1.01 * 10.0**last_digit


def lines_agree(shown: str, printed: str) -> bool:
    a, b = (NUMBER.split(" ".join(line.split())) for line in (shown, printed))
    return a[::2] == b[::2] and all(map(numbers_agree, a[1::2], b[1::2]))


def is_printed(table: str, output: str) -> bool:
    shown, printed = table.splitlines(), output.splitlines()
    return any(all(map(lines_agree, shown, printed[first:])) for first in range(len(printed) - len(shown) + 1))


def bare(code: str) -> str:
    return re.sub(r"//.*|\s", "", code)


def blocks(page: str, label: str) -> list[str]:
    return re.findall(rf"^```{re.escape(label)}\n(.*?)^```", page, re.M | re.S)


def main(folder: pathlib.Path, name: str, command: list[str]) -> None:
    output = subprocess.run(command, check=True, stdout=subprocess.PIPE, encoding="utf-8").stdout
    print(output)
    page = (folder / "README.md").read_text("utf-8")
    tables = blocks(page, f"text {name}")
    if not tables:
        sys.exit(f"The page shows no output of {name}.")
    for table in tables:
        if not is_printed(table, output):
            sys.exit(f"The page has these lines, which {name} does not print:\n{table}")

    code = "".join(bare(path.read_text("utf-8")) for path in folder.glob("*.cc"))
    for excerpt in blocks(page, "cpp"):
        if not all(bare(part) in code for part in excerpt.split("...")):
            sys.exit(f"The page has this code, which the program has not:\n{excerpt}")

    if shutil.which("gnuplot"):
        for script in [*folder.glob("*.gnuplot"), *pathlib.Path().glob("*.gnuplot")]:
            subprocess.run(["gnuplot", script], check=True)


if __name__ == "__main__":
    main(pathlib.Path(sys.argv[1]), sys.argv[2], sys.argv[3:])
