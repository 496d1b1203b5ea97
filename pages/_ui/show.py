"""How answers, charts and tables are set on a page."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any

import pandas as pd
import streamlit as st

from irlib import NoEstimateError
from irlib.document.csv import to_csv
from irlib.document.style import Figure
from pages._ui.state import settings

_FOR_PRINT = ("compare", "studies")
"""These pages' figures go into papers, and download as SVG. The others give a PNG."""


def headline(context: str, answer: str, detail: str) -> Any:
    """Gives its container, for any further line."""
    with (box := st.container(gap="xsmall")):
        st.caption(context)
        st.title(answer, anchor=False)
        st.markdown(detail)
    return box


def sidebar_hint(what: str) -> None:
    with st.container(key="sidebar-hint"):
        st.caption(f"Tap :material/keyboard_double_arrow_right: at the top left for {what}.")


def rejection(message: str) -> None:
    st.markdown(f":red[:material/dangerous: {message}]")


def cautions(messages: Iterable[str]) -> None:
    for message in messages:
        st.warning(message, icon=":material/warning:")


def notes(messages: Iterable[str]) -> None:
    if lines := [f"- {message}" for message in messages]:
        st.caption("\n".join(lines))


def chart(key: str, draw: Callable[..., Figure], *args: Any, **kwargs: Any) -> None:
    """A figure, or the reason why there is none."""
    try:
        figure = draw(*args, **kwargs)
    except NoEstimateError as error:
        st.info(str(error), icon=":material/info:")
        return
    picture = {"format": "svg"} if settings.page() in _FOR_PRINT else {"scale": 2}
    config = {
        "displaylogo": False,
        "displayModeBar": True,
        "modeBarButtons": [["toImage"]],
        "toImageButtonOptions": {"filename": key, **picture},
    }
    st.plotly_chart(figure, key=key, config=config, alt=figure.layout.title.text)


def csv(name: str, frame: Callable[[], pd.DataFrame], label: str = "CSV") -> None:
    download(label, f"{name}.csv", lambda: for_excel(to_csv(frame())))


def for_excel(text: str) -> bytes:
    """Excel needs the byte-order mark to read θ."""
    return text.encode("utf-8-sig", errors="replace")


def download(label: str, name: str, content: Callable[[], str | bytes], **more: Any) -> None:
    """A file that is made only when it is asked for."""
    options: dict[str, Any] = {"icon": ":material/download:", "type": "tertiary"} | more
    st.download_button(label, content, name, key=name, on_click="ignore", **options)


def tabs(name: str, labels: Mapping[str, str]) -> tuple[str, Any]:
    """The open tab's key and container, so that only its content is computed."""
    keys = {label: key for key, label in labels.items()}
    first = next(iter(labels))
    chosen = settings.read(name, first, lambda key: key if key in labels else first)
    containers = settings.bind(
        st.tabs,
        name,
        labels[chosen],
        lambda label: settings.write(name, keys[label]),
        tabs=list(keys),
    )
    return chosen, containers[list(labels).index(chosen)]


def presets(prefix: str | tuple[str, ...], tries: Mapping[str, dict[str, str]]) -> None:
    """Buttons that each replace the settings whose names start with the prefix."""
    with st.container(key="presets", horizontal=True, vertical_alignment="center"):
        st.markdown("**Try this**", width="content")
        for label, texts in tries.items():
            st.button(label, on_click=settings.replace, args=(prefix, texts))
        st.button(
            "Reset",
            on_click=settings.replace,
            args=(prefix, {}),
            type="tertiary",
            icon=":material/undo:",
        )


def formulas(*parts: tuple[str, str]) -> None:
    """A closed expander of sentences, each with its formula."""
    box = st.expander("Formulas", key="formulas", on_change="rerun")
    if box.open:  # KaTeX is slow to load, so it waits to be asked for
        for sentence, latex in parts:
            box.markdown(sentence)
            box.latex(latex)


def link_note(private: bool = False) -> None:
    kept = " Your own data are never in it." if private else ""
    if private and settings.is_set("read"):
        kept = " It names the columns and groups that you chose, but holds none of your lifetimes."
    st.caption(
        f":material/link: This page's address holds its settings: copy it to share this view.{kept}"
    )
