"""The sheets of an OpenDocument (.ods) workbook."""

import re
from dataclasses import dataclass, field
from datetime import timedelta
from itertools import product
from xml.parsers import expat

from python_calamine import CalamineWorkbook

from irlib.data.cells.patterns import ERROR
from irlib.data.decode.sheets import Archive, Block, Book, Place, Sheet, packed, texts
from irlib.errors import InputError

_CELLS = ("table:table-cell", "table:covered-table-cell")
_VALUES = {f"office:{kind}value" for kind in ("", "date-", "time-", "boolean-", "string-")}
_DURATION = re.compile(r"(-?)P(?:(\d+)D)?T(\d+)H(\d+)M([\d.]+)S")
_CLOSE = b"</table:table></office:spreadsheet></office:body></office:document-content>"


class Ods(Book):
    def __init__(self, archive: Archive) -> None:
        super().__init__()
        self._common = {name: archive.read(name) for name in ("mimetype", "META-INF/manifest.xml")}
        if b"encryption-data" in self._common["META-INF/manifest.xml"]:
            raise InputError("The workbook is protected by a password. Save it without one.")
        self._xml = archive.read("content.xml")
        self._extents = _Survey(self._xml).extents
        self.visible = {name: extent.visible for name, extent in self._extents.items()}

    def sheet(self, name: str) -> Sheet:
        extent = self._extents[name]
        if not extent.height:
            return Sheet()
        self.admit(extent.height, extent.width, extent.text)
        # The parser reads every sheet that it is given, so it gets this one's filled rows alone.
        opening = self._xml[: min(other.start for other in self._extents.values())]
        xml = opening + self._xml[extent.start : extent.end] + _CLOSE
        book = CalamineWorkbook.from_filelike(packed({**self._common, "content.xml": xml}))
        rows = book.get_sheet_by_index(0).to_python(skip_empty_area=False)
        return Sheet(
            [texts(map(_duration, row)) for row in rows],
            extent.places(extent.errors),
            extent.places(extent.uncalculated),
            extent.merged,
            [row for run in extent.hidden for row in range(run.start, min(run.stop, len(rows)))],
        )


def _duration(value: object) -> object:
    """The parser leaves a duration of a day or more as text, such as `PT90H30M00S`."""
    if not (isinstance(value, str) and (found := _DURATION.fullmatch(value))):
        return value
    days, hours, minutes, seconds = (float(part or 0) for part in found.groups()[1:])
    span = timedelta(days=days, hours=hours, minutes=minutes, seconds=seconds)
    return -span if found[1] else span


@dataclass
class _Extent:
    """Where a sheet's filled rows lie in the XML, and how large they are once repeated."""

    visible: bool = True
    start: int = 0
    end: int = 0
    height: int = 0
    width: int = 0
    text: int = 0
    errors: list[Block] = field(default_factory=list)
    uncalculated: list[Block] = field(default_factory=list)
    merged: list[Block] = field(default_factory=list)
    hidden: list[range] = field(default_factory=list)

    def places(self, blocks: list[Block]) -> set[Place]:
        within = ((r[: max(self.height + 1 - r.start, 0)], c) for r, c in blocks)
        return {place for r, c in within if r and c.stop <= self.width for place in product(r, c)}


class _Survey:
    """One pass over all the sheets, in which a row or a cell may stand for a run of copies."""

    def __init__(self, xml: bytes) -> None:
        self.extents: dict[str, _Extent] = {}
        self._xml, self._extent = xml, _Extent()
        self._rows = self._columns = range(0)
        self._style, self._hiding = "", set[str]()
        self._width, self._in_cell, self._computed = 0, False, False
        self._parser = parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartElementHandler, parser.EndElementHandler = self._start, self._end
        parser.CharacterDataHandler = self._text
        parser.Parse(xml, True)

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        def run(start: int, key: str) -> range:
            if (length := int(attributes.get(key, 1))) < 1:
                raise ValueError(key)
            return range(start, start + length)

        extent = self._extent
        if tag in _CELLS:
            self._in_cell = True
            self._computed = "table:formula" in attributes or bool(_VALUES & attributes.keys())
            self._columns = run(self._columns.stop, "table:number-columns-repeated")
            rows = run(self._rows.start, "table:number-rows-spanned")
            columns = run(self._columns.start, "table:number-columns-spanned")
            if len(rows) * len(columns) > 1:
                extent.merged.append((rows, columns))
            if attributes.get("calcext:value-type") == "error":
                extent.errors.append((self._rows, self._columns))
            if _VALUES & attributes.keys() or "office:value-type" in attributes:
                self._width = max(self._width, self._columns.stop)
                self._fill(sum(len(attributes.get(key, "")) for key in _VALUES))
            elif "table:formula" in attributes:
                extent.uncalculated.append((self._rows, self._columns))
        elif tag == "text:p" and extent.uncalculated[-1:] == [(self._rows, self._columns)]:
            extent.uncalculated.pop()  # It was worked out, and shows nothing.
        elif tag == "text:s":
            self._fill(len(run(0, "text:c")))
        elif tag == "table:table-row":
            self._rows = run(self._rows.stop, "table:number-rows-repeated")
            self._columns = range(0)
            if attributes.get("table:visibility", "visible") != "visible":
                extent.hidden.append(self._rows)
        elif tag == "table:table" and not self._in_cell:
            visible = attributes.get("table:style-name") not in self._hiding
            self._extent = _Extent(visible, self._parser.CurrentByteIndex)
            self._rows, self._width = range(0), 0
            if "table:name" in attributes:
                self.extents.setdefault(attributes["table:name"], self._extent)
        elif tag == "style:style":
            self._style = attributes.get("style:name", "")
        elif tag == "style:table-properties" and attributes.get("table:display") == "false":
            self._hiding.add(self._style)

    def _text(self, text: str) -> None:
        self._fill(len(text) if text.strip() else 0)
        # Only LibreOffice marks an error. Other programs store 0 or a blank, and show the error.
        if self._in_cell and self._computed and ERROR.fullmatch(text):
            self._extent.errors.append((self._rows, self._columns))

    def _fill(self, characters: int) -> None:
        if characters and self._in_cell:
            self._width = max(self._width, self._columns.stop)
            self._extent.height = self._rows.stop
            self._extent.text += characters * len(self._rows) * len(self._columns)

    def _end(self, tag: str) -> None:
        if tag in _CELLS:
            self._in_cell = False
        elif tag == "table:table-row" and self._extent.height == self._rows.stop:
            self._extent.width = max(self._extent.width, self._width)
            self._extent.end = self._xml.index(b">", self._parser.CurrentByteIndex) + 1
