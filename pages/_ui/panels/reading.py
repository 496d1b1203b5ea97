"""The panel that shows how a file is read, asks what is ambiguous, and takes corrections."""

from collections.abc import Callable
from functools import partial
from typing import Any

import streamlit as st

from irlib import InputError, Lifetimes
from irlib.analyses.shared.pooling import TO_REPAIRS, may_be_repairs
from irlib.analyses.shared.words import kept_rows
from irlib.data import (
    ALL,
    LAYOUTS,
    NONE,
    TEMPLATES,
    AmbiguousDataError,
    BadRowsError,
    RepairChoices,
    Table,
)
from irlib.data.examples import REPAIRS_TEMPLATE
from irlib.data.options import ALTERNATIVES
from irlib.document import Message
from irlib.text import plural, quoted, sentence_case
from pages._ui import render, show
from pages._ui.state import settings
from pages._ui.state.uploads import Upload, to_link

_ROLES = {
    "time": "Time",
    "lower": "Lower bound",
    "upper": "Upper bound",
    "start": "Into service",
    "end": "Out of service",
    "status": "Status",
    "count": "Count",
}
_OPTIONAL = ("status", "count")
_BY_COLUMNS = ("times", "bounds", "dates")
"""The layouts that can be made to read any table, by choosing their columns."""
_TALLIES = {"at": "At its time", "since": "Since the row before"}
_LABELS = _ROLES | {
    "system": "System",
    "entry": "Watched only from",
    "mode": "Failure mode",
    "failed": "Values that mean failed",
    "as_of": "Still running as of",
    "where": "Keep only one group",
    "sheet": "Sheet",
    "decimal": "Decimal mark",
    "date_order": "Order of dates",
    "columns": "Numbers in a line",
    "layout": "This table is",
    "tally": "Each row's failures fell",
    "skip_bad_rows": "Leave out bad rows",
}
"""What the page calls each choice, in its box and in notices."""
_IF_REPAIRS = "If these are systems that were repaired and went on, they have a page of their own."


def panel(
    upload: Upload,
    title: str = "",
    describe: Callable[[Lifetimes], str] = Lifetimes.describe,
    by: str | None = None,
) -> None:
    """Any question or refusal, then the preview and the choices."""
    found = upload.read(by)
    summary = f"{found.layout}, {describe(found)}" if isinstance(found, Lifetimes) else ""
    if not title and may_be_repairs(
        found, upload.table()
    ):  # with a title it is one sample of a system
        render.message(Message("repairs", _IF_REPAIRS, "info", step=TO_REPAIRS))
    account(upload, found, summary, _layout, title, by)


def account(
    upload: Upload,
    found: Any,
    summary: str,
    columns: Callable[[Any, Table, Any], None],
    title: str = "",
    by: str | None = None,
) -> None:
    """The panel for whatever was `found`, in which `columns` draws the choice of columns."""
    subject = f"{title}{quoted(upload.name)}"
    _earlier_choices(upload, subject)
    if isinstance(found, AmbiguousDataError):
        with st.container(border=True):
            st.subheader(f"A question about {subject}", anchor=False)
            _question(upload, found)
    elif isinstance(found, BadRowsError):
        st.error(
            f"{subject}: {found.problem} Correct the data, or leave bad rows out.",
            icon=":material/error:",
        )
        leave_out = partial(upload.choose, "skip_bad_rows", True)
        st.button(
            f"Leave out {plural(found.count, 'bad row')}",
            key=f"{upload.key}/skip",
            on_click=leave_out,
        )
    elif isinstance(found, InputError):
        st.error(f"{subject}: {found}", icon=":material/error:")
    table, read = upload.table(), not isinstance(found, InputError)
    if isinstance(table, InputError) and not upload.sheets():
        return
    summary = summary or "preview and columns"
    if read and upload.choices.skip_bad_rows:
        summary += ", after leaving out bad rows"
    key = f"{upload.key}/panel/{read}"
    # A new label makes a new expander, which must be told whether the last one was open.
    st.session_state[key] = st.session_state.get(key, not read)
    with st.expander(
        f"How {subject} was read: {summary}" if read else f"{subject}: {summary}",
        icon=":material/table:",
        key=key,
        on_change="rerun",
    ):
        if isinstance(table, Table):
            st.dataframe(table.preview(6).iloc[:, :50], alt="The first rows of your data")
        with st.container(horizontal=True):
            if len(upload.sheets()) > 1 and getattr(found, "option", "") != "sheet":
                select(upload, "sheet", upload.sheets(), upload.choices.sheet)
            if isinstance(table, Table):
                columns(upload, table, found)
        if isinstance(table, Table):
            _details(upload, table, found)
            _bad_rows(table, upload.bad_rows(by))


