"""Rows of values to CSV or XLSX. Text stays text, and never becomes a formula."""

import codecs
import re
import textwrap
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from typing import IO, Any
from unicodedata import east_asian_width

from app.core.units import UnitSystem
from app.files.sheets.grid import LONGEST_CELL, column_letters
from app.present.language import Language, Reader

Value = str | float | int | None

# What Excel would calculate, also behind apostrophes, so that the guard can always be taken off again.
_FORMULA = re.compile(r"'*\s*[=+\-@＝＋－＠]|'*[\t\r\n]")
_UNFIT_FOR_XML = re.compile(r"[\x00-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")
_TALLEST_ROW, _MOST_SHOWN = 409, 3000  # Excel's limit in points, and more characters than fit in it
_FEW_DIGITS = "[<0.001]0.0E+00;[<0.01]0.0000;0.000"
# By the ending of a key.
_FORMATS = {
    "shown_pf": _FEW_DIGITS,
    "shown_target": _FEW_DIGITS,
    "shown_mass": "#,##0",
    "pf_error": "0.0E+00",
    "_pf": "0.00E+00",
    "_beta": "0.000",
    "_mass_kg": "#,##0",
}


@dataclass(frozen=True)
class Page:
    """One sheet of a workbook. `keys` are the English headings, which choose the number formats."""

    title: str
    keys: Sequence[str]
    headings: Sequence[str]
    rows: Iterable[Sequence[Value]]
    widths: Mapping[str, int] = field(default_factory=dict)
    choices: Mapping[str, Sequence[str]] = field(default_factory=dict)
    colours: Mapping[str, str] = field(default_factory=dict)
    """The fill of the cells that hold these texts, after the first column."""
    notes: Sequence[str] = ()
    """Paragraphs under the table."""
    wrapped: bool = False
    printed_columns: int | None = None
    """Of a table that is too wide to read on one page."""


def guarded(text: str) -> str:
    """CSV cannot mark a cell as text, so a leading apostrophe does."""
    return f"'{text}" if _FORMULA.match(text) else text


def unguarded(text: str) -> str:
    return text[1:] if text.startswith("'") and _FORMULA.match(text) else text


def csv_lines(page: Page) -> Iterator[bytes]:
    # Excel reads UTF-8 only behind this mark.
    yield codecs.BOM_UTF8 + _csv_line(page.headings)
    yield from map(_csv_line, page.rows)


def _csv_line(values: Sequence[Value]) -> bytes:
    return (",".join(map(_csv_cell, values)) + "\r\n").encode()


def _csv_cell(value: Value) -> str:
    if not isinstance(value, str):
        return "" if value is None else repr(value).removesuffix(".0")
    # The csv module would leave a semicolon bare, where Excel in much of Europe starts a new cell.
    text = guarded(value)
    return '"' + text.replace('"', '""') + '"' if re.search(r'[",;\t\r\n]', text) else text


def write_workbook(file: IO[bytes], pages: Iterable[Page], cover: Callable[[], Page] | None = None) -> None:
    """Rows go to disk as they come. The cover is made last, so that it can sum them up, and is put first."""
    import openpyxl

    book = openpyxl.Workbook(write_only=True)
    book.properties.creator = "Pierwise"
    try:
        for page in pages:
            _write_page(book.create_sheet(page.title), page)
        if cover:
            page = cover()
            _write_page(book.create_sheet(page.title, 0), page)
            # A program that reads the active sheet must still find the data.
            book.active = 1
        book.save(file)
    except BaseException:
        for sheet in book.worksheets:
            _discard(sheet)
        raise


def _discard(sheet: Any) -> None:
    """openpyxl keeps an unsaved sheet's file until the process ends, so a full folder would stay full."""
    for stream in filter(None, (sheet._rows, sheet._writer)):
        with suppress(Exception):
            stream.close()
    if sheet._writer:
        with suppress(OSError):
            sheet._writer.cleanup()


