"""What a workbook stores in a cell, as its reader sees it."""

import math
import re
from decimal import Decimal
from functools import lru_cache
from types import SimpleNamespace
from typing import Any, NamedTuple

from openpyxl.cell.read_only import ReadOnlyCell
from openpyxl.styles.numbers import is_date_format, is_timedelta_format
from openpyxl.utils.datetime import from_excel, from_ISO8601

from app.files.sheets.grid import Cell, Stored, Unreadable
from app.files.sheets.xlsx_xml import plain

_LONGEST_FORMAT = 255  # Excel's own limit.
_LITERAL = re.compile(r'"([^"]*)"|\\(.)|_.|\*.|\[[^\]]*\]')
_AN_ERROR = "holds the error of a formula"
_A_DATE = "is a date or a time, as Excel makes of 7.5 or 1-2. Format the cell as text, and type it again"


class _Format(NamedTuple):
    """The text before a positive number, its digit codes, and the text after it: "D"0 or 0.0" tf"."""

    before: str
    digits: str
    after: str
    is_date: bool
    is_duration: bool


class Values:
    """`book` is openpyxl's, with its styles read."""

    def __init__(self, book: Any, shared_texts: list[str]) -> None:
        self._epoch = book.epoch
        # openpyxl's cells find their styles through their sheet.
        self._sheet: Any = SimpleNamespace(parent=book)
        self._shared_texts = shared_texts
        self._styles: dict[int, _Format] = {}
        self._formats: dict[str, _Format] = {}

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

    def _format(self, style: int) -> _Format:
        """Made once, so that all its cells share its texts."""
        if style not in self._styles:
            code = ReadOnlyCell(self._sheet, 1, 1, None, style_id=style).number_format[:_LONGEST_FORMAT]
            if code not in self._formats:
                self._formats[code] = _format_of(code)
            self._styles[style] = self._formats[code]
        return self._styles[style]


def _date(value: object) -> Unreadable:
    return Unreadable(str(value).removesuffix(" 00:00:00"), _A_DATE)


@lru_cache(maxsize=4096)
def _number(text: str, shown: _Format, epoch: Any) -> Cell:
    value = float(text) if "." in text or "e" in text or "E" in text else int(text)
    if not shown.is_date:
        return _as_shown(value, shown)
    try:
        return _date(from_excel(value, epoch, timedelta=shown.is_duration))
    except (OverflowError, ValueError):
        return Unreadable("#VALUE!", _AN_ERROR)


def _as_shown(value: float, shown: _Format) -> Cell:
    number = float(Stored(value).value * 100) if "%" in shown.digits else value
    if isinstance(number, float) and not math.isfinite(number):
        return Unreadable(str(Decimal(number)), "is not a finite number")
    if shown.digits.endswith(","):
        cause = "is formatted to show thousands, so it is not the number that you see. Format it as General"
        return Unreadable(str(value), cause)
    return Stored(number, shown.before, shown.after)


def _format_of(number_format: str) -> _Format:
    before = digits = after = ""
    for token in re.finditer(f"{_LITERAL.pattern}|General|[Ee][+-]|.", number_format, re.IGNORECASE):
        if token[0] == ";":
            break
        if token[0] in "0#?.,%@/" or token[0].lower() in ("general", "e+", "e-"):
            digits += token[0]
        else:
            text = token[1] or token[2] or (token[0] if len(token[0]) == 1 else "")
            before, after = (before, after + text) if digits else (before + text, after)
    after = "%" * ("%" in digits) + after.rstrip()
    return _Format(
        before.strip(), digits, after, is_date_format(number_format), is_timedelta_format(number_format)
    )
