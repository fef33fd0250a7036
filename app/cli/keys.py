"""`pierwise keys`: make, list and revoke API keys in the database of the settings."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Annotated

import typer

from app.cli import flags
from app.cli.common import ExitCode, complain, fail, print_json, print_table, reporting_errors, say
from app.core.errors import StartError
from app.core.faults import Fault

if TYPE_CHECKING:
    from sqlalchemy.orm import Session

keys = typer.Typer(no_args_is_help=True, help="Make, list and revoke API keys.")


@keys.command()
def create(
    name: Annotated[str, typer.Argument(help="Who or what will use the key.")],
    read_only: Annotated[
        bool, typer.Option("--read-only", help="It may read and calculate, but not store or change.")
    ] = False,
) -> None:
    """Make a key and print it. It is stored as a hash, and cannot be shown again."""
    from app.services.access.keys import create_key

    with _database() as session:
        secret = create_key(session, name, read_only=read_only)
    typer.echo(secret)
    complain("Keep this key: it cannot be shown again. Send it in the header Authorization: Bearer KEY.")


@keys.command("list")
def show(as_json: flags.Json = False) -> None:
    """List the keys, revoked ones included."""
    from app.services.access.keys import list_keys

    with _database() as session:
        listed = [
            {
                "id": key.id,
                "name": key.name,
                "access": "read-only" if key.read_only else "read-write",
                "created_at": key.created_at.isoformat(timespec="seconds"),
                "revoked_at": key.revoked_at and key.revoked_at.isoformat(timespec="seconds"),
            }
            for key in list_keys(session)
        ]
    if as_json:
        print_json({"items": listed})
    elif listed:
        rows = ([value or "" for value in key.values()] for key in listed)
        print_table(["Id", "Name", "Access", "Created", "Revoked"], rows, text_columns=5)
    else:
        say("There are no keys. Make one with: pierwise keys create NAME")


@keys.command()
def revoke(name: Annotated[str, typer.Argument(help="The key's name or id.")]) -> None:
    """Revoke a key. Every server refuses it from its next request on."""
    from app.services.access.keys import revoke_key

    with _database() as session:
        key = revoke_key(session, name)
    say(f"Revoked {key.name} ({key.id}).")


@contextmanager
def _database() -> Iterator["Session"]:
    from app.core.settings import read_settings
    from app.db.engine import connect, sessions_of
    from app.db.migrate import explaining_failures, migrate

    try:
        engine = connect(read_settings().database_url)
        migrate(engine)
        with reporting_errors(), explaining_failures(engine), sessions_of(engine).begin() as session:
            yield session
    except StartError as error:
        fail(ExitCode.FAILED, [Fault("", str(error))])
