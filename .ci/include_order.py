#!/usr/bin/env python3
"""Checks that each folder includes only those above it in the table of doc/architecture.md."""

import pathlib
import re
import sys

ROOT = pathlib.Path(__file__).resolve().parent.parent

# Released headers keep their paths, also where their code has a folder of another name.
HOMES = {
    "base/vector_view.h": "parallel",
    "grid/grid_in.h": "grid/formats",
    "grid/grid_out.h": "grid/formats",
    "grid/grid_adaptor.h": "grid/generators",
    "grid/grid_generator.h": "grid/generators",
    "multigrid/precondition_published_mg.h": "multigrid/published",
}


def folder_of(name: str, is_public: bool) -> str:
    if is_public:
        return HOMES.get(name, name.split("/")[0])
    return name.rpartition("/")[0]


def is_among(folder: str, is_public: bool, allowed: list[str]) -> bool:
    """A public header also serves the folders below its own."""
    return any(other == folder or (is_public and other.startswith(f"{folder}/")) for other in allowed)


def find_faults(order: list[str], base: pathlib.Path, is_public: bool) -> list[str]:
    faults = []
    for path in sorted([*base.rglob("*.h"), *base.rglob("*.cc")]):
        folder = folder_of(path.relative_to(base).as_posix(), is_public)
        place = path.relative_to(ROOT)
        if folder == "cmake":
            continue
        if folder not in order:
            faults.append(f"{place}: the table has no folder {folder}/")
            continue
        for public, private in re.findall(r'^#\s*include (?:<dealvem/(.*)>|"(.*)")', path.read_text("utf-8"), re.M):
            if is_public and private:
                faults.append(f"{place}: a public header includes the private {private}")
            elif not is_among(folder_of(public or private, bool(public)), bool(public), order[: order.index(folder) + 1]):
                faults.append(f"{place}: {folder}/ may not include {public or private}")
    return faults


def main() -> int:
    order = re.findall(r"^\| `([a-z_/]+)/` \|", (ROOT / "doc/architecture.md").read_text("utf-8"), re.M)
    faults = find_faults(order, ROOT / "source", False) + find_faults(order, ROOT / "include/dealvem", True)
    for fault in faults:
        print(fault, file=sys.stderr)
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
