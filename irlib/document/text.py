"""A document as text for a terminal."""

import textwrap
from collections.abc import Iterable

import pandas as pd

from irlib.document.blocks import Block, Document, Folded, Message, Notes, Table
from irlib.errors import NoEstimateError

WIDTH = 100


def render(document: Document) -> str:
    lead = f"{document.headline}. {document.detail}\n{document.beside}"
    printed = (block for s in document.sections if s.printed for block in s.blocks())
    opening: list[Block] = [document.context, lead, document.source, *document.messages]
    return paragraphs([*opening, *printed, Notes(document.reading)])


def paragraphs(blocks: Iterable[Block]) -> str:
    """Text, tables and lists, with blank lines between them. Charts are left out."""
    return "\n\n".join(filter(None, map(_block, blocks))) + "\n"


def _block(block: Block) -> str:
    match block:
        case str():
            return "\n".join(map(_wrapped, block.splitlines()))
        case Message():
            return _wrapped(f"{block} {block.step.hint if block.step else ''}")
        case Notes():
            return "\n".join(_wrapped(note, "- ") for note in block.items)
        case Folded():
            return paragraphs(block.blocks).rstrip()
        case Table():
            try:
                return _aligned(block.cells())
            except NoEstimateError as error:
                return _wrapped(str(error))
    return ""


def _wrapped(text: str, bullet: str = "") -> str:
    indent = " " * len(bullet)
    return textwrap.fill(
        text, WIDTH, initial_indent=bullet, subsequent_indent=indent, break_on_hyphens=False
    )


def _aligned(table: pd.DataFrame) -> str:
    rows = [list(table.columns), *table.astype(str).to_numpy().tolist()]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)
