"""Checks that each @code sample of the public headers is code that a test compiles and runs."""

import pathlib
import re
import sys

ROOT = pathlib.Path(__file__).resolve().parent.parent


def bare(code: str) -> str:
    return re.sub(r"^ *\*|\s", "", code, flags=re.M)


def main() -> None:
    tested = "".join(bare(path.read_text("utf-8")) for path in ROOT.glob("tests/*/*.cc"))
    for header in sorted(ROOT.glob("include/**/*.h")):
        for sample in re.findall(r"@code\n(.*?)@endcode", header.read_text("utf-8"), re.S):
            if bare(sample) not in tested:
                sys.exit(f"{header.relative_to(ROOT)}: no test has this sample:\n{sample}")


if __name__ == "__main__":
    main()
