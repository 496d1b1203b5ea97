"""Start the real server on 127.0.0.1, and drive it in Chromium. The benchmarks use this too."""

import os
import shutil
import socket
import subprocess
import sys
import time
from contextlib import contextmanager

from pages._ui.navigation import PAGES

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
QUIET = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-gpu",
    "--disable-sync",
    "--disable-quic",
    "--no-first-run",
]
IRLIB = (sys.executable, "-m", "irlib")
_DRAWN = """() => document.querySelector('[data-test-script-state=notRunning]')
    && document.querySelector('[data-testid=stMain] [data-testid=stElementContainer]')
    && !document.querySelector('[data-testid=stSkeleton], [data-stale=true]')
    && [...document.querySelectorAll('.stPlotlyChart')].every(c => c.querySelector('.trace'))"""


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


@contextmanager
def server(command=IRLIB, port=None, **options):
    """A cold server's address and process."""
    port = port or free_port()
    flags = ["--server.headless=true", "--server.address=127.0.0.1", f"--server.port={port}"]
    flags.append("--logger.level=warning")
    env = dict(options.pop("env", os.environ))
    env.pop("PYTHONDONTWRITEBYTECODE", None)  # a user's Python compiles each module only once
    process = subprocess.Popen([*command, *flags], stdout=subprocess.DEVNULL, env=env, **options)
    try:
        while not _listening(port):
            assert process.poll() is None, "the server stopped as it started"
            time.sleep(0.02)
        yield f"http://127.0.0.1:{port}", process
    finally:
        process.kill()
        process.wait()


def launch(playwright):
    return playwright.chromium.launch(executable_path=CHROMIUM, args=QUIET)


def settle(page):
    """Wait until the script has run and its charts are drawn."""
    page.wait_for_function(_DRAWN, timeout=60_000)
    assert page.get_by_test_id("stException").all_inner_texts() == []


def go(page, name):
    """Open a page by its name in the menu, through its section."""
    menu = page.get_by_role("navigation", name="Pages")
    section = next(s for s, pages in PAGES.items() if any(name in p for p in pages.values()))
    for label in (section, name):
        menu.get_by_role("link", name=label, exact=True).click()


def slider(page, label):
    return page.get_by_role("group", name=label, exact=True).get_by_role("slider")


def _listening(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0
