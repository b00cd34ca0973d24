"""Meshes of n x n x n cells, as the lines of files in other programs' formats."""

import itertools
import math
from collections.abc import Iterator


def image_lines(n: int) -> Iterator[str]:
    extent = f"0 {n} 0 {n} 0 {n}"
    yield f'<VTKFile type="ImageData"><ImageData WholeExtent="{extent}" Origin="0 0 0" Spacing="1 1 1"><Piece Extent="{extent}">'
    yield '<CellData><DataArray type="Int32" Name="material" format="ascii">'
    yield from (str(1 + cell % 3) for cell in range(n**3))
    yield "</DataArray></CellData></Piece></ImageData></VTKFile>"


def abaqus_lines(n: int) -> Iterator[str]:
    row, layer = n + 1, (n + 1)**2
    yield "*NODE"
    yield from (f"{1 + v}, {v % row}, {v % layer // row}, {v // layer}" for v in range(row * layer))
    yield "*ELEMENT, TYPE=C3D8"
    for k, j, i in itertools.product(range(n), repeat=3):
        first = 1 + i + row * j + layer * k
        yield ", ".join(str(first + step) for step in [0, *(level + corner for level in (0, layer) for corner in (0, 1, row + 1, row))])


def bent_lines(n: int, simplices: bool) -> Iterator[str]:
    """Quadratic solids whose edges are all bent. Their chords are those of boxes of different sizes, or of six tetrahedra in each."""
    def place(half_steps: tuple[int, ...]) -> list[float]:
        x, y, z = ((((s // 2) / n) ** 1.1 + (((s + 1) // 2) / n) ** 1.1) / 2 for s in half_steps)
        bulge = any(s % 2 for s in half_steps) * 0.05 / n**2
        return [x + bulge * math.cos(y), y + bulge * math.cos(z), z + bulge * math.cos(x)]

    labels = {steps: 1 + k for k, steps in enumerate(itertools.product(range(2 * n + 1), repeat=3))}
    yield "*NODE"
    yield from (", ".join(map(str, [label, *place(steps)])) for steps, label in labels.items())
    yield f"*ELEMENT, TYPE=C3D{10 if simplices else 20}"
    box = [(0, 0, 0), (1, 0, 0), (1, 1, 0), (0, 1, 0), (0, 0, 1), (1, 0, 1), (1, 1, 1), (0, 1, 1)]
    solids = ["0126", "0236", "0376", "0746", "0456", "0516"] if simplices else ["01234567"]
    pairs = "00 11 22 33 " + ("01 12 20 03 13 23" if simplices else "44 55 66 77 01 12 23 30 45 56 67 74 04 15 26 37")
    for label, (cell, solid) in enumerate(itertools.product(itertools.product(range(n), repeat=3), solids), 1):
        corners = [box[int(corner)] for corner in solid]
        nodes = [labels[tuple(2 * cell[d] + sum(corners[int(end)][d] for end in pair) for d in range(3))] for pair in pairs.split()]
        yield ", ".join(map(str, [label, *nodes]))


def corner_point_lines(n: int) -> Iterator[str]:
    """Flat layers, with a fault after every ten columns."""
    yield from ("SPECGRID", f"{n} {n} {n} 1 F /", "COORD")
    yield from (f"{i} {j} 0 {i} {j} 1" for j in range(n + 1) for i in range(n + 1))
    yield from ("/", "ZCORN")
    for k, side in itertools.product(range(n), (0, 1)):
        yield from itertools.repeat(" ".join(f"2*{k + side + 0.375 * (i // 10 % 2)}" for i in range(n)), 2 * n)
    yield "/"
