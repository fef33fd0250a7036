"""Warm processes that calculate.

concurrent.futures cannot do this work: it has no priorities, passes no progress back, cannot end one call
that overruns, and loses every call when one process dies.
"""

import atexit
import itertools
import logging
import multiprocessing
import os
import sys
import threading
import time
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from enum import IntEnum
from types import ModuleType
from typing import Any, TypeVar, cast

from app.core.errors import Refusal
from app.services.jobs import child
from reliability.errors import CalculationError

log = logging.getLogger(__name__)
Result = TypeVar("Result")
Watch = Callable[[list[Any]], bool]

_WATCH_EVERY_S = 0.2
_STOP_GRACE_S = 1.0
# A request that meets another usually gets its process sooner than a new one could start.
_GROW_AFTER_S = 0.1
_NOT_LOADED = "The calculation could not be loaded. The log has the cause."
_SPAWNING = threading.Lock()
_BLAS_THREADS = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS")


class Lane(IntEnum):
    """Who gets the next free process, first to last."""

    QUICK = 0
    REQUEST = 1
    EXPORT = 2
    JOB = 3
    BATCH = 4


class Crashed(Exception):
    """The process died during a call."""


class PoolClosed(Refusal):
    def __init__(self) -> None:
        super().__init__(503, "The server is shutting down.", {"Retry-After": "5"})


@contextmanager
def _without_main_module() -> Iterator[None]:
    """A spawned process would first import its parent's whole command line, and use none of it."""
    with _SPAWNING:
        main, sys.modules["__main__"] = sys.modules["__main__"], ModuleType("__main__")
        try:
            yield
        finally:
            sys.modules["__main__"] = main


class Calculator:
    """The parent's end of one process."""

    def __init__(self) -> None:
        context = multiprocessing.get_context("spawn")
        self._pipe, far_end = context.Pipe()
        self._process = context.Process(target=child.serve, args=(far_end,), daemon=True)
        with _without_main_module():
            self._process.start()
        far_end.close()
        self._in_call = False
        self.loaded = False

    @property
    def usable(self) -> bool:
        return not self._in_call and self._process.is_alive()

    def warmed_up(self) -> bool:
        try:
            _, self.loaded = self._pipe.recv()
        except (EOFError, OSError):
            return False
        return True

    def kill(self) -> None:
        self._process.kill()
        self._process.join()

    def call(
        self,
        function: Callable[..., Result],
        *arguments: Any,
        time_limit_s: float,
        watch: Watch | None = None,
    ) -> Result:
        """Call `function` in the process.

        `watch` gets what the function has reported, as it comes and at least five times a second. If it
        returns False, the call ends with `Stopped`.
        """
        self._in_call = True
        try:
            self._pipe.send((function, arguments))
            kind, value = self._await_answer(time_limit_s, watch)
        except (EOFError, OSError) as error:
            raise Crashed from error
        self._in_call = False
        if kind == "error":
            raise value
        return cast(Result, value)

    def _await_answer(self, time_limit_s: float, watch: Watch | None) -> tuple[str, Any]:
        spent, clock = 0.0, time.monotonic()
        while True:
            progress, answer = self._receive(min(_WATCH_EVERY_S, time_limit_s - spent))
            if watch and (progress or not answer) and not watch(progress):
                return self._stop(child.Stopped(), answer)
            if answer:
                return answer
            # A long gap is a pause of this process or of the database, and not the calculation's time.
            last, clock = clock, time.monotonic()
            spent += min(clock - last, 5 * _WATCH_EVERY_S)
            if spent >= time_limit_s:
                late = f"The calculation was stopped at its time limit of {time_limit_s:g} s."
                return self._stop(CalculationError(late), None)

    def _receive(self, wait_s: float) -> tuple[list[Any], tuple[str, Any] | None]:
        progress: list[Any] = []
        while len(progress) < 1000 and self._pipe.poll(0 if progress else wait_s):
            kind, value = self._pipe.recv()
            if kind != "progress":
                return progress, (kind, value)
            progress.append(value)
        return progress, None

    def _stop(self, reason: BaseException, answer: tuple[str, Any] | None) -> tuple[str, Any]:
        """Ask first, since a process that stops by itself stays warm."""
        with suppress(EOFError, OSError):
            self._pipe.send_bytes(child.STOP)
            deadline = time.monotonic() + _STOP_GRACE_S
            while not answer and time.monotonic() < deadline:
                _, answer = self._receive(_WATCH_EVERY_S)
        if not answer:
            self.kill()
        return "error", reason


