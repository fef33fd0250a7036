"""The one reader of JSON, for request bodies and for files."""

import json
import math
import re
from collections.abc import Iterator
from functools import partial
from itertools import compress
from typing import Any

from app.files.json_size import CROWD, MOST_KEYS, JsonSize, refuse_too_large, refuse_too_wide
from app.files.text import decode_text
from reliability.errors import InputError

DEEPEST_NESTING = 40
# A key takes memory once, however often it comes. All requests together know some hundreds.
MOST_DIFFERENT_KEYS = 50_000

_TOO_DEEP = f"the JSON is nested more than {DEEPEST_NESTING} levels deep"
_LONGEST_INTEGER = 40
_BLOCK = 1000
_SURROGATE = re.compile(r"[\ud800-\udfff]")
# These stand in for faults that are met while parsing, when their path is not yet known.
_REPEATED, _CROWDED = object(), object()
_DIGITS_AS_ZERO = bytes.maketrans(b"123456789", b"000000000")


class _Unfit(Exception):
    """A value that is refused. It collects its path on the way out."""

    def __init__(self, cause: str, value: object = None) -> None:
        self.cause, self.value = cause, value
        self.path: list[str] = []


def parse_json(
    data: bytes, encoding: str | None = None, *, finite: bool = True, most: JsonSize | None = None
) -> Any:
    """Read JSON in any usual encoding. Repeated keys, NaN and Infinity are refused by their field.

    `finite=False` leaves NaN and Infinity to validation, so that in a batch they fail their own row alone.
    `most` is for what a server is sent. A file on the user's own machine may have any size.
    """
    if most:
        refuse_too_wide(data, most)
    text = decode_text(data, encoding)
    if not text or text.isspace():
        raise InputError("", "there is no JSON: the input is empty")
    has_long_integer = _screen(text, most)
    try:
        value = json.loads(
            text, object_pairs_hook=partial(_object, set()), parse_int=_integer if has_long_integer else None
        )
        _check(value, 0, finite)
    except json.JSONDecodeError as error:
        place = f"line {error.lineno}, column {error.colno}"
        raise InputError("", f"not valid JSON at {place}: {_cause(error)}") from None
    except RecursionError:
        raise InputError("", _TOO_DEEP) from None
    except _Unfit as unfit:
        raise InputError(".".join(reversed(unfit.path)), unfit.cause, unfit.value) from None
    return value


def _screen(text: str, most: JsonSize | None) -> bool:
    """Refuse what would cost too much to parse. True if an integer may be too long."""
    data = text.encode(errors="replace")
    if most:
        refuse_too_large(data, most)
    # A call for each integer would cost more than all the rest.
    return b"0" * (_LONGEST_INTEGER + 1) in data.translate(_DIGITS_AS_ZERO)


def _object(keys_so_far: set[str], pairs: list[tuple[str, Any]]) -> object:
    found = dict(pairs)
    keys_so_far.update(found)
    if len(keys_so_far) > MOST_DIFFERENT_KEYS:
        raise InputError("", f"the JSON holds more than {MOST_DIFFERENT_KEYS:,} different keys")
    if len(pairs) > MOST_KEYS:
        return _CROWDED
    if len(found) < len(pairs):
        seen: set[str] = set()
        for key, _ in pairs:
            if key in seen:
                return {key: _REPEATED}
            seen.add(key)
    for key, value in pairs:
        # JSON has one kind of number, and pandas and MATLAB write a count as 78.0.
        if type(value) is float and value.is_integer() and abs(value) < 2**53:
            found[key] = int(value)
    return found


def _integer(digits: str) -> float:
    # No count is this long, and a longer integer would overflow when it is used as a float.
    return int(digits) if len(digits) <= _LONGEST_INTEGER else float(digits)


def _cause(error: json.JSONDecodeError) -> str:
    before, rest = (
        error.doc[max(error.pos - 1000, 0) : error.pos].rstrip(),
        error.doc[error.pos : error.pos + 20],
    )
    if rest.startswith(("//", "/*", "#")):
        return "JSON has no comments"
    if rest.startswith(("'", "“", "”", "‘")):
        return 'write text between straight double quotes, "like this"'
    if before.endswith(",") and rest.startswith(("}", "]")):
        return "remove the comma before the closing bracket"
    if before.endswith(",") and before[-2:-1].isdigit() and rest[:1].isdigit():
        return "write numbers with a decimal point and without commas"
    return f"{error.msg.removesuffix(' at')}, at {rest!r}" if rest else "the text ends too early"


def _check(value: Any, depth: int, finite: bool) -> None:
    kind = type(value)
    if kind is dict or kind is list:
        if value and depth >= DEEPEST_NESTING:
            raise InputError("", _TOO_DEEP)
        if kind is dict:
            _check("".join(value), depth, finite)
        for place, item in value.items() if kind is dict else _worth_checking(value):
            try:
                _check(item, depth + 1, finite)
            except _Unfit as unfit:
                unfit.path.append(str(place))
                raise
    elif kind is str:
        if not value.isascii() and _SURROGATE.search(value):
            raise _Unfit("holds half of a surrogate pair", ascii(value[:50]))
    elif kind is float:
        if finite and not math.isfinite(value):
            raise _Unfit("must be a finite number", str(value))
    elif value is _REPEATED:
        raise _Unfit("is given twice; keep one")
    elif value is _CROWDED:
        raise _Unfit(CROWD)


def _worth_checking(values: list[Any]) -> Iterator[tuple[int, Any]]:
    """A long list, such as a ground motion, is sifted without a call for each value."""
    if len(values) < 4:
        yield from enumerate(values)
        return
    for start in range(0, len(values), _BLOCK):
        block = values[start : start + _BLOCK]
        if _are_finite_numbers(block):
            continue
        suspects = {dict, list, object}
        if not _are_finite_numbers([item for item in block if type(item) is float]):
            suspects.add(float)
        if _SURROGATE.search("".join([item for item in block if type(item) is str])):
            suspects.add(str)
        yield from compress(enumerate(block, start), map(suspects.__contains__, map(type, block)))


def _are_finite_numbers(values: list[Any]) -> bool:
    try:
        return math.isfinite(sum(values))
    except TypeError:
        return False
