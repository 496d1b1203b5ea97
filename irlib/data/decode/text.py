"""From a path or an open file to bytes, and from bytes to text."""

import codecs
import os
import re
import sys
from functools import lru_cache
from pathlib import Path
from typing import IO, Any
from unicodedata import normalize

import charset_normalizer

from irlib.data.errors import HEAD_ROWS, LINE_LENGTH, MOST_BYTES, no_data, validate_size
from irlib.errors import InputError
from irlib.text import quoted

_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_CODE_PAGES = [
    *(f"cp{page}" for page in (1250, 1251, 1252, 1253, 1254, 1255, 1256, 850, 866, 874, 932, 949)),
    *("gb18030", "big5", "koi8_r", "mac_roman"),
]
_SAMPLE_BYTES = 100_000  # Enough to tell one encoding from another.
_INVISIBLE = "\ufeff\u200b\u200e\u200f\u061c\u202a\u202b\u202c\u2060"
_LINE_ENDS = ("\r\r\n", "\r\n", "\r", "\x0c", "\x85", "\u2028", "\u2029")
_CONTROL = re.compile("[\x00-\x08\x0e-\x19]")


def read_file(path: str | os.PathLike[str]) -> bytes:
    """The content of a file, read no further than the size limit. `-` is standard input."""
    if path == "-":
        if sys.stdin is None or sys.stdin.isatty():
            raise InputError("`-` means standard input, but nothing is piped in. Name a file.")
        return _piped(sys.stdin)
    name = quoted(os.fspath(path), limit=200)
    try:
        path = os.path.expanduser(path)  # noqa: PTH111  Path's raises for a name like `~$a.xlsx`.
        if Path(path).is_dir():
            raise InputError(f"{name} is a folder. Name a data file inside it.")
        with Path(path).open("rb") as file:
            return file.read(MOST_BYTES + 1)
    except FileNotFoundError:
        raise InputError(f"There is no file {name}. Check its name and folder.") from None
    except InputError:
        raise
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or "not a valid path"
        raise InputError(f"{name} cannot be opened ({cause}). Check the path.") from None


@lru_cache(maxsize=1)
def _piped(stdin: IO[str]) -> bytes:
    """A pipe empties as it is read, but a second sample or a report needs its content again."""
    return read_stream(getattr(stdin, "buffer", stdin))


def read_stream(file: IO[Any]) -> bytes:
    """The rest of an open file, binary or text, read no further than the size limit."""
    content = bytearray()
    try:
        while len(content) <= MOST_BYTES and (part := file.read(2**20)):
            content += part.encode(errors="replace") if isinstance(part, str) else part
    except UnicodeError:
        raise InputError(
            "The file is not in the encoding that it was opened with. Open it in the mode `rb`."
        ) from None
    except (OSError, ValueError, EOFError):
        raise InputError("The file cannot be read. Check that it is open for reading.") from None
    if not content:
        raise no_data("The input is empty, or was already read to its end")
    return bytes(content)


def decode(content: bytes) -> tuple[str, tuple[str, ...]]:
    """The text with plain line ends, and a note if its encoding had to be guessed."""
    encoding = _unicode_encoding(content)
    notes: tuple[str, ...] = ()
    try:
        text = content.decode(encoding)
    except UnicodeDecodeError:
        if encoding == "utf-8" and not _is_mostly_utf8(content):
            encoding = _code_page(content)
        text = content.decode(encoding, errors="replace")
        notes = (f"The file is not clean Unicode, and its letters were read as {encoding}.",)
    text = text.rstrip("\x00\x1a")
    if "\x00" in text or _CONTROL.search(text, 0, 10_000) or text.startswith(("%PDF", "{\\rtf")):
        raise InputError("The file is not text or a workbook. Save the data as CSV or .xlsx.")
    if re.match(r"\s*<(\?xml|!doctype|html|table)", text[:100], re.IGNORECASE):
        raise InputError("The file is a web page or XML. Save the data as CSV or .xlsx.")
    for mark in _INVISIBLE:
        text = text.replace(mark, "")
    for end in _LINE_ENDS:
        if end[0] in text:  # One character is quicker to search for.
            text = text.replace(end, "\n")
    text = _without_blank_tail(text)
    validate_size(rows=text.count("\n") - HEAD_ROWS)
    return normalize("NFC", text), notes  # An accent can be stored in two ways.


def _without_blank_tail(text: str) -> str:
    end = text.find("\n", len(text.rstrip("\n\t ,;")))
    return text if end < 0 else text[:end]


def _unicode_encoding(content: bytes) -> str:
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if content.startswith(mark):
            return encoding
    # Digits in UTF-16 have a zero in every other byte.
    start = content[:LINE_LENGTH]
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) > max(len(start) / 8, 4 * min(even, odd)):
        return "utf-16-be" if even > odd else "utf-16-le"
    return "utf-8"


def _is_mostly_utf8(content: bytes) -> bool:
    """Whether it is UTF-8 with a stray byte, and not a code page throughout."""
    text = content[:_SAMPLE_BYTES].decode(errors="replace")
    foreign = len(text) - len(text.encode("ascii", errors="ignore"))
    return content.startswith(codecs.BOM_UTF8) or foreign > 4 * text.count("\ufffd")


def _code_page(content: bytes) -> str:
    """Western European if accents come singly or in pairs: detection needs longer text."""
    lines = b"\n".join(line for line in content[:_SAMPLE_BYTES].splitlines() if not line.isascii())
    if not re.search(rb"[\x80-\xff]{3}|[\x81\x8d\x8f\x90\x9d]", lines):
        return "cp1252"
    best = charset_normalizer.from_bytes(lines[:10_000], cp_isolation=_CODE_PAGES).best()
    return best.encoding if best else "cp1252"
