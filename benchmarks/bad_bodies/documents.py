"""JSON bodies of a route's full size. The invalid ones fill the limits on their parts as well."""

import itertools
import json
import math
import random
import string

from app.core.examples import PIER_A
from app.files.json_size import LONGEST_LIST, MOST_KEYS, MOST_TEXTS
from app.files.json_text import MOST_DIFFERENT_KEYS


def compact(value):
    return json.dumps(value, separators=(",", ":"))


def padded(text, size):
    data = text.encode() if isinstance(text, str) else text
    assert len(data) <= size
    return data.ljust(size)


def _record(number, digits):
    samples = [number(round(0.3 * math.sin(step / 9), digits)) for step in range(200_000)]
    return {"time_step_s": 0.002, "acceleration_g": samples}


def _lifetime(number, curves):
    levels = [round(0.01 * 1.0065**step, 7) for step in range(1000)]
    curve = {
        "sa_g": list(map(number, levels)),
        "annual_rates": [number(float(f"{1e-5 / level**2:.5g}")) for level in levels],
    }
    return {"hazard": {"curves": [curve | {"period_s": 0.1 * step} for step in range(1, curves + 1)]}}


def fullest(route, example, size, number=float):
    """The example with the longest lists that its route takes. `number` turns a float into JSON."""
    at_a_site = {"lifetime": _lifetime(number, 38)}
    if route.endswith("/statements"):
        said = example[0] | {"figures": {name: number(0.1) for name in ("pf", "target_pf", "beta", "cov")}}
        return [said | {"understates_pf": False, "context": [said] * 13}] * 500
    if route == "/web/labels":
        offsets = [number(25.0 * step) for step in range(-49, 49)]
        hoops = {"size": "D16", "spacing_mm": 150, "tie_offsets_mm": {"along": offsets, "across": offsets}}
        return [example[0] | {"hoops": hoops}] * 100
    if "motions" in example or "/time-history-check" in route:
        record = _record(number, 3)
        return example | {"motions": [record] * ((size - 9000) // len(compact(record)))}
    if "allowable_ductility" in example:
        return example | {"ground_motion": _record(number, 20)}
    if "cases" in example:
        spectrum = [
            {"period_s": number(step / 10), "khc0": number(round(9 / step, 2))} for step in range(5, 46)
        ]
        case = PIER_A | {"earthquake": PIER_A["earthquake"] | {"spectrum": spectrum}}
        return example | {"cases": [case] * min(20_000, (size - 9000) // (len(compact(case)) + 1))}
    if "strengths_mpa" in example:
        return example | {"strengths_mpa": [number(28.0)] * 1000}
    if route == "/v1/reliability":
        names = [f"x{index}" for index in range(100)]
        return {
            "variables": [{"name": name, "distribution": "normal", "mean": 1, "sd": 0.1} for name in names],
            "limit_states": {"g": f"{' + '.join(names)} - 97"},
            "correlation": [
                {"between": pair, "rho": number(0.01)} for pair in itertools.combinations(names, 2)
            ],
        }
    if "pier" in example:
        return example | at_a_site
    if route.startswith(("/v1/piers", "/v1/schedules")):
        rest = {name: value for name, value in example.items() if not name.startswith("target_")}
        return rest | {"reference": PIER_A | at_a_site}
    return example


def _names():
    return map("".join, itertools.product(string.ascii_letters, repeat=4))


def _crowded(value):
    if isinstance(value, dict):
        unknown = {f"unknown_{number}": 0 for number in range(MOST_KEYS - len(value))}
        return {name: _crowded(inner) for name, inner in value.items()} | unknown
    return list(map(_crowded, value)) if isinstance(value, list) else value


class _Junk:
    """The items of an unknown field, as many as the route would parse."""

    def __init__(self, example, size, most):
        text = compact(example)
        self._start = f'{text[:-1]},"extra":[' if isinstance(example, dict) else "["
        self._end = "0]}" if isinstance(example, dict) else "0]"
        self._items = []
        self._left = [room - used for room, used in zip((size, *most), self._cost(text), strict=True)]
        # Room for the objects in between.
        self._left = [
            left - 5 - spare * size // 80_000 for left, spare in zip(self._left, (9, 0, 1, 1, 0), strict=True)
        ]

    @staticmethod
    def _cost(text):
        data = text.encode()
        wide = len(data) - len(text.encode("ascii", "ignore"))
        return len(data), text.count(":"), text.count("{") + text.count("["), text.count(","), wide

    def add(self, item, most=math.inf):
        """An object now and then keeps the list from being refused for its length."""
        cost = self._cost(f"{item},")
        count = int(min(most, *(left / one for left, one in zip(self._left, cost, strict=True) if one)))
        self._left = [left - count * one for left, one in zip(self._left, cost, strict=True)]
        in_a_row = LONGEST_LIST // 2 // len(item)
        self._items += [
            f"{item}," * min(in_a_row, count - done) + "{}," * (item[0] != "{")
            for done in range(0, count, in_a_row)
        ]
        return self

    def __str__(self):
        return "".join([self._start, *self._items, self._end])


def invalid(route, example, size, most):
    """Each by its name. `most` is the largest JSON that the route parses."""

    def junk():
        return _Junk(example, size, most)

    def object_of(names):
        return "{" + ",".join(f'"{name}":0' for name in names) + "}"

    names, keys = _names(), object_of(string.ascii_letters)
    yield "unknown keys", object_of(itertools.islice(_names(), size // 9 - 1))
    different = junk()
    for _ in range(MOST_DIFFERENT_KEYS // 100):
        different.add(object_of(itertools.islice(names, 99)), 1)
    yield "different keys", str(different.add(keys).add("0.1"))
    yield "keys and lists", str(junk().add("[" * 30 + "]" * 30, most.containers // 40).add(keys).add("0.1"))
    yield "objects", str(junk().add('{"a":0.5,"b":0.5}').add("0.1"))
    yield "objects among numbers", str(junk().add('{"a":0.5,"b":0.5}' + ",0.1" * 6).add("0.1,null"))
    yield "lists of numbers", str(junk().add("[0,0,0,0,0,0,0,0,null]"))
    texts = MOST_TEXTS // 2 - 2000
    yield "wide texts", str(junk().add('"\U0001f309a",0.1', texts).add("{}").add('"a",0', texts).add("0.1"))
    yield "escaped texts", str(junk().add('"\\u00e9",0.1', texts).add("0.1"))
    yield "escapes", str(junk().add('"' + '\\\\\\",' * 1000 + '"'))
    yield "integers, nulls and NaN", str(junk().add("NaN," + "9" * 50, 1).add("0,null"))
    yield "long fractions", str(junk().add("2.2250738585072011e-308"))
    if "pier" in example:
        numbers = str(_Junk([], size - 100, most).add('"\U0001f309"', 1).add("1e15"))
        yield "a list for a shape", f'{{"pier":{{"section":{{"shape":{numbers}}}}}}}'
    yield "cut short", str(junk().add("0.1"))[:-1]
    yield "brackets", "[" * size
    yield "unknown keys at each level", compact(_crowded(example))
    yield "random bytes", random.Random(0).randbytes(size)
    for name, piece in ("kanji among letters", "a亜"), ("rare kanji", "餃"):
        count = int(min(size // 3, most.wide_bytes // 2))
        yield name, piece.encode("cp932") * count
    whole = compact(fullest(route, example, size))
    yield "a valid body with one more field", whole[:-1] + (',"extra":0}' if whole[0] == "{" else ",0]")
    if len(quoted := compact(fullest(route, example, size, str))) < size - 20 and quoted != whole:
        yield "quoted numbers", quoted[:-1] + (',"extra":0}' if whole[0] == "{" else ",0]")
