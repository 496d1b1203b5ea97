"""The wheel carries the whole dashboard."""

import os
import subprocess
import sys
from pathlib import Path

from playwright.sync_api import expect

from pages._ui.navigation import PAGES
from tests.browser.driving import go, server, settle


def test_the_installed_wheel_serves_its_pages_theme_and_examples(page, port, tmp_path):
    site, checkout = tmp_path / "site", Path(__file__).parents[2]
    pip = [sys.executable, "-m", "pip", "install", "--quiet", "--no-deps", "--no-build-isolation"]
    subprocess.run([*pip, "--target", site, checkout], check=True, capture_output=True)
    # -S keeps the editable install from putting the checkout on the path.
    libraries = [entry for entry in sys.path if "site-packages" in entry]
    env = os.environ | {"PYTHONPATH": os.pathsep.join([str(site), *libraries])}
    where = [sys.executable, "-S", "-c", "from irlib.cli.launcher import *; print(app_script())"]
    script = subprocess.check_output(where, env=env, cwd=tmp_path, text=True).strip()
    assert Path(script) == site.resolve() / "irlib" / "_app" / "app.py"
    command = (sys.executable, "-S", site / "bin" / "irlib")
    with server(command, port, env=env, cwd=tmp_path) as (url, _):
        page.goto(url)
        expect(page.get_by_role("heading", level=1)).to_contain_text("68 million revolutions")
        expect(page.get_by_test_id("stSidebar")).to_have_css(
            "background-color", "rgb(241, 244, 248)"
        )
        with page.expect_download():
            page.get_by_role("button", name="Download the report").click()
        for group, pages in PAGES.items():
            for title, short in pages.values():
                go(page, short)
                expect(page).to_have_title(title)
                settle(page)
                expect(page.locator(".stPlotlyChart .trace").first).to_be_attached()
                expect(page.locator(".stage .moral .now")).to_have_count(int(group == "Learn"))
        go(page, "Papers")
        expect(page.get_by_text("All 384 printed figures agree")).to_be_visible()
