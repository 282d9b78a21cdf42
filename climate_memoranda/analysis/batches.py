"""Sharing out many small jobs among the workers of an executor, in batches."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import BrokenExecutor, Executor, Future
from functools import partial
from typing import Any, Generic, TypeVar

Result = TypeVar("Result")

# A task costs Dask about as much as a file costs us, and a batch this large hides that cost.
_LARGEST_BATCH = 60
# A small job is still cut into this many batches, so that every worker has a share.
_FEWEST_BATCHES = 64
# This keeps a large cluster busy, and bounds what waits in the scheduler.
_MOST_PENDING = 1000


def run_in_batches(
    executor: Executor,
    job: Callable[[Any], Result],
    items: list[Any],
    failed: Callable[[Exception], Result],
) -> Iterator[Result]:
    """Give `job(item)` for each item in order, or `failed(error)` if the executor cannot.

    A batch that fails is sent again item by item, so one that kills its worker costs only itself.
    """
    size = min(_LARGEST_BATCH, max(1, len(items) // _FEWEST_BATCHES))
    queue = _Queue(executor, job, failed)
    try:
        for start in range(0, len(items), size):
            queue.pending.append(queue.submit(items[start : start + size]))
            if len(queue.pending) >= _MOST_PENDING:
                yield from queue.oldest_results()
        while queue.pending:
            yield from queue.oldest_results()
    finally:
        for _, future in queue.pending:
            future.cancel()


class _Queue(Generic[Result]):
    """The batches that have been sent, each with its future, in the order of their items."""

    def __init__(
        self,
        executor: Executor,
        job: Callable[[Any], Result],
        failed: Callable[[Exception], Result],
    ) -> None:
        self._executor = executor
        self._run_batch = partial(_run_each, job)
        self._failed = failed
        self.pending: deque[tuple[list[Any], Future[list[Result]]]] = deque()

    def submit(self, batch: list[Any]) -> tuple[list[Any], Future[list[Result]]]:
        try:
            future = self._executor.submit(self._run_batch, batch)
        except BrokenExecutor as error:
            # The results that were finished before it broke are still wanted.
            future = Future()
            future.set_exception(error)
        return batch, future

    def oldest_results(self) -> list[Result]:
        """Wait for the oldest batch. If it failed, its items go back to the front, one by one."""
        batch, future = self.pending.popleft()
        try:
            return future.result()
        except Exception as error:
            if len(batch) == 1:
                return [self._failed(error)]
        singles = [self.submit([item]) for item in batch]
        self.pending.extendleft(reversed(singles))
        return []


def _run_each(job: Callable[[Any], Result], batch: list[Any]) -> list[Result]:
    return [job(item) for item in batch]
