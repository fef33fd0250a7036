"""What a workbook stores in a cell, as its reader sees it."""

import math
import re
from decimal import Decimal
from functools import lru_cache
from types import SimpleNamespace
from typing import Any

from openpyxl.cell.read_only import ReadOnlyCell
from openpyxl.styles.numbers import is_date_format, is_timedelta_format
from openpyxl.utils.datetime import from_excel, from_ISO8601

from app.files.sheets.grid import Cell, Stored, Unreadable
from app.files.sheets.xlsx_xml import plain

_LONGEST_FORMAT = 255  # Excel's own limit.
_LITERAL = re.compile(r'"([^"]*)"|\\(.)|_.|\*.|\[[^\]]*\]')
_AN_ERROR = "holds the error of a formula"
_A_DATE = "is a date or a time, as Excel makes of 7.5 or 1-2. Format the cell as text, and type it again"


class Values:
    """`book` is openpyxl's, with its styles read."""

    def __init__(self, book: Any, shared_texts: list[str]) -> None:
        self._epoch = book.epoch
        # openpyxl's cells find their styles through their sheet.
        self._sheet: Any = SimpleNamespace(parent=book)
        self._shared_texts = shared_texts
        self._formats: dict[int, str] = {}

    def cell(self, text: str, kind: str, style: str) -> Cell:
        match kind:
            case "n":
                return _number(text, self._format(int(style or 0)), self._epoch)
            case "s":
                return self._shared_texts[int(text)]
            case "e":
                return Unreadable(text, _AN_ERROR)
            case "b":
                return "TRUE" if int(text) else "FALSE"
            case "d":
                return _date(from_ISO8601(text))
        return plain(text)

    def _format(self, style: int) -> str:
        if style not in self._formats:
            cell = ReadOnlyCell(self._sheet, 1, 1, None, style_id=style)
            self._formats[style] = cell.number_format[:_LONGEST_FORMAT]
        return self._formats[style]


def _date(value: object) -> Unreadable:
    return Unreadable(str(value).removesuffix(" 00:00:00"), _A_DATE)


@lru_cache(maxsize=4096)
def _number(text: str, number_format: str, epoch: Any) -> Cell:
    value = float(text) if "." in text or "e" in text or "E" in text else int(text)
    if not _is_date(number_format):
        return _as_shown(value, number_format)
    try:
        return _date(from_excel(value, epoch, timedelta=is_timedelta_format(number_format)))
    except (OverflowError, ValueError):
        return Unreadable("#VALUE!", _AN_ERROR)


_is_date = lru_cache(maxsize=256)(is_date_format)


def _as_shown(value: float, number_format: str) -> Cell:
    before, digits, after = _split_format(number_format)
    if isinstance(value, float) and not math.isfinite(value):
        return Unreadable(str(Decimal(value)), "is not a finite number")
    if digits.endswith(","):
        cause = "is formatted to show thousands, so it is not the number that you see. Format it as General"
        return Unreadable(str(value), cause)
    if "%" in digits:
        return Stored(Stored(value).value * 100, before, "%" + after)
    return Stored(value, before, after)


@lru_cache(maxsize=256)
def _split_format(number_format: str) -> tuple[str, str, str]:
    """The text before a positive number, its digit codes, and the text after it: "D"0 or 0.0" tf"."""
    before = digits = after = ""
    for token in re.finditer(f"{_LITERAL.pattern}|General|[Ee][+-]|.", number_format, re.IGNORECASE):
        if token[0] == ";":
            break
        if token[0] in "0#?.,%@/" or token[0].lower() in ("general", "e+", "e-"):
            digits += token[0]
        else:
            text = token[1] or token[2] or (token[0] if len(token[0]) == 1 else "")
            before, after = (before, after + text) if digits else (before + text, after)
    return before.strip(), digits, after.rstrip()
