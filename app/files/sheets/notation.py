"""What a sheet as a whole shows of its decimal mark and its system of units."""

import re
from collections.abc import Iterator, Sequence

from app.core.units import Unit, find_unit, normal
from app.files.sheets.grid import Grid, Row
from app.files.sheets.headers import Table
from app.files.sheets.values import LONGEST_VALUE, DecimalMark, Notation, decimal_marks

_US_WORDS = re.compile(r"(?<![a-z])(ft|feet|inch|inches|in2|kips?|ksi|psi|lbs?|lbf)(?![a-z0-9])|[(\[_]in\b")
_CENTIMETRES = re.compile(r"(?<![a-z])cm(?![a-z0-9])")
_KILOGRAMS = re.compile(r"(?<![a-z])kgf? ?/ ?c?m(?![a-z])")
_JAPANESE = re.compile("[\u3040-\u9fff]")
_AFTER_A_NUMBER = re.compile(r"""(?<=\d) ?([a-z]+(?:/[a-z]+2?|2)?|['"])""")


def notation_of(grid: Grid, table: Table, rows: Sequence[Row], decimal: DecimalMark | None) -> Notation:
    header = [*table.titles, *table.header]
    piers = {row.number for row in rows}
    # A note on the units may also stand under the table.
    notes = [*header, *(row for row in table.rows if row.number not in piers)]
    units = set(_units(table, rows))
    is_us = _says(notes, _US_WORDS) or any(unit.customary for unit in units)
    lengths = {unit.customary for unit in units if unit.quantity == "length"}
    return Notation(
        decimal=decimal or _decimal_mark(grid, table, rows),
        stated=bool(decimal),
        metric=not (is_us or _says(header, _CENTIMETRES)),
        megapascals=not (is_us or _says(notes, _KILOGRAMS) or find_unit("kgf/cm2") in units),
        customary=lengths == {True},
        japanese=_says(header, _JAPANESE),
    )


def _says(rows: Sequence[Row], words: re.Pattern[str]) -> bool:
    return any(words.search(normal(text).casefold()) for row in rows for text in _texts(row))


def _texts(row: Row) -> set[str]:
    """A short note may run over several cells. Long ones stand alone, as all together could be gigabytes."""
    cells = list(map(str, row.cells))
    joined = " ".join(cell[:LONGEST_VALUE] for cell in cells)
    return {joined, *(cell for cell in cells if len(cell) > LONGEST_VALUE)}


def _units(table: Table, rows: Sequence[Row]) -> Iterator[Unit]:
    """Those that the headings and the cells name."""
    for position, _, meaning in table.headings:
        if meaning and meaning.column.kind in ("number", "bars", "hoops"):
            texts = {str(row.cell(position))[:LONGEST_VALUE] for row in rows}
            names = set(
                _AFTER_A_NUMBER.findall(re.sub(r"'(?=\d{3})", "", normal("\n".join(texts)).casefold()))
            )
            yield from filter(None, (meaning.unit, *map(find_unit, names)))


def _decimal_mark(grid: Grid, table: Table, rows: Sequence[Row]) -> DecimalMark | None:
    """The mark that all the plain cases agree on. It decides what 1,234 and 1.234 mean."""
    marks: set[DecimalMark] = set()
    for position, _, meaning in table.headings:
        if meaning and meaning.column.kind == "number":
            marks |= decimal_marks((row.cell(position) for row in rows), meaning.column, meaning.unit)
    if not marks and grid.delimiter == ",":
        return "point"
    return marks.pop() if len(marks) == 1 else None
