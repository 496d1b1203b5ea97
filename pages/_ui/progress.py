"""Say so when a page takes long, and let the visitor's next move stop it."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from irlib.cancellation import listening
from pages._ui import turns

PATIENCE = 1.0
"""Seconds for which a page may work without a word."""


@contextmanager
def shown(container: Any) -> Iterator[None]:
    """Count the seconds at the library's checkpoints. Streamlit stops a run only when it draws."""
    start, place = time.monotonic(), None

    def count() -> None:
        nonlocal place
        if (seconds := time.monotonic() - start) >= PATIENCE:
            place = place or container.empty()
            place.info(
                f"Working, for {seconds:.0f} s so far. Any other setting or page interrupts this.",
                icon=":material/hourglass_top:",
            )
            turns.give_way()

    try:
        with listening(count):
            yield
    finally:
        if place:
            place.empty()
