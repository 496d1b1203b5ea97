"""Start the dashboard from any folder."""

import runpy
import sys
from collections.abc import Sequence
from pathlib import Path


def app_script() -> Path:
    """The copy that a wheel carries, or else the checkout's own."""
    package = Path(__file__).resolve().parents[1]
    installed = package / "_app" / "app.py"
    return installed if installed.exists() else package.parent / "app.py"


def launch(flags: Sequence[str]) -> int:
    """Serve from this process, which has already paid for importing irlib."""
    sys.argv = ["streamlit", "run", str(app_script()), *flags]
    runpy.run_module("streamlit", run_name="__main__")
    return 0
