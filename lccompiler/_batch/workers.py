"""Where a batch's jobs run."""

from __future__ import annotations

import multiprocessing
import os
import signal
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, Future, ProcessPoolExecutor, ThreadPoolExecutor
from contextlib import contextmanager
from threading import Thread
from typing import Any

from lccompiler._core.errors import InputError, extra


@contextmanager
def workers(jobs: int, scheduler: str | None) -> Iterator[Executor]:
    """`jobs` local processes, or the Dask cluster at `scheduler`."""
    if scheduler is None:
        with _Isolated(jobs) as executor:
            yield executor
        return
    with extra("dask", "--scheduler"):
        from distributed import Client
    try:
        client = Client(scheduler, timeout=10)
    except (OSError, ValueError) as error:
        cause, remedy = f"no Dask scheduler answers at {scheduler}", "Check its address"
        raise InputError(cause, place="--scheduler", remedy=remedy) from error
    with client:
        yield client.get_executor(pure=False)


class _Isolated(ThreadPoolExecutor):
    """A process for each job. In a shared pool, one that runs out of memory would fail them all."""

    def submit(self, fn: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Future[Any]:
        def in_own_process() -> Any:
            context = multiprocessing.get_context("spawn")
            with ProcessPoolExecutor(1, context, initializer=_end_with_parent) as process:
                return process.submit(fn, *args, **kwargs).result()

        return super().submit(in_own_process)


def _end_with_parent() -> None:
    def wait() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_DFL)  # Ctrl-C ends it without a traceback.
    Thread(target=wait, daemon=True).start()
