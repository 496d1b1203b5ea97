"""The table of pages, and the way into each."""

from pathlib import Path

import streamlit as st

from irlib import IrlibError
from pages._ui.state import settings

PAGES = {
    "Analyse": {
        "estimate": ("Estimate", "query_stats"),
        "check": ("Check the fit", "fact_check"),
        "stress_strength": ("Stress-strength", "compress"),
    },
    "Simulate": {
        "compare": ("Compare estimators", "science"),
        "studies": ("Published studies", "menu_book"),
    },
    "Learn": {
        "distribution": ("The distribution", "area_chart"),
        "updating": ("Prior to posterior", "update"),
        "losses": ("Losses", "balance"),
        "fuzzy": ("Fuzzy data", "blur_on"),
    },
}
_FOLDER = Path(__file__).parents[1]
_ROUTED = "routed"


class Pause(Exception):
    """The page has asked the user something, and shows no more until it has the answer."""


def run() -> None:
    """Run the page that the URL names. An error of irlib's own ends it with its message."""
    page = _navigation()
    st.set_page_config(page_icon=":material/query_stats:", layout="wide", initial_sidebar_state=335)
    st.html(_FOLDER / "_ui" / "style.css")
    st.session_state[_ROUTED] = True
    settings.begin(page.url_path)
    try:
        page.run()
    except IrlibError as error:
        st.error(str(error), icon=":material/error:")
    except Pause:
        pass
    st.html(_FOLDER / "_ui" / "history.html", unsafe_allow_javascript=True)
    settings.publish()


def enter() -> None:
    """Every page's first call.

    A folder named `pages` switches on Streamlit's older router, which sends a deep link to a
    cold server straight to the page. Declaring our own table ends that, and the run starts over.
    """
    if not st.session_state.pop(_ROUTED, False):
        _navigation()
        st.rerun()


def script(name: str) -> Path:
    return _FOLDER / f"{name}.py"


def _navigation() -> st.Page:
    groups = {
        group: [
            st.Page(script(name), title=title, icon=f":material/{icon}:")
            for name, (title, icon) in pages.items()
        ]
        for group, pages in PAGES.items()
    }
    # Streamlit gives the default page no URL but `/`, so a hidden twin takes that part.
    landing = st.Page(
        script("estimate"), title="Estimate", url_path="home", default=True, visibility="hidden"
    )
    groups["Analyse"].append(landing)
    return st.navigation(groups, position="top")