def _write_page(sheet: Any, page: Page) -> None:
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
    from openpyxl.worksheet.datavalidation import DataValidation

    wrapping, rule = Alignment("left", "top", wrap_text=True, indent=1), Border(bottom=Side("thin", "C8C8C8"))
    to_the_right = Alignment("right", "top")

    def text_cell(text: str) -> Any:
        escaped = _UNFIT_FOR_XML.sub(lambda found: f"_x{ord(found[0]):04X}_", text)
        cell = WriteOnlyCell(sheet, escaped[:LONGEST_CELL])
        cell.data_type = "s"
        if _FORMULA.match(text):
            # The prefix keeps the cell as text when someone edits it.
            cell.quotePrefix = True
        return cell

    def cell_of(index: int, value: Value, number_format: str | None) -> Any:
        if isinstance(value, str) and value:
            cell = text_cell(value)
            if index and value in page.colours:
                cell.fill = PatternFill("solid", fgColor=page.colours[value])
        elif page.wrapped or (number_format and value not in (None, "")):
            cell = WriteOnlyCell(sheet, None if value == "" else value)
            cell.number_format = number_format or "General"
        else:
            return None if value == "" else value
        if page.wrapped:
            cell.alignment, cell.border = wrapping if isinstance(value, str) else to_the_right, rule
        return cell

    header, widths = [text_cell(heading) for heading in page.headings], []
    for index, (key, cell) in enumerate(zip(page.keys, header, strict=True)):
        letters = column_letters(index)
        cell.font, cell.fill = Font("Calibri", 11, bold=True), PatternFill("solid", fgColor="DDE6F0")
        cell.alignment = wrapping if page.wrapped else Alignment(vertical="center")
        if page.wrapped and _number_format(key):
            cell.alignment = to_the_right
        widths.append(page.widths.get(key, max(_width(cell.value) + 4, 12)))
        sheet.column_dimensions[letters].width = widths[-1]
        if key in page.choices:
            choice = DataValidation("list", formula1=f'"{",".join(page.choices[key])}"', allow_blank=True)
            choice.add(f"{letters}2:{letters}1000")
            sheet.data_validations.append(choice)
    sheet.freeze_panes = "B2"
    _fit_to_paper(sheet, landscape=sum(widths) > 140)
    if page.wrapped:
        sheet.row_dimensions[1].height = _height(page.headings, widths)
    sheet.append(header)
    formats, count = [_number_format(key) for key in page.keys], 1
    for row in page.rows:
        count += 1
        if page.wrapped:
            sheet.row_dimensions[count].height = _height(row, widths)
        sheet.append([cell_of(index, *each) for index, each in enumerate(zip(row, formats, strict=True))])
    # A merged cell does not grow with its text, so each line of a note has a row, and runs across it.
    for note in page.notes:
        sheet.append([])
        for line in _lines(note, sum(widths) - 10):
            sheet.append([text_cell(line)])
    if page.printed_columns:
        sheet.print_area = f"A1:{column_letters(page.printed_columns - 1)}{count}"


def _width(text: str) -> int:
    return sum(2 if east_asian_width(character) in "WF" else 1 for character in text)


def _lines(text: str, width: int) -> list[str]:
    return textwrap.wrap(text, max(width * len(text) // _width(text), 1)) if text else []


def _height(row: Sequence[Value], widths: Sequence[int]) -> int:
    """In points. LibreOffice does not fit a row to its wrapped text on opening."""
    texts = ((cell, width) for cell, width in zip(row, widths, strict=True) if isinstance(cell, str))
    lines = max((len(_lines(text[:_MOST_SHOWN], width - 2)) for text, width in texts), default=1)
    return min(15 * max(lines, 1) + 2, _TALLEST_ROW)


def _fit_to_paper(sheet: Any, landscape: bool) -> None:
    """One page wide, with the headings on each."""
    sheet.sheet_properties.pageSetUpPr.fitToPage = True
    sheet.page_setup.fitToHeight = 0
    sheet.page_setup.orientation = "landscape" if landscape else "portrait"
    sheet.page_margins.left = sheet.page_margins.right = 0.4
    sheet.print_title_rows = "1:1"
    sheet.oddFooter.center.text = "&A  &P / &N"


def _number_format(key: str) -> str | None:
    # An input, such as a target, is shown whole: saving as CSV keeps only the digits that show.
    if key.startswith("target"):
        return None
    return next((code for ending, code in _FORMATS.items() if f"_{key}".endswith(ending)), None)


def sheet_reader(language: Language, units: UnitSystem = "metric") -> Reader:
    return Reader(language, units, home="app.files")
