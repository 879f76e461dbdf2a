"""A progress bar for a search, on a terminal or in a notebook."""

import contextlib
import math
import sys
import threading
from collections.abc import Callable, Iterator

from .. import _core
from ..errors import LimitError
from .sizing import measure
from .stream import Watch

_QUIET_SECONDS = 0.7  # a quick search shows nothing
_REFRESH_SECONDS = 0.2
_ESTIMATE_SECONDS = 0.5
_BAR = "{percentage:3.0f}%|{bar}| {n_fmt} of about {total_fmt} graphs [{elapsed}<{remaining}]"


def in_notebook() -> bool:
    return "ipykernel" in sys.modules


@contextlib.contextmanager
def progress_bar(
    shown: bool,
    graphs_done: Callable[[], int],
    plan: Callable[[], _core.Plan],
    part: tuple[int, int] | None,
) -> Iterator[None]:
    """Runs on its own thread, so that it moves even while the search finds nothing."""
    if not shown:
        yield
        return
    finished, watch = threading.Event(), Watch()

    def show() -> None:
        if finished.wait(_QUIET_SECONDS):
            return
        from tqdm import tqdm

        with tqdm(
            initial=graphs_done(), unit=" graphs", unit_scale=True, leave=False, miniters=0
        ) as bar:
            with contextlib.suppress(LimitError):
                size = measure(plan(), _ESTIMATE_SECONDS, watch)
                if size.graphs and math.isfinite(size.high):
                    bar.total, bar.bar_format = size.graphs / (part[1] if part else 1), _BAR
            while not finished.wait(_REFRESH_SECONDS):
                done = graphs_done()
                if bar.total:
                    bar.total = max(bar.total, done * 1.01)
                bar.update(done - bar.n)

    thread = threading.Thread(target=show, daemon=True)
    thread.start()
    try:
        yield
    finally:
        watch.cancelled = True
        finished.set()
        thread.join()
