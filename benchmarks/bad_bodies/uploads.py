"""Uploads of a route's full size: in each format that it reads, and forms that are at fault themselves."""

import io
import math
import random
import zipfile

from openpyxl.xml.constants import SHARED_STRINGS

from app.files.columns import LONGEST_LINE, MOST_CELLS, MOST_LINES
from app.files.sheets.grid import MOST_PIERS
from app.files.sheets.xlsx_grid import MOST_STYLE_TAGS
from tests.app.files.test_motions import FILES
from tests.app.processes import ROOT

_BOUNDARY = "b"
_MULTIPART = {"Content-Type": f"multipart/form-data; boundary={_BOUNDARY}"}
_ROOM_FOR_THE_FORM = 50_000
_PIERS = (ROOT / "examples" / "piers.csv").read_text()
_WORKBOOK = (ROOT / "examples" / "piers.xlsx").read_bytes()
_SPACE = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"'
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
        ("bracketed units", "a" + " (b)" * 4990 + "\n"),
        ("wide characters", "\U0001f309" + " 0.25 0.5" * 14 + "\n"),
        ("full-width digits", "１，" * 30 + "\n"),
        ("rare kanji", "餃".encode("cp932") * 100 + b"\n"),
        ("random bytes", random.Random(0).randbytes(2**19)),
    ]:
        yield name, [_filled(size, "", piece, "x")]
    yield "cells up to their limit", [_filled(size, "", "0.25,1.5," * 6 + "\n", "x", MOST_CELLS // 14)]


def _densest_record():
    start = FILES["PEER"].replace("      6", "200000").replace(".0200", ".0020").partition("   .1000")[0]
    return (start + (" 1 0" * 500 + "\n") * 200).encode()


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
    yield "the densest records", [_densest_record()] * (size // 401_000)
    channel = FILES["CSMIP V2"].partition("     6 points of accel")[0].replace("392.266", "1")
    channel += (
        "200000 points of accel data equally spaced at .002 sec, in cm/sec2. (8f1.0)\n"
        + ("10" * 5000 + "\n") * 20
    )
    yield "the densest channels", [_filled(size, "", channel)]
    yield "a valid upload, and a bad file", [*valid("/v1/motions", size)[0], b"x"]


def _sites(count, rates=_RATES):
    rows = (f"{index % 500},{index // 500},{','.join(rates)}" for index in range(count))
    return "\n".join([f"lon,lat,{','.join(_LEVELS)}", *rows]).encode()


def _regions(size):
    """A file for each period, of as many sites as a file may have. Most levels are never reached."""
    table = _sites(MOST_CELLS // 48, ["0.1", "0.01", "1e-3", *"0" * 42])
    return [f"# SA(0.{period + 1})\n".encode() + table for period in range(size // len(table))]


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
    yield "a valid upload, and a bad file", [*_regions(size), b"x"]
    yield "one line of bracketed units", [_filled(size, "", "1" + " (b)" * 120_000 + "\n")]
    sites = "".join(f"s{index},11,11\n" for index in range(MOST_LINES - 9))
    yield "a table of sites alone", [f"site,Sa (g),annual rate\n{sites}".encode()]
    yield "JSON of the most measures", [_filled(size, '{"response":[', measure, measure[:-1] + "]}", 24_000)]
    yield "XML of the most tags", [_filled(size, "<a>", "<b>" + "\U0001f309" * 15, "", 499_000)]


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


def _numbers(rows, columns, start=lambda _: ""):
    """Rows of a workbook, whose numbers all differ."""
    cells = ("".join(f"<c><v>{row}.{column}1</v></c>" for column in range(columns)) for row in range(rows))
    return "".join(f"<row>{start(row)}{each}</row>" for row, each in enumerate(cells))


def _inventory():
    """The most piers, with as many columns of the owner's own figures as a sheet may have."""

    def cells(line):
        return "".join(f'<c t="str"><v>{cell}</v></c>' for cell in line.split(","))

    header, *piers = _PIERS.splitlines()
    own = MOST_CELLS // (MOST_PIERS + 1) - header.count(",") - 1
    titles = cells(header + "".join(f",# reading {index}" for index in range(own)))
    rows = _numbers(MOST_PIERS, own, lambda row: cells(piers[row % len(piers)]))
    return f"<worksheet {_SPACE}><sheetData><row>{titles}</row>{rows}</sheetData></worksheet>"


def _sheets(size):
    header, first, *_ = _PIERS.splitlines()
    unpacked, shared = 99 * 2**20, 15 * 2**20
    start, end = f"<worksheet {_SPACE}><sheetData>", "</sheetData></worksheet>"
    one_value = "<row><c><v>1</v></c></row>"
    for name, parts in [
        ("numbers", (start, f"<row>{'<c><v>1.5</v></c>' * 75}</row>", end, 39_990)),
        ("formulas", (start, f"<row>{'<c><f>1</f></c>' * 75}</row>", end, 39_990)),
        ("empty cells", (start + "<row>", "<c/>", "<c/></row>" + one_value + end)),
        ("empty rows", (start + one_value, '<row hidden="1"/>', end)),
        ("unknown tags", (start, "<a/>", one_value + end)),
        ("nested tags", (start, "<a>")),
        ("different tags", (start + "".join(f"<a{index:x}/>" for index in range(6_000_000)), " ")),
        ("one tag", (start + "<a" + "".join(f' a{index:x}=""' for index in range(8_000_000)), " ")),
        ("different numbers", (start + _numbers(39_990, 75) + end, " ", "", 0)),
        ("wide texts", (start, f'<row><c t="str"><v>\U0001f309{"a" * 30_000}</v></c></row>', end)),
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
    listed = f'<Override PartName="/texts.xml" ContentType="{SHARED_STRINGS}"/></Types>'.encode()
    types = zipfile.ZipFile(io.BytesIO(_WORKBOOK)).read("[Content_Types].xml").replace(b"</Types>", listed)
    sheet = _filled(unpacked - shared, start, "<row>" + '<c t="s"><v>0</v></c>' * 75 + "</row>", end, 39_990)
    for name, texts in ("shared texts", "<si/>"), ("one shared text", f"<si><t> {'a' * 32_000}</t></si>"):
        parts = {"[Content_Types].xml": types, "texts.xml": _filled(shared, "<sst>", texts, "</sst>")}
        yield f"a workbook of {name}", [_workbook(parts | {"xl/worksheets/sheet1.xml": sheet})]
    for name, code in ("percents", f"0%&quot;\U0001f309{'a' * 240}&quot;"), ("dates", "yyyy"):
        formats = f'<numFmts><numFmt numFmtId="164" formatCode="{code}"/></numFmts>'
        styles = f'<styleSheet {_SPACE}>{formats}<cellXfs><xf numFmtId="164"/></cellXfs></styleSheet>'
        parts = {"xl/styles.xml": styles, "xl/worksheets/sheet1.xml": start + _numbers(39_990, 75) + end}
        yield f"a workbook of {name}", [_workbook(parts)]
    for name, most in ("styles", math.inf), ("the most styles", MOST_STYLE_TAGS - 1000):
        styles = _filled(shared, f"<styleSheet {_SPACE}><fonts>", "<font/>", "</fonts></styleSheet>", most)
        yield f"a workbook of {name}", [_workbook({"xl/styles.xml": styles, "xl/worksheets/sheet1.xml": "x"})]
    yield (
        "a workbook of parts",
        [_workbook({f"{index:x}": b"" for index in range(size // 100)} | {"xl/workbook.xml": "x"})],
    )
    unknown = _inventory().replace("# reading", "height")
    yield "a valid workbook but for its titles", [_workbook({"xl/worksheets/sheet1.xml": unknown})]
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
        return _regions(size), {"site": "1"}
    return [_workbook({"xl/worksheets/sheet1.xml": _inventory()})], {}


def request(files, form):
    return {"files": [("file", ("a.txt", content)) for content in files], "data": form}


def invalid(route, size):
    for name, files in invalid_files(route, size):
        yield (
            name,
            request(files, {"site": "1"} if name.startswith("a valid") and route == "/v1/hazards" else {}),
        )
    yield from _forms(size - _ROOM_FOR_THE_FORM)
