"""Workers end with the command, however it ends."""

import multiprocessing
import os
import signal
import subprocess
import sys
import time

import pytest

import irlib
from irlib.cli.workers import Workers
from tests.simulation.helpers import MLE, life_study


def test_a_lost_worker_ends_the_others_with_one_message():
    with Workers(100) as pool:  # more than a ProcessPoolExecutor takes on Windows
        slow, lost = pool.submit(time.sleep, 3600), pool.submit(os._exit, 1)
        assert str(slow.exception()) == str(lost.exception())
        assert isinstance(lost.exception(), irlib.IrlibError)
    assert not multiprocessing.active_children()


def test_an_error_comes_back_and_shutting_down_waits_for_no_task():
    with Workers(1) as pool:
        assert isinstance(pool.submit(int, "x").exception(), ValueError)
        slow = pool.submit(time.sleep, 3600)
    assert slow.done() and not multiprocessing.active_children()


@pytest.mark.skipif(sys.platform == "win32", reason="needs process groups")
@pytest.mark.parametrize(("number", "status"), [(signal.SIGINT, 130), (signal.SIGTERM, 143)])
def test_a_signal_during_start_up_leaves_no_process_and_no_traceback(tmp_path, number, status):
    psutil = pytest.importorskip("psutil")
    path = tmp_path / "long.toml"
    path.write_text(irlib.dump_study(life_study(MLE, replications=10**9)), encoding="utf-8")
    script = (  # a test run in the background inherits an ignored Ctrl-C
        "import signal, irlib.cli; signal.signal(signal.SIGINT, signal.default_int_handler);"
        "raise SystemExit(irlib.cli.main())"
    )
    words = [sys.executable, "-c", script, "simulate", path, "--workers", "2"]
    with subprocess.Popen(words, stderr=subprocess.PIPE, start_new_session=True) as command:
        try:
            while len(psutil.Process(command.pid).children()) < 3:  # one tracks resources
                assert command.poll() is None
                time.sleep(0.05)
            for _ in range(2):
                (os.killpg if number == signal.SIGINT else os.kill)(command.pid, number)
                time.sleep(0.002)
            # Every worker holds stderr, which so ends only when the last of them has.
            assert command.communicate(timeout=60)[1] == b""
            assert command.returncode in (status, -number)
        finally:
            command.kill()
