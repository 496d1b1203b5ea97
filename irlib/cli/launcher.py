"""Start the dashboard from any folder."""

import ctypes
import platform
import runpy
import sys
from collections.abc import Sequence
from pathlib import Path

_M_ARENA_MAX = -8


def app_script() -> Path:
    """The copy that a wheel carries, or else the checkout's own."""
    package = Path(__file__).resolve().parents[1]
    installed = package / "_app" / "app.py"
    return installed if installed.exists() else package.parent / "app.py"


def launch(flags: Sequence[str]) -> int:
    """Serve from this process, which has already paid for importing irlib."""
    _share_one_heap()
    sys.argv = ["streamlit", "run", str(app_script()), *flags]
    runpy.run_module("streamlit", run_name="__main__")
    return 0


def _share_one_heap() -> None:
    """Each run of a page is a new thread, and glibc's many heaps would each grow to its peak."""
    if platform.libc_ver()[0] == "glibc":
        ctypes.CDLL(None).mallopt(_M_ARENA_MAX, 1)
