import os

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.browser import driving

expect.set_options(timeout=45_000)


@pytest.fixture(scope="package")
def browser():
    if not driving.CHROMIUM:
        give_up = pytest.fail if os.environ.get("REQUIRE_CHROMIUM") else pytest.skip
        give_up("Browser tests need `chromium` on the PATH.")
    with sync_playwright() as playwright:
        yield driving.launch(playwright)


@pytest.fixture(scope="package")
def address(browser):
    with driving.server() as (url, _):
        yield url


@pytest.fixture
def page(browser):
    with browser.new_context(viewport={"width": 1366, "height": 768}) as context:
        context.set_default_timeout(45_000)
        yield context.new_page()
