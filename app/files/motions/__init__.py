"""Reads ground motions. The format is recognised first, and each has a reader of its own."""

import math
import re
from collections.abc import Callable, Iterator, Sequence

from pydantic import Field

from app.files.columns import AccelerationUnit, text_lines
from app.files.motions import cosmos, csmip, esm, jma, k_net, peer, plain, smc
from app.files.motions.record import Record
from reliability.errors import InputError
from reliability.schema import Model
from structures.dynamics.motion import GroundMotion

_HEADER_LINES = 100
# Each is marked by a line of its header. Whatever has none of these marks must be plain columns.
_FORMATS: tuple[tuple[re.Pattern[str], Callable[[Record], list[GroundMotion]]], ...] = (
    (k_net.CSV_MARK, k_net.read_csv),
    (k_net.ASCII_MARK, k_net.read_ascii),
    (esm.MARK, esm.read),
    (cosmos.MARK, cosmos.read),
    (smc.MARK, smc.read),
    (csmip.MARK, csmip.read),
    (peer.MARK, peer.read),
    (jma.MARK, jma.read),
)


class MotionSet(Model):
    motions: tuple[GroundMotion, ...] = Field(description="Every component, ready to go into a request.")


def read_motion_files(
    files: Sequence[tuple[str, bytes]],
    unit: AccelerationUnit | None = None,
    time_step_s: float | None = None,
    encoding: str | None = None,
) -> tuple[GroundMotion, ...]:
    """The motions of (name, content) pairs. An error names its file."""
    return tuple(each_motion(files, unit, time_step_s, encoding))


def each_motion(
    files: Sequence[tuple[str, bytes]],
    unit: AccelerationUnit | None = None,
    time_step_s: float | None = None,
    encoding: str | None = None,
    most_samples: float = math.inf,
) -> Iterator[GroundMotion]:
    """Each file is read when its first motion is wanted."""
    samples = 0
    for name, data in files:
        try:
            motions = read_motions(data, name, unit, time_step_s, encoding)
        except InputError as error:
            raise InputError(error.field or "file", f"{name[:100]}: {error.cause}", error.value) from None
        if (samples := samples + sum(len(motion.acceleration_g) for motion in motions)) > most_samples:
            cause = f"the files must hold at most {most_samples:,} samples; send fewer at once"
            raise InputError("file", cause)
        yield from motions
        del motions  # Or they would stay while the next file is read.


def read_motions(
    data: bytes,
    name: str = "",
    unit: AccelerationUnit | None = None,
    time_step_s: float | None = None,
    encoding: str | None = None,
) -> list[GroundMotion]:
    """Every component in a file. `unit` and `time_step_s` serve only a file that does not state its own."""
    record = Record(text_lines(data, encoding), name, unit, time_step_s)
    header = "\n".join(record.texts(_HEADER_LINES))
    read = next((read for mark, read in _FORMATS if mark.search(header)), plain.read)
    return read(record)
