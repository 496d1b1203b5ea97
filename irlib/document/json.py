"""A document as JSON."""

import json
import math
from collections.abc import Iterable, Iterator
from typing import Any

from irlib.document.blocks import Block, Document, Folded, Message, Notes
from irlib.text import printable


def render(document: Document) -> str:
    record, answer = document.record(), document.answer
    said = {"source": answer.source, "value": answer.value, "interval": answer.interval}
    said["sentence"] = f"{document.headline}. {document.detail}"
    printed = (block for s in document.sections if s.printed for block in s.blocks())
    notes = [*_notes([document.source, *document.messages, *printed]), *document.reading]
    notes = list(dict.fromkeys(filter(None, [document.beside, *notes])))
    return dumps(record | {"answer": record.get("answer", {}) | said, "notes": notes})


def dumps(record: dict[str, Any]) -> str:
    return json.dumps(_plain(record), indent=2, allow_nan=False) + "\n"


def _notes(blocks: Iterable[Block]) -> Iterator[str]:
    for block in blocks:
        match block:
            case Message():
                yield f"{block} {block.step.hint if block.step else ''}".strip()
            case Notes():
                yield from block.items
            case Folded():
                yield from _notes(block.blocks)


def _plain(value: Any) -> Any:
    """JSON has no infinity, so an unbounded end of an interval is null."""
    if isinstance(value, str):
        return printable(value)
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value
