"""Booktabs tables that fit the page of a 10 pt article, split over several where they must be."""

import math
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby
from string import ascii_lowercase

from irlib.caching import cached_property
from irlib.document.latex import escape, width

PAGE_WIDTH, PAGE_HEIGHT = 345, 550
"""Points. Most journals' pages are larger."""
_GAP, _LINE, _BOLD = 8, 11, 1.15
_WIDEST_WORD = 70
_FLOATS = 16
"""How many tables may wait for a page. LaTeX stops when too many do."""


@dataclass(frozen=True)
class Entry:
    """A figure as plain text, with any note for the foot of its table."""

    text: str
    bold: bool = False
    note: str = ""


@dataclass(frozen=True)
class LatexColumn:
    """Neighbours with the same `group` share it as a heading above their own."""

    head: str
    entries: Sequence[Entry]
    group: str = ""

    @cached_property
    def width(self) -> float:
        figures = (width(e.text) * (_BOLD if e.bold else 1) for e in self.entries)
        return max(*figures, _widest_word(self.head), min(width(self.head), 40))


@dataclass(frozen=True)
class LatexTable:
    """The `stubs` name the rows, and are repeated in every part of a table that is split."""

    caption: str
    stubs: Sequence[LatexColumn]
    columns: Sequence[LatexColumn]
    legend: str = ""


def document(tables: Iterable[LatexTable]) -> str:
    """A file that compiles as it stands, and whose tables need only `booktabs` elsewhere."""
    body = []
    for i, part in enumerate((part for table in tables for part in _parts(table)), 1):
        body += [_float(part), *([r"\clearpage"] if i % _FLOATS == 0 else [])]
    head = [r"\documentclass{article}", r"\usepackage{booktabs}", r"\begin{document}"]
    if not all(map(str.isascii, body)):
        head.insert(0, "% Some names need XeLaTeX or LuaLaTeX, and a font that has their script.")
    return "\n\n".join(["\n".join(head), *body, "\\end{document}\n"])


def _parts(table: LatexTable) -> list[LatexTable]:
    parts, runs = [], _across(table)
    if runs[1:] and any(entry.bold for column in table.columns for entry in column.entries):
        table = replace(table, legend=f"{table.legend} Each row continues in another part.")
    for columns in runs:
        narrow = replace(table, columns=columns)
        for rows in _down(narrow):
            stubs, cut = (
                [replace(column, entries=column.entries[rows]) for column in side]
                for side in (table.stubs, columns)
            )
            parts.append(replace(table, stubs=stubs, columns=cut))
    return [
        replace(part, caption=f"{table.caption} Part {i} of {len(parts)}.") if parts[1:] else part
        for i, part in enumerate(parts, 1)
    ]


def _across(table: LatexTable) -> list[list[LatexColumn]]:
    """The fewest runs of columns that fit, made as even as they can be."""
    room = PAGE_WIDTH - _span(table.stubs) - _GAP
    blocks = [
        block
        for group in _groups(table.columns)
        for block in ([group] if _span(group) <= room else [[column] for column in group])
    ]
    runs = _packed(blocks, room)
    narrower = (_packed(blocks, share * room) for share in (0.6, 0.7, 0.8, 0.9))
    return next((even for even in narrower if len(even) == len(runs)), runs)


def _packed(blocks: Sequence[list[LatexColumn]], room: float) -> list[list[LatexColumn]]:
    runs: list[list[LatexColumn]] = [[]]
    for block in blocks:
        if runs[-1] and _span(runs[-1] + block) > room:
            runs.append([])
        runs[-1] += block
    return runs


def _down(table: LatexTable) -> Iterator[slice]:
    """Runs of rows that fit a page, ending where the first stub changes if they can."""
    columns = [*table.stubs, *table.columns]
    heads = max(len(_wrapped(column.head, column.width)) for column in columns)
    heads += max(len(_wrapped(g[0].group, _span(g))) for g in _groups(columns))
    prose = [table.caption, table.legend, *_notes(table)]
    lines = sum(math.ceil(1.1 * width(text) / PAGE_WIDTH) for text in prose)
    room = max(PAGE_HEIGHT - 60 - _LINE * heads - 12 * lines, 5 * _LINE)
    count, starts = len(columns[0].entries), _block_starts(table)
    first = 0
    while first < count:
        last, used = first, 0
        while last < count and (used := used + _LINE + 5 * (last in starts)) <= room:
            last += 1
        if last < count:
            last = max((start for start in starts if first < start <= last), default=last)
        yield slice(first, last)
        first = last


