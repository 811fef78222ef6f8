"""Sharing a list of tasks between this process and workers.

Workers only save time. This process does whatever none of them has begun, and whatever one of them failed to do, so
results and errors are the same with any number.
"""

import contextlib
import importlib
import io
import math
import os
import sys
import threading
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import Generic, Self, TypeVar

import cloudpickle

from .errors import InputError
from .worker_process import Worker, WorkerFailed, can_fork

Item = TypeVar("Item")
Result = TypeVar("Result")

# The thread that feeds a worker waits this long for its turn at each part of a reply. Python's own is 5 ms.
_SWITCH_SECONDS = 1e-4
_MOST_SPAWNED = 7  # each holds its own copy of the libraries and the data


def cores() -> int:
    """Those that this process may use, which in a container can be few of the machine's."""
    count = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    with contextlib.suppress(OSError, ValueError):
        quota, period = map(int, Path("/sys/fs/cgroup/cpu.max").read_text().split())
        count = min(count, math.ceil(quota / period))
    return count


class Tasks(Generic[Item, Result]):
    def __init__(self, function: Callable[[Item], Result], items: Sequence[Item], is_shared: bool = True) -> None:
        self._function, self._items = function, items
        self._waiting = deque(range(len(items)))
        self._with_workers: set[int] = set()
        self._done: dict[int, Result] = {}
        self._changed = threading.Condition()
        self._is_shared = is_shared

    @property
    def has_waiting(self) -> bool:
        return bool(self._waiting)

    def result(self, index: int) -> Result:
        with self._changed:
            if index in self._waiting:
                self._waiting.remove(index)
            while index in self._with_workers:
                self._changed.wait(0.1)  # on Windows, a wait without a limit ignores Ctrl-C
        if index not in self._done:
            self._done[index] = self._function(self._items[index])
        return self._done[index]

    def help(self, leaving: int = 0) -> None:
        """Does tasks that no worker has begun, until so many are left."""
        while self._is_shared and len(self._waiting) > leaving and (index := self._take(for_worker=False)) is not None:
            self.result(index)

    def results(self) -> list[Result]:
        self.help()
        return [self.result(index) for index in range(len(self._items))]

    def cancel(self) -> None:
        with self._changed:
            self._waiting.clear()

    def _take(self, for_worker: bool) -> int | None:
        """Workers start from the first, and this process from the last."""
        with self._changed:
            if not self._waiting:
                return None
            if not for_worker:
                return self._waiting.pop()
            self._with_workers.add(index := self._waiting.popleft())
            return index

    def feed(self, worker: Worker, pickled_function: bytes | None = None) -> None:
        """The work of a thread, which hands the worker one task after another."""
        with worker.in_use, contextlib.suppress(WorkerFailed):
            if pickled_function and self._waiting:
                worker.learn(pickled_function)
            while worker.is_alive and (index := self._take(for_worker=True)) is not None:
                with contextlib.suppress(Exception):
                    self._done[index] = worker.call(self._items[index])
                with self._changed:
                    self._with_workers.remove(index)
                    self._changed.notify_all()


class Pool:
    """`jobs` counts this process. None is one for each core."""

    def __init__(self, jobs: int | None = 1) -> None:
        if jobs is not None and not (isinstance(jobs, int) and jobs >= 1):
            raise InputError(f"`jobs` is {jobs!r}. Give a whole number from 1, or None for one process on each core.")
        self.jobs = jobs or cores()
        self._imports = deque[str]()
        self._spawned: list[Worker] = []

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        while self._spawned:
            self._spawned.pop().stop()

    def will_need(self, *modules: str) -> None:
        """They are best imported while workers are busy, and before those of any earlier call."""
        if self.jobs > 1:
            self._imports.extendleft(name for name in reversed(modules) if name not in sys.modules)

    def map(self, function: Callable[[Item], Result], items: Sequence[Item]) -> list[Result]:
        with self.start(function, items, len(items) if self._imports else len(items) - 1) as tasks:
            self.import_during(tasks)
            return tasks.results()

    def import_during(self, tasks: Tasks) -> None:
        while self._imports and tasks.has_waiting:
            _import(self._imports.popleft())

    @contextlib.contextmanager
    def start(
        self, function: Callable[[Item], Result], items: Sequence[Item], most_workers: int
    ) -> Iterator[Tasks[Item, Result]]:
        """Workers begin at once. The function may be a closure, and must leave nothing behind that is needed here."""
        count = min(self.jobs - 1, len(items), most_workers)
        tasks = Tasks(function, items, is_shared=count > 0)
        with contextlib.ExitStack() as clean_up:
            if count > 0:
                clean_up.callback(sys.setswitchinterval, sys.getswitchinterval())
                sys.setswitchinterval(_SWITCH_SECONDS)
            if count > 0 and can_fork():
                _feed_forked(tasks, function, count, clean_up)
            elif count > 0:
                self._feed_spawned(tasks, function, count)
            clean_up.callback(tasks.cancel)
            yield tasks

    def warm_up(self, modules: Sequence[str]) -> None:
        """Starts the workers of a program that has threads, which cannot be forked when they are wanted."""
        for worker in self._spawn(self.jobs - 1):
            threading.Thread(target=Tasks(_import, modules).feed, args=(worker, _pickled(_import)), daemon=True).start()

    def _feed_spawned(self, tasks: Tasks, function: Callable, count: int) -> None:
        if pickled := _pickled(function):
            for worker in self._spawn(count):
                threading.Thread(target=tasks.feed, args=(worker, pickled), daemon=True).start()

    def _spawn(self, count: int) -> list[Worker]:
        for gone in [worker for worker in self._spawned if not worker.is_alive]:
            self._spawned.remove(gone)
            gone.stop()
        with contextlib.suppress(OSError):  # where the system allows no more processes
            while len(self._spawned) < min(count, _MOST_SPAWNED):
                self._spawned.append(Worker.spawned())
        return self._spawned[:count]


def _feed_forked(tasks: Tasks, function: Callable, count: int, clean_up: contextlib.ExitStack) -> None:
    """Every worker is forked before the first thread starts, and no thread is left to bar the next fork."""
    workers, joins = [], clean_up.enter_context(contextlib.ExitStack())  # which come after the workers have ended
    with contextlib.suppress(OSError):
        for _ in range(count):
            workers.append(Worker.forked(function))
            clean_up.callback(workers[-1].stop)
    for worker in workers:
        (thread := threading.Thread(target=tasks.feed, args=(worker,), daemon=True)).start()
        joins.callback(thread.join)


def _pickled(function: Callable) -> bytes | None:
    try:
        return bytes(cloudpickle.dumps(function))
    except Exception:
        return None


def _import(module: str) -> None:
    """One that cannot be imported is reported where it is needed, and not by a banner of its own here."""
    try:
        with contextlib.redirect_stdout(io.StringIO()):
            importlib.import_module(module)
    except (ImportError, OSError) as error:
        if isinstance(error.__cause__ or error.__context__, KeyboardInterrupt):  # as compiled modules pass it on
            raise KeyboardInterrupt from None
