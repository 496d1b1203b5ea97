"""Worker processes that can be stopped at any moment.

`ProcessPoolExecutor` waits for running tasks, can hang if a worker dies while it answers, and takes
only 61 workers on Windows. Here each process has a thread and a pipe of its own.
"""

import multiprocessing
import os
import signal
import sys
import threading
import traceback
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from functools import partial
from multiprocessing import resource_tracker
from multiprocessing.connection import Connection
from multiprocessing.process import BaseProcess
from typing import Any, TypeVar

from irlib.errors import IrlibError

T = TypeVar("T")
_SPAWN = multiprocessing.get_context("spawn")  # forking a process that has threads can deadlock


class Workers(ThreadPoolExecutor):
    """An executor whose processes start as they are needed, and are killed when it shuts down."""

    def __init__(self, count: int) -> None:
        super().__init__(count)
        self._processes: list[BaseProcess] = []
        self._own = threading.local()
        self._lock = threading.Lock()
        self._stopped = False

    def submit(self, fn: Callable[..., T], /, *args: Any, **kwargs: Any) -> Future[T]:
        return super().submit(self._call, partial(fn, *args, **kwargs))

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = True) -> None:
        self._kill()
        super().shutdown(wait, cancel_futures=cancel_futures)
        for process in self._processes:
            process.join()

    def _call(self, task: Callable[[], T]) -> T:
        try:
            if not hasattr(self._own, "pipe"):
                self._own.pipe = self._start()
            self._own.pipe.send(task)
            result: T
            result, error = self._own.pipe.recv()
        except (EOFError, OSError):
            self._kill()  # so that no slow task delays the news
            raise IrlibError(
                "A worker process was lost or could not start, perhaps for lack of memory. "
                "Run the study again with fewer `--workers`."
            ) from None
        if error:
            raise error
        return result

    def _start(self) -> Connection:
        if sys.platform != "win32":
            # A process inherits this thread's mask, so is deaf to Ctrl-C even while it imports.
            resource_tracker.ensure_running()  # first, because starting it clears the mask
            signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
        with self._lock:
            if self._stopped:
                raise EOFError
            ours, theirs = _SPAWN.Pipe()
            with theirs:
                process = _SPAWN.Process(target=_serve, args=(theirs,), daemon=True)
                process.start()
            self._processes.append(process)
        return ours

    def _kill(self) -> None:
        self._stopped = True
        with self._lock:
            for process in self._processes:
                process.kill()


def _serve(pipe: Connection) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_end_with_parent, daemon=True).start()
    with suppress(EOFError, OSError):
        while True:
            pipe.send(_attempt(pipe.recv()))


def _attempt(task: Callable[[], T]) -> tuple[T | None, Exception | None]:
    try:
        return task(), None
    except Exception as error:
        error.add_note(traceback.format_exc())
        return None, error


def _end_with_parent() -> None:
    """A parent that is killed outright cannot stop its workers."""
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
