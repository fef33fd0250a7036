"""What all commands share: reading a request, showing a result or an error, and the exit code."""

import json
import sys
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from enum import IntEnum
from pathlib import Path
from typing import Any, NoReturn, TypeVar

import typer
from pydantic import BaseModel, ValidationError
from rich import box
from rich.console import Console
from rich.table import Table

from app.core.errors import NoRoom
from app.core.faults import Fault, faults_of
from app.files.json_text import parse_json
from app.present import digits
from reliability.errors import CalculationError, InputError

LARGEST_FILE_MB = 64
Request = TypeVar("Request", bound=BaseModel)


class ExitCode(IntEnum):
    SUCCESS = 0
    FAILED = 1
    BAD_INPUT = 2  # typer ends with 2 on a wrong flag, too.
    INFEASIBLE = 3


@contextmanager
def reporting_errors(as_json: bool = False) -> Iterator[None]:
    """Turn an error into a message on standard error and an exit code. `as_json` prints it as JSON, too."""
    try:
        yield
    except (InputError, ValidationError) as error:
        fail(ExitCode.BAD_INPUT, faults_of(error), as_json)
    except (CalculationError, NoRoom) as error:
        fail(ExitCode.FAILED, [Fault("", str(error), None)], as_json)


def fail(code: ExitCode, faults: Sequence[Fault], as_json: bool = False) -> NoReturn:
    for fault in faults:
        complain(f"Error: {fault.field}: {fault.cause}" if fault.field else f"Error: {fault.cause}")
    if as_json:
        errors = [{"field": fault.field, "cause": fault.cause, "value": fault.value} for fault in faults]
        print_json({"errors": errors})
    raise typer.Exit(code)


def validated(model: type[Request], data: object, as_json: bool = False) -> Request:
    """The request, or the end of the command with the same messages that the service gives."""
    try:
        return model.model_validate(data)
    except ValidationError as error:
        fail(ExitCode.BAD_INPUT, faults_of(error, data, model), as_json)


def read_file(path: Path) -> bytes:
    """The bytes of a file, or of standard input for `-`."""
    limit = LARGEST_FILE_MB * 2**20
    try:
        if str(path) == "-":
            data = sys.stdin.buffer.read(limit + 1)
        else:
            with path.open("rb") as file:
                data = file.read(limit + 1)
    except OSError as error:
        raise InputError("", f"cannot read {path}: {error.strerror}") from None
    if len(data) > limit:
        raise InputError("", f"{path} is larger than the limit of {LARGEST_FILE_MB} MB")
    return data


def read_json(path: Path, encoding: str | None = None) -> dict[str, Any]:
    """The JSON object in a file, read as the body of a request would be."""
    return json_object(parse_json(read_file(path), encoding))


def json_object(value: Any) -> dict[str, Any]:
    if not isinstance(value, dict):
        raise InputError("", "the file must hold one JSON object, between { and }")
    return value


def write_file(path: Path, content: bytes | str) -> None:
    try:
        path.write_bytes(content.encode() if isinstance(content, str) else content)
    except OSError as error:
        raise InputError("", f"cannot write {path}: {error.strerror}") from None


def print_json(value: BaseModel | dict[str, Any]) -> None:
    plain = value.model_dump(mode="json") if isinstance(value, BaseModel) else value
    # ASCII with escapes survives every code page, and PowerShell's `>`, which encodes the output again.
    typer.echo(json.dumps(plain, indent=2, allow_nan=False, default=str))


def console(*, stderr: bool = False) -> Console:
    """A console that prints users' text as it is, and never cuts a table that goes to a file."""
    stream = sys.stderr if stderr else sys.stdout
    if hasattr(stream, "reconfigure"):
        # ASCII is what a process gets when no locale is set, and not a choice of the user's.
        encoding = "utf-8" if stream.encoding == "ascii" else stream.encoding
        stream.reconfigure(encoding=encoding, errors="backslashreplace")
    width = None if stream.isatty() else 1000
    return Console(file=stream, markup=False, emoji=False, highlight=False, width=width)


def say(text: str = "", *, bold: bool = False) -> None:
    console().print(text, style="bold" if bold else None)


def complain(text: str) -> None:
    console(stderr=True).print(text, soft_wrap=True)


def print_table(headers: Sequence[str], rows: Iterable[Sequence[str]], *, text_columns: int = 1) -> None:
    """The first `text_columns` columns are set to the left, and the figures after them to the right."""
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, padding=(0, 1, 0, 0))
    for index, header in enumerate(headers):
        table.add_column(header, justify="left" if index < text_columns else "right", overflow="fold")
    for row in rows:
        table.add_row(*row)
    say()
    console().print(table)


def print_warnings(warnings: Iterable[str]) -> None:
    for index, warning in enumerate(warnings):
        say(f"Warning: {warning}" if index else f"\nWarning: {warning}")


def probability(pf: float) -> str:
    """Three significant figures, and never a rounded 1 for what is less."""
    if 0.9995 <= pf < 1:
        return ">0.999"
    return f"{pf:#.3g}" if pf >= 1e-3 else f"{pf:.2e}" if pf else "0"


def two_digits(pf: float) -> str:
    """A pier's Pf, with an exponent that every terminal can print."""
    return unicodedata.normalize(
        "NFKC", digits.probability(pf).replace("×10", "e").replace("10⁻", "1e⁻")
    ).replace("−", "-")
