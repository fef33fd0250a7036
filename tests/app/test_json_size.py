"""JSON is measured before it is parsed, and a schema says how large it can be."""

import json
import math
from typing import Annotated, Any, Literal

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pydantic import Field

from app.files.json_size import JsonSize, largest_allowed, refuse_too_large
from app.files.json_text import parse_json
from reliability.errors import InputError
from reliability.schema import Model, Name

TEXTS = st.text('\\"[]{}:,aé', max_size=6)
DOCUMENTS = st.recursive(
    TEXTS | st.integers(0, 9),
    lambda inner: (
        st.lists(inner, min_size=1, max_size=4) | st.dictionaries(TEXTS, inner, min_size=1, max_size=4)
    ),
    max_leaves=12,
)


def counted(value):
    """Keys, containers, and the values that hold no others."""
    if not isinstance(value, dict | list):
        return 0, 0, 1
    own, items = ((len(value), 1, 0), value.values()) if isinstance(value, dict) else ((0, 1, 0), value)
    return tuple(map(sum, zip(own, *map(counted, items), strict=True)))


@given(DOCUMENTS)
def test_the_counts_are_those_of_the_parsed_document(document):
    data, size = json.dumps(document, ensure_ascii=False).encode(), JsonSize(*counted(document))
    refuse_too_large(data, size)
    for name, count in list(size._asdict().items())[:3]:
        with pytest.raises(InputError):
            refuse_too_large(data, size._replace(**{name: count - 1}))


class Point(Model):
    place: tuple[float, float]


class Line(Model):
    points: Annotated[list[Point], Field(max_length=10)] | float
    lengths: Annotated[dict[Name, float], Field(max_length=3)]
    kind: Literal["straight", "曲線"]


class Tree(Model):
    branch: "Tree | None"


class Open(Model):
    anything: Any


class Samples(Model):
    values: list[float]


def test_a_schema_gives_the_size_of_its_largest_document():
    largest = {"points": [{"place": [0, 0]}] * 10, "lengths": {"a": 0, "b": 0, "c": 0}, "kind": "曲線"}
    Line.model_validate(largest)
    keys, containers, plain = counted(largest)
    assert largest_allowed(Line.model_json_schema()) == (
        keys,
        containers,
        containers + plain,
        4 * (3 * 200 + 2),
    )
    assert largest_allowed(Samples.model_json_schema()) == (1, 2, math.inf, 0)
    for model in (Tree, Open):
        assert largest_allowed(model.model_json_schema()) == (math.inf,) * 4


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (lambda: "[" + ('"a",' * 100_000 + "{},") * 11, "more than 1,000,000 texts"),
        (lambda: "[" + ("0," * 100_000 + '"}",') * 6, "more than 300,000 values in a row"),
        (lambda: "{" + '"a":0,' * 300_000, "at most 200 keys"),
        (lambda: json.dumps([{f"{index}": 0} for index in range(50_001)]), "more than 50,000 different keys"),
    ],
    ids=["texts", "one list", "one object", "different keys"],
)
def test_costly_json_is_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        parse_json(text().encode(), most=JsonSize())


@pytest.mark.parametrize(
    ("item", "cause"),
    [
        ("NaN", "20: must be a finite"),
        ('"\\udc00"', "20: holds half"),
        ('{"a":1,"a":1}', "20.a: is given twice"),
    ],
)
def test_a_fault_is_found_in_a_long_list_of_mixed_values(item, cause):
    with pytest.raises(InputError, match=cause):
        parse_json(("[" + '0.5,null,"é",[],' * 5 + item + "]").encode())


def test_a_local_file_may_be_larger_than_a_body():
    assert len(parse_json(json.dumps([0] * 400_000).encode())) == 400_000
