"""Rows of samples, and the step of their times."""

import numpy as np

from app.files.columns import Row, number
from app.files.motions.record import blocks_of, plain_numbers, refuse_a_cut_value
from reliability.errors import InputError
from reliability.schema import Floats


def flat_numbers(rows: list[Row]) -> Floats:
    """The cells in reading order. Each must be one number."""
    refuse_a_cut_value([cell for row in rows[-21:] for cell in row.cells], rows[-1])
    parts = []
    for block in blocks_of(rows):
        values = plain_numbers([cell for row in block for cell in row.cells])
        if values is None:
            values = np.array([number(cell.strip(',;"'), row.line) for row in block for cell in row.cells])
        parts.append(values)
    return np.concatenate(parts)


def numbers_of(rows: list[Row], width: int) -> Floats:
    if len(rows) < 3:
        raise InputError("file", "must have at least 3 rows of values")
    for row in rows:
        if len(row.cells) != width:
            cause = f"line {row.line} has {len(row.cells)} values where {width} belong"
            raise InputError("file", f"is cut short: {cause}" if row is rows[-1] else cause)
    return flat_numbers(rows).reshape(-1, width)


def equal_step(times: Floats, rows: list[Row]) -> float:
    """`rows` has the row of each time."""
    step = float(times[-1] - times[0]) / (len(times) - 1)
    # Printed times are rounded, but a missing row doubles a step.
    uneven = np.abs(np.diff(times) - step) >= 0.3 * step
    if not uneven.any():
        uneven = np.abs(times[1:] - times[0] - step * np.arange(1, len(times))) >= 0.5 * step
    if uneven.any():
        line = rows[int(uneven.argmax()) + 1].line
        raise InputError("file", f"the times must rise in equal steps, but line {line} breaks them")
    return float(f"{step:.9g}")
