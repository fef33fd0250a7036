"""California's CSMIP volumes 1 and 2, and USC's volume 2. A file holds its channels one after another."""

import re
from itertools import takewhile

from app.files.columns import G_PER_UNIT, NUMBER, Row, number, stated_unit
from app.files.motions.record import (
    Component,
    Record,
    check_peak,
    counted,
    first_match,
    header_text,
    is_vertical,
    refuse_header,
    split_before,
    values_of,
    within_limits,
)
from reliability.errors import InputError
from structures.dynamics.motion import GroundMotion

_CORRECTED = re.compile(r"^\W*corrected accelerogram", re.I)
_UNCORRECTED = re.compile(r"^\W*uncorrected accelerogram data", re.I)
_SPECTRA = r"response and fourier amplitude spectra"
MARK = re.compile(
    rf"\A(.*\n){{0,3}}({_SPECTRA}|corrected accelerogram.* (chan|comp) |uncorrected accelerogram data)", re.I
)
_DATA = re.compile(
    rf"^(?P<count>\d{{1,9}}) (?:points of acc\w* data equally spaced at (?P<step>{NUMBER}) sec"
    r"|accelerogram points at (?P<rate>[1-9]\d{0,4}) pts/sec)(?P<rest>.*)",
    re.I,
)
_CHANNEL = re.compile(r"(?:chan ?\d+ ?: ?|\bcomp )(\S+(?: deg)?)", re.I)
_PEAK = re.compile(rf"peak acceleration ?= ?({NUMBER}) (\S+)|\bmax ?= ?({NUMBER}) (g)\b", re.I)
_WIDTH = re.compile(r"\(\d+[fe](\d{1,2})\.\d+\)", re.I)
_END = re.compile(r'[\s"]*(/&|\d+\s+points of)', re.I)


def read(record: Record) -> list[GroundMotion]:
    if any(re.match(_SPECTRA, text, re.I) for text in record.texts(4)):
        raise InputError("file", "holds CSMIP response spectra (V3); send the V2 file")
    channels = split_before(record.lines, _CORRECTED) or split_before(record.lines, _UNCORRECTED)
    if not channels:
        refuse_header("CSMIP", "no line begins with 'Corrected accelerogram'")
    return record.motions(*within_limits(map(_channel, channels)))


def _channel(lines: list[Row]) -> Component:
    texts = [header_text(row) for row in lines[:100]]
    start, data = first_match(_DATA, texts)
    if data is None:
        cause = f"no line after line {lines[0].line} gives the count of equally spaced accelerations"
        refuse_header("CSMIP", f"{cause}. Of a record on film, send the corrected (V2) file")
    header = "\n".join(texts[:start])
    channel = _CHANNEL.search(header)
    if channel is None:
        refuse_header("CSMIP", f"no line after line {lines[0].line} names the channel")
    # A V2 header also gives the peak before correction, which comes first.
    peaks = [tuple(filter(None, groups)) for groups in _PEAK.findall(header)]
    peak, peak_unit = (number(peaks[-1][0]), _unit(peaks[-1][1])) if peaks else (0.0, None)
    unit = _unit(data["rest"]) if re.search(r"units|\bin\b", data["rest"], re.I) else peak_unit
    if unit is None:
        refuse_header("CSMIP", f"line {lines[start].line} gives no known unit of acceleration")
    width = _WIDTH.search(data["rest"])
    body = list(takewhile(lambda row: not _END.match(row.cells[0]), lines[start + 1 :]))
    values = counted(values_of(body, int(width[1]) if width else 10), int(data["count"]))
    if peak_unit:
        scale = G_PER_UNIT[peak_unit] / G_PER_UNIT[unit]
        check_peak(values, scale * peak, scale * 0.001)
    step_s = number(data["step"]) if data["step"] else 1 / int(data["rate"])
    return Component(channel[0].removeprefix("COMP "), is_vertical(channel[1]), step_s, unit, values)


def _unit(text: str) -> str | None:
    return stated_unit(re.sub(r"(?i)\bcms/", "cm/", text).replace(".", " "))
