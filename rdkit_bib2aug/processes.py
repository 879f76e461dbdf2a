"""Worker processes, for work that RDKit does while holding the GIL."""

import contextlib
import multiprocessing
import multiprocessing.resource_tracker
import os
import signal
import threading
import time
from collections.abc import Iterator
from concurrent.futures import Executor

import loky
import loky.backend.resource_tracker

from .errors import WorkerDied


def can_start_workers() -> bool:
    return not multiprocessing.current_process().daemon


@contextlib.contextmanager
def worker_pool(workers: int) -> Iterator[Executor]:
    """Unlike multiprocessing, loky does not run the user's script again in each worker."""
    pool = loky.ProcessPoolExecutor(workers, initializer=_serve, initargs=(os.getpid(),))
    try:
        with _interrupts_held():
            pool.submit(int)  # starts the workers
        yield pool
    except loky.BrokenProcessPool as error:
        raise WorkerDied("a worker process died, perhaps for lack of memory") from error
    finally:
        pool.shutdown(kill_workers=True)


@contextlib.contextmanager
def _interrupts_held() -> Iterator[None]:
    """Workers inherit the mask, so Ctrl-C reaches the parent alone and prints no tracebacks."""
    # Starting either tracker would lift the mask.
    multiprocessing.resource_tracker.ensure_running()
    loky.backend.resource_tracker.ensure_running()
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _serve(parent: int) -> None:
    def leave_with_parent() -> None:
        while os.getppid() == parent:
            time.sleep(0.5)
        os._exit(1)

    threading.Thread(target=leave_with_parent, daemon=True).start()
