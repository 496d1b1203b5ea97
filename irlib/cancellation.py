"""Checkpoints inside a long computation, at which its caller can cancel it."""

import math
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

INTERVAL = 0.1
"""The fewest seconds between two calls of the listener."""

_listener: ContextVar[Callable[[], None]] = ContextVar("listener", default=lambda: None)


def checkpoint() -> None:
    """Mark a point at which the work may be stopped."""
    _listener.get()()


@contextmanager
def listening(listener: Callable[[], object]) -> Iterator[None]:
    """Pass the checkpoints of this thread on to a listener, which may raise to stop the work."""
    last = time.monotonic()

    def throttled() -> None:
        nonlocal last
        if time.monotonic() - last >= INTERVAL:
            listener()
            last = time.monotonic()

    token = _listener.set(throttled)
    try:
        yield
    finally:
        _listener.reset(token)


def pieces(count: int, size: int) -> Iterator[slice]:
    """Slices of at most `size` that cover `count` items evenly, with a checkpoint before each."""
    number = math.ceil(count / size)
    for i in range(number):
        checkpoint()
        yield slice(i * count // number, (i + 1) * count // number)
