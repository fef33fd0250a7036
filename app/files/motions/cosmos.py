"""COSMOS 1.20. The places of the header's values are those of the COSMOS Strong Motion Data Format (2001)."""

import re
from itertools import takewhile

from app.files.columns import Row, stated_unit
from app.files.motions.record import (
    Component,
    Record,
    check_peak,
    counted,
    first_match,
    header_text,
    is_vertical,
    refuse_header,
    refuse_other_quantity,
    split_before,
    values_of,
    within_limits,
)
from reliability.errors import InputError
from structures.dynamics.motion import GroundMotion

MARK = re.compile(r"\(Format\s+v0?1\.\d+\s+with\s+\d+\s+text\s+lines", re.I)
_VALUES = re.compile(r"(\d{1,4}) (integer|real).header values follow on ?(\d{1,3}) lines", re.I)
_DATA = re.compile(r"^(\d{1,9}) (.*?) ?(?:pts|points),.*?units ?= ?([^(,]*)", re.I)
_WIDTH = re.compile(r"format ?= ?\(\d*[fegi](\d{1,2})", re.I)
_CHANNEL = re.compile(r"^Sta Chan?[^:\n]*: ?([^(\n]*)", re.I | re.M)
_SEED_CHANNEL = re.compile(r"<SCNL>[^.\s]*\.(\w{3})\.")
_END = re.compile(r"\W*(end.of.data|/&)", re.I)
_UNKNOWN = -999
# Places in the header, counted from 1.
_AZIMUTH = 54
_STEP_S, _STEP_MS, _PEAK = 34, 62, 64
_UP_OR_DOWN = (400, 401, 402)


def read(record: Record) -> list[GroundMotion]:
    channels = split_before(record.lines, MARK)
    if not channels:
        refuse_header("COSMOS", "no line names the format and counts the lines of text")
    # Velocity and displacement may follow each acceleration.
    components = within_limits(filter(None, map(_channel, channels)))
    if not components:
        refuse_other_quantity()
    return record.motions(*components)


def _width(text: str) -> int:
    return int(found[1]) if (found := _WIDTH.search(text)) else 0


def _channel(lines: list[Row]) -> Component | None:
    texts = [header_text(row) for row in lines[:300]]
    if re.search("spectr", texts[0], re.I):
        raise InputError("file", "holds COSMOS response spectra (V3); send the V2 file")
    start, data = first_match(_DATA, texts)
    if data is None:
        refuse_header("COSMOS", f"no line after line {lines[0].line} gives the count and unit of the values")
    if re.search("vel|disp", data[2], re.I):
        return None
    if "count" in data[3].lower():
        raise InputError("file", "holds a recorder's raw counts (COSMOS V0); send the V1 or V2 file")
    unit = stated_unit(data[3].replace(".", " "))
    if unit is None:
        refuse_header("COSMOS", f"{data[3][:40]!r} on line {lines[start].line} is no unit of acceleration")
    known: dict[str, dict[int, float]] = {"integer": {}, "real": {}}
    for index, text in enumerate(texts[:start]):
        if block := _VALUES.match(text):
            figures = values_of(lines[index + 1 : index + 1 + int(block[3])], _width(text)).tolist()
            if len(figures) != int(block[1]):
                refuse_header(
                    "COSMOS", f"{len(figures)} values follow line {lines[index].line}, not {block[1]}"
                )
            known[block[2].lower()] = {at: each for at, each in enumerate(figures, 1) if each != _UNKNOWN}
    reals = known["real"]
    body = list(takewhile(lambda row: not _END.match(row.cells[0]), lines[start + 1 :]))
    values = counted(values_of(body, _width(texts[start])), int(data[1]))
    check_peak(values, reals.get(_PEAK), 0.001)
    header = "\n".join(texts[:start])
    names = [name.strip() for name in (*_SEED_CHANNEL.findall(header), *_CHANNEL.findall(header))]
    vertical = known["integer"].get(_AZIMUTH) in _UP_OR_DOWN or any(map(is_vertical, names))
    # The recorder's own step stays in the header of a record that processing has resampled.
    step_s = reals[_STEP_MS] / 1000 if _STEP_MS in reals else reals.get(_STEP_S)
    return Component(" ".join(names), vertical, step_s, unit, values)
