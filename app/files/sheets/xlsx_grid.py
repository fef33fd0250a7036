"""An XLSX workbook to cells."""

import io
import warnings
import zipfile
from collections.abc import Iterator
from typing import IO, Any, NoReturn

from app.files.sheets.grid import Cell, Grid, Row, Stored
from app.files.sheets.xlsx_xml import SharedTexts, SheetCells, count_tags, refuse_doctype
from reliability.errors import InputError

LARGEST_UNPACKED_MB = 100
LARGEST_SHARED_PART_MB = 16
MOST_SHEETS = 50
MOST_MERGED_CELLS = 1_000_000
# A cell with a number takes two tags.
MOST_TAGS = 7_000_000
# Many cells can share one long text.
MOST_CHARACTERS = 64_000_000
# openpyxl makes an object of each. A workbook may have 65,490 styles.
MOST_STYLE_TAGS, MOST_STYLE_ATTRIBUTES = 400_000, 1_200_000


def read_workbook(data: bytes, sheet: str | None) -> Iterator[tuple[str, Grid]]:
    """The sheet of this name, or else every visible sheet, with its name. One is read at a time."""
    try:
        yield from _grids(data, sheet)
    except InputError:
        raise
    except Exception as error:
        # A damaged workbook surfaces as any error of zipfile, zlib, the XML parser or openpyxl.
        cause = "this is not a readable XLSX workbook. Save it from Excel as .xlsx or as CSV"
        raise InputError("file", cause) from error


class _Allowance:
    def __init__(self, most: int, what: str) -> None:
        self._left, self._cause = most, f"the workbook holds more than the limit of {most:,} {what}"

    def spend(self, count: int) -> None:
        self._left -= count
        if self._left < 0:
            raise InputError("file", f"{self._cause}. Name the `sheet`, or copy the piers to a new file")


class _Archive(zipfile.ZipFile):
    """Limits a part by the use that is made of it, whatever its name."""

    def __init__(self, file: IO[bytes]) -> None:
        super().__init__(file)
        # zipfile never unpacks more than a part declares.
        if sum(part.file_size for part in self.infolist()) > LARGEST_UNPACKED_MB * 2**20:
            _refuse_unpacked()
        self._shared_bytes = 0
        self._tags = _Allowance(MOST_STYLE_TAGS, "tags of styles and names")
        self._attributes = _Allowance(MOST_STYLE_ATTRIBUTES, "attributes of styles and names")

    def open_shared(self, name: str) -> IO[bytes]:
        self._shared_bytes += self.getinfo(name).file_size
        if self._shared_bytes > LARGEST_SHARED_PART_MB * 2**20:
            _refuse_unpacked()
        return self.open(name)

    def read(self, name: Any, pwd: bytes | None = None) -> bytes:
        """What openpyxl loads whole."""
        with self.open_shared(name) as part:
            xml = part.read()
        if b"<!DOCTYPE" in xml:
            refuse_doctype()
        self._tags.spend(count_tags(xml))
        self._attributes.spend(xml.count(b"="))
        return xml


def _refuse_unpacked() -> NoReturn:
    limits = f"{LARGEST_UNPACKED_MB} MB, and {LARGEST_SHARED_PART_MB} MB of styles and shared text"
    raise InputError("file", f"the workbook unpacks to more than the limit of {limits}")


def _grids(data: bytes, name: str | None) -> Iterator[tuple[str, Grid]]:
    # openpyxl takes long to load, and most commands never need it.
    from openpyxl.reader.excel import ExcelReader
    from openpyxl.styles.stylesheet import apply_stylesheet
    from openpyxl.xml.constants import SHARED_STRINGS

    from app.files.sheets.xlsx_values import Values

    reader: Any = ExcelReader(io.BytesIO(data), read_only=True, keep_links=False)
    reader.archive = archive = _Archive(io.BytesIO(data))
    # openpyxl warns of the features that it would lose on saving.
    with warnings.catch_warnings(action="ignore"):
        reader.read_manifest()
        reader.read_workbook()
        apply_stylesheet(archive, reader.wb)
        chosen = _chosen(reader, name)
    tags, shared = _Allowance(MOST_TAGS, "tags"), SharedTexts()
    if listed := reader.package.find(SHARED_STRINGS):
        with archive.open_shared(listed.PartName[1:]) as source:
            shared.read(source, tags.spend)
    values = Values(reader.wb, shared.texts)
    # Such a writer leaves zeros in place of the results of formulas.
    placeholders = _is_to_be_calculated(archive.read(reader.parser.workbook_part_name))
    for title, path in chosen.items():
        cells = SheetCells(values.cell, placeholders)
        with archive.open(path) as source:
            cells.read(source, tags.spend)
        yield title, _grid(cells)


def _is_to_be_calculated(workbook_xml: bytes) -> bool:
    """Not asked of openpyxl, which takes it for true wherever it is left out."""
    return b'fullCalcOnLoad="1"' in workbook_xml or b'fullCalcOnLoad="true"' in workbook_xml


def _chosen(reader: Any, name: str | None) -> dict[str, str]:
    """The part of each sheet to read, by its title."""
    parts = set(reader.valid_files)
    sheets = [
        (sheet, link.target)
        for sheet, link in reader.parser.find_sheets()
        if link.target in parts and "chartsheet" not in link.Type
    ]
    if len(sheets) > MOST_SHEETS:
        raise InputError("file", f"the workbook has more than the limit of {MOST_SHEETS} sheets")
    if name is None:
        return {sheet.name: path for sheet, path in sheets if sheet.state == "visible"}
    wanted = name.strip().casefold()
    named = {sheet.name: path for sheet, path in sheets if sheet.name.strip().casefold() == wanted}
    if not named:
        raise InputError("sheet", f"must be one of {', '.join(sheet.name for sheet, _ in sheets)}", name)
    return named


def _grid(sheet: SheetCells) -> Grid:
    cells = [sheet.rows.get(number, []) for number in range(1, sheet.last_row + 1)]
    for row in cells:
        row += [""] * (sheet.last_column - len(row))
    merged_down = _spread_merges(cells, sheet)
    rows = [
        Row(number, row, hidden=number in sheet.hidden) for number, row in enumerate(cells, 1) if any(row)
    ]
    characters = _Allowance(MOST_CHARACTERS, "characters in a sheet")
    for each in rows:
        characters.spend(sum(map(_characters, filter(None, each.cells))))
    return Grid(rows, merged_down=merged_down)


def _characters(cell: Cell) -> int:
    return len(cell.before) + len(cell.after) if isinstance(cell, Stored) else len(str(cell))


def _spread_merges(cells: list[list[Cell]], sheet: SheetCells) -> set[tuple[int, int]]:
    """Give a merged cell's value to every cell that it covers, as the eye does."""
    from openpyxl.worksheet.cell_range import CellRange

    merged_down, merged = set(), _Allowance(MOST_MERGED_CELLS, "merged cells in a sheet")
    for merge in map(CellRange, sheet.merges):
        rows = range(merge.min_row, min(merge.max_row, len(cells)) + 1)
        columns = range(merge.min_col - 1, min(merge.max_col, sheet.last_column))
        merged.spend(len(rows) * len(columns) + 20)
        for row in rows:
            for column in columns:
                cells[row - 1][column] = cells[rows[0] - 1][columns[0]]
                if row > rows[0]:
                    merged_down.add((row, column))
    return merged_down
