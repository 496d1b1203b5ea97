"""Start the dashboard from any folder."""

import os
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path


def app_script() -> Path:
    """The copy that a wheel carries, or else the checkout's own."""
    package = Path(__file__).resolve().parents[1]
    installed = package / "_app" / "app.py"
    return installed if installed.exists() else package.parent / "app.py"


def launch(flags: Sequence[str]) -> int:
    command = [sys.executable, "-m", "streamlit", "run", str(app_script()), *flags]
    if os.name == "posix":  # become the server, so that stopping this process stops it
        os.execv(sys.executable, command)
    return subprocess.call(command)
