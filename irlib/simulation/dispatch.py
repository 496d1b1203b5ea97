"""Send tasks to any executor, a few at a time, and take their results in order."""

import uuid
from collections import deque
from collections.abc import Callable, Generator, Iterable
from concurrent.futures import Executor, Future, wait
from typing import TypeVar

import numpy as np
import scipy

from irlib._version import __version__
from irlib.cancellation import INTERVAL, checkpoint
from irlib.errors import InputError

T = TypeVar("T")

AHEAD = 64
"""The tasks that are out at once, unless the workers need more to keep busy."""


def in_order(
    tasks: Iterable[Callable[[], T]], executor: Executor | None
) -> Generator[T, None, None]:
    """The result of each task. Closing the generator cancels those that have not started."""
    if executor is None:
        yield from (task() for task in tasks)
        return
    ahead, versions = max(AHEAD, 4 * _worker_count(executor)), _versions()
    pending: deque[Future[T]] = deque()
    try:
        for task in tasks:
            pending.append(executor.submit(_work, task, versions, uuid.uuid4().hex))
            if len(pending) == ahead:
                yield _take(pending)
        while pending:
            yield _take(pending)
    finally:
        while pending:  # emptied, since a traceback that is kept would hold their results
            pending.pop().cancel()


def _take(pending: deque[Future[T]]) -> T:
    while not pending[0].done():
        wait([pending[0]], INTERVAL)
        checkpoint()
    return pending.popleft().result()


def _work(task: Callable[[], T], versions: str, ticket: str) -> T:
    """Dask takes equal calls for one task, and cancels them as one. The ticket keeps them apart."""
    if versions != _versions():
        raise InputError(
            f"A worker has {_versions()}, but this process has {versions}. The digits could "
            "differ, so install the same versions on every worker."
        )
    return task()


def _versions() -> str:
    return f"irlib {__version__}, NumPy {np.__version__} and SciPy {scipy.__version__}"


def _worker_count(executor: Executor) -> int:
    """Executors have no public way to tell. Where this finds none, only the speed can suffer."""
    if threads := getattr(getattr(executor, "_client", None), "nthreads", None):  # Dask
        return sum(threads().values())
    return getattr(executor, "_max_workers", None) or 0
