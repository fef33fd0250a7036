import json
import tracemalloc
from email.message import Message
from urllib.parse import unquote

import pytest
from hypothesis import given
from hypothesis import strategies as st

from app.files.columns import split_cells, text_lines
from app.files.download import content_disposition
from app.files.json_text import parse_json
from app.files.text import decode_text
from reliability.errors import InputError

UNICODE = ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")


@pytest.mark.parametrize(
    ("name", "encodings"),
    [
        ("第3橋脚 ㈱髙① ﾋﾟｱ", (*UNICODE, "cp932")),
        ("P1橋", ["cp932"]),
        ("Brücke über die Straße", (*UNICODE, "cp1252")),
        ("St John’s, Ø20 – N/mm²", ["cp1252"]),
        ("Viaduc à l'été", ["cp1252"]),
    ],
)
def test_text_is_read_in_the_encoding_it_was_saved_in(name, encodings):
    text = f"name,height_m\r\n{name},7.5\r\n"
    assert {decode_text(text.encode(encoding)) for encoding in encodings} == {text}


@pytest.mark.parametrize(
    ("name", "encoding"),
    [("Мост через реку", "cp1251"), ("第三橋脚", "euc_jp"), ("桥墩", "gbk"), ("교각", "cp949")],
)
def test_another_encoding_must_be_named(name, encoding):
    data = f"name\n{name}\n".encode(encoding)
    with pytest.raises(InputError, match="line 2 is not UTF-8"):
        decode_text(data)
    assert decode_text(data, encoding) == f"name\n{name}\n"


@pytest.mark.parametrize(
    ("data", "encoding"), [(b"\x89PNG\r\n\x1a\n\0\0\0\r", None), (b"a", "rot13"), (b"\xff", "utf-8")]
)
def test_what_is_not_text_is_refused(data, encoding):
    with pytest.raises(InputError):
        decode_text(data, encoding)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('{"pier": {"height_m": 7, "height_m": 9}}', "pier.height_m: is given twice"),
        ('{"a": [1.5, NaN]}', "a.1: must be a finite number"),
        ('{"a": 1e999}', "a: must be a finite number"),
        ('{"a": ' + "9" * 5000 + "}", "a: must be a finite number"),
        ('{"name": "\\ud800"}', "name: holds half of a surrogate pair"),
        ('{"a": 7,5}', "decimal point"),
        ('{\n"a": 7,\n}', "remove the comma"),
        ("{'a': 7}", "line 1, column 2: write text between straight double quotes"),
        ("[" * 5000, "nested more than"),
        (" ", "empty"),
    ],
    ids=lambda value: value[:30],
)
def test_doubtful_json_is_refused_with_its_place(text, message):
    with pytest.raises(InputError) as caught:
        parse_json(text.encode())
    assert message in str(caught.value)


def test_a_count_may_be_written_with_a_point():
    assert repr(parse_json(b'{"count": 78.0, "height_m": 7.5}')) == "{'count': 78, 'height_m': 7.5}"


@given(st.dictionaries(st.text(max_size=5), st.floats(-1e9, 1e9) | st.text()), st.sampled_from(UNICODE))
def test_json_reads_back(value, encoding):
    assert parse_json(json.dumps(value).encode(encoding)) == value


@given(st.text())
def test_any_name_makes_one_plain_header(name):
    header = content_disposition(name, ".csv")
    assert header.isascii()
    assert header.isprintable()
    message = Message()
    message["Content-Disposition"] = header
    assert [key for key, _ in message.get_params(header="Content-Disposition")] == [
        "attachment",
        "filename",
        "filename",
    ]
    assert "/" not in message.get_filename()
    assert len(unquote(header.partition("UTF-8''")[2]).encode()) < 255


@pytest.mark.parametrize("between", [b" ", b"\n"])
def test_utf8_with_a_stray_byte_is_not_taken_for_windows_1252(between):
    with pytest.raises(InputError, match="not UTF-8"):
        decode_text("Pont Rîfé".encode() + between + "Noël".encode("cp1252"))


@pytest.mark.parametrize("end", ["\n", "\r", "\r\n", "\f", "\u2028"])
def test_too_many_lines_are_refused_before_they_are_split(end):
    data = f"ab{end}".encode() * 2_000_000
    tracemalloc.start()
    try:
        with pytest.raises(InputError, match="at most 250000 lines"):
            text_lines(data, "utf-8")
        assert tracemalloc.get_traced_memory()[1] < 6 * len(data)
    finally:
        tracemalloc.stop()


def test_too_many_cells_are_refused():
    with pytest.raises(InputError, match="at most 3,000,000 values"):
        split_cells(text_lines((b"0," * 3000 + b"0\n") * 1001, None))


def test_one_everyday_word_among_thousands_of_half_width_names_tells_shift_jis():
    text = "".join(f"ｷﾖｳｷﾔｸ{number},7.5\n" for number in range(5000)) + "橋脚"
    assert decode_text(text.encode("cp932")) == text
