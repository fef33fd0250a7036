"""Hazard curves in columns: a row for each site, as USGS and OpenQuake write them, or one for each level."""

import re
from collections.abc import Iterator
from functools import partial
from typing import NamedTuple, get_args

from app.files.columns import (
    NUMBER,
    AccelerationUnit,
    Row,
    g_per_unit,
    header_and_body,
    is_comment,
    is_number,
    number,
    split_cells,
    stated_unit,
)
from app.files.hazard.curves import about_values, only_quantity, quantity_of
from app.files.hazard.measures import measure_label, names_a_measure, names_a_period
from app.files.hazard.series import (
    MOST_CURVES_IN_A_FILE,
    HazardOptions,
    Place,
    Point,
    Points,
    Quantity,
    Series,
    place_name,
)
from reliability.errors import InputError

_LEVEL = re.compile(rf"((?:annual )?poe(?: ?- ?|[ _]))?({NUMBER})(?: ?g)?", re.I)
_LONGEST_NOTE = 5000
_MOST_COLUMNS = 500
# The columns that say which curve a row belongs to.
_KEYS = {
    "site": r"(custom_)?site([ _]?(id|name))?|name|location|地点",
    "lon": r"lon(gitude)?",
    "lat": r"lat(itude)?",
    "measure": r"imt|im[ _]?type|(intensity[ _])?measure([ _]type)?",
    "period": r"(period|t|周期)[ _(\[]*(s|sec)?[)\]]?",
    "statistic": r"agg|stat(istic)?s?|kind|quantile|fractile|percentile|rlz(_id)?|branch|component",
    "ground": r"vs30.*|site[ _]?class",
    "source": r"(source|src)([ _]?id)?",
}
_DISAGGREGATED = {"mag", "dist", "eps", "trt"}


class _Curve(NamedTuple):
    site: str
    place: Place | None
    label: tuple[str, ...]
    statistic: str
    source: str


def read_table(lines: list[Row], options: HazardOptions) -> list[Series]:
    rows = split_cells(lines)
    wide = next((index for index, row in enumerate(rows[:50]) if _lists_levels(row)), None)
    if wide is None:
        return list(_level_rows(rows, lines, options))
    return list(_site_rows(rows[wide:], _text_before(lines, rows[wide]), options))


def _along_a_row(row: Row, levels: dict[int, re.Match[str]]) -> list[Point]:
    return [(level[2], row.cells[index], row.line) for index, level in levels.items()]


def _down_a_column(rows: list[Row], level: int, value: int) -> list[Point]:
    return [(row.cells[level], row.cells[value], row.line) for row in rows]


def _text_before(lines: list[Row], row: Row) -> str:
    # OpenQuake pads its comment with a comma for each level.
    notes = (re.sub(r"[,;\t]{2,}", " ", line.cells[0]) for line in lines if line.line < row.line)
    return "\n".join(notes)[:_LONGEST_NOTE]


def _lists_levels(row: Row) -> bool:
    titles = {cell.lower() for cell in row.cells}
    located = bool(titles & {"lon", "longitude", "name", "site", "custom_site_id", "imt"})
    levels = [level for cell in row.cells if (level := _LEVEL.fullmatch(cell))]
    return len(levels) >= 2 and (located or bool(levels[0][1]))


def _key_columns(titles: list[str], first: Row) -> dict[str, int]:
    keys: dict[str, int] = {}
    for index, (title, cell) in enumerate(zip(titles, first.cells, strict=False)):
        key = next((key for key, pattern in _KEYS.items() if re.fullmatch(pattern, title, re.I)), None)
        # Under any other title, a measure is known by its cells.
        if key or (len(cell) < 40 and names_a_measure(cell)):
            keys.setdefault(key or "measure", index)
    return keys


