"""The case that a check by time history is asked of: a case itself, or the one inside a result."""

from collections.abc import Mapping
from typing import Any

from pydantic import BaseModel

from app.core.batch_options import OPTION_FIELDS
from reliability.errors import InputError
from reliability.notices import Notice, texts
from structures.dynamics.check_schema import TimeHistoryCheck
from structures.pier.words import LOW_STRENGTH


class _Noted(BaseModel):
    notices: tuple[Notice, ...] = ()
    warnings: tuple[str, ...] = ()


def case_in(given: Mapping[str, Any]) -> dict[str, Any]:
    """Of an optimization, it is the design that would be built: of real bars, or else the continuous one."""
    if "status" in given and "result" in given and not given["result"]:
        raise InputError("result", "is empty, so this optimization has no design to check", given["status"])
    return {name: value for name, value in _layers(given)[-1].items() if name not in OPTION_FIELDS}


def with_low_strengths(check: TimeHistoryCheck, given: Mapping[str, Any]) -> TimeHistoryCheck:
    """A stored pier's test results are no part of its case, so the check takes their notices from `given`."""
    notices = (*(notice for layer in _layers(given) for notice in _low_strengths(layer)), *check.notices)
    return check.model_copy(update={"notices": notices, "warnings": texts(notices)})


def _layers(given: Mapping[str, Any]) -> list[Mapping[str, Any]]:
    """From what was given down to its case."""
    layers = [given]
    for name in ("result", "buildable", "continuous", "assessment", "case"):
        if isinstance(inner := layers[-1].get(name), Mapping):
            layers.append(inner)
    return layers


def _low_strengths(layer: Mapping[str, Any]) -> list[Notice]:
    found = _Noted.model_validate(layer)
    if "strengths" in layer:
        # A stored pier has only texts, and warns of nothing else.
        return [Notice(code="stored.text", text=text, understates_pf=True) for text in found.warnings]
    return [notice for notice in found.notices if notice.code == LOW_STRENGTH.code]
