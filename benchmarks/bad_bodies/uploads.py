"""Uploads of a route's full size: in each format that it reads, and forms that are at fault themselves."""

import io
import itertools
import math
import random
import zipfile

from app.files.columns import LONGEST_LINE, MOST_CELLS, MOST_LINES
from tests.app.files.test_motions import FILES
from tests.app.processes import ROOT

_BOUNDARY = "b"
_MULTIPART = {"Content-Type": f"multipart/form-data; boundary={_BOUNDARY}"}
_ROOM_FOR_THE_FORM = 50_000
_PIERS = (ROOT / "examples" / "piers.csv").read_text()
_WORKBOOK = (ROOT / "examples" / "piers.xlsx").read_bytes()
_LEVELS = [f"{0.01 * 1.15**step:.3g}" for step in range(45)]
_RATES = [f"{0.05 / 1.3**step:.3e}" for step in range(45)]


def _filled(size, start, piece, end="", most=math.inf):
    start, piece, end = (text.encode() if isinstance(text, str) else text for text in (start, piece, end))
    return start + piece * min(most, (size - len(start) - len(end)) // len(piece)) + end


def _line(item):
    return item * (LONGEST_LINE // len(item) - 1) + "\n"


def _any_text(size):
    for name, piece in [
        ("line breaks", "\r\n"),
        ("commas", ","),
        ("words", "a,b\n"),
        ("lines of one number", "0\n"),
        ("wide lines", "00," * 100 + "x\n"),
        ("quoted cells", '"0",' * 100 + "x\n"),
        ("bracketed words", _line("a (b) ")),
        ("full-width digits", "１，" * 30 + "\n"),
        ("rare kanji", "餃".encode("cp932") * 100 + b"\n"),
        ("random bytes", random.Random(0).randbytes(2**19)),
    ]:
        yield name, [_filled(size, "", piece, "x")]
    yield "cells up to their limit", [_filled(size, "", "0.25,1.5," * 6 + "\n", "x", MOST_CELLS // 14)]


def _record(samples, item=" 0.1 -0.1"):
    lines = (item * 500 + "\n") * (samples // 1000)
    return FILES["PEER"].replace("      6", str(samples)).partition("   .1000")[0] + lines


def _columns(rows, width):
    titles = ",".join(["time (s)", *(f"acc {index} (g)" for index in range(width))])
    lines = (f"{0.002 * step:.3f}" + f",{0.3 * math.sin(step / 9):.2f}" * width for step in range(rows))
    return "\n".join([titles, *lines]).encode()


def _motions(size):
    for form in ("PEER", "K-NET", "JMA", "ESM", "CSMIP V2", "COSMOS", "SMC", "K-NET CSV", "columns in g"):
        start = FILES[form].partition("     6 points of veloc")[0].rpartition("End-of-data")[0] or FILES[form]
        start = start.partition("     6 points of veloc")[0] + "\n"
        for name, item in [("short numbers", "00 "), ("touching numbers", "-1"), ("one number", "1")]:
            yield f"{form} of {name}", [_filled(size, start, _line(item), "x")]
        yield f"{form} of lines", [_filled(size, start, "0.25 0.5 " * 6 + "\n", "x", MOST_LINES - 100)]
        yield (
            f"{form} again and again",
            [_filled(size, "", FILES[form], "x", MOST_LINES // FILES[form].count("\n"))],
        )
    yield (
        "the densest records, and a bad one",
        [_record(200_000, " 1 0").encode()] * (size // 401_000) + [b"x"],
    )
    yield "a valid upload, and a bad file", [*valid("/v1/motions", size)[0], b"x"]


def _sites(count):
    rows = (f"{index % 500 / 50},{index // 500 / 50},{','.join(_RATES)}" for index in range(count))
    return "\n".join([f"lon,lat,{','.join(_LEVELS)}", *rows]).encode()


def _hazards(size):
    curves = '<nrml><hazardCurves IMT="SA" saPeriod="1" investigationTime="50"><IMLs>'
    measure = '{"imt":"SA1P0","data":{"xs":[1,2],"ys":[2,1]}},'
    half = size // 2 - 200
    yield "XML of tags", [_filled(size, "<a>", '<b c="12" d="34" e="56" f="78"/>', "</a>", 999_000)]
    yield "XML of nested tags", [_filled(size, "", '<b c="12" d="34" e="56" f="789">', "", 999_000)]
    attributes = "".join(f' a{index:x}=""' for index in range(size // 12))
    yield "XML of attributes", [f"<a{attributes}/>".encode()]
    levels, rates = _filled(half, curves, "11 ", "</IMLs>"), _filled(half, "<hazardCurve><poEs>", "11 ")
    rates = b"<hazardCurve><poEs>" + b"11 " * levels.count(b"11 ")
    yield "XML of levels", [levels + rates + b"</poEs></hazardCurve></hazardCurves></nrml>"]
    curve = f"<hazardCurve><poEs>{'1 ' * 50}</poEs></hazardCurve>"
    yield (
        "XML of curves",
        [_filled(size, f"{curves}{'1 ' * 50}</IMLs>", curve, "</hazardCurves></nrml>", 240_000)],
    )
    yield "JSON of measures", [_filled(size, '{"response":[', measure, "0]}", 180_000)]
    words = '{"response":{"data":['
    yield "JSON of words", [_filled(size, words, '{"ys":[' + '"x",' * 100_000 + "0]},", "0]}}", 9)]
    yield "JSON of nulls", [_filled(size, words, '{"ys":[' + "null," * 200_000 + "0]},", "0]}}", 31)]
    long = '{"imt":"SA1P0","data":{"xs":[' + "1," * 200_000 + '1],"ys":[' + "1," * 200_000 + "1]}},"
    yield "JSON of levels", [_filled(size, '{"response":[', long, long[:-1] + "]}", 14)]
    yield "JSON of keys", [_filled(size, '{"a":[', '{"a":0.5,"b":0.5,"c":1.5,"d":0},', "0]}", 740_000)]
    header = "Sa (g)," + ",".join(f"annual rate Sa(0.{index})" for index in range(1, 12)) + "\n"
    yield "a table of levels", [_filled(size, header, "11," * 11 + "11\n", "", 240_000)]
    sites = "".join(f"s{index},11{',11' * 11}\n" for index in range(MOST_CELLS // 14))
    yield "a table of sites and periods", [f"site,{header}{sites}".encode()]
    yield "a table of sites, with none chosen", [_sites(MOST_CELLS // 48)[:size].rpartition(b"\n")[0]]
    dense = (
        "lon,lat," + ",".join(map(str, range(1, 46))) + "\n" + ("1,1" + ",1" * 45 + "\n") * (MOST_CELLS // 48)
    )
    yield "the densest tables, and a bad one", [("# PGA\n" + dense).encode()] * (size // len(dense)) + [b"x"]


def _workbook(parts):
    """The example with these parts changed."""
    file = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(_WORKBOOK)) as source,
        zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as book,
    ):
        for name, content in ({name: source.read(name) for name in source.namelist()} | parts).items():
            book.writestr(name, content)
    return file.getvalue()


def _sheets(size):
    header, first, *_ = _PIERS.splitlines()
    unpacked, shared = 99 * 2**20, 15 * 2**20
    space = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"'
    start, end = f"<worksheet {space}><sheetData>", "</sheetData></worksheet>"
    one_value = "<row><c><v>1</v></c></row>"
    for name, parts in [
        ("numbers", (start, f"<row>{'<c><v>1.5</v></c>' * 75}</row>", end, 39_990)),
        ("formulas", (start, f"<row>{'<c><f>1</f></c>' * 75}</row>", end, 39_990)),
        ("empty cells", (start + "<row>", "<c/>", "<c/></row>" + one_value + end)),
        ("empty rows", (start + one_value, '<row hidden="1"/>', end)),
        ("unknown tags", (start, "<a/>", one_value + end)),
        ("nested tags", (start, "<a>")),
        (
            "merges",
            (
                f"{start}{one_value}</sheetData><mergeCells>",
                '<mergeCell ref="A1"/>',
                "</mergeCells></worksheet>",
            ),
        ),
        ("one text", (start + '<row><c t="str"><f>1</f><v>', "a&amp;", "</v></c></row>" + end)),
    ]:
        yield f"a workbook of {name}", [_workbook({"xl/worksheets/sheet1.xml": _filled(unpacked, *parts)})]
    texts = _filled(shared, f"<sst {space}>", "<si/>", "</sst>")
    yield (
        "a workbook of shared texts",
        [_workbook({"xl/sharedStrings.xml": texts, "xl/worksheets/sheet1.xml": "x"})],
    )
    styles = _filled(shared, f"<styleSheet {space}><fonts>", "<font/>", "</fonts></styleSheet>")
    yield "a workbook of styles", [_workbook({"xl/styles.xml": styles, "xl/worksheets/sheet1.xml": "x"})]
    yield (
        "a workbook of parts",
        [_workbook({f"{index:x}": b"" for index in range(size // 100)} | {"xl/workbook.xml": "x"})],
    )
    yield "one pier too many", [_filled(size, f"{header}\n", f"{first}\n", "", 20_001)]
    unknown = ",".join(f"height {index} x" for index in range(120))
    yield "unknown columns", [_filled(size, f"{header},{unknown}\n", f"{first}{',1.5' * 120}\n", "", 20_000)]
    rng = random.Random(0)
    words = (",".join(f"{rng.getrandbits(30):x}z" for _ in range(70)) for _ in range(39_000))
    yield "different words", [("\n".join(["name,height_m" + ",code" * 68, *words]) + "\nname,shape").encode()]


def _forms(size):
    def part(disposition, content=""):
        return f"--{_BOUNDARY}\r\nContent-Disposition: form-data; {disposition}\r\n\r\n{content}\r\n"

    end, file = f"--{_BOUNDARY}--\r\n", 'name="file"; filename="a.txt"'
    for name, content in [
        (
            "unknown fields",
            "".join(part(f'name="field_{index}"', "x" * (size // 1100)) for index in range(999)) + end,
        ),
        ("files", _filled(size, "", part(file, "x" * (size // 1100)), end, 999)),
        ("parts", _filled(size, "", part('name="a"'), end)),
        ("parameters", _filled(size, "", part(file + '; a=";"' * 500), end, 999)),
        ("near boundaries", _filled(size, part(file)[:-2], f"\r\n--{_BOUNDARY}-", "x\r\n" + end)),
        ("options", part(file, _PIERS) + part('name="options"', "[" + "[[[]]]," * 140_000 + "0]") + end),
    ]:
        yield f"a form of {name}", {"content": content, "headers": _MULTIPART}
    content = _filled(size, "", "a=" + "%41" * 300_000 + "&")
    yield (
        "a form without files",
        {"content": content, "headers": {"Content-Type": "application/x-www-form-urlencoded"}},
    )


def invalid_files(route, size):
    """The contents of the files of each upload, by its name."""
    size -= _ROOM_FOR_THE_FORM
    yield from _any_text(size)
    yield from {"/v1/motions": _motions, "/v1/hazards": _hazards}.get(route, _sheets)(size)


def valid(route, size):
    """The files and the form: records of 14 components, the curves of a region, or the most piers."""
    size -= _ROOM_FOR_THE_FORM
    if route == "/v1/motions":
        return [_columns(size // 2 // 88, 14)] * 2, {}
    if route == "/v1/hazards":
        return [_sites(MOST_CELLS // 48)[:size].rpartition(b"\n")[0]], {"site": "1", "period_s": "1"}
    header, *rows = _PIERS.splitlines()
    sheet = "\n".join([header, *itertools.islice(itertools.cycle(rows), 20_000)])
    return [sheet.encode()], {}


def request(files, form):
    return {"files": [("file", ("a.txt", content)) for content in files], "data": form}


def invalid(route, size):
    for name, files in invalid_files(route, size):
        yield name, request(files, {"period_s": "1"} if route == "/v1/hazards" else {})
    yield from _forms(size - _ROOM_FOR_THE_FORM)
