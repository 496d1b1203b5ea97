"""The sheets of an .xlsx workbook."""

import re
from collections import Counter
from dataclasses import dataclass, field
from functools import lru_cache
from xml.etree import ElementTree
from xml.parsers import expat

from python_calamine import CalamineWorkbook

from irlib.data.decode.sheets import (
    Archive,
    Book,
    Place,
    Sheet,
    clock_span,
    packed,
    shows_clock,
    texts,
)

_WORKBOOK, _LINKS = "xl/workbook.xml", "xl/_rels/workbook.xml.rels"
_SHARED, _STYLES = "xl/sharedStrings.xml", "xl/styles.xml"
_COMMON = ("[Content_Types].xml", "_rels/.rels", _WORKBOOK, _LINKS, _SHARED, _STYLES)
_REFERENCE = re.compile(r"([A-Za-z]+)(\d+)")
_BLANK_VALUE = re.compile(rb"<((?:\w+:)?v)(?: [^<>]*)?(?:/>|(?<!/)>\s*</\1>)")
_TRUE = ("1", "true")
_BUILT_IN_CLOCKS = {"18", "19", "20", "21", "45", "47"}


class Xlsx(Book):
    def __init__(self, archive: Archive) -> None:
        super().__init__()
        self._archive = archive
        self._common = {name: archive.read(name) for name in _COMMON if name in archive}
        self._shared = _Survey().of(self._common.get(_SHARED, b"<sst/>")).text_sizes
        self._clocks = _clock_styles(self._common.get(_STYLES, b"<styleSheet/>"))
        links = {link.get("Id"): link for link in ElementTree.fromstring(self._common[_LINKS])}
        book = ElementTree.fromstring(self._common[_WORKBOOK])
        self._stale = any(c.get("fullCalcOnLoad") in _TRUE for c in book.iterfind("{*}calcPr"))
        self._paths = {}
        for sheet in book.iterfind(".//{*}sheet"):
            link = links[next(value for key, value in sheet.items() if key.endswith("}id"))]
            if link.get("Type", "").endswith("/worksheet"):
                name, target = sheet.get("name", ""), link.get("Target", "")
                self._paths[name] = f"xl/{target.lstrip('/').removeprefix('xl/')}"
                self.visible[name] = sheet.get("state", "visible") == "visible"

    def sheet(self, name: str) -> Sheet:
        # The parser would stretch the sheet to take in a formula that shows nothing.
        xml = _BLANK_VALUE.sub(b"", self._archive.read(self._paths[name]))
        survey = _Survey(self._clocks).of(xml)
        sheet = survey.sheet
        if self._stale:  # Programs that cannot calculate store 0 for every formula.
            sheet.uncalculated |= {p for p in survey.zeros if p[1] not in survey.calculated}
        text = sum(self._shared[index] * uses for index, uses in survey.shared_uses.items())
        self.admit(survey.height, survey.width, text)
        book = CalamineWorkbook.from_filelike(packed({**self._common, self._paths[name]: xml}))
        sheet.rows = list(map(texts, book.get_sheet_by_name(name).to_python(skip_empty_area=False)))
        for (row, column), days in survey.clock_days.items():  # The parser gives dates in 1900.
            if length := clock_span(days):
                sheet.rows[row][column] = texts([length])[0]
        return sheet


def _clock_styles(xml: bytes) -> frozenset[str]:
    """The numbers of the cell styles that show a time and no date."""
    styles = ElementTree.fromstring(xml)
    own = styles.iterfind("{*}numFmts/{*}numFmt")
    clocks = {f.get("numFmtId") for f in own if shows_clock(f.get("formatCode", ""))}
    formats = (style.get("numFmtId") for style in styles.iterfind("{*}cellXfs/{*}xf"))
    return frozenset(str(i) for i, f in enumerate(formats) if f in clocks or f in _BUILT_IN_CLOCKS)


@lru_cache(maxsize=2000)
def _column_number(letters: str) -> int:
    return sum((ord(c) - ord("A") + 1) * 26**i for i, c in enumerate(reversed(letters.upper()[:8])))


@dataclass
class _Survey:
    """What one pass over a sheet, or over the shared texts, finds."""

    clock_styles: frozenset[str] = frozenset()
    clock_days: dict[Place, float] = field(default_factory=dict)
    """The numbers of a day or more in cells that have such a style."""
    sheet: Sheet = field(default_factory=Sheet)
    height: int = 0
    width: int = 0
    zeros: set[Place] = field(default_factory=set)
    """The formulas whose stored value is 0."""
    calculated: set[int] = field(default_factory=set)
    """The columns in which some formula has another value."""
    shared_uses: Counter[int] = field(default_factory=Counter)
    text_sizes: list[int] = field(default_factory=list)
    row: int = 0
    column: int = 0
    kind: str = ""
    tag: str = ""
    formula: bool = False
    clock: bool = False

    def of(self, xml: bytes) -> "_Survey":
        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartElementHandler, parser.CharacterDataHandler = self._start, self._text
        parser.Parse(xml, True)
        return self

    @property
    def _place(self) -> Place:
        return self.row - 1, self.column - 1

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        # `xm:f` is a formula of a chart or a format, not of a cell.
        self.tag = tag = tag if tag == "xm:f" else tag.rpartition(":")[2]
        if tag == "c":
            self.kind, self.formula = attributes.get("t", ""), False
            self.clock = self.kind in ("", "n") and attributes.get("s") in self.clock_styles
            self.column += 1
            if place := _REFERENCE.match(attributes.get("r", "")):
                self.row, self.column = int(place[2]), _column_number(place[1])
        elif tag in ("v", "is") and self.column:
            self.height, self.width = max(self.height, self.row), max(self.width, self.column)
            if self.kind == "e":
                self.sheet.errors.add(self._place)
        elif tag == "row":
            self.row, self.column = int(attributes.get("r", self.row + 1)), 0
            if attributes.get("hidden") in _TRUE:
                self.sheet.hidden.append(self.row - 1)
        elif tag == "si":
            self.text_sizes.append(0)
        elif tag == "f" and self.column:
            self.formula = True
            if self.kind != "str":
                self.sheet.uncalculated.add(self._place)
        elif tag == "mergeCell" and len(ends := _REFERENCE.findall(attributes.get("ref", ""))) == 2:
            (left, top), (right, bottom) = ends
            columns = range(_column_number(left) - 1, _column_number(right))
            self.sheet.merged.append((range(int(top) - 1, int(bottom)), columns))

    def _text(self, text: str) -> None:
        if self.text_sizes:
            self.text_sizes[-1] += len(text)
        elif self.tag == "v" and text.strip():
            if self.kind == "s":
                self.shared_uses[int(text)] += 1
            if self.clock and (days := float(text)) >= 1:
                self.clock_days[self._place] = days
            if self.formula:
                self.sheet.uncalculated.discard(self._place)
                if text.strip() in ("0", "0.0"):
                    self.zeros.add(self._place)
                else:
                    self.calculated.add(self.column - 1)
