"""The lessons under a teacher's hand."""

import re

import pytest
from playwright.sync_api import expect

from tests.browser.driving import settle, slider

LESSONS = {
    "distribution": "law.shape=0.2",
    "updating": "update.n=1",
    "losses": "loss.a=-10",
    "fuzzy": "vague.words=2",
    "censoring": "stop.time=500",
    "wrong_model": "wrong.n=5",
}
"""Each lesson, and its link with the main slider at the left end."""
CURVES = "chart => [...chart.querySelectorAll('.trace path')].map(p => p.getAttribute('d')).join()"
AXES = "chart => [chart._fullLayout.xaxis.range, chart._fullLayout.yaxis.range]"


def open_lesson(page, url):
    page.goto(url)
    expect(sentence(page)).to_be_visible()
    expect(main_chart(page).locator(".trace").first).to_be_attached()
    settle(page)


def sentence(page):
    return page.locator(".moral .now")


def main_chart(page):
    return page.locator(".js-plotly-plot").first


@pytest.mark.parametrize("name", LESSONS)
def test_a_lesson_moves_during_a_drag_and_fits_one_screen(page, address, name):
    page.set_viewport_size({"width": 1280, "height": 720})
    open_lesson(page, f"{address}/{name}")
    hand, chart = page.locator("#main-slider"), main_chart(page)
    together = [page.get_by_role("heading", level=1), sentence(page), hand]
    for part in (*together, *page.locator(".js-plotly-plot").all()):
        expect(part).to_be_in_viewport(ratio=0.99)

    words, curves, axes = sentence(page).inner_text(), chart.evaluate(CURVES), chart.evaluate(AXES)
    box = hand.bounding_box()
    page.mouse.move(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
    page.mouse.down()
    page.mouse.move(box["x"], box["y"] + box["height"] / 2, steps=3)
    page.wait_for_function(
        f"([chart, old]) => ({CURVES})(chart) !== old", arg=[chart.element_handle(), curves]
    )
    held = sentence(page).inner_text()
    assert held != words
    assert (chart.evaluate(AXES), hand.bounding_box()) == (axes, box)
    assert "?" not in page.url  # the server has heard nothing yet
    page.mouse.up()
    expect(page).to_have_url(f"{address}/{name}?{LESSONS[name]}")
    settle(page)
    assert (sentence(page).inner_text(), chart.evaluate(AXES)) == (held, axes)

    page.set_viewport_size({"width": 390, "height": 844})
    for part in (*together, chart):
        expect(part).to_be_in_viewport(ratio=0.99)


def test_the_position_outlasts_other_controls_and_yields_to_reset(page, address):
    open_lesson(page, f"{address}/updating?update.n=37")
    legend = main_chart(page).locator(".legendtext").first
    expect(legend).to_have_text("After 37")
    page.locator("#main-slider").press("ArrowRight")
    slider(page, "Its weight, in failures").press("ArrowRight")
    expect(sentence(page)).to_contain_text("weight of 5 failures. After 50 failures")
    expect(legend).to_have_text("After 50")
    page.get_by_role("button", name="Reset").click()
    expect(sentence(page)).to_contain_text("After 30 failures")
    expect(legend).to_have_text("After 30")

    page.get_by_role("button", name="Play").click()
    expect(legend).to_have_text(re.compile(r"^After \d$"))
    page.get_by_role("button", name="Pause").click()
    reached = page.locator(".stage output").inner_text()
    expect(page).to_have_url(f"{address}/updating?update.n={reached}")


@pytest.mark.parametrize("press", [0, 120])
def test_a_preset_or_the_menu_takes_over_from_play(page, address, press):
    open_lesson(page, f"{address}/updating")
    preset = page.locator(".st-key-presets button").first
    preset.click()
    expect(page).to_have_url(re.compile("update"))
    settle(page)
    url, story = page.url, sentence(page).inner_text()
    open_lesson(page, f"{address}/updating")
    page.get_by_role("button", name="Play").click()
    preset.click(delay=press)
    expect(page).to_have_url(url)
    expect(sentence(page)).to_have_text(story)

    page.get_by_role("button", name="Play").click()
    page.get_by_role("link", name="Censoring").click(delay=press)
    expect(page.locator("nav.menu [aria-current=page]")).to_have_text("Censoring")
    settle(page)


def test_the_menu_marks_the_last_lesson_and_keeps_to_one_line_beside_a_sidebar(page, address):
    open_lesson(page, f"{address}/wrong_model")
    links = page.locator("nav.menu .pages a")
    expect(links.last).to_have_css("border-bottom-color", "rgb(43, 131, 214)")
    links.filter(has_text="Losses").click()
    expect(page.get_by_test_id("stSidebar")).to_be_visible()
    settle(page)
    assert links.first.bounding_box()["y"] == links.last.bounding_box()["y"]
