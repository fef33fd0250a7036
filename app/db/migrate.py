"""Brings a database up to this release."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from dbos import DBOS
from sqlalchemy import Engine, inspect, text
from sqlalchemy.exc import DBAPIError
from sqlalchemy.orm import Session

import migrations
from app.core.errors import StartError
from app.core.settings import Settings
from app.db.base import Sessions, take_turn
from app.db.engine import connect, sessions_of
from app.db.storage import fault_of_storage

_FOLDER = Path(migrations.__file__).parent


def latest_revision() -> str:
    """Each migration's file begins with its number."""
    return max(path.name.partition("_")[0] for path in _FOLDER.glob("versions/[0-9]*.py"))


def migrate(engine: Engine) -> None:
    """Safe to call from several processes at once: one migrates, and the others wait for it."""
    with explaining_failures(engine):
        _require_utf8(engine)
        if not _is_up_to_date(engine):
            _upgrade(engine)
        DBOS.migrate(engine.url.render_as_string(hide_password=False))


@contextmanager
def explaining_failures(engine: Engine) -> Iterator[None]:
    """For a command's first use of the database: its errors become a StartError that names the cause."""
    try:
        yield
    except DBAPIError as error:
        cause = fault_of_storage(engine, error) or error.orig
        raise StartError(f"Cannot use the database {_shown(engine)}: {cause}") from error


def _require_utf8(engine: Engine) -> None:
    """Any other encoding would refuse some user's text long after it was accepted."""
    if engine.name == "sqlite":
        return
    with engine.connect() as connection:
        encoding = connection.scalar(text("SHOW server_encoding"))
    if encoding != "UTF8":
        raise StartError(
            f"The database {_shown(engine)} has the encoding {encoding}, and Pierwise needs UTF8. "
            "Make one with `createdb --encoding UTF8 --template template0`, and move any data to it "
            "with pg_dump and pg_restore."
        )


def _shown(engine: Engine) -> str:
    return str(engine.url.set(query={}))


def _is_up_to_date(engine: Engine) -> bool:
    """Most starts find it so, and save the time and the memory that Alembic takes."""
    with engine.connect() as connection:
        if not inspect(connection).has_table("alembic_version"):
            return False
        return bool(connection.scalar(text("SELECT version_num FROM alembic_version")) == latest_revision())


def _upgrade(engine: Engine) -> None:
    from alembic import command
    from alembic.config import Config
    from alembic.util import CommandError

    with engine.connect() as connection, Session(connection) as session:
        if engine.dialect.name == "sqlite":
            # SQLite alters a table by copying and dropping it, and the drop would cascade to other tables.
            connection.detach()
            session.execute(text("PRAGMA foreign_keys=OFF"))
        take_turn(session, "migration")
        config = Config()
        config.set_main_option("script_location", str(_FOLDER).replace("%", "%%"))
        config.attributes["connection"] = connection
        try:
            command.upgrade(config, "head")
        except CommandError as error:
            cause = f"The database {_shown(engine)} was written by a later release of Pierwise."
            raise StartError(cause) from error
        session.commit()


def open_database(settings: Settings) -> Sessions:
    engine = connect(settings.database_url)
    migrate(engine)
    return sessions_of(engine)