def _curves(rows: list[Row], keys: dict[str, int], width: int) -> list[_Curve]:
    """The curve that each row belongs to."""
    for row in rows:
        if len(row.cells) != width:
            raise InputError(
                "file", f"line {row.line} has {len(row.cells)} values where the header has {width}"
            )
    grounds = {row.cells[keys["ground"]] for row in rows} if "ground" in keys else set()
    curves = []
    for row in rows:
        cells = {key: row.cells[index] for key, index in keys.items()}
        lon, lat = cells.get("lon"), cells.get("lat")
        place = (number(lon, row.line), number(lat, row.line)) if lon and lat else None
        site = cells.get("site") or place_name(place)
        if len(grounds) > 1:
            site = f"{site} on {cells['ground']}".strip()
        label = tuple(measure_label(cells[key]) for key in ("measure", "period") if key in cells)
        curves.append(_Curve(site, place, label, cells.get("statistic", ""), cells.get("source", "")))
    return curves


def _site_rows(rows: list[Row], preamble: str, options: HazardOptions) -> Iterator[Series]:
    """The levels in g along the header, and a row for each curve."""
    titles, body = rows[0].cells, [row for row in rows[1:] if not is_comment(row)]
    levels = {index: level for index, title in enumerate(titles) if (level := _LEVEL.fullmatch(title))}
    # USGS has bare levels, and OpenQuake puts "poe-" before them.
    prefix = next((level[1] for level in levels.values() if level[1]), "")
    quantity = "probabilities" if prefix else only_quantity(preamble) or options.quantity
    if quantity is None and options.investigation_time_years:
        # A service life given here by mistake would divide the hazard by that many years.
        cause = "a USGS file holds annual rates, which need no investigation time; say which this one holds"
        raise InputError("quantity", cause)
    factor, about = g_per_unit(stated_unit(preamble), "g"), (prefix, *about_values(preamble))
    keys = _key_columns(titles, body[0]) if body else {}
    # OpenQuake's spectra have a row for each period too, with probabilities after "poe-".
    if prefix and list(keys) == ["period"]:
        raise InputError("file", "holds a hazard map or spectrum; send the hazard curves")
    for row, curve in zip(body, _curves(body, keys, len(titles)), strict=True):
        points = partial(_along_a_row, row, levels)
        site = curve.site or ("" if curve.label or curve.statistic else f"line {row.line}")
        label = (*curve.label, preamble)
        yield Series(
            site, curve.place, label, about, factor, quantity or "rates", points, "", curve.statistic
        )


def _level_rows(rows: list[Row], lines: list[Row], options: HazardOptions) -> Iterator[Series]:
    """A row for each level. Further columns are other periods or sites, or say which one a row is for."""
    start = next((index for index, row in enumerate(rows) if sum(map(is_number, row.cells)) >= 2), None)
    if start is None:
        raise InputError("file", "is not a USGS or OpenQuake hazard curve, nor a table of numbers")
    titles, body = header_and_body(rows, start)
    if len(titles) > _MOST_COLUMNS:
        raise InputError("file", f"must have at most {_MOST_COLUMNS} columns, or a row for each site")
    if len(titles) > 2 and not any(titles):
        raise InputError("file", "has more than two columns, so it needs a header line that names each")
    preamble = _text_before(lines, rows[start - 1 if any(titles) else start])
    keys = _key_columns(titles, body[0]) if body else {}
    others = [index for index in range(len(titles)) if index not in keys.values()]
    _refuse_other_results(titles, keys, preamble)
    level = _level_column(titles, others)
    if level is None or len(others) < 2 or not body:
        raise InputError("file", "needs a column of spectral accelerations and one of rates or probabilities")
    # OpenQuake's levels of acceleration are always in g.
    usual: AccelerationUnit | None = "g" if titles[level].lower() == "iml" and "measure" in keys else None
    unit = stated_unit(titles[level]) or stated_unit(preamble)
    factor = g_per_unit(unit or (usual if "OpenQuake" in preamble else None), options.unit or usual)
    groups: dict[_Curve, list[Row]] = {}
    for row, curve in zip(body, _curves(body, keys, len(titles)), strict=True):
        groups.setdefault(curve, []).append(row)
    others.remove(level)
    columns = _value_columns(titles, others)
    if len(columns) * len(groups) > MOST_CURVES_IN_A_FILE:
        raise InputError("file", f"must have at most {MOST_CURVES_IN_A_FILE:,} curves; export fewer sites")
    for index in columns:
        title = titles[index]
        quantity = quantity_of(title) or only_quantity(preamble) or options.quantity
        if quantity is None and not options.investigation_time_years:
            cause = "the table does not say whether it holds rates, probabilities or return_periods"
            raise InputError("quantity", cause)
        is_site = len(columns) > 1 and not names_a_measure(title)
        about = (title, *about_values(preamble))
        parts: dict[_Curve, Points] = {
            curve: partial(_down_a_column, group, level, index) for curve, group in groups.items()
        }
        for curve, points in _all_sources(parts, quantity).items():
            site = f"{curve.site} {title}".strip() if is_site else curve.site
            label = (*curve.label, title, titles[level], preamble)
            yield Series(
                site,
                curve.place,
                label,
                about,
                factor,
                quantity or "probabilities",
                points,
                title,
                curve.statistic,
            )


