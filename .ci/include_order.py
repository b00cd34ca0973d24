#!/usr/bin/env python3
"""Checks that each folder is small, and includes only those above it in the table of doc/architecture.md."""

import functools
import pathlib
import re
import sys

ROOT = pathlib.Path(__file__).resolve().parent.parent
SOURCE = ROOT / "source"
PUBLIC = ROOT / "include/dealvem"
ORDER: list[str] = re.findall(r"^\| `([a-z_/]+)/` \|", (ROOT / "doc/architecture.md").read_text("utf-8"), re.M)
MAX_FILES = 30


def includes_of(path: pathlib.Path) -> list[pathlib.Path]:
    lines = re.findall(r'^#\s*include (?:<dealvem/(.*)>|"(.*)")', path.read_text("utf-8"), re.M)
    return [PUBLIC / public if public else SOURCE / private for public, private in lines]


@functools.cache
def folder_of(path: pathlib.Path) -> str:
    """A public header in X/ belongs where the .cc file of its name is, if that is in a folder below source/X/.

    Otherwise it belongs to the first of X's folders that may include all that it does.
    """
    if path.is_relative_to(SOURCE):
        return path.parent.relative_to(SOURCE).as_posix()
    top = path.relative_to(PUBLIC).parts[0]
    for code in (SOURCE / top).glob(f"*/**/{path.stem}.cc"):
        return folder_of(code)
    needed = max((ORDER.index(folder_of(other)) for other in includes_of(path)), default=0)
    return next((folder for folder in ORDER[needed:] if folder.split("/")[0] == top), top)


def find_faults(path: pathlib.Path) -> list[str]:
    if path.is_dir():
        return [f"more than {MAX_FILES} files"] if sum(entry.is_file() for entry in path.iterdir()) > MAX_FILES else []
    if path.suffix not in (".h", ".cc") or folder_of(path) == "cmake":
        return []
    folder = folder_of(path)
    if folder not in ORDER:
        return [f"the table has no folder {folder}/"]
    return [
        f"{folder}/ may not include {other.relative_to(ROOT)}"
        for other in includes_of(path)
        if folder_of(other) not in ORDER[: ORDER.index(folder) + 1] or (path.is_relative_to(PUBLIC) and other.is_relative_to(SOURCE))
    ]


def main() -> int:
    paths = sorted([*SOURCE.rglob("*"), *PUBLIC.rglob("*")])
    faults = [f"{path.relative_to(ROOT)}: {fault}" for path in paths for fault in find_faults(path)]
    for fault in faults:
        print(fault, file=sys.stderr)
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
