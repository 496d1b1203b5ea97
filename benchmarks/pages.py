"""Each page in Chromium, against a bare Streamlit page with as many figures."""

import sys
import time
from pathlib import Path
from statistics import median

from playwright.sync_api import Browser, Page, sync_playwright

from benchmarks.measuring import Row, duration
from tests.browser.driving import IRLIB, launch, server, settle, slider

BARE = (
    *(sys.executable, "-m", "streamlit", "run", str(Path(__file__).with_name("bare_page.py"))),
    *("--browser.gatherUsageStats=false", "--runner.postScriptGC=true"),
)
RIVAL = "example=generator-fans"
"""Data for which the automatic choice is not the inverse Rayleigh, whose sums are quicker."""
SLIDERS = {
    f"estimate?{RIVAL}": "Time of interest t₀",
    f"check?{RIVAL}": "Time of interest t₀",
    "groups": "Time of interest t₀",
    "regression": "`celsius` in use",
    "modes": "Time of interest t₀",
    f"forecast?{RIVAL}": "Horizon",
    "repairs": "Age of interest t₀",
    "stress_strength": "Strength shape",
    "stress_strength?ss.model=auto": "Strength shape",
    "compare": "Shape",
    "plan": "Test time",
    "distribution": "Parameter θ",
    "updating": "The prior's guess of θ",
    "losses": "Time of interest t₀",
    "fuzzy": "True λ",
    "censoring": "Units on test",
    "wrong_model": "Spread of the lives",
}
"""A slider that changes the charts through the server, as a lesson's main one does not."""
LIMIT = 1.3
_WATCH = """() => {
    window.released = window.redrawn = 0;
    document.addEventListener('pointerup', () => { window.released = performance.now() }, true);
    new MutationObserver(changes => {
        const inChart = change => change.target.closest?.('.cartesianlayer');
        if (changes.some(inChart)) window.redrawn = performance.now();
    }).observe(document.body, {subtree: true, childList: true, attributes: true});
}"""
_QUIET = """() => window.redrawn > window.released && performance.now() > window.redrawn + 400"""


def run() -> list[Row]:
    with sync_playwright() as playwright:
        browser = launch(playwright)
        starts = [
            (_cold(browser, IRLIB, "/"), _cold(browser, BARE, "/?figures=2")) for _ in range(5)
        ]
        rows = [_row("Cold start to the first chart", starts)]
        with server() as (ours, _), server(BARE) as (theirs, _):
            for name, label in SLIDERS.items():
                page = _open(browser, f"{ours}/{name}")
                bare = _open(browser, f"{theirs}/?figures={page.locator('.stPlotlyChart').count()}")
                places = [0.2 + 0.05 * (7 * i % 11) for i in range(11)]  # no value comes twice
                moves = [(_move(page, label, at), _move(bare, "Value", at)) for at in places]
                rows.append(_row(f"Slider to redraw, `{name}`", moves))
                page.close()
                bare.close()
    return rows


def _row(what: str, pairs: list[tuple[float, float]]) -> Row:
    ours, bare = map(median, zip(*pairs, strict=True))
    measured = f"{ours / bare:.2f}× ({duration(ours)} against {duration(bare)})"
    return what, measured, f"within {LIMIT}×", ours <= LIMIT * bare


def _cold(browser: Browser, command: tuple[str, ...], path: str) -> float:
    with browser.new_page() as page:
        start = time.perf_counter()
        with server(command) as (url, _):
            page.goto(url + path)
            page.wait_for_function("document.querySelector('.stPlotlyChart .trace')")
            return time.perf_counter() - start


def _open(browser: Browser, url: str) -> Page:
    page = browser.new_page(viewport={"width": 1366, "height": 768})
    page.goto(url)
    page.wait_for_selector(".stPlotlyChart .trace", state="attached")
    settle(page)
    page.evaluate(_WATCH)
    return page


def _move(page: Page, label: str, place: float) -> float:
    """From releasing the slider to the last change in any chart."""
    track = page.get_by_role("group", name=label, exact=True)
    thumb = slider(page, label).element_handle()  # found now, as a search would delay the redraw
    before, box = thumb.input_value(), track.bounding_box()
    track.click(position={"x": place * box["width"], "y": box["height"] / 2})
    if thumb.input_value() == before:
        return _move(page, label, place + 0.2)
    page.wait_for_function(_QUIET, polling=100)
    return page.evaluate("(window.redrawn - window.released) / 1000")
