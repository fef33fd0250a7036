"""What the readers of all formats share: the file, its numbers, and the checks against its header."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NoReturn

import numpy as np
from pydantic import ValidationError

from app.files.columns import MOST_CELLS, AccelerationUnit, Row, g_per_unit, is_number, number
from reliability.errors import InputError
from reliability.schema import Floats
from structures.dynamics.motion import MAX_SAMPLES, GroundMotion
from structures.dynamics.schema import MOST_MOTIONS

LONGEST_HEADER_LINE = 300
# A trace from film has a time before each sample, and some files end with a line of zeros.
_MOST_VALUES = 2 * MAX_SAMPLES + 1000
_BLOCK_LINES = 50
_TOUCHING = re.compile(r"(?<=[\d.])(?=[-+])")
_SEPARATORS = str.maketrans(',;"', "   ")
_NOT_PLAIN = re.compile(r"[^\d\s.eE+-]")
_EXPONENT = re.compile(r"[ED][-+]\d+$", re.I)
# A SEED channel is a band, an instrument and a direction, such as HNZ, and then perhaps a location.
VERTICAL_CHANNEL = r"[bhesc][hnlg]z"
_VERTICAL = re.compile(
    rf"(?<![a-z])(u[-/_]?d|up(.?down)?|dw?n|down|ve?rt(i[ck]al)?|ver|{VERTICAL_CHANNEL}|(a|acc)?z|v|u)"
    r"[\W_]{0,3}\d{0,2}\W{0,5}$|(?<![a-z])(vertical|u-?d)(?![a-z])|上下|鉛直",
    re.I,
)
_VERTICAL_NAME = re.compile(
    rf"(?<![a-z])(u-?d[12]?|vert(ical)?|dwn|{VERTICAL_CHANNEL})(?![a-z])"
    r"|[-_. ](up|z|(?-i:V))(\.\w+)?$|上下|鉛直",
    re.I,
)


@dataclass(frozen=True)
class Component:
    label: str
    vertical: bool
    step_s: float | None
    unit: str | None
    values: Floats


@dataclass(frozen=True)
class Record:
    """A file, and what its sender says of it."""

    lines: list[Row]
    name: str
    unit: AccelerationUnit | None
    time_step_s: float | None

    @property
    def named_vertical(self) -> bool:
        """A file with no header may say what it holds in its name alone, as in takatori.UD."""
        return _VERTICAL_NAME.search(self.name[-LONGEST_HEADER_LINE:]) is not None

    def texts(self, count: int) -> list[str]:
        return [header_text(row) for row in self.lines[:count]]

    def motions(self, *components: Component, title: str = "") -> list[GroundMotion]:
        """`title` is what the file calls itself, for when it comes without a name."""
        motions = []
        for component in within_limits(components):
            label = component.label if len(components) > 1 or not self.name else ""
            step_s = self.time_step_s if component.step_s is None else component.step_s
            if step_s is None:
                cause = "the file has no column of times and states no time step; give the time step"
                raise InputError("time_step_s", cause)
            in_g = g_per_unit(component.unit, self.unit) * component.values
            motions.append(_motion(f"{(self.name or title)[:150]} {label}", step_s, in_g, component.vertical))
        return motions


def within_limits(components: Iterable[Component]) -> list[Component]:
    """It stops at the first one too many, so a reader that yields them reads no further."""
    found, samples = [], 0
    for component in components:
        found.append(component)
        if len(found) > MOST_MOTIONS:
            raise InputError("file", f"must have at most {MOST_MOTIONS} components")
        if (samples := samples + len(component.values)) > MOST_CELLS:
            raise InputError("file", f"must have at most {MOST_CELLS:,} values")
    return found


def _motion(name: str, step_s: float, acceleration_g: Floats, vertical: bool) -> GroundMotion:
    try:
        return GroundMotion(
            name=" ".join(name.split())[:200],
            vertical=vertical,
            time_step_s=step_s,
            acceleration_g=acceleration_g.tolist(),
        )
    except ValidationError as error:
        first = error.errors()[0]
        subject = f"the time step of {step_s:g} s" if first["loc"][0] == "time_step_s" else "the record"
        raise InputError("file", f"{subject} cannot be used: {first['msg']}") from None


def header_text(row: Row) -> str:
    """A line without the quotes and the empty cells that a spreadsheet adds to it."""
    return " ".join(row.cells[0][:LONGEST_HEADER_LINE].replace('"', "").split()).strip(",; ")


def is_vertical(component: str) -> bool:
    """Of a component's name or a column's title, such as UP, BHZ00, Acc (U-D) or Z (gal)."""
    parts = re.split(r"[(\[]", component[:LONGEST_HEADER_LINE])
    # In brackets, a V is more likely to be volts.
    return any(_VERTICAL.search(part) for part in (parts[0], *(p for p in parts[1:] if p[:2] != "V)")))


def refuse_other_quantity() -> NoReturn:
    raise InputError("file", "holds velocity or displacement; send the file of the acceleration")


def refuse_header(form: str, missing: str) -> NoReturn:
    raise InputError("file", f"has a {form} header that is not understood: {missing}")


def cells_of(text: str, width: int = 0) -> list[str]:
    """In Fortran's columns a number touches the one before it if it is negative, or fills `width`."""
    cells = _TOUCHING.sub(" ", text.translate(_SEPARATORS)).split()
    if not width or max(map(len, cells), default=0) <= width:
        return cells
    return [part for cell in cells for part in _cut(cell, width)]


