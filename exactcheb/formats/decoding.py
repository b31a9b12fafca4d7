"""From the bytes of a file to its text."""

import codecs
import re

from exactcheb import limits
from exactcheb.errors import InputError
from exactcheb.formats.source import Source

# The mark of UTF-32 begins with that of UTF-16, so it comes first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Signs of mathematics in Windows-1252, which most code pages share. Letters differ, and are never guessed.
_CODE_PAGE_SIGNS = {0xDC00 + sign.encode("cp1252")[0]: sign for sign in "\xa0–—“”·×÷²³½µ"}
_LINE_END = re.compile("\r\r?\n|\r")

_WORKBOOKS = (b"PK\3\4", b"\xd0\xcf\x11\xe0")
# An .nl file begins with the letter of its form and its options; the sizes of the model are on the next line.
_NL_HEADER = r"(?:[0-9]++(?:[ \t]++[0-9]++){3}|[0-9 \t]*+(?:#.*+)?[\r\n]++[ \t]*+[0-9]++(?:[ \t]++[0-9]++){2})"
NL_TEXT = re.compile(rf"\s*+g{_NL_HEADER}")
_NL_BINARY = re.compile(rf"[bhz]{_NL_HEADER}".encode())


def file_source(data: bytes, origin: str) -> Source:
    if data.startswith(_WORKBOOKS):
        raise InputError(
            f"{origin} is not a text file but a workbook or an archive: save it as CSV, or an array as .npy"
        )
    if _NL_BINARY.match(data):
        raise InputError(
            f"{origin} is an .nl file in the binary form, and only the text form is read: in AMPL, 'write gmodel;'"
        )
    return text_source(_decode(data, origin), origin)


def text_source(text: str, origin: str = "") -> Source:
    """Return the text without byte-order mark or DOS end-of-file mark, and with "\\n" for a CR or a CR LF."""
    limits.FILE_BYTES.enforce(len(text))
    return Source(_LINE_END.sub("\n", text).lstrip("\ufeff").rstrip("\x1a"), origin)


def _decode(data: bytes, origin: str) -> str:
    """Decode a file. Bytes of an unknown code page stay as lone surrogates, which only comments may hold."""
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    if encoding is None and b"\0" in data:
        encoding = "utf-16-le" if data[1::2].count(0) > data[::2].count(0) else "utf-16-be"
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError:
        text = data.removeprefix(codecs.BOM_UTF8).decode("ascii", "surrogateescape").translate(_CODE_PAGE_SIGNS)
        text = "\0" if encoding else text
    if "\0" in text:
        raise InputError(f"{origin} is not a text file, or is damaged: save it as plain text in UTF-8")
    return text
