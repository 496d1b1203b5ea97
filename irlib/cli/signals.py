"""Ctrl-C and SIGTERM both unwind a command, so that it tidies up as it stops."""

import math
import signal
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

_GRACE = 2.0
"""The seconds that a command has for tidying up, before another signal can interrupt that."""


class Terminated(KeyboardInterrupt):
    """SIGTERM has arrived."""


@contextmanager
def interruptible() -> Iterator[None]:
    """After a signal the handlers stay, so that a second cannot disturb Python's own exit."""
    last = -math.inf

    def stop(number: int, frame: object) -> None:
        nonlocal last
        if time.monotonic() - last > _GRACE:
            last = time.monotonic()
            raise KeyboardInterrupt if number == signal.SIGINT else Terminated

    earlier = {
        number: signal.signal(number, stop)
        for number in (signal.SIGINT, signal.SIGTERM)
        if threading.current_thread() is threading.main_thread()
        and signal.getsignal(number) not in (signal.SIG_IGN, None)
    }
    try:
        yield
    finally:
        if last == -math.inf:
            for number, handler in earlier.items():
                signal.signal(number, handler)