def _cut(cell: str, width: int) -> list[str]:
    if "." in cell and is_number(cell):
        return [cell]
    return [cell[max(end - width, 0) : end] for end in range(len(cell), 0, -width)][::-1]


def values_of(lines: Sequence[Row], width: int = 0) -> Floats:
    """All numbers in reading order."""
    parts, count, last = [np.empty(0)], 0, list[str]()
    for block in blocks_of(lines):
        cells = cells_of("\n".join(row.cells[0] for row in block), width)
        if (count := count + len(cells)) > _MOST_VALUES:
            raise InputError("file", f"must have at most {MAX_SAMPLES:,} samples in a component")
        last = (last + cells[-21:])[-21:]
        if block[-1] is lines[-1]:
            refuse_a_cut_value(last, lines[-1])
        if (values := plain_numbers(cells)) is None:
            found = [number(cell, row.line) for row in block for cell in cells_of(row.cells[0], width)]
            values = np.array(found)
        parts.append(values)
    return np.concatenate(parts)


def blocks_of(rows: Sequence[Row]) -> Iterator[Sequence[Row]]:
    """As texts, numbers take many times the memory of their file, so a block is converted at a time."""
    return (rows[start : start + _BLOCK_LINES] for start in range(0, len(rows), _BLOCK_LINES))


def plain_numbers(cells: list[str]) -> Floats | None:
    """None if any of them needs a closer look."""
    try:
        values = np.array(cells, dtype=np.float64)
    except ValueError:
        return None
    return values if not _NOT_PLAIN.search("".join(cells)) and (np.abs(values) < 1e100).all() else None


def refuse_a_cut_value(cells: list[str], last_line: Row) -> None:
    """A number that has lost its exponent is still a number, and thousands of times too large."""
    if len(cells) > 2 and all(map(_EXPONENT.search, cells[-21:-1])) and _is_cut(cells[-1], cells[-2]):
        raise InputError("file", f"is cut short within its last value, on line {last_line.line}")


def _is_cut(last: str, before: str) -> bool:
    digits, usual = (len(found[0]) if (found := _EXPONENT.search(cell)) else 0 for cell in (last, before))
    return digits < min(usual, 4) and bool(last.strip("-+.0"))


def counted(values: Floats, count: int) -> Floats:
    """The `count` values that a header promises. Some files fill their last line with zeros."""
    if len(values) < count:
        cause = f"is cut short: its header promises {count} values, but it holds {len(values)}"
        raise InputError("file", cause)
    if values[count:].any():
        raise InputError("file", f"holds {len(values)} values, but its header promises {count}")
    return values[:count]


def check_peak(values: Floats, stated: float | None, rounding: float) -> None:
    """A wrong scale, or a damaged value that is still a number, shows in the peak."""
    peak = float(np.abs(values).max(initial=0.0))
    if stated and abs(peak - abs(stated)) > 0.05 * abs(stated) + rounding:
        raise InputError("file", f"is damaged: it peaks at {peak:.6g}, but its header says {abs(stated):g}")


def step_of(rate_hz: float) -> float:
    if not rate_hz > 0:
        raise InputError("file", f"has a sampling rate of {rate_hz:g}, which must be above 0")
    return 1 / rate_hz


def first_match(pattern: re.Pattern[str], texts: list[str]) -> tuple[int, re.Match[str] | None]:
    """The first line that has the pattern, by its index."""
    found = ((index, pattern.search(text)) for index, text in enumerate(texts))
    return next((each for each in found if each[1]), (0, None))


def split_before(lines: list[Row], mark: re.Pattern[str]) -> list[list[Row]]:
    """The channels of a file that holds one after another, each from a line with this mark."""
    starts = [index for index, row in enumerate(lines) if mark.search(row.cells[0][:LONGEST_HEADER_LINE])]
    return [lines[start:end] for start, end in pairwise([*starts, len(lines)])]
