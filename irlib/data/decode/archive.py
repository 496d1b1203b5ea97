"""Measure a workbook's sheets before the parser spends memory on them.

The parser fills the whole rectangle round a sheet's cells and copies a shared text into
every cell that uses it, so a file of a few kilobytes could ask for gigabytes.
"""

import io
import re
import zipfile
from collections import Counter
from dataclasses import dataclass, field
from functools import lru_cache
from pathlib import PurePosixPath
from xml.etree import ElementTree
from xml.parsers import expat

from irlib.data.errors import HEAD_ROWS, MOST_BYTES, too_large, validate_size

_MOST_AREA = 5_000_000
_REFERENCE = re.compile(r"([A-Za-z]+)(\d+)")


def error_cells(content: bytes) -> dict[str, set[tuple[int, int]]]:
    """Each sheet's cells that hold an error or an uncalculated formula, if within the limits."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(part.file_size for part in archive.infolist()) > MOST_BYTES:
            raise too_large("50 MB for a workbook once unpacked")
        parts = {}
        for part in archive.infolist():
            with archive.open(part) as file:
                parts[PurePosixPath(part.filename).as_posix().lower()] = file.read(MOST_BYTES)
    links = ElementTree.fromstring(parts["xl/_rels/workbook.xml.rels"])
    targets = {link.get("Id"): link.get("Target", "").lower() for link in links}
    shared = _Survey().of(parts.get("xl/sharedstrings.xml", b"<sst/>")).text_sizes
    errors, area, size = {}, 0, 0
    for sheet in ElementTree.fromstring(parts["xl/workbook.xml"]).iterfind(".//{*}sheet"):
        target = targets[next(value for key, value in sheet.items() if key.endswith("}id"))]
        survey = _Survey().of(parts[f"xl/{target.lstrip('/').removeprefix('xl/')}"])
        area += survey.height * survey.width
        size += sum(shared[index] * uses for index, uses in survey.shared_uses.items())
        validate_size(size=size, rows=survey.height - HEAD_ROWS, columns=survey.width)
        if area > _MOST_AREA:
            raise too_large(f"{_MOST_AREA:,} cells in a workbook, counting blanks between them")
        errors[sheet.get("name", "")] = survey.errors
    return errors


@lru_cache(maxsize=2000)
def _column_number(letters: str) -> int:
    return sum((ord(c) - ord("A") + 1) * 26**i for i, c in enumerate(reversed(letters.upper()[:8])))


@dataclass
class _Survey:
    """What one pass over a sheet, or over the shared texts, finds."""

    height: int = 0
    width: int = 0
    errors: set[tuple[int, int]] = field(default_factory=set)
    shared_uses: Counter[int] = field(default_factory=Counter)
    text_sizes: list[int] = field(default_factory=list)
    row: int = 0
    column: int = 0
    kind: str = ""
    tag: str = ""

    def of(self, xml: bytes) -> "_Survey":
        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartElementHandler, parser.CharacterDataHandler = self._start, self._text
        parser.Parse(xml, True)
        return self

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        # `xm:f` is a formula of a chart or a format, not of a cell.
        self.tag = tag = tag if tag == "xm:f" else tag.rpartition(":")[2]
        if tag == "c":
            self.kind = attributes.get("t", "")
            self.column += 1
            if place := _REFERENCE.match(attributes.get("r", "")):
                self.row, self.column = int(place[2]), _column_number(place[1])
        elif tag == "row":
            self.row, self.column = int(attributes.get("r", self.row + 1)), 0
        elif tag == "si":
            self.text_sizes.append(0)
        elif tag in ("v", "is", "f") and self.column:
            self.height, self.width = max(self.height, self.row), max(self.width, self.column)
            if self.kind == "e" or (tag == "f" and self.kind != "str"):
                self.errors.add((self.row, self.column))

    def _text(self, text: str) -> None:
        if self.text_sizes:
            self.text_sizes[-1] += len(text)
        elif self.tag == "v" and text.strip() and self.kind != "e":
            self.errors.discard((self.row, self.column))
            if self.kind == "s":
                self.shared_uses[int(text)] += 1
