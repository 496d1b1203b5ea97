"""Visitors' runs take turns. Python runs one thread at a time, and switching costs it dearly."""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

LONGEST = 0.4
"""Seconds after which a run no longer holds up the next."""

_queue = threading.Lock()
_latest = threading.Event(), 0.0
"""Whether the run that began last has finished, and when its turn ends in any case."""


@contextmanager
def taken() -> Iterator[None]:
    """Wait for those who came earlier, then make those who come later wait."""
    global _latest
    finished = threading.Event()
    with _queue:
        before, end = _latest
        before.wait(end - time.monotonic())
        _latest = finished, time.monotonic() + LONGEST
    try:
        yield
    finally:
        finished.set()


def give_way() -> None:
    """For long work: go on only after everyone who is waiting now."""
    with taken():
        pass
