"""Starting on a database that takes no writes."""

import shutil
import sqlite3
import threading
from types import SimpleNamespace

import pytest
from sqlalchemy import Engine, event
from typer.testing import CliRunner

from app.cli.main import cli
from app.core.errors import StartError
from app.core.settings import Settings
from app.db.storage import DISK_FULL, READ_ONLY
from app.services import worker
from app.services.jobs import runs
from app.services.service import Service
from optimizer.pier.request import OptimizationRequest
from tests.app.processes import wait_until


@pytest.fixture
def refuse():
    """Makes SQLite refuse each statement that begins so with a code, until the returned event is set."""
    over, listeners = threading.Event(), []

    def begin(code, statements=("INSERT", "UPDATE", "DELETE")):
        def execute(_cursor, statement, *_):
            if statement.startswith(statements) and not over.is_set():
                error = sqlite3.OperationalError("refused")
                error.sqlite_errorcode = code
                raise error

        event.listen(Engine, "do_execute", execute)
        listeners.append(execute)
        return over

    yield begin
    for listener in listeners:
        event.remove(Engine, "do_execute", listener)


@pytest.mark.parametrize(
    ("code", "cause"), [(sqlite3.SQLITE_FULL, DISK_FULL), (sqlite3.SQLITE_READONLY, READ_ONLY)]
)
def test_a_key_that_cannot_be_stored_is_one_line(new_sqlite_url, refuse, code, cause):
    url = new_sqlite_url()
    refuse(code)
    ended = CliRunner().invoke(cli, ["keys", "create", "office"], env={"PIERWISE_DATABASE_URL": url})
    assert (ended.exit_code, ended.output) == (1, f"Error: Cannot use the database {url}: {cause}\n")


def test_a_disk_too_full_to_open_the_database_is_named(new_sqlite_url, refuse, monkeypatch):
    url = new_sqlite_url()
    refuse(sqlite3.SQLITE_IOERR_SHMSIZE, "")
    monkeypatch.setattr(shutil, "disk_usage", lambda _: SimpleNamespace(free=0))
    ended = CliRunner().invoke(cli, ["keys", "list"], env={"PIERWISE_DATABASE_URL": url})
    assert (ended.exit_code, ended.output) == (1, f"Error: Cannot use the database {url}: {DISK_FULL}\n")


def test_a_worker_does_not_start_on_a_read_only_database(new_sqlite_url, refuse, pool):
    settings = Settings(database_url=new_sqlite_url())
    refuse(sqlite3.SQLITE_READONLY)
    with pytest.raises(StartError, match=READ_ONLY), Service.started(settings, pool, with_worker=True):
        pass


def test_a_worker_on_a_full_disk_begins_when_there_is_room(new_sqlite_url, refuse, pool, pier_a, monkeypatch):
    settings = Settings(database_url=new_sqlite_url(), processes=1)
    request = OptimizationRequest(**pier_a, target_pf=0.048, buildable=False)
    monkeypatch.setattr(worker, "_LOOK_FOR_ROOM_S", 0.02)
    # The heartbeat still fits, so DBOS is left half launched.
    room = refuse(sqlite3.SQLITE_FULL, "INSERT INTO main.queues")
    with Service.started(settings, pool, with_worker=True) as service:
        assert service.storage.fault() == DISK_FULL
        room.set()
        with service.sessions.begin() as session:
            run_id = runs.submit_run(session, service.queue, "pier", request, 0.048).id

        def has_succeeded():
            with service.sessions() as session:
                return runs.get_run(session, run_id).status == "succeeded"

        wait_until(has_succeeded, 200)
