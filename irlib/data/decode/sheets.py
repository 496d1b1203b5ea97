"""What every kind of workbook gives: sheets of text, each measured before it is parsed.

The parser fills the whole rectangle round a sheet's cells and copies a shared text into
every cell that uses it, so a file of a few kilobytes could ask for gigabytes.
"""

import io
import re
import zipfile
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from datetime import timedelta
from typing import TypeAlias
from unicodedata import normalize

from irlib.data.errors import HEAD_ROWS, MOST_BYTES, too_large, validate_size

Place: TypeAlias = tuple[int, int]
"""A cell's row and column, from 0."""
Block: TypeAlias = tuple[range, range]
"""The rows and columns of a merged cell, from 0."""

MOST_AREA = 5_000_000
_LONGEST_SPAN = 20_000  # In days. More is a date since 1954, of which only the time is shown.


@dataclass
class Sheet:
    """A sheet's cells as text, and what the text does not show."""

    rows: list[list[str]] = field(default_factory=list)
    errors: set[Place] = field(default_factory=set)
    uncalculated: set[Place] = field(default_factory=set)
    """Formulas that were never worked out."""
    merged: list[Block] = field(default_factory=list)
    hidden: list[int] = field(default_factory=list)
    """The rows that a filter or the user has hidden, from 0."""


class Book:
    """A workbook. Only the sheets that are read count towards the limits."""

    def __init__(self) -> None:
        self.visible: dict[str, bool] = {}
        """Each sheet's name, and whether a spreadsheet shows it."""
        self._area = self._text = 0

    def sheet(self, name: str) -> Sheet:
        raise NotImplementedError

    def admit(self, height: int, width: int, text: int) -> None:
        """Count a sheet, and its characters of text, unless that would pass a limit."""
        validate_size(size=self._text + text, rows=height - HEAD_ROWS, columns=width)
        if self._area + height * width > MOST_AREA:
            raise too_large(f"{MOST_AREA:,} cells in a workbook, counting blanks between them")
        self._area += height * width
        self._text += text


class Archive:
    """The parts of a zipped workbook, unpacked on demand up to the limit on size."""

    def __init__(self, content: bytes) -> None:
        self._zip = zipfile.ZipFile(io.BytesIO(content))
        self._parts = {p.filename.replace("\\", "/").lower(): p for p in self._zip.infolist()}
        self._unpacked = 0

    def __contains__(self, name: str) -> bool:
        return name.lower() in self._parts

    def read(self, name: str) -> bytes:
        part = self._parts[name.lower()]
        if self._unpacked + part.file_size > MOST_BYTES:
            raise too_large("50 MB for a workbook once unpacked")
        self._unpacked += part.file_size
        with self._zip.open(part) as file:
            return file.read(MOST_BYTES)


def packed(parts: Mapping[str, bytes]) -> io.BytesIO:
    """An archive of these parts alone, so that the parser sees only what was measured."""
    with zipfile.ZipFile(saved := io.BytesIO(), "w") as archive:
        for name, part in parts.items():
            archive.writestr(name, part)
    saved.seek(0)
    return saved


def texts(values: Iterable[object]) -> list[str]:
    """A row of cells as text. A duration is written as `[h]:mm:ss` shows it."""
    return [
        repr(value).removesuffix(".0")
        if isinstance(value, float)
        else (_clock(value) if isinstance(value, timedelta) else normalize("NFC", str(value)))
        for value in values
    ]


def shows_clock(style: str) -> bool:
    """Whether a number format shows a time and no date, as `h:mm` does."""
    codes = re.sub(r'"[^"]*"|\\.|\[[^]]*]', "", style.lower())
    return bool(re.search("[hs]", codes)) and not re.search("[dy]", codes)


def clock_span(days: float) -> timedelta | None:
    """The duration in a cell that shows a clock, which hides whole days: 36:30 shows as 12:30."""
    return span(days) if 0 <= days < _LONGEST_SPAN else None


def span(days: float) -> timedelta:
    return timedelta(milliseconds=round(days * 86_400_000))


def _clock(length: timedelta) -> str:
    minutes, seconds = divmod(abs(length) // timedelta(seconds=1), 60)
    fraction = f".{abs(length).microseconds:06}".rstrip(".0")
    sign = "-" if length < timedelta(0) else ""
    return f"{sign}{minutes // 60:02}:{minutes % 60:02}:{seconds:02}{fraction}"
