"""The sheets of an old Excel (.xls) workbook.

xlrd reads one sheet at a time and pads nothing, where the parser of the other formats would
fill every sheet's rectangle before any could be measured.
"""

import io

import xlrd
from xlrd.compdoc import CompDoc

from irlib.data.decode.sheets import Book, Sheet, clock_span, shows_clock, span, texts
from irlib.errors import InputError

_BLANK = (xlrd.XL_CELL_EMPTY, xlrd.XL_CELL_BLANK)


class Xls(Book):
    def __init__(self, content: bytes) -> None:
        super().__init__()
        _validate_container(content)
        self._book = book = xlrd.open_workbook(
            file_contents=content,
            logfile=io.StringIO(),
            formatting_info=True,
            on_demand=True,
            ragged_rows=True,
            ignore_workbook_corruption=True,  # Some exporters list a sector twice.
        )
        # The public `visibility` of a sheet would load all its cells.
        states = zip(book.sheet_names(), book._sheet_visibility, strict=True)
        self.visible = {name: state == 0 for name, state in states}

    def sheet(self, name: str) -> Sheet:
        source = self._book.sheet_by_name(name)
        self._book.unload_sheet(name)
        sheet = Sheet()
        widths = [
            len(bytes(source.row_types(i)).rstrip(bytes(_BLANK))) for i in range(source.nrows)
        ]
        height = max((i + 1 for i, width in enumerate(widths) if width), default=0)
        values = (value for i in range(height) for value in source.row_values(i, 0, widths[i]))
        self.admit(height, max(widths, default=0), sum(len(v) for v in values if type(v) is str))
        for i in range(height):
            cells = source.row_slice(i, 0, widths[i])
            sheet.rows.append(texts(map(self._value, cells)))
            sheet.errors |= {(i, j) for j, c in enumerate(cells) if c.ctype == xlrd.XL_CELL_ERROR}
        sheet.merged = [(range(a, b), range(c, d)) for a, b, c, d in source.merged_cells]
        sheet.hidden = [i for i, row in source.rowinfo_map.items() if row.hidden]
        return sheet

    def _value(self, cell: xlrd.sheet.Cell) -> object:
        if cell.ctype == xlrd.XL_CELL_BOOLEAN:
            return bool(cell.value)
        if cell.ctype != xlrd.XL_CELL_DATE:
            return cell.value
        style = self._book.format_map[self._book.xf_list[cell.xf_index].format_key].format_str
        if cell.value < 1 or any(mark in style.lower() for mark in ("[h", "[m]", "[mm]", "[s")):
            return span(cell.value)
        if shows_clock(style) and (length := clock_span(cell.value)):
            return length
        try:
            moment = xlrd.xldate_as_datetime(cell.value, self._book.datemode)
        except OverflowError:  # A number such as 20240101, typed into a cell meant for dates.
            return cell.value
        return moment if cell.value % 1 else moment.date()


def _validate_container(content: bytes) -> None:
    """Refuse an encrypted .xlsx, and a loop of short sectors, which xlrd would follow for ever."""
    container = CompDoc(content, logfile=io.StringIO())
    for entry in container.dirlist:
        if entry.name == "EncryptedPackage":
            raise InputError("The workbook is protected by a password. Save it without one.")
        if entry.name.lower() in ("workbook", "book") and (
            entry.tot_size < container.min_size_std_stream
        ):
            sector, seen = entry.first_SID, set()
            while sector >= 0:
                if sector in seen:
                    raise ValueError("The sectors form a loop.")
                seen.add(sector)
                sector = container.SSAT[sector]