def _block_starts(table: LatexTable) -> set[int]:
    """The rows at which the outermost stub that varies changes, unless every row does."""
    for stub in table.stubs[:-1]:
        texts = stub.entries
        if starts := {i for i in range(1, len(texts)) if texts[i] != texts[i - 1]}:
            return starts if len(starts) < len(texts) - 1 else set()
    return set()


def _float(table: LatexTable) -> str:
    columns, starts = [*table.stubs, *table.columns], _block_starts(table)
    marks = {note: _mark(i) for i, note in enumerate(_notes(table))}
    lines = [
        r"\begin{table}[htbp]",
        r"\centering",
        rf"\caption{{{escape(table.caption)}}}",
        rf"\smallskip\small\setlength{{\tabcolsep}}{{{_GAP // 2}pt}}",
        rf"\begin{{tabular}}{{@{{}}{'l' * len(table.stubs)}{'r' * len(table.columns)}@{{}}}}",
        r"\toprule",
        *_group_heads(columns),
        _row(_stacked(c.head, c.width, "lr"[i >= len(table.stubs)]) for i, c in enumerate(columns)),
        r"\midrule",
    ]
    for i, entries in enumerate(zip(*(column.entries for column in columns), strict=True)):
        lines += [r"\addlinespace"] if i in starts else []
        lines.append(_row(_entry(entry, marks) for entry in entries))
    lines += [r"\bottomrule", r"\end{tabular}"]
    foot = [escape(table.legend), *(f"{mark}{escape(note)}" for note, mark in marks.items())]
    if text := "\\par\n".join(filter(None, foot)):
        lines += [r"\par\smallskip", rf"\parbox{{\linewidth}}{{\footnotesize\raggedright {text}}}"]
    return "\n".join([*lines, r"\end{table}"])


def _group_heads(columns: Sequence[LatexColumn]) -> list[str]:
    cells, rules, first = [], [], 1
    for group in _groups(columns):
        last = first + len(group) - 1
        head = _stacked(group[0].group, _span(group), "c")
        align = "c@{}" if last == len(columns) else "c"
        cells.append(head and rf"\multicolumn{{{len(group)}}}{{{align}}}{{{head}}}")
        if head:
            rules.append(rf"\cmidrule({'l' if last == len(columns) else 'lr'}){{{first}-{last}}}")
        first = last + 1
    return [_row(cells), "".join(rules)] if rules else []


def _groups(columns: Sequence[LatexColumn]) -> list[list[LatexColumn]]:
    runs = groupby(enumerate(columns), lambda pair: pair[1].group or pair[0])
    return [[column for _, column in run] for _, run in runs]


def _span(columns: Sequence[LatexColumn]) -> float:
    groups = (
        max(sum(column.width + _GAP for column in group), _widest_word(group[0].group) + _GAP)
        for group in _groups(columns)
    )
    return sum(groups) - _GAP


def _widest_word(text: str) -> float:
    return min(max(width(word.strip()) for word in _words(text)), _WIDEST_WORD)


def _notes(table: LatexTable) -> list[str]:
    return list(dict.fromkeys(e.note for c in table.columns for e in c.entries if e.note))


def _mark(place: int) -> str:
    return f"$^{{{ascii_lowercase[place] if place < len(ascii_lowercase) else place}}}$"


def _entry(entry: Entry, marks: dict[str, str]) -> str:
    text = escape(entry.text)
    if entry.bold:
        text = rf"\textbf{{\boldmath {text}}}" if "$" in text else rf"\textbf{{{text}}}"
    return rf"{text}\rlap{{{marks[entry.note]}}}" if entry.note else text


def _row(cells: Iterable[str]) -> str:
    return " & ".join(cells) + r" \\"


def _stacked(text: str, room: float, align: str) -> str:
    lines = list(map(escape, _wrapped(text, room)))
    if len(lines) < 2:
        return "".join(lines)
    return rf"\begin{{tabular}}[b]{{@{{}}{align}@{{}}}}" + r"\\".join(lines) + r"\end{tabular}"


def _words(text: str) -> list[str]:
    """The pieces between which a heading may break, each with any space before it."""
    tied = text.replace(" = ", "\N{NO-BREAK SPACE}=\N{NO-BREAK SPACE}")
    return re.split(r"(?= )|(?<=[a-z]{2}[-*_/])(?=[a-zA-Z])", tied)


def _wrapped(text: str, room: float) -> list[str]:
    lines = [""]
    for word in _words(text):
        if width((lines[-1] + word).strip()) > room:
            lines.append("")
        for letter in word:
            if width((lines[-1] + letter).strip()) > room:
                lines.append("")
            lines[-1] += letter
    return [line.strip() for line in lines if line.strip()]
