"""Meshes of n x n x n cells, as the lines of files in other programs' formats."""

import itertools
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


def corner_point_lines(n: int) -> Iterator[str]:
    """Flat layers, with a fault after every ten columns."""
    yield from ("SPECGRID", f"{n} {n} {n} 1 F /", "COORD")
    yield from (f"{i} {j} 0 {i} {j} 1" for j in range(n + 1) for i in range(n + 1))
    yield from ("/", "ZCORN")
    for k, side in itertools.product(range(n), (0, 1)):
        yield from itertools.repeat(" ".join(f"2*{k + side + 0.375 * (i // 10 % 2)}" for i in range(n)), 2 * n)
    yield "/"
