"""The temporary folder, which holds large uploads and the parts of workbooks, and can be full."""

import errno
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import IO

from app.core.errors import NoRoom

FULL = "The temporary folder is full. Make room there, or name another in TMPDIR."
NONE_USABLE = "Every temporary folder is full or read-only. Name one with room in TMPDIR."


@contextmanager
def naming_a_full_folder() -> Iterator[None]:
    """Raises NoRoom for want of room, also where a library gave that as the cause of an error of its own."""
    try:
        yield
    except Exception as error:
        if fault := _fault(error) or _fault(error.__cause__):
            raise NoRoom(fault) from None
        raise


def _fault(error: BaseException | None) -> str | None:
    if not isinstance(error, OSError):
        return None
    if error.errno in (errno.ENOSPC, errno.EDQUOT):
        return FULL
    if error.errno == errno.ENOENT:
        # Python chooses the folder by writing to it, and reports that none took the write as a missing file.
        try:
            tempfile.gettempdir()
        except FileNotFoundError:
            return NONE_USABLE
    return None


@contextmanager
def scratch_file() -> Iterator[IO[bytes]]:
    with naming_a_full_folder():
        file = tempfile.TemporaryFile()  # noqa: SIM115
    try:
        yield file
    finally:
        # Closing repeats a write that failed, and that error would hide the first.
        with suppress(OSError):
            file.close()
