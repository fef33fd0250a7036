"""Refuses JSON that would cost too much to parse, by counting its punctuation."""

import math
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

import numpy as np

from reliability.errors import InputError

MOST_KEYS = 200
CROWD = f"an object may hold at most {MOST_KEYS} keys"
# A short text takes ten times the memory of its bytes.
MOST_TEXTS = 1_000_000
# No other thread runs until an object ends. The longest record has 200,000 samples.
LONGEST_LIST = 300_000
_ASCII = bytes(range(128))
_ALL_BUT_MARKS = bytes(set(range(256)) - set(b'"[{}:,'))


class JsonSize(NamedTuple):
    """Keys, objects and lists cost far more to read than their few bytes suggest."""

    keys: float = 3_000_000
    # 32 MB of piers with spectra of their own.
    containers: float = 1_300_000
    values: float = 6_400_000
    # Those beyond ASCII, which are slow to decode and to check.
    wide_bytes: float = math.inf


def refuse_too_wide(data: bytes, most: JsonSize) -> None:
    """`data` is in any encoding."""
    if len(data) > most.wide_bytes and len(data.translate(None, _ASCII)) > most.wide_bytes:
        cause = f"this is no JSON of a request: it holds more than {most.wide_bytes:,.0f} bytes beyond ASCII"
        raise InputError("", cause)


def refuse_too_large(data: bytes, most: JsonSize) -> None:
    """`data` is UTF-8."""
    marks = _marks_outside_texts(data)
    keys = marks.count(b":")
    for count, limit, what in (
        (marks.count(b"[") + marks.count(b"{"), most.containers, "objects and lists"),
        (keys, most.keys, "keys"),
        (marks.count(b",") + 1, most.values, "values"),
        (marks.count(b'"') - keys, MOST_TEXTS, "texts; write numbers without quotes"),
    ):
        if count > limit:
            raise InputError("", f"the JSON holds more than {limit:,.0f} {what}")
    if len(marks) > LONGEST_LIST:
        longest = max(marks.translate(None, b'"').split(b"}", int(most.containers)), key=len)
        if len(longest) > LONGEST_LIST:
            cause = f"the JSON holds more than {LONGEST_LIST:,} values in a row"
            raise InputError("", CROWD if longest.count(b":") > LONGEST_LIST // 4 else cause)


def _marks_outside_texts(data: bytes) -> bytes:
    """Of each text, one quote is left."""
    unescaped = data.replace(b"\\\\", b"").replace(b'\\"', b"") if b"\\" in data else data
    marks = np.frombuffer(unescaped.translate(None, _ALL_BUT_MARKS), np.uint8)
    return marks[~np.logical_xor.accumulate(marks == ord('"'))].tobytes()


def largest_allowed(schema: Mapping[str, Any]) -> JsonSize:
    """No document of this JSON Schema is larger. What the schema leaves open is infinite."""
    known: dict[str, JsonSize] = {}
    endless = JsonSize(math.inf, math.inf, math.inf, math.inf)

    def total(own: JsonSize, inner: Iterable[JsonSize], times: float = 1) -> JsonSize:
        return JsonSize(
            *(first + (sum(rest) and sum(rest) * times) for first, *rest in zip(own, *inner, strict=True))
        )

    def size(node: Mapping[str, Any]) -> JsonSize:
        if name := node.get("$ref", "").rpartition("/")[2]:
            if name not in known:
                known[name] = endless  # In case it holds itself.
                known[name] = size(schema["$defs"][name])
            return known[name]
        if choices := node.get("anyOf") or node.get("oneOf"):
            return JsonSize(*map(max, zip(*map(size, choices), strict=True)))
        if node.get("type") == "array":
            if "prefixItems" in node and "items" not in node:
                return total(JsonSize(0, 1, 1, 0), map(size, node["prefixItems"]))
            return total(JsonSize(0, 1, 1, 0), [size(node.get("items", {}))], node.get("maxItems", math.inf))
        if node.get("type") == "object":
            fields = node.get("properties", {})
            whole = total(JsonSize(len(fields), 1, 1, 0), map(size, fields.values()))
            if (others := node.get("additionalProperties", True)) is False:
                return whole
            each = endless if others is True else size(others)
            key = JsonSize(1, 0, 0, _wide_bytes(node.get("propertyNames", {})))
            return total(whole, [key, each], node.get("maxProperties", MOST_KEYS))
        if not node.keys() & {"type", "enum", "const"}:
            return endless
        return JsonSize(0, 0, 1, _wide_bytes(node) if node.get("type", "string") == "string" else 0)

    return size(schema)


def _wide_bytes(text: Mapping[str, Any]) -> float:
    if choices := text.get("enum") or ("const" in text and [text["const"]]):
        return max(0 if str(choice).isascii() else 4 * len(choice) for choice in choices)
    return 4 * float(text.get("maxLength", math.inf))
