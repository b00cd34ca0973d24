"""Keeps the host of a virtual machine out of the times.

Some virtual machines hand free memory back to their host within seconds. The next touch of it takes forty times as long as usual, which
drowns all else. So before each run we touch what is free, and mark it as disposable. The kernel takes it from us as soon as any program
needs it, like a page of its file cache. A run still pays for clearing its pages, as on any machine.
"""

import mmap
import os
import pathlib

CHUNK = 2**26
# The driver that hands memory back, and the bit of its feature "free page reporting".
BALLOONS = pathlib.Path("/sys/bus/virtio/drivers/virtio_balloon")
REPORTING = 5

chunks: list[mmap.mmap] = []


def warm_free_memory() -> None:
    if not any(features.read_text()[REPORTING] == "1" for features in BALLOONS.glob("virtio*/features")):
        return
    for _ in range(os.sysconf("SC_AVPHYS_PAGES") * mmap.PAGESIZE // CHUNK + 2):
        chunk = mmap.mmap(-1, CHUNK, flags=mmap.MAP_PRIVATE)
        chunk.madvise(mmap.MADV_HUGEPAGE)
        chunk.madvise(mmap.MADV_DONTFORK)
        chunk[::mmap.PAGESIZE] = bytes(CHUNK // mmap.PAGESIZE)
        chunk.madvise(mmap.MADV_FREE)
        chunks.append(chunk)
