"""Where units run: on local processes, or on a Dask cluster. Both are plain Executors."""

import contextlib
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, ThreadPoolExecutor
from typing import Any, NamedTuple

from ..errors import Bib2AugError, OptionError, quoted
from ..processes import can_start_workers, worker_pool

_CONNECT_SECONDS = 10


class Workers(NamedTuple):
    executor: Executor
    size: Callable[[], int]  # a cluster grows and shrinks


@contextlib.contextmanager
def local_workers(count: int) -> Iterator[Workers]:
    with worker_pool(count) if can_start_workers() else ThreadPoolExecutor(count) as pool:
        yield Workers(pool, lambda: count)


@contextlib.contextmanager
def cluster_workers(client: Any) -> Iterator[Workers]:
    """Dask itself runs a unit again elsewhere if its worker dies."""
    if not hasattr(client, "get_executor"):
        raise OptionError(f"client must be a dask.distributed.Client, not {quoted(client)}")
    executor = client.get_executor(pure=False)
    try:
        yield Workers(executor, lambda: sum(client.nthreads().values()))
    except Bib2AugError:
        raise
    except Exception as error:
        cause = " ".join(f"{type(error).__name__}: {error}".split())[:200]
        raise Bib2AugError(f"the cluster failed ({cause}); run again to resume") from error
    finally:
        with contextlib.suppress(Exception):
            executor.shutdown(wait=False)


@contextlib.contextmanager
def connected(address: str) -> Iterator[Any]:
    try:
        from distributed import Client
    except ImportError as error:
        raise OptionError("a scheduler needs Dask; install rdkit-bib2aug[dask]") from error
    try:
        client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, TypeError) as error:
        raise OptionError(
            f"no Dask scheduler answers at {quoted(address)}; check the address, as in tcp://host:8786"
        ) from error
    with contextlib.closing(client):
        yield client
