"""The texts and the cells of a workbook, straight from their XML.

openpyxl's streaming reader does not tell of merges, hidden rows or formulas without a result. It also keeps
every element that it does not know, so a small file could take gigabytes.
"""

import re
from collections.abc import Callable
from functools import lru_cache
from typing import IO, NoReturn
from xml.parsers import expat

from app.files.sheets.grid import MOST_CELLS, MOST_COLUMNS, MOST_ROWS, Cell, Unreadable, refuse_size
from reliability.errors import InputError

MOST_MERGES = 50_000
# No spreadsheet program comes near these.
_LONGEST_ELEMENT, _DEEPEST, _MOST_NAMES = 2**20, 100, 10_000
# XML cannot hold every character, so workbooks spell some as _x000D_.
_SPELT = re.compile("_x(?!D[89A-F])([0-9A-F]{4})_")
_NEVER_CALCULATED = Unreadable(
    "=…", "holds a formula without a saved result. Open the workbook in Excel and save it again"
)


def refuse_doctype(*_: object) -> NoReturn:
    raise InputError("file", "the workbook declares a document type, which no spreadsheet program writes")


def count_tags(xml: bytes) -> int:
    return xml.count(b"<") - xml.count(b"</")


def plain(text: str) -> str:
    return (_SPELT.sub(lambda code: chr(int(code[1], 16)), text) if "_x" in text else text).strip()


class _Part:
    """Gathers the text of the elements named `_text_tag`, without the furigana of a Japanese text."""

    def __init__(self) -> None:
        self._text: list[str] = []
        self._depth = 0
        self._text_tag = "t"
        self._has_text = self._in_furigana = self._has_advanced = False
        self._names: dict[str, str] = {}
        self._parser = expat.ParserCreate(intern=self._names)
        self._parser.buffer_text = True

    def read(self, source: IO[bytes], spend: Callable[[int], None]) -> None:
        """`spend` is told of the tags before they are parsed."""
        parser = self._parser
        parser.StartDoctypeDeclHandler = refuse_doctype
        parser.StartElementHandler, parser.EndElementHandler = self._start, self._end
        while chunk := source.read(_LONGEST_ELEMENT):
            spend(count_tags(chunk))
            self._has_advanced = len(chunk) < _LONGEST_ELEMENT
            parser.Parse(chunk, False)
            is_endless = not self._has_advanced or sum(map(len, self._text)) > _LONGEST_ELEMENT
            if is_endless or self._depth > _DEEPEST or len(self._names) > _MOST_NAMES:
                raise expat.ExpatError("this is no XML of a workbook")
        parser.Parse(b"", True)
        del self._parser  # Its handlers make a cycle, which would keep all the cells.

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        self._depth += 1
        self._has_advanced = True
        tag = name.rpartition(":")[2]
        if tag == "rPh":
            self._in_furigana = True
        elif tag == self._text_tag and not self._in_furigana:
            self._has_text = True
            self._parser.CharacterDataHandler = self._text.append
        else:
            self._opened(tag, attributes)

    def _end(self, name: str) -> None:
        self._depth -= 1
        tag = name.rpartition(":")[2]
        if tag == self._text_tag:
            self._parser.CharacterDataHandler = None
        elif tag == "rPh":
            self._in_furigana = False
        else:
            self._closed(tag)

    def _take_text(self) -> str:
        text = "".join(self._text)
        self._text.clear()
        return text

    def _opened(self, tag: str, attributes: dict[str, str]) -> None:
        pass

    def _closed(self, tag: str) -> None:
        pass


class SharedTexts(_Part):
    def __init__(self) -> None:
        super().__init__()
        self.texts: list[str] = []

    def _closed(self, tag: str) -> None:
        if tag == "si":
            self.texts.append(plain(self._take_text()))


class SheetCells(_Part):
    """`cell_of` takes a cell's text, type and style. `placeholders`: the result 0 of a formula is none."""

    def __init__(self, cell_of: Callable[[str, str, str], Cell], placeholders: bool) -> None:
        super().__init__()
        self.rows: dict[int, list[Cell]] = {}
        self.last_row = self.last_column = 0
        self.hidden: set[int] = set()
        self.merges: list[str] = []
        self._cell_of, self._placeholders = cell_of, placeholders
        self._row = self._column = 0
        self._attributes: dict[str, str] = {}
        self._is_formula = False

    def _opened(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "c":
            self._attributes, self._is_formula, self._has_text = attributes, False, False
            # Some programs write both, and Excel then shows the inline text.
            self._text_tag = "t" if attributes.get("t") == "inlineStr" else "v"
            self._text.clear()
        elif tag == "f":
            self._is_formula = True
        elif tag == "row":
            self._row, self._column = int(attributes.get("r", self._row + 1)), 0
            if attributes.get("hidden") in ("1", "true") and self._row <= MOST_ROWS:
                self.hidden.add(self._row)
        elif tag == "mergeCell":
            self.merges.append(attributes["ref"])
            if len(self.merges) > MOST_MERGES:
                refuse_size("merged cells")

    def _closed(self, tag: str) -> None:
        if tag != "c":
            return
        attributes, text = self._attributes, self._take_text()
        letters = attributes.get("r", "").rstrip("0123456789")
        self._column = _column_number(letters[-4:]) if letters else self._column + 1
        kind = attributes.get("t", "n")
        result = text.strip()
        # A formula may rightly give empty text, but not an empty number.
        has_result = result or (self._has_text and kind == "str")
        if self._is_formula and (not has_result or (self._placeholders and result == "0")):
            self._put(_NEVER_CALCULATED)
        elif text:
            self._put(self._cell_of(text, kind, attributes.get("s", "0")))

    def _put(self, cell: Cell) -> None:
        row, column = self._row, self._column
        if not (0 < row <= self.last_row and 0 < column <= self.last_column):
            if not (0 < row <= MOST_ROWS and 0 < column <= MOST_COLUMNS):
                refuse_size("columns" if 0 < row <= MOST_ROWS else "rows")
            self.last_row, self.last_column = max(self.last_row, row), max(self.last_column, column)
            if self.last_row * self.last_column > MOST_CELLS:
                refuse_size("cells, counting the empty ones")
        cells = self.rows.setdefault(row, [])
        if len(cells) < column:
            cells += [""] * (column - len(cells))
        cells[column - 1] = cell


@lru_cache(maxsize=2 * MOST_COLUMNS)
def _column_number(letters: str) -> int:
    return sum((ord(letter) - ord("A") + 1) * 26**power for power, letter in enumerate(letters[::-1]))
