"""What holds on every page: a result at first paint, whatever the sliders or the link."""

import random
import re

import pytest
from starlette.formparsers import MultiPartParser

from pages._ui.internals import uploads
from pages._ui.navigation import PAGES, script
from tests.pages.visiting import APP, EVERY_PAGE, charts, click, link, moral, rerun, text, visit

QUICK = {"life.theta": "0.5;8", "life.n": "10", "life.replications": "20"}
VIEWS = [
    *((page, {}) for page in EVERY_PAGE if page != "compare"),
    ("estimate", {"source": "simulate", "prior": "gamma", "prior.times": "levy", "loss": "linex"}),
    ("estimate", {"source": "simulate", "scheme": "inspected", "prior": "median-between"}),
    ("estimate", {"source": "simulate", "scheme": "stopped-at", "view": "priors"}),
    ("estimate", {"model": "eir", "shape-prior": "gamma", "scale.known": "on", "loss": "entropy"}),
    ("check", {"source": "simulate", "scheme": "stopped-at"}),
    ("stress_strength", {"ss.scale.known": "on", "ss.lower.prior": "gamma", "loss": "entropy"}),
    ("compare", QUICK | {"life.loss1": "entropy"}),
    ("updating", {"update.prior.times": "levy"}),
    ("losses", {"source": "simulate", "loss": "linex", "quantity": "theta"}),
    ("fuzzy", {"vague.view": "newton"}),
    ("fuzzy", {"vague.view": "approximation"}),
]


@pytest.mark.parametrize("page", EVERY_PAGE)
def test_a_page_opens_on_a_result_with_a_bare_link(page):
    at = visit(page)
    assert charts(at)
    assert not at.error
    assert link(at) == {}


@pytest.mark.parametrize(("page", "settings"), VIEWS)
def test_sliders_at_their_extremes_give_a_chart_or_a_reason(page, settings):
    """Each slider alone at both ends, then all of them together, in three combinations."""
    at, rng = visit(page, settings), random.Random(0)

    def move(choose):
        for slider in at.select_slider:
            if not slider.label.startswith(("Replications", "Number of")):  # these only add work
                slider.set_value(choose(slider))
        rerun(at)
        assert charts(at) or at.info or at.error

    start = {slider.key: slider.value for slider in at.select_slider}

    def home(slider):
        return start[slider.key] if start.get(slider.key) in slider.options else slider.value

    for key in (key for key in start if not key.endswith("seed")):
        for end in (0, -1):
            move(lambda s, key=key, end=end: s.options[end] if s.key == key else home(s))
    for ends in ((0,), (-1,), (0, -1)):
        move(lambda slider, ends=ends: slider.options[rng.choice(ends)])


@pytest.mark.parametrize(("page", "settings"), VIEWS)
def test_a_malformed_link_gives_a_chart_or_a_reason(page, settings):
    sound = visit(page, settings)
    widgets = [*sound.select_slider, *sound.selectbox, *sound.multiselect, *sound.toggle]
    names = {w.key.partition("/")[2] for w in widgets} | {"view", "at.view", "life.file", "other"}
    for junk in ("nan", "-1e999", "0", "<b>`x`</b> ![a](b);,"):
        at = visit(page, dict.fromkeys(names, junk) | settings)
        assert charts(at) or at.error, junk
        assert "other" not in link(at) or not charts(at), junk


@pytest.mark.parametrize(("page", "settings"), VIEWS)
def test_every_widget_would_start_at_its_value_if_the_browser_loaded_it_late(page, settings):
    at = rerun(visit(page, settings))
    for box in at.selectbox:
        assert box.proto.set_value or box.proto.default == box.index, box.label
    for slider in at.select_slider:
        assert slider.options[int(slider.proto.default[0])] == slider.value, slider.label
    for box in (*at.text_input, *at.toggle):
        assert box.proto.default == box.value, box.label
    for box in at.multiselect:
        assert list(box.proto.default) == box.indices, box.label


def test_a_setting_that_cannot_be_used_is_named():
    at = visit("estimate", {"t0": "soon"})
    assert "“Time of interest t₀” cannot be `soon`" in at.info[0].value
    assert "beyond 68" in text(at)


@pytest.mark.parametrize("page", PAGES["Learn"])
def test_each_preset_tells_a_new_story_that_its_link_retells(page):
    at = visit(page)
    stories = [moral(at)]
    for i in range(3):
        rerun(at.main.button[1 + i].click())
        assert "cannot be" not in text(at)
        stories.append(moral(at))
        assert moral(visit(page, link(at))) == stories[-1]
    assert len(set(stories)) == 4
    assert moral(click(at, "Reset")) == stories[0]


def test_the_menu_has_the_sections_and_the_pages_of_the_current_one():
    menu = next(h.proto.body for h in visit("plan").get("html") if "<nav" in h.proto.body)
    links = re.findall(r'<a href="(\w+)" aria-current="(\w+)"', menu)
    assert links[:3] == [("plan", "true"), ("compare", "false"), ("distribution", "false")]
    assert [name for name, _ in links[3:]] == list(PAGES["Analyse"])
    assert [name for name, mark in links if mark == "page"] == ["plan"]


def test_no_page_is_named_by_a_full_path_which_a_network_drive_would_spoil():
    for path in map(script, EVERY_PAGE):
        assert not path.is_absolute()
        assert (APP.parent / path).is_file()


def test_the_app_stops_if_it_cannot_keep_uploads_off_the_disk(monkeypatch):
    monkeypatch.delattr(MultiPartParser, "spool_max_size")
    with pytest.raises(RuntimeError, match="written to disk"):
        uploads.keep_in_memory()
