"""An analysis as one value, a `Document`, and its renderers: `html`, `text`, `csv` and `json`."""

from irlib.document.blocks import (
    Block,
    Chart,
    Document,
    Folded,
    Message,
    Notes,
    Section,
    Step,
    Table,
)

__all__ = ["Block", "Chart", "Document", "Folded", "Message", "Notes", "Section", "Step", "Table"]
