"""Whether the database can store anything. A full or read-only one still answers every read."""

import shutil
import sqlite3
import time
from pathlib import Path

from sqlalchemy import Engine, event
from sqlalchemy.engine import ExceptionContext

DISK_FULL = "The database's disk is full."
READ_ONLY = "The database is read-only."

_LEAST_FREE_BYTES = 2**20
# A worker's heartbeat meets the refusal again well within this time, for as long as the cause lasts.
_REMEMBER_S = 15
_SQLITE = {sqlite3.SQLITE_FULL: DISK_FULL, sqlite3.SQLITE_READONLY: READ_ONLY}
_POSTGRES = {"53100": DISK_FULL, "25006": READ_ONLY}


def refusal_to_write(error: BaseException) -> str | None:
    """Why the database refused a write, if the cause is its storage."""
    cause = getattr(error, "orig", error)
    sqlite_code = getattr(cause, "sqlite_errorcode", 0) & 0xFF
    return _SQLITE.get(sqlite_code) or _POSTGRES.get(getattr(cause, "sqlstate", ""))


def _is_short_of_room(engine: Engine) -> bool:
    if engine.name != "sqlite":
        return False
    try:
        return shutil.disk_usage(Path(engine.url.database or "").absolute().parent).free < _LEAST_FREE_BYTES
    except OSError:
        return False


def fault_of_storage(engine: Engine, error: BaseException) -> str | None:
    """Also where SQLite has no room for the files beside its database, and reports only that it failed."""
    return refusal_to_write(error) or (DISK_FULL if _is_short_of_room(engine) else None)


class Storage:
    def __init__(self, engine: Engine) -> None:
        self._engine = engine
        self._refusal: str | None = None
        self._refused_at = 0.0
        event.listen(engine, "handle_error", self._note)

    def fault(self) -> str | None:
        if _is_short_of_room(self._engine):
            return DISK_FULL
        return self._refusal if time.monotonic() - self._refused_at < _REMEMBER_S else None

    def _note(self, context: ExceptionContext) -> None:
        if refusal := refusal_to_write(context.original_exception):
            self._refusal, self._refused_at = refusal, time.monotonic()