def remember(setting: str, upload: Upload) -> None:
    """Keep the visitor's choices in a setting, and so in the link."""
    if choices := to_link(upload.wished):
        settings.write(setting, choices)
        settings.read(setting, "", str)
    else:
        settings.forget(setting)


def held(name: str, remove: Callable[[], None]) -> None:
    """A file that the upload box no longer lists, as after a change of page."""
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        st.caption(f"Uploaded: {quoted(name)}")
        st.button("Remove", key=f"remove/{name}", on_click=remove, type="tertiary")


def _earlier_choices(upload: Upload, subject: str) -> None:
    """Say what became of each choice that was not made for this file."""
    unsuited = upload.unsuited
    kept = {k: v for k, v in upload.earlier.items() if k not in unsuited}
    lost = f"Earlier choices that do not suit {subject} are set aside"
    for choices, box, words, action in (
        (unsuited, st.warning, lost, "Forget them"),
        (kept, st.info, f"Your earlier choices are kept for {subject}", "Read it afresh"),
    ):
        if choices:
            with st.container(horizontal=True, vertical_alignment="center"):
                box(f"{words}: {'; '.join(_in_words(*choice) for choice in choices.items())}.")
                key = f"{upload.key}/{action}"
                st.button(action, key=key, on_click=upload.forget, args=tuple(choices))


def _in_words(option: str, value: Any) -> str:
    if option == "skip_bad_rows":
        return f"“{_LABELS[option]}”"
    if option == "where":
        value = kept_rows(value)
    elif option == "failed":
        value = ", ".join(value)
    elif option == "layout" and value in LAYOUTS:
        value = LAYOUTS[value].title
    elif option == "tally":
        value = _TALLIES[value].lower()
    return f"“{_LABELS[option]}” {quoted(value, limit=200)}"


def _bad_rows(table: Table, reasons: dict[int, str]) -> None:
    if reasons:
        cells = table.numbered(list(reasons)).preview(len(reasons)).iloc[:, :50]
        why = [reasons[row].replace("`", "") for row in cells.index]
        cells.insert(0, "Why the row cannot be used", why)
        st.dataframe(cells, alt="Every bad row")


def templates() -> None:
    with st.popover("Templates to fill in", icon=":material/description:", width="stretch"):
        offered = {"Repair log": REPAIRS_TEMPLATE} if settings.page() == "repairs" else TEMPLATES
        for title, content in offered.items():
            show.download(title, f"{title.lower().replace(' ', '-')}.csv", partial(str, content))


def _question(upload: Upload, doubt: AmbiguousDataError) -> None:
    option, answer = doubt.option, getattr(upload.choices, doubt.option)
    key, keep = f"{upload.key}/{option}/asked", partial(upload.choose, option)
    st.markdown(doubt.question)
    options: dict[str, Any] = {"label": "Your answer", "label_visibility": "collapsed"}
    if not doubt.candidates:
        settings.bind(st.text_input, key, answer or "", keep, placeholder="2024-12-31", **options)
        return
    options |= {"options": doubt.candidates, "placeholder": "Choose your answer"}
    if option == "layout":
        hints = [LAYOUTS[name].hint for name in doubt.candidates]
        options = {key: value for key, value in options.items() if key != "placeholder"}
        settings.bind(
            st.radio, key, answer, keep, index=None, format_func=_titled, captions=hints, **options
        )
        return
    if doubt.multiple:
        settings.bind(st.multiselect, key, list(answer or ()), keep, select_all=False, **options)
    else:
        settings.bind(st.selectbox, key, answer, keep, index=None, **options)


