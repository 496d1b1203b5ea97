"""A `Document` as a page."""

from collections.abc import Callable, Iterable, Mapping
from itertools import groupby

import streamlit as st

from irlib import NoEstimateError
from irlib.document import Block, Chart, Document, Folded, Message, Notes, Step, Table, csv, html
from pages._ui import navigation, show
from pages._ui.state import settings

_BOXES = {
    "good": (st.success, ":material/check_circle:"),
    "info": (st.info, ":material/info:"),
    "caution": (st.warning, ":material/warning:"),
    "bad": (st.error, ":material/dangerous:"),
}


def page(
    document: Document,
    hint: str,
    *,
    private: bool = False,
    tabs: str = "view",
    extras: Mapping[str, Callable[[], object]] = {},
    above: Mapping[str, Callable[[], object]] = {},
) -> None:
    """`hint` says what the sidebar holds. The setting `tabs` holds the open tab.

    `extras` draw controls under the sections that they name, and `above` over them.
    """
    opening(document, hint)
    body(document, private=private, tabs=tabs, extras=extras, above=above)


def opening(document: Document, hint: str) -> None:
    with show.headline(document.context, document.headline, document.detail):
        if document.beside:
            with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
                st.markdown(f":gray[{document.beside}]", width="content")
                if document.beside_step:
                    _step(document.beside_step, quiet=True)
    message(document.source, bold=True)
    for said in document.messages:
        message(said)
    show.sidebar_hint(hint)


def body(
    document: Document,
    *,
    private: bool = False,
    tabs: str = "view",
    extras: Mapping[str, Callable[[], object]] = {},
    above: Mapping[str, Callable[[], object]] = {},
) -> None:
    drawn = [(s, st.container()) for s in document.sections if s.page == "always"]
    if tabbed := {s.name: s for s in document.sections if s.page == "tab"}:
        name, tab = show.tabs(tabs, {name: section.title for name, section in tabbed.items()})
        drawn.append((tabbed[name], tab))
    for section, place in drawn:
        with place:
            if section.title and section.page == "always":
                st.subheader(section.title, anchor=False)
            if section.name in above:
                above[section.name]()
            _blocks(document, section.blocks())
            if section.name in extras:
                extras[section.name]()
    if not private:  # a visitor's own file has a panel that says how it was read
        show.notes(document.reading)
    show.download(
        "Download the report",
        f"{document.name}-report.html",
        lambda: html.render(document),
        type="primary",
        help="One HTML file to hand on. It opens offline and prints well.",
    )
    show.formulas(*document.formulas)
    show.link_note(private)


def inner_opening(document: Document, outer: Document) -> None:
    """The answer of a document within a page, less the cautions that the `outer` one has given."""
    st.subheader(document.headline, anchor=False)
    st.markdown(document.detail)
    if document.beside:
        st.markdown(f":gray[{document.beside}]")
    for said in (document.source, *document.messages):
        if said not in (outer.source, *outer.messages):
            message(said)


def inner_body(document: Document) -> None:
    for section in document.sections:
        _blocks(document, section.blocks())
    name = f"{document.name}-report.html"
    show.download("Report on this answer", name, lambda: html.render(document))


def _blocks(document: Document, blocks: Iterable[Block]) -> None:
    for are_charts, run in groupby(blocks, lambda block: isinstance(block, Chart)):
        found = list(run)
        if are_charts and len(found) == 2:
            for block, column in zip(found, st.columns([6, 5], gap="medium"), strict=True):
                with column:
                    _block(document, block)
        else:
            for block in found:
                _block(document, block)


def _block(document: Document, block: Block) -> None:
    match block:
        case str():
            st.caption(block)
        case Message(topic="rejected"):
            show.rejection(block.text)
        case Message():
            message(block)
        case Notes():
            show.notes(block.items)
        case Chart():
            show.chart(block.name, block.draw)
        case Folded():
            with st.expander(block.title):
                _blocks(document, block.blocks)
        case Table():
            _table(document, block)


def _table(document: Document, table: Table) -> None:
    try:
        cells = table.cells()
    except NoEstimateError as error:
        st.info(str(error), icon=":material/info:")
        return
    if table.users_text:  # `st.table` would read its cells as Markdown
        st.dataframe(cells, hide_index=True, alt=f"A row for each {cells.columns[0].lower()}")
    else:
        st.table(cells, hide_index=True, border="horizontal")
    if table.name:
        show.download(
            "CSV", f"{table.name}.csv", lambda: show.for_excel(csv.render(document, table))
        )


def message(said: Message, *, bold: bool = False) -> None:
    box, icon = _BOXES[said.severity]
    text = f"**{said.text}** {said.detail}" if bold else str(said)
    if said.step is None:
        box(text, icon=icon)
        return
    with st.container(key=f"step-{said.topic}", horizontal=True, vertical_alignment="center"):
        with st.container(width="stretch"):
            box(text, icon=icon)
        _step(said.step)


def _step(step: Step, *, quiet: bool = False) -> None:
    if step.page and not step.settings:
        st.page_link(
            navigation.script(step.page), label=step.label, icon=":material/arrow_forward:"
        )
    elif (
        st.button(
            step.label,
            type="tertiary" if quiet else "primary" if step.primary else "secondary",
            icon=":material/arrow_forward:" if quiet else None,
            on_click=settings.replace,
            args=((), dict(step.settings)),
        )
        and step.page
    ):
        st.switch_page(navigation.script(step.page))