def _refuse_other_results(titles: list[str], keys: dict[str, int], preamble: str) -> None:
    names = {title.lower() for title in titles}
    if "iml" in names and (names & _DISAGGREGATED or "bin_edges" in preamble):
        raise InputError("file", "holds a disaggregation; send the hazard curves")
    is_map = {"lon", "lat"} <= set(keys) and not any(map(quantity_of, titles))
    if is_map or any(re.search(r"poe-[\d.]+$", name) for name in names):
        raise InputError("file", "holds a hazard map or spectrum; send the hazard curves")


def _all_sources(parts: dict[_Curve, Points], quantity: Quantity | None) -> dict[_Curve, Points]:
    """A site's hazard is the sum of the rates from each source."""
    sources = {curve.source.casefold() for curve in parts}
    if len(sources) < 2 or "total" in sources:
        return {
            curve: points
            for curve, points in parts.items()
            if len(sources) < 2 or curve.source.casefold() == "total"
        }
    if quantity != "rates":
        raise InputError("file", "holds a curve for each source; send the curve of them all, or their rates")
    totals: dict[_Curve, dict[float, float]] = {}
    listed = ((curve, points()) for curve, points in parts.items())
    for curve, points in sorted(listed, key=lambda part: -len(part[1])):
        rates = dict(sorted((number(level, line), number(rate, line)) for level, rate, line in points))
        total = totals.setdefault(curve._replace(source=""), dict.fromkeys(rates, 0.0))
        # OpenQuake leaves out the levels that a source does not reach.
        if len(rates) < len(points) or list(rates) != list(total)[: len(rates)]:
            raise InputError("file", f"source {curve.source[:40]!r} must have the same levels as the others")
        for level in rates:
            total[level] += rates[level]
    return {curve: partial(_of_rates, total) for curve, total in totals.items()}


def _of_rates(rates: dict[float, float]) -> list[Point]:
    return [(repr(level), repr(rate), None) for level, rate in rates.items()]


def _level_column(titles: list[str], columns: list[int]) -> int | None:
    """The first that holds no rates or the like. Beside columns that say they do, the first with a unit."""
    plain = [index for index in columns if not quantity_of(titles[index])]
    with_unit = [index for index in plain if len(plain) < len(columns) and stated_unit(titles[index])]
    named = [index for index in plain if titles[index].lower() == "iml"]
    return next(iter(named or with_unit or plain), None)


def _value_columns(titles: list[str], columns: list[int]) -> list[int]:
    """Of a curve that is given in several ways, the rates come first and the rounded return periods last."""
    kinds = {index: quantity_of(titles[index]) for index in columns}
    periods = [index for index in columns if names_a_period(titles[index])]
    best = next((kind for kind in get_args(Quantity) if kind in kinds.values()), None)
    return [index for index in columns if index in periods or (best and kinds[index] == best)] or columns
