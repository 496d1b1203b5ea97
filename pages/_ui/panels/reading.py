"""The panel that shows how a file is read, asks what is ambiguous, and takes corrections."""

from collections.abc import Callable
from functools import partial
from typing import Any

import streamlit as st

from irlib import InputError, Lifetimes
from irlib.data import ALL, NONE, TEMPLATES, AmbiguousDataError, BadRowsError, Table
from irlib.text import plural, quoted
from pages._ui import show
from pages._ui.state import settings
from pages._ui.state.uploads import PLACING, SHAPES, Upload


def panel(
    upload: Upload, title: str = "", describe: Callable[[Lifetimes], str] = Lifetimes.describe
) -> None:
    """Any question or refusal, then the preview and the choices."""
    found, subject = upload.read(), f"{title}{quoted(upload.name)}"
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
    table, read = upload.table(), isinstance(found, Lifetimes)
    if isinstance(table, InputError) and not upload.sheets():
        return
    summary = describe(found) if isinstance(found, Lifetimes) else "preview and columns"
    if read and upload.choices.skip_bad_rows:
        summary += ", after leaving out bad rows"
    with st.expander(
        f"How {subject} was read: {summary}" if read else f"{subject}: {summary}",
        expanded=not read,
        icon=":material/table:",
        key=f"{upload.key}/panel/{read}",
    ):
        if isinstance(table, Table):
            st.dataframe(table.preview(6).iloc[:, :50], alt="The first rows of your data")
        with st.container(horizontal=True):
            if len(upload.sheets()) > 1 and getattr(found, "option", "") != "sheet":
                _select(upload, "sheet", "Sheet", upload.sheets(), upload.choices.sheet)
            if isinstance(table, Table):
                _roles(upload, table)
        if isinstance(table, Table):
            _details(upload, table, found)


def templates() -> None:
    with st.popover("Templates to fill in", icon=":material/description:", width="stretch"):
        for title, content in TEMPLATES.items():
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
    if doubt.multiple:
        settings.bind(st.multiselect, key, list(answer or ()), keep, select_all=False, **options)
    else:
        settings.bind(st.selectbox, key, answer, keep, index=None, **options)


def _roles(upload: Upload, table: Table) -> None:
    guessed = upload.roles(table)
    found = next(
        (shape for shape, roles in SHAPES.items() if any(map(guessed.get, roles))), "One time"
    )
    shape = upload.shape or found
    settings.bind(
        st.selectbox,
        f"{upload.key}/shape",
        shape,
        upload.reshape,
        label="Each life is",
        options=list(SHAPES),
    )
    for role, label in (SHAPES[shape] | {"status": "Status", "count": "Count"}).items():
        extra = [ALL] if role == "time" else [] if role in PLACING else [NONE]
        value = guessed.get(role) or (None if role in PLACING else NONE)
        _select(upload, role, label, (*table.columns, *extra), value)


def _select(upload: Upload, option: str, label: str, options: tuple[str, ...], value: Any) -> None:
    shown, keep = value if value in options else None, partial(upload.choose, option)
    settings.bind(
        st.selectbox,
        f"{upload.key}/{option}",
        shown,
        keep,
        label=label,
        options=options,
        index=None,
        placeholder="Choose",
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
                label="Values that mean failed",
                options=codes,
                placeholder="As read below",
                select_all=False,
            )
        _group_filter(upload, table)
    for option, doubt in upload.asked.items():
        if doubt is not found and option not in (*PLACING, "status", "count", "sheet"):
            _question(upload, doubt)
    if choices.skip_bad_rows:
        settings.bind(
            st.toggle,
            f"{upload.key}/skipping",
            True,
            partial(upload.choose, "skip_bad_rows"),
            label="Leave out bad rows",
        )
    if isinstance(found, Lifetimes):
        show.notes(found.notes)


def _group_filter(upload: Upload, table: Table) -> None:
    key, where = f"{upload.key}/group", upload.choices.where
    column = where[0][0] if where else None

    def regroup(new: str | None) -> None:
        values = table.values(new)[:1] if new else ()
        upload.choose("where", [(new, value) for value in values])

    settings.bind(
        st.selectbox,
        key,
        column,
        regroup,
        label="Keep only one group",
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
            options=table.values(column),
            select_all=False,
        )