def _layout(upload: Upload, table: Table, found: Lifetimes | InputError) -> None:
    """The kind of table, and the columns that this kind lets the visitor choose."""
    possible, title = upload.layouts(table), getattr(found, "layout", "")
    read_as = next((name for name, layout in LAYOUTS.items() if layout.title == title), None)
    name = upload.choices.layout or read_as or next(iter(possible), None)
    if getattr(found, "option", "") != "layout":
        settings.bind(
            st.selectbox,
            f"{upload.key}/layout",
            name,
            partial(upload.choose, "layout"),
            label=_LABELS["layout"],
            options=list(dict.fromkeys([*filter(None, [name]), *possible, *_BY_COLUMNS])),
            format_func=_titled,
            index=None,
            help=LAYOUTS[name].hint if name else None,
        )
    if name is None:
        return
    guessed = upload.roles(table) if name in _BY_COLUMNS else vars(upload.choices)
    for role in (role for role in _ROLES if role in LAYOUTS[name].takes):
        optional = role in _OPTIONAL and name in _BY_COLUMNS
        extra = [ALL] if role == "time" and name in _BY_COLUMNS else [NONE] if optional else []
        value = guessed.get(role) or (NONE if optional else None)
        select(upload, role, (*table.columns, *extra), value)
    if name in _BY_COLUMNS:
        entry = upload.choices.entry
        settings.bind(
            st.selectbox,
            f"{upload.key}/entry",
            entry,
            partial(upload.choose, "entry"),
            label=_LABELS["entry"],
            options=list(dict.fromkeys([*table.columns, NONE, *filter(None, [entry])])),
            index=None,
            placeholder="Automatic",
            accept_new_options=True,
            help="For late entry: a column of ages or dates, or type the date when watching began.",
        )
    if causes := upload.causes(table):
        settings.bind(
            st.selectbox,
            f"{upload.key}/mode",
            upload.mode(table),
            partial(upload.choose, "mode"),
            label=_LABELS["mode"],
            options=causes,
            index=None,
            placeholder="All causes as one",
            help="The column that says why each unit failed. Each mode gets a law of its own.",
        )
    if LAYOUTS[name].tallied:
        settings.bind(
            st.selectbox,
            f"{upload.key}/tally",
            upload.choices.tally or LAYOUTS[name].tally,
            partial(upload.choose, "tally"),
            label=_LABELS["tally"],
            options=list(_TALLIES),
            format_func=_TALLIES.get,
        )


def _titled(layout: str) -> str:
    return sentence_case(LAYOUTS[layout].title)


def select(upload: Upload, option: str, options: tuple[str, ...], value: Any) -> None:
    shown, keep = value if value in options else None, partial(upload.choose, option)
    settings.bind(
        st.selectbox,
        f"{upload.key}/{option}",
        shown,
        keep,
        label=_LABELS[option],
        options=options,
        index=None,
        placeholder="Automatic",
    )


def _details(upload: Upload, table: Table, found: Lifetimes | InputError) -> None:
    """The status codes, a group filter, earlier answers, and the reader's own account."""
    choices, status = upload.choices, upload.roles(table).get("status")
    with st.container(horizontal=True):
        if (
            status in table.columns
            and "failed" not in upload.asked
            and (codes := table.values(status))
        ):
            settings.bind(
                st.multiselect,
                f"{upload.key}/failed",
                list(choices.failed or ()),
                partial(upload.choose, "failed"),
                label=_LABELS["failed"],
                options=codes,
                placeholder="As read below",
                select_all=False,
            )
        _group_filter(upload, table)
        _unasked(upload)
    for option, doubt in upload.asked.items():
        if doubt is not found and option not in (*_ROLES, "system", "sheet", "layout"):
            _question(upload, doubt)
    if choices.skip_bad_rows:
        settings.bind(
            st.toggle,
            f"{upload.key}/skipping",
            True,
            partial(upload.choose, "skip_bad_rows"),
            label=_LABELS["skip_bad_rows"],
        )
    if not isinstance(found, InputError):
        show.notes(found.notes)


def _unasked(upload: Upload) -> None:
    """A box for each answer that came with a link or an earlier file, so was never asked for."""
    for option in ("as_of", "decimal", "date_order", "columns"):
        value = getattr(upload.choices, option)
        offered = option == "as_of" and isinstance(upload.choices, RepairChoices)
        if (value is None and not offered) or option in upload.asked:
            continue
        if option in ALTERNATIVES:
            select(upload, option, ALTERNATIVES[option], value)
        else:
            key, keep = f"{upload.key}/{option}", partial(upload.choose, option)
            settings.bind(st.text_input, key, value or "", keep, label=_LABELS[option])


def _group_filter(upload: Upload, table: Table) -> None:
    key, where = f"{upload.key}/group", upload.choices.where
    column = table.find(where[0][0]) if where else upload.grouping

    def regroup(new: str | None) -> None:
        upload.grouping = new
        upload.choose("where", [])

    settings.bind(
        st.selectbox,
        key,
        column,
        regroup,
        label=_LABELS["where"],
        options=upload.groups(table),
        index=None,
        placeholder="All rows",
    )
    if column:
        settings.bind(
            st.multiselect,
            f"{key}/values",
            [value for _, value in where],
            lambda values: upload.choose("where", [(column, value) for value in values]),
            label="Rows with",
            options=list(dict.fromkeys([*table.values(column), *(value for _, value in where)])),
            placeholder="All, until you choose",
            select_all=False,
        )
