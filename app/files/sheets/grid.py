"""The cells of a sheet, before any of them has a meaning."""

from dataclasses import dataclass, field
from decimal import Decimal
from typing import NamedTuple, NoReturn

from reliability.errors import InputError

MOST_PIERS = 20_000
# Room for titles, notes and empty rows between the piers.
MOST_ROWS = 2 * MOST_PIERS + 100
MOST_COLUMNS = 256
MOST_CELLS = 3_000_000
LONGEST_CELL = 32_767  # Excel's own limit.


class Stored(NamedTuple):
    """A number that a workbook holds as one, and the text that its format shows before and after it."""

    # A sheet may hold millions, and a Decimal takes four times the memory of a float.
    number: float
    before: str = ""
    after: str = ""

    @property
    def value(self) -> Decimal:
        """Excel writes 17 digits, and means the shortest number that rounds to the same."""
        return Decimal(str(self.number))

    def __str__(self) -> str:
        return f"{self.before}{self.value.normalize():f}{self.after}"


class Unreadable(NamedTuple):
    """A cell that is neither empty nor a value, such as a formula that was never calculated."""

    shown: str
    cause: str

    def __str__(self) -> str:
        return self.shown


Cell = str | Stored | Unreadable


class Row(NamedTuple):
    number: int
    cells: list[Cell]
    fault: str = ""
    hidden: bool = False

    def cell(self, index: int) -> Cell:
        return self.cells[index] if index < len(self.cells) else ""


@dataclass
class Grid:
    """The rows that hold anything. `delimiter` is empty for a workbook."""

    rows: list[Row]
    delimiter: str = ""
    merged_down: set[tuple[int, int]] = field(default_factory=set)
    """Row number and column index of each cell that repeats the merged cell above it."""


class CellError(ValueError):
    """A cell cannot be read. The caller adds its row and column."""


def column_letters(index: int) -> str:
    """A, B, ... AA for the column with this index, which counts from 0."""
    higher, last = divmod(index, 26)
    return (column_letters(higher - 1) if higher else "") + chr(ord("A") + last)


def refuse_size(what: str) -> NoReturn:
    limits = f"{MOST_PIERS:,} piers in {MOST_ROWS:,} rows, {MOST_COLUMNS} columns and {MOST_CELLS:,} cells"
    raise InputError("file", f"the sheet has too many {what}; the limit is {limits}. Split it")
