"""Start the dashboard from any folder."""

import ctypes
import gc
import importlib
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


def only_streamlit_flags(words: Sequence[str]) -> bool:
    """Whether there is no command: just flags such as `--server.port 8000`, or nothing at all."""
    rest = iter(words)
    for place, word in enumerate(rest):
        flag, equals, _ = word.partition("=")
        if not (flag.startswith("--") and "." in flag):
            return word == "--" or (place > 0 and word in ("app", "--help"))
        if not equals:
            next(rest, None)  # its value
    return True


def launch(flags: Sequence[str]) -> int:
    """Serve from this process, which has already paid for importing irlib."""
    _share_one_heap()
    _load_streamlit()
    sys.argv = ["streamlit", "run", str(app_script()), *flags]
    runpy.run_module("streamlit", run_name="__main__")
    return 0


def _load_streamlit() -> None:
    """Modules are never garbage, so the collector is spared from going through them, for good."""
    gc.disable()
    importlib.import_module("streamlit.web.cli")
    gc.freeze()
    gc.enable()


def _share_one_heap() -> None:
    """Each run of a page is a new thread, and glibc's many heaps would each grow to its peak."""
    if platform.libc_ver()[0] == "glibc":
        ctypes.CDLL(None).mallopt(_M_ARENA_MAX, 1)
