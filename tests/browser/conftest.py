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


@pytest.fixture(scope="package")
def port():
    """For cold servers, one after another, so that the browser keeps Streamlit's scripts."""
    return driving.free_port()


@pytest.fixture(scope="package")
def tab(browser):
    """One for all the tests, as a new one spends seconds on compiling Streamlit's scripts."""
    with browser.new_context() as context:
        context.set_default_timeout(45_000)
        yield context.new_page()


@pytest.fixture
def page(tab):
    """Each load of a page is a new visit, with nothing kept from the last."""
    tab.set_viewport_size({"width": 1366, "height": 768})
    yield tab
    tab.context.set_offline(False)
    tab.goto("about:blank")  # or it would reconnect to the next cold server, and warm it
    for other in tab.context.pages[1:]:
        other.close()
