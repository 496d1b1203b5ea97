"""Retake the manual's pictures: `python -m benchmarks.screenshots`."""

from pathlib import Path

from playwright.sync_api import sync_playwright

from tests.browser.driving import launch, server, settle

FOLDER = Path(__file__).parents[1] / "docs" / "images"
VIEWS = {
    "estimate": ("estimate", "light"),
    "rejected": ("estimate?example=generator-fans&t0=8000", "light"),
    "regression": ("regression", "light"),
    "modes": ("modes", "light"),
    "repairs": ("repairs", "light"),
    "compare": ("compare", "light"),
    "updating": ("updating", "dark"),
}
"""Each picture's link and theme."""

if __name__ == "__main__":
    with sync_playwright() as playwright, server() as (url, _):
        browser = launch(playwright)
        for name, (link, theme) in VIEWS.items():
            page = browser.new_page(viewport={"width": 1366, "height": 768}, color_scheme=theme)
            page.goto(f"{url}/{link}")
            page.wait_for_selector(".stPlotlyChart .trace")
            settle(page)
            page.wait_for_timeout(1000)  # for the fonts and the fade-in
            page.screenshot(path=FOLDER / f"{name}.png")
            page.close()
