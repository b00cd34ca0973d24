"""Keeps the host of a virtual machine out of the times.

Some virtual machines hand free memory back to their host within seconds. The next touch of it is so slow that it
drowns all else. So we touch what is free, and mark it as disposable. The kernel takes it from us as soon as any program needs it, like a
page of its file cache. A run still pays for clearing its pages, as on any machine. The host can then lend none of this machine's
memory to others, so it is done on request only.
"""

import mmap
import os
import threading
import time

CHUNK = 2**24
# Just above the kernel's own reserve.
LEFT_FREE = 2**28

chunks: list[mmap.mmap] = []
is_warm = threading.Event()


def take_free_memory() -> None:
    while True:
        is_warm.clear()
        for _ in range((os.sysconf("SC_AVPHYS_PAGES") * mmap.PAGESIZE - LEFT_FREE) // CHUNK):
            chunk = mmap.mmap(-1, CHUNK, flags=mmap.MAP_PRIVATE)
            chunk.madvise(mmap.MADV_HUGEPAGE)
            chunk.madvise(mmap.MADV_DONTFORK)
            chunk[::mmap.PAGESIZE] = bytes(CHUNK // mmap.PAGESIZE)
            chunk.madvise(mmap.MADV_FREE)
            chunks.append(chunk)
        is_warm.set()
        time.sleep(0.05)


worker = threading.Thread(target=take_free_memory, daemon=True)


def wait_for_warm_memory() -> None:
    """Returns at once unless the worker has been started. The first call can take minutes."""
    if worker.ident is None:
        return
    time.sleep(0.1)
    if not is_warm.wait(3600):
        raise RuntimeError("The free memory could not be touched.")
