"""Keep the workers busy without holding every block in memory."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from typing import TypeVar

T = TypeVar("T")


def started_ahead(futures: Iterable[T], workers: Callable[[], int]) -> Iterator[T]:
    """Draw from a lazy stream of futures, and so start them, two for each worker ahead of the one handed out."""
    started: deque[T] = deque()
    for future in futures:
        started.append(future)
        if len(started) > 2 * workers():
            yield started.popleft()
    while started:
        yield started.popleft()
