"""Bytes to text, in the encodings in which editors and spreadsheets save files."""

import codecs
import re
from contextlib import suppress

from reliability.errors import InputError

# UTF-32 comes first, because its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Files labelled with a standard hold the extra characters that Windows adds to it.
_SUPERSETS = {"shift_jis": "cp932", "iso8859-1": "cp1252"}
_SAMPLE_BYTES = 200_000
_BINARY = re.compile(r"[\x00-\x08\x0e-\x19\x1b-\x1f]")
# DOS programs end a file with Ctrl-Z, and tapes fill its last record with zeros.
_PADDING = re.compile(r"(?:(?<=\n)\x00{1,128}|\x1a{1,128})[\r\n]*\Z")
_ACCENTED = "À-ÖØ-öø-ÿŠšŒœŽž"
_NOT_WESTERN = re.compile(f"[^\x00-\x7f{_ACCENTED}\xa0°²³µ±×·§€£©®ºª½«»–—‘’“”„…]")
_ACCENTS_ALONE = re.compile(f"[{_ACCENTED}](?<![A-Za-z{_ACCENTED}].)[{_ACCENTED}]*+(?![A-Za-z])")
# Marks a UTF-8 file with a stray byte, whose every accent Windows-1252 would garble.
_UTF8_ACCENT = re.compile(rb"[\xc2\xc3][\x80-\xbf]")


def decode_text(data: bytes, encoding: str | None = None) -> str:
    """The text of a file, without its byte-order mark. A mark outranks `encoding`, which outranks a guess."""
    known = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    known = known or (_codec(encoding) if encoding else _unmarked_utf16(data))
    text = _decode(data, known) if known else _guess(data)
    if padding := _PADDING.search(text, max(len(text) - 200, 0)):
        text = text[: padding.start()]
    if found := _BINARY.search(text):
        line = text.count("\n", 0, found.start()) + 1
        raise InputError("", f"this is not a text file: line {line} holds a control character")
    return text.lstrip("\ufeff")


def _codec(encoding: str) -> str:
    try:
        name = codecs.lookup(encoding.strip().lower().replace("windows-31j", "cp932")).name
    except (LookupError, ValueError):
        name = ""
    # Python also registers escapes and compressors as codecs.
    if not name.startswith(("utf-", "cp", "iso", "shift_jis", "euc", "gb", "big5", "mac", "koi8", "ascii")):
        raise InputError("encoding", "is not known; use utf-8, utf-16, shift_jis or windows-1252", encoding)
    return _SUPERSETS.get(name, name)


def _decode(data: bytes, encoding: str) -> str:
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        cause = f"the file is not valid {encoding} at byte {error.start}. Save it again as UTF-8"
        raise InputError("", cause) from None


def _unmarked_utf16(data: bytes) -> str | None:
    """In UTF-16 every digit and separator has a zero byte, always on the same side."""
    even, odd = data[0:4096:2].count(0), data[1:4096:2].count(0)
    if 20 * max(even, odd) <= len(data[:4096]) or 4 * min(even, odd) > max(even, odd):
        return None
    return "utf-16-le" if odd > even else "utf-16-be"


def _guess(data: bytes) -> str:
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        start = data.rfind(b"\n", 0, error.start) + 1
    if b"\0" in data:
        raise InputError("", "this is not a text file: it holds zero bytes")
    # Statistical detectors need more than the one or two foreign words of a table of numbers.
    readings = []
    candidates = [("cp932", _looks_japanese)]
    if not _UTF8_ACCENT.search(data):
        candidates.append(("cp1252", _looks_western))
    for encoding, plausible in candidates:
        if plausible(data[start : start + _SAMPLE_BYTES].decode(encoding, errors="ignore")):
            with suppress(UnicodeDecodeError):
                readings.append(data.decode(encoding))
    if len(readings) != 1:
        cause = f"line {line} is not UTF-8, and the file's encoding cannot be told from its text"
        advice = "Save it as UTF-8, or name the encoding, such as shift_jis or windows-1252"
        raise InputError("encoding", f"{cause}. {advice}")
    return readings[0]


def _looks_japanese(text: str) -> bool:
    """Western letters, misread as Shift-JIS, turn into rare kanji, half-width kana or a kanji in a word."""
    # Lead bytes up to 0x98 are the signs, the kana and the everyday kanji.
    everyday = "".join(sign for sign in set(text) if 0x81 <= sign.encode("cp932")[0] <= 0x98)
    if any(not sign.encode("cp932")[-1:].isalpha() for sign in everyday):
        return True
    # The others could each be an accent and a letter, unless more such characters adjoin.
    return bool(everyday and re.search(f"[{everyday}](?:[^\x00-\x7f]|(?<=[^\x00-\x7f].))", text))


def _looks_western(text: str) -> bool:
    """Other scripts, misread as Windows-1252, turn into rare signs or words of accented letters alone."""
    if _NOT_WESTERN.search(text) or re.search("[‘’“”„–—][^\x00-\x7f][‘’“”„–—][^\x00-\x7f]", text):
        return False
    return set(_ACCENTS_ALONE.findall(text)) <= {"Ø", "ø", "à", "é", "è", "å"}
