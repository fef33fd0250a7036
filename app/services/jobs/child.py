"""The life of one calculating process: warm up, then answer calls until the parent is gone."""

import gc
import logging
import multiprocessing
import os
import pickle
import signal
import threading
import time
import traceback
from multiprocessing.connection import Connection

from app.core.errors import NoRoom
from app.core.signals import on_stop_signals
from app.services import late
from reliability.errors import CalculationError, InputError

STOP = b""
_STOP_CHECK_S = 0.02
_LARGE_CALL_BYTES, _LONG_CALL_S = 2**21, 2.0

_parent: Connection | None = None
_next_stop_check = 0.0


class Stopped(BaseException):
    """The parent no longer wants the result. Not an Exception, so that no solver's fallback catches it."""


class ProgramError(Exception):
    """A fault of the program in the child. The text is its traceback."""


def checkpoint() -> None:
    """Raise `Stopped` if the parent has asked for it. Cheap enough for an inner loop."""
    global _next_stop_check
    if _parent is not None and time.monotonic() >= _next_stop_check:
        _next_stop_check = time.monotonic() + _STOP_CHECK_S
        if _parent.poll():
            raise Stopped


def report(progress: object) -> None:
    """Hand something to the parent, and go on without waiting."""
    if _parent is not None:
        _parent.send(("progress", progress))
    checkpoint()


def serve(parent: Connection) -> None:
    global _parent
    # Ctrl-C and service managers signal the whole group, but it is the parent that decides when to end.
    on_stop_signals(signal.SIG_IGN)
    threading.Thread(target=_exit_with_parent, daemon=True).start()
    loaded = _warm_up()
    _parent = parent
    try:
        parent.send(("ready", loaded))
        while True:
            _serve_one(parent)
    except (EOFError, OSError):
        os._exit(0)


def _serve_one(parent: Connection) -> None:
    """In a function of its own, so that a large call is not kept while the next is awaited."""
    if (call := parent.recv_bytes()) == STOP:
        return
    started = time.process_time()
    parent.send_bytes(_answer(call))
    # A parser that failed halfway can leave hundreds of megabytes in a cycle.
    if len(call) > _LARGE_CALL_BYTES or time.process_time() - started > _LONG_CALL_S:
        gc.collect()


def _answer(call: bytes) -> bytes:
    try:
        function, arguments = pickle.loads(call)
        return pickle.dumps(("result", function(*arguments)))
    except (InputError, CalculationError, NoRoom, Stopped) as error:
        return pickle.dumps(("error", error))
    except Exception:
        return pickle.dumps(("error", ProgramError(traceback.format_exc())))


def _exit_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(0)


def _warm_up() -> bool:
    gc.disable()
    try:
        from app.services.jobs.compiling import warm_up_in_turn

        warm_up_in_turn(late.warm_up)
    except Exception:
        # Each call that needs the same code will fail with its own error, and the others still work.
        logging.getLogger(__name__).exception("The pier calculation could not be loaded")
        return False
    finally:
        gc.freeze()
        gc.enable()
    return True