class Pool:
    """Each lane holds at most `processes` at once, so no lane can shut out another.

    The slow lanes together hold at most one more than that, and a last process is kept for the quick lane.
    One process starts at once, and the others when they are first needed.
    """

    def __init__(self, processes: int) -> None:
        os.environ.update(dict.fromkeys(_BLAS_THREADS, "1"))
        log.info("Loading the calculation. The first start compiles it, which can take a minute")
        self.processes = processes
        self.warm = threading.Event()
        self.fault: str | None = None
        self._changed = threading.Condition()
        self._all: set[Calculator] = set()
        self._idle: list[Calculator] = []
        self._held: Counter[Lane] = Counter()
        self._waiting: set[tuple[Lane, int]] = set()
        self._tickets = itertools.count()
        self._starting = self._closed = False
        with self._changed:
            self._grow()
        atexit.register(self.close)

    @contextmanager
    def lease(self, lane: Lane, while_waiting: Callable[[float], None]) -> Iterator[Calculator]:
        """A process to oneself. `while_waiting` gets the seconds waited so far, and gives up by raising."""
        calculator = self._acquire(lane, while_waiting)
        try:
            yield calculator
        finally:
            with self._changed:
                self._held[lane] -= 1
                self._put_back(calculator)

    def has_idle(self) -> bool:
        return bool(self._idle)

    def close(self) -> None:
        atexit.unregister(self.close)
        with self._changed:
            self._closed = True
            for calculator in self._all:
                calculator.kill()
            self._changed.notify_all()

    def _acquire(self, lane: Lane, while_waiting: Callable[[float], None]) -> Calculator:
        ticket, since = (lane, next(self._tickets)), time.monotonic()
        with self._changed:
            self._waiting.add(ticket)
            try:
                while not self._closed:
                    if not self.warm.is_set():
                        since = time.monotonic()  # The first start compiles, and that is not being busy.
                    waited = time.monotonic() - since
                    while_waiting(waited)
                    if ticket == min((t for t in self._waiting if self._has_room(t[0])), default=None):
                        if calculator := self._take_idle():
                            self._held[lane] += 1
                            return calculator
                        if lane >= Lane.JOB or waited >= _GROW_AFTER_S or not self._all:
                            self._grow()
                    self._changed.wait(_GROW_AFTER_S)
                raise PoolClosed
            finally:
                self._waiting.remove(ticket)
                self._changed.notify_all()

    def _has_room(self, lane: Lane) -> bool:
        slow = self._held.total() - self._held[Lane.QUICK]
        return self._held[lane] < self.processes and (lane is Lane.QUICK or slow <= self.processes)

    def _take_idle(self) -> Calculator | None:
        while self._idle:
            calculator = self._idle.pop()
            if calculator.usable:
                return calculator
            self._all.discard(calculator)
        return None

    def _put_back(self, calculator: Calculator) -> None:
        if calculator.usable:
            self._idle.append(calculator)
        else:
            calculator.kill()
            self._all.discard(calculator)
            if not self._all:
                self._grow()
        self._changed.notify_all()

    def _grow(self) -> None:
        if self._starting or self._closed or len(self._all) >= self.processes + 2:
            return
        calculator = Calculator()
        self._all.add(calculator)
        self._starting = True
        threading.Thread(target=self._admit, args=(calculator,), daemon=True).start()

    def _admit(self, calculator: Calculator) -> None:
        if calculator.warmed_up():
            self.fault = None if calculator.loaded else _NOT_LOADED
            if calculator.loaded and not self.warm.is_set():
                log.info("The calculation is loaded")
            self.warm.set()
        else:
            time.sleep(0.5)  # So that a process that cannot start is not started in a tight loop.
        with self._changed:
            self._starting = False
            self._put_back(calculator)
