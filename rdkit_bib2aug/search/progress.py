"""A progress display for a search, on a terminal or in a notebook."""

import contextlib
import threading
from collections.abc import Callable, Iterator

_QUIET_SECONDS = 0.5  # a quick search shows nothing
_REFRESH_SECONDS = 0.2


@contextlib.contextmanager
def progress_display(graphs_done: Callable[[], int]) -> Iterator[None]:
    """Runs on its own thread, so that it moves even while the search finds nothing."""
    finished = threading.Event()

    def show() -> None:
        if finished.wait(_QUIET_SECONDS):
            return
        from tqdm import tqdm

        with tqdm(unit=" graphs", unit_scale=True, leave=False, miniters=0) as bar:
            while not finished.wait(_REFRESH_SECONDS):
                bar.update(graphs_done() - bar.n)

    thread = threading.Thread(target=show, daemon=True)
    thread.start()
    try:
        yield
    finally:
        finished.set()
        thread.join()
