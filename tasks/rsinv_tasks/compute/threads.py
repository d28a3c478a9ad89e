"""Blocks on this machine's cores. Threads cost nothing to start, and numpy and Arrow work outside the GIL."""

import os
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

from rsinv_tasks.compute.window import started_ahead

B = TypeVar("B")
R = TypeVar("R")


def in_threads(function: Callable[[B], R], blocks: Iterable[B], workers: int | None) -> Iterator[R]:
    """The results in order. By default there is a thread for each core that this process may use."""
    count = workers or (len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1)
    pool = ThreadPoolExecutor(count, "rsinv-block")
    try:
        for future in started_ahead((pool.submit(function, block) for block in blocks), lambda: count):
            yield future.result()
    finally:
        pool.shutdown(cancel_futures=True)
