"""The table of pages, and the way into each."""

from functools import cache
from pathlib import Path

import streamlit as st

from irlib import IrlibError
from pages._ui import internals, progress
from pages._ui.internals import router
from pages._ui.state import settings

PAGES = {
    "Analyse": {
        "estimate": ("Estimate", "Estimate"),
        "check": ("Check the fit", "Check the fit"),
        "groups": ("Compare groups", "Groups"),
        "regression": ("Regression and accelerated tests", "Regression"),
        "modes": ("Failure modes", "Modes"),
        "repairs": ("Repairable systems", "Repairs"),
        "forecast": ("Forecast failures", "Forecast"),
        "stress_strength": ("Stress-strength", "Stress-strength"),
        "plan": ("Plan a test", "Plan a test"),
    },
    "Research": {
        "compare": ("Compare estimators", "Compare"),
        "studies": ("Published studies", "Papers"),
    },
    "Learn": {
        "distribution": ("The distribution", "The law"),
        "updating": ("Prior to posterior", "Priors"),
        "losses": ("Losses", "Losses"),
        "fuzzy": ("Fuzzy data", "Fuzzy"),
        "censoring": ("Censoring", "Censoring"),
        "wrong_model": ("A wrong model", "Wrong law"),
    },
}
"""Each section's pages, with their titles and their shorter names in the menu."""
PURPOSE = "How long will they last? Reliability from lifetime data, with honest bounds."
_STYLE = Path(__file__).with_name("style.css").read_text("utf-8")


class Pause(Exception):
    """The page has asked the user something, and shows no more until it has the answer."""


def run() -> None:
    """Run the page that the URL names. An error of irlib's own ends it with its message."""
    page = _navigation()
    name = page.url_path or "estimate"
    st.set_page_config(page_icon=":material/query_stats:", layout="wide", initial_sidebar_state=310)
    st.html(f"<style>{internals.STYLE}{_STYLE}</style>")
    settings.begin(name)
    _masthead(name)
    notices, finished = st.container(key="notices"), False
    try:
        with progress.shown(notices):
            router.run(page)
        finished = True
    except IrlibError as error:
        st.error(str(error), icon=":material/error:")
    except Pause:
        pass
    if aside := settings.aside():
        with notices, st.container(horizontal=True, vertical_alignment="center"):
            st.info(" ".join(dict.fromkeys(aside.values())), icon=":material/info:")
            st.button("Clear", on_click=settings.forget, args=tuple(aside))
    settings.publish(finished=finished)


def _masthead(current: str) -> None:
    """What this is, the way in for the visitor's own data, and the menu."""
    with st.container(key="masthead", gap=None):
        with st.container(key="brand", horizontal=True, vertical_alignment="center", wrap=False):
            st.markdown(f"**irlib** :gray[{PURPOSE}]")
            source = "ss.source" if current == "stress_strength" else "source"
            analysing = current in PAGES["Analyse"] and current != "plan"  # which needs no data
            if not (analysing and settings.text_of(source) == "upload"):
                pressed = st.button(
                    "Use my file",
                    icon=":material/upload:",
                    type="primary" if analysing else "secondary",
                    on_click=settings.write,
                    args=(source, "upload"),
                )
                if pressed and not analysing:
                    st.switch_page(script("estimate"))
        st.html(_menu(current), unsafe_allow_javascript=True)


@cache
def _menu(current: str) -> str:
    """The sections, and the current one's pages.

    It is one element, as the browser renders each of Streamlit's links again at every run.
    """

    def link(name: str, label: str, mark: str) -> str:
        return f'<a href="{name}" aria-current="{mark}">{label}</a>'

    here = next(pages for pages in PAGES.values() if current in pages)
    sections = "".join(
        link(current, section, "true")
        if pages is here
        else link(next(iter(pages)), section, "false")
        for section, pages in PAGES.items()
    )
    links = "".join(
        link(name, short, "page" if name == current else "false")
        for name, (_, short) in here.items()
    )
    return (
        f'<nav class="menu" aria-label="Pages"><div class="sections">{sections}</div>'
        f'<div class="pages">{links}</div></nav>'
        f"<script>{internals.DOWNLOADS}</script><script>{internals.HISTORY}</script>"
    )


def enter() -> None:
    """Every page's first call, which sees that it runs under `run`."""
    router.insist(_navigation)


def script(name: str) -> Path:
    """Relative to app.py, since Streamlit refuses the full path of a Windows network drive."""
    return Path("pages", f"{name}.py")


def _navigation() -> st.Page:
    """The page that was asked for."""
    pages = [
        st.Page(script(name), title=title)
        for group in PAGES.values()
        for name, (title, _) in group.items()
    ]
    # Streamlit gives the default page no URL but `/`, so a hidden twin takes that part.
    landing = st.Page(
        script("estimate"), title="Estimate", url_path="home", default=True, visibility="hidden"
    )
    return st.navigation([*pages, landing], position="hidden")
