"""From the text about a curve's values to annual rates, or probabilities in a time."""

import re

import numpy as np

from app.files.columns import NUMBER, number
from app.files.hazard.series import HazardOptions, Quantity, Series, limit_levels
from reliability.errors import InputError
from structures.description.hazard import MOST_LEVELS, ROUNDING, HazardCurve

_YEARS = re.compile(
    rf"investigation.time\w*\W{{1,3}}({NUMBER})|poe_?(\d{{1,6}})"
    r"|(?<![\d.])(?<!\d,)(\d{1,6}(?:\.\d+)?)[ _-]?(?:y(?:ea)?rs?|y|年)(?![a-z])",
    re.I,
)
_ANNUAL = re.compile(r"annual|apoe|(?<!\d)年超過", re.I)
_PERCENT = re.compile(r"(?<!\d)(?<!\d )(%(?! ?g)|percent(?![a-z]))", re.I)
# The notes above a table also speak of damping, service lives and design levels. Only such phrases in
# them describe the values: a time or a percent sign taken from elsewhere would understate the hazard.
_ABOUT_VALUES = re.compile(
    rf"investigation.time\w*\W{{1,3}}{NUMBER}"
    r"|(?<![\d.,%])(?<!% )(?:annual |\d{1,6}[ -]?(?:years? |年間?の?))?(?:exceed[ae]nce |年?超過)?"
    r"(?:probabilit(?:y|ies)|(?<![a-z])a?poes?|確率)(?: of exceed[ae]nce)?"
    r"(?: (?:with)?in \d{1,6} ?y(?:ea)?rs?)?(?: ?[(\[]%[)\]]| in percent)?",
    re.I,
)
_QUANTITIES: dict[Quantity, str] = {
    "return_periods": r"return|recurrence|再現",
    "probabilities": r"prob(?!abilistic)|(?<![a-z])a?poe|確率",
    "rates": r"(?<![a-z])(annual)?rate|freq|lambda|λ|(?<![a-z])m?afo?e|頻度",
}


def about_values(preamble: str) -> tuple[str, ...]:
    return tuple(_ABOUT_VALUES.findall(preamble))


def quantity_of(text: str) -> Quantity | None:
    return next((name for name, words in _QUANTITIES.items() if re.search(words, text, re.I)), None)


def only_quantity(preamble: str) -> Quantity | None:
    named = [name for name, words in _QUANTITIES.items() if re.search(words, preamble, re.I)]
    return named[0] if len(named) == 1 else None


def _years(text: str) -> float | None:
    if stated := _YEARS.search(text):
        return number(next(filter(None, stated.groups())))
    return 1.0 if _ANNUAL.search(text) else None


def curve_of(series: Series, period_s: float, options: HazardOptions) -> HazardCurve:
    limit_levels(len(cells := series.points()))
    # A note on probabilities says nothing of a column of rates.
    about = series.about_values if series.quantity == "probabilities" else (series.title,)
    in_percent = any(map(_PERCENT.search, about))

    def value(cell: str, line: int | None) -> float:
        return number(cell.removesuffix("%").strip(), line) / (100 if in_percent or "%" in cell else 1)

    points = sorted((number(level, line), value(cell, line)) for level, cell, line in cells)
    points = [point for point in points if point[0]]
    if len(points) > MOST_LEVELS:
        points = _thinned(points, falling=series.quantity != "return_periods")
    values = [value for _, value in points]
    curve: dict[str, object] = {"period_s": period_s, "sa_g": [series.g_per_level * sa for sa, _ in points]}
    if series.quantity == "probabilities":
        if not (years := next(filter(None, map(_years, about)), options.investigation_time_years)):
            raise InputError(
                "investigation_time_years", "the file does not state the time of its probabilities"
            )
        curve |= {"probabilities": values, "investigation_time_years": years}
    elif series.quantity == "return_periods":
        if min(values, default=0) <= 0:
            raise InputError("file", "return periods must be above 0")
        curve["annual_rates"] = [1 / years for years in values]
    elif (_years(series.title) or 1) != 1:
        raise InputError("file", f"rates must be per year, but the column is called {series.title[:60]!r}")
    else:
        curve["annual_rates"] = values
    return HazardCurve.model_validate(curve)


def _thinned(points: list[tuple[float, float]], falling: bool) -> list[tuple[float, float]]:
    """As many points as a curve may have, evenly spread along it in logarithms."""
    levels, values = np.array(points).T
    ordered = values if falling else values[::-1]
    # The points that are dropped must be as sound as those that are kept.
    if levels[0] < 0 or (np.diff(levels) == 0).any() or values.min() < 0:
        raise InputError("file", "a curve must have each level once, and nothing below 0")
    if (ordered[1:] > ordered[:-1] * (1 + ROUNDING)).any():
        raise InputError("file", "the hazard must not rise with the level")
    # Where certainty ends and where the zeros begin, both sides of the edge stay.
    edges = np.flatnonzero(np.diff(values == 0) | np.diff(values == 1))
    logs = np.log(np.maximum(values, values[values > 0].min(initial=1.0)))
    along = np.concatenate([[0.0], np.hypot(np.diff(np.log(levels)), np.diff(logs)).cumsum()])
    spread = np.searchsorted(along, np.linspace(0, along[-1], MOST_LEVELS - 10)[:-1])
    return [points[index] for index in np.unique([*spread, *edges, *(edges + 1), len(points) - 1])]
