"""Threads that read the next batch and write the last one while the run projects this one.

Their work must call GDAL and NumPy only. It must catch GDAL's messages and set GDAL's options
itself, since each thread has its own. It must build no CRS in QGIS, which would go blank when the
thread ends.
"""

from __future__ import annotations

import os
from collections import deque
from collections.abc import Callable, Generator, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path
from typing import TypeVar

Item = TypeVar("Item")

_MOST_PENDING = 2  # batches, so that memory stays flat when the disk is the slower side


def read_ahead(items: Generator[Item, None, None]) -> Generator[Item, None, None]:
    """The same items, none of which may be None, each made while the one before is in use.

    An error comes in its item's turn. Close this if you stop early, which closes ``items``.
    """
    with ThreadPoolExecutor(max_workers=1, thread_name_prefix="tekdilim-reader") as thread:
        try:
            coming = thread.submit(next, items, None)
            while (item := coming.result()) is not None:
                coming = thread.submit(next, items, None)
                yield item
        finally:
            thread.submit(items.close).result()


@contextmanager
def alongside(check: Callable[[], None]) -> Iterator[None]:
    """Run a check while the block runs. Its error comes at the end of the block."""
    with ThreadPoolExecutor(max_workers=1, thread_name_prefix="tekdilim-check") as thread:
        outcome = thread.submit(check)
        yield
        outcome.result()


class WriterThread:
    """Does jobs in their order. A job's error is raised by a later ``submit`` or by ``wait``.

    End with ``stop``.
    """

    def __init__(self) -> None:
        self._executor = ThreadPoolExecutor(max_workers=1, thread_name_prefix="tekdilim-writer")
        self._pending: deque[Future[None]] = deque()

    def submit(self, job: Callable[[], None]) -> None:
        """Queue a job, after waiting until there is room for it."""
        while len(self._pending) >= _MOST_PENDING:
            self._pending.popleft().result()
        self._pending.append(self._executor.submit(job))

    @property
    def is_idle(self) -> bool:
        return all(job.done() for job in self._pending)

    def wait(self) -> None:
        """Return once all jobs are done."""
        while self._pending:
            self._pending.popleft().result()

    def stop(self) -> None:
        """Drop the jobs that have not begun, and wait for the thread to end."""
        self._executor.shutdown(cancel_futures=True)
        self._pending.clear()


class DiskFlusher:
    """Puts a growing file on the disk as it goes, so that little is left to wait for at its end.

    A failure is an ``OSError``. End with ``close``.
    """

    def __init__(self, path: Path) -> None:
        self._file = path.open("r+b", buffering=0)
        self._thread = WriterThread()

    def start_flush(self) -> None:
        """Begin to flush what has been written, unless the disk is still busy with the last."""
        if self._thread.is_idle:
            self._thread.submit(self._flush)

    def finish(self) -> None:
        """Return once the whole file is on the disk."""
        self._thread.wait()
        self._flush()

    def close(self) -> None:
        self._thread.stop()
        self._file.close()

    def _flush(self) -> None:
        os.fsync(self._file.fileno())
