"""What only a real browser can show."""

import re
from contextlib import nullcontext

import pandas as pd
import pytest
from playwright.sync_api import expect

from pages._ui.navigation import PAGES
from tests.browser.driving import go, server, settle, slider

TITLES = {name: title for group in PAGES.values() for name, (title, _) in group.items()}
LIVES = {
    "name": "pumps.csv",
    "mimeType": "text/csv",
    "buffer": b"hours,failed\n120,1\n190,1\n240,0\n330,1\n",
}


def chart(page):
    return page.locator(".js-plotly-plot")


def heading(page):
    return page.get_by_role("heading", level=1)


def open_at(page, url):
    page.goto(url)
    expect(chart(page).first).to_be_visible()
    settle(page)


def download(page, name):
    with page.expect_download() as started:
        page.get_by_role("button", name=re.compile(name)).first.click()
    return started.value


def keep_group(page, column, value):
    page.get_by_text("was read").click()
    for box, option in (("Keep only one group", column), ("Rows with", value)):
        settle(page)
        page.get_by_role("combobox", name=box).click()
        page.get_by_role("option", name=option, exact=True).click()


@pytest.mark.parametrize("name", TITLES)
def test_a_deep_link_opens_the_page_and_fits_a_phone(page, address, port, name):
    """The first page of each section is asked of a cold server."""
    page.set_viewport_size({"width": 390, "height": 844})
    cold = name in {next(iter(group)) for group in PAGES.values()}
    with server(port=port) if cold else nullcontext((address, None)) as (url, _):
        open_at(page, f"{url}/{name}")
        expect(page).to_have_title(TITLES[name])
        expect(page.get_by_role("dialog")).to_have_count(0)
        assert page.get_by_test_id("stMain").evaluate(
            "main => main.scrollWidth <= main.clientWidth"
        )


def test_the_answer_and_both_charts_fit_a_laptops_first_screen(page, address):
    open_at(page, address)
    expect(heading(page)).to_contain_text("47.6% of units last beyond 68")
    boxes = [each.bounding_box() for each in chart(page).all()]
    assert len(boxes) == 2
    assert all(box["y"] + box["height"] < 650 for box in boxes)  # 768, less the browser's own bars


def test_a_slider_changes_the_answer_and_its_link_reopens_the_view(page, address):
    open_at(page, f"{address}/estimate?prior=levy&view=priors")
    slider(page, "Time of interest t₀").press("ArrowLeft")
    expect(heading(page)).to_contain_text("beyond 60")
    expect(page).to_have_url(re.compile("t0=60"))
    answer = heading(page).inner_text()
    open_at(page, page.url)
    expect(heading(page)).to_have_text(answer)
    expect(page.get_by_role("tab", selected=True)).to_have_text("Every prior and loss")


@pytest.mark.parametrize("gap", [50, 120, 250])
def test_quick_arrow_keys_end_on_one_value(page, address, gap):
    open_at(page, f"{address}/estimate?t0=60")
    hand = slider(page, "Time of interest t₀")
    hand.focus()
    for _ in range(4):
        page.keyboard.press("ArrowLeft")
        page.wait_for_timeout(gap)
    expect(heading(page)).to_contain_text("beyond 40 ")
    settle(page)
    expect(page).to_have_url(f"{address}/estimate?t0=40")
    expect(hand).to_have_attribute("aria-valuetext", "40")
    expect(page.get_by_label("Time of interest t₀, typed")).to_have_value("40")


@pytest.mark.parametrize(
    ("name", "box", "entry", "button", "wanted"),
    [
        ("estimate", "Time of interest t₀", "36,5", "Download the report", "beyond 36.5"),
        ("estimate", "Time of interest t₀", "36,5", "CSV", "R(36.5)"),
        ("compare", "Random seed", "4321", "Study file", "seed = 4321"),
    ],
)
def test_a_download_straight_after_typing_holds_what_was_typed(
    page, address, name, box, entry, button, wanted
):
    open_at(page, f"{address}/{name}")
    if name == "compare":
        page.get_by_text("level and seed").click()
    page.get_by_label(f"{box}, typed").fill(entry)
    assert wanted in download(page, button).path().read_text("utf-8")


def test_controls_that_load_after_a_second_run_keep_their_settings(browser, address):
    """As on a slow network, where each kind of widget's script comes long after the page."""
    link = (
        f"{address}/?source=upload&read=%7B%22where%22%3A%5B%5B%22lot%22%2C%22B%22%5D%5D%7D"
        "&t0=300&prior=median-between&prior.low=150&prior.high=450"
    )
    lots = b"hours,lot\n120,A\n190,A\n240,B\n330,B\n400,B\n"
    with browser.new_page() as page:
        held = []
        scripts = re.compile(r"/(NumberInput|Selectbox|Multiselect|Slider|ButtonGroup)\.[^/]*js")
        page.route(scripts, lambda route: held.append(route))
        page.goto(link)
        page.locator("input[type=file]").set_input_files(LIVES | {"buffer": lots})
        expect(heading(page)).to_contain_text("beyond 300")
        answer = heading(page).inner_text()
        page.get_by_text("was read").click()
        page.get_by_role("tab", name="Failure rate").click()
        expect(chart(page)).to_have_count(3)
        assert held
        page.unroute(scripts)  # which lets them through
        expect(page.get_by_label("Time of interest t₀, typed")).to_have_value("300")
        expect(page.get_by_role("combobox", name="Keep only one group")).to_have_value("lot")
        settle(page)
        page.get_by_role("tab", name="Estimates", exact=True).click()
        expect(chart(page)).to_have_count(2)
        settle(page)
        expect(page).to_have_url(link)
        assert heading(page).inner_text() == answer


def test_an_upload_follows_its_visitor_and_no_other(page, address):
    open_at(page, address)
    page.get_by_role("button", name="Use my file").click()
    page.locator("input[type=file]").set_input_files(LIVES)
    expect(heading(page)).to_contain_text("beyond 190")
    page.get_by_label("Time of interest t₀, typed").fill("150")
    page.keyboard.press("Enter")
    expect(heading(page)).to_contain_text("beyond 150")
    go(page, "Check the fit")
    expect(page.get_by_text("pumps.csv · 4 units: 3 failed, 1 still running")).to_be_visible()
    expect(page.get_by_text("of units last beyond 150 hours")).to_be_visible()
    expect(page).to_have_url(f"{address}/check?source=upload&t0=150")
    other = page.context.new_page()
    other.goto(page.url)
    expect(heading(other)).to_have_text("Upload your lifetimes")
    expect(other).to_have_url(page.url)
    assert "pumps" not in other.content()


def test_a_slow_upload_replaces_the_file_before_it(page, address):
    page.goto(f"{address}/?source=upload")
    page.locator("input[type=file]").set_input_files(LIVES)
    expect(heading(page)).to_contain_text("beyond 190")
    expect(page.locator("input[type=file]")).to_have_count(1)  # once it has moved to the sidebar
    held, uploads = [], re.compile("upload_file")
    page.route(uploads, lambda r: held.append(r) if r.request.method == "PUT" else r.continue_())
    longer = {"name": "fans.csv", "buffer": LIVES["buffer"] + b"400,1\n"}
    page.locator("input[type=file]").set_input_files(LIVES | longer)
    page.wait_for_timeout(1500)  # in which the box reports that it is empty
    settle(page)
    assert held
    page.unroute(uploads)
    expect(page.get_by_text("fans.csv · 5 units")).to_be_visible()


def test_the_report_downloads_and_opens_offline(page, address, tmp_path):
    open_at(page, f"{address}/?example=generator-fans&model=eir")
    answer = heading(page).inner_text()
    download(page, "Download the report").save_as(tmp_path / "report.html")
    page.context.set_offline(True)
    page.goto((tmp_path / "report.html").as_uri())
    expect(chart(page)).to_have_count(6)
    assert answer == heading(page).inner_text()


def test_a_table_and_a_chart_download(page, address):
    open_at(page, address)
    assert "answer,answer,0.47" in download(page, "CSV").path().read_text("utf-8")
    assert download(page, "Download plot").path().read_bytes().startswith(b"\x89PNG")


def test_back_returns_to_the_same_settings(page, address):
    open_at(page, f"{address}/?example=insulating-fluid-34kv")
    answer = heading(page).inner_text()
    for label in (*PAGES, *(short for _, short in PAGES["Analyse"].values())):
        expect(page.get_by_role("link", name=label, exact=True)).to_be_in_viewport()
    go(page, "Check the fit")
    expect(heading(page)).to_have_text("The Weibull model is plausible for these data")
    settle(page)
    page.go_back()
    expect(heading(page)).to_have_text(answer)
    expect(page).to_have_url(f"{address}/?example=insulating-fluid-34kv")


@pytest.mark.parametrize(
    "fault",
    [
        "Object.defineProperty(document, 'onclick', {set() { throw Error('broken') }})",
        "addEventListener('popstate', (event) => event.stopImmediatePropagation())",
    ],
    ids=["ours fails", "Streamlit does not follow"],
)
def test_the_menu_opens_pages_without_its_script(page, address, fault):
    broken = page.context.new_page()
    broken.add_init_script(fault)
    broken.goto(f"{address}/updating")
    go(broken, "Censoring")
    expect(broken).to_have_title("Censoring")


def test_the_reading_panel_stays_open_while_a_group_is_chosen(page, address):
    page.goto(f"{address}/?source=upload")
    lots = b"hours,lot\n120,A\n190,A\n240,B\n330,B\n400,B\n"
    page.locator("input[type=file]").set_input_files(LIVES | {"buffer": lots})
    keep_group(page, "lot", "B")
    expect(page.get_by_text("only lot = B · 3 units")).to_be_visible()
    settle(page)
    expect(page.get_by_role("combobox", name="Keep only one group")).to_be_visible()


def test_a_reloaded_upload_keeps_its_belief_and_group_and_its_downloads_name_them(page, address):
    rows = b"Time (hours),Status,Supplier\n900,Failed,Acme\n1100,Failed,Acme\n1400,Failed,Borg\n"
    pumps = LIVES | {"buffer": rows + b"2100,Failed,Borg\n3000,Running,Borg\n"}
    page.goto(
        f"{address}/?source=upload&t0=1000&prior=median-between&prior.low=1500&prior.high=2500"
    )
    page.locator("input[type=file]").set_input_files(pumps)
    keep_group(page, "Supplier", "Borg")
    expect(page).to_have_url(re.compile("Borg"))
    settle(page)
    answer = heading(page).inner_text()
    page.reload()
    expect(heading(page)).to_have_text("Upload your lifetimes")
    page.locator("input[type=file]").set_input_files(pumps)
    expect(heading(page)).to_have_text(answer)
    settle(page)
    source = "pumps.csv, only Supplier = Borg"
    assert f": {source} · 3 units" in download(page, "Download the report").path().read_text(
        "utf-8"
    )
    row = pd.read_csv(download(page, "CSV").path()).iloc[1]  # below the answer
    assert [row.data, row.t0, row.prior] == [source, 1000, "median-between:low=1500,high=2500"]
    page.get_by_role("tab", name="Every prior and loss").click()
    expect(page.get_by_text("The first prior is yours")).to_be_visible()
    settle(page)
    row = pd.read_csv(download(page, "CSV").path()).iloc[1]  # below the answer
    assert [row.data, row.quantity] == [source, "R(1,000)"]


def test_a_published_design_opens_in_compare(page, address):
    open_at(page, f"{address}/studies?paper=entropy-loss")
    page.get_by_role("button", name="Open this design in Compare").click()
    expect(page.get_by_text("15 cells × 5,000 replications × 10 estimators")).to_be_visible()
    assert b"inverse-chi-square:df=4" in download(page, "Study file").path().read_bytes()


def test_a_long_study_stops_and_keeps_its_finished_cells(page, address):
    sizes = ";".join(map(str, range(10, 30)))
    page.goto(f"{address}/compare?life.n={sizes}&life.replications=300000")
    expect(page.get_by_text(re.compile(r"Cell ([3-9]|\d\d) of 100"))).to_be_visible()
    page.get_by_test_id("stMain").get_by_role("button", name="Stop").click()
    expect(page.get_by_text(re.compile(r"Stopped, with [1-9]\d? of 100 cells"))).to_be_visible()
    expect(page.get_by_role("button", name="Resume")).to_be_visible()


def test_fuzzy_rows_can_be_edited_and_a_bad_edit_waits_to_be_mended(page, address):
    open_at(page, f"{address}/?example=fuzzy-reports&view=fuzzy")
    grid = page.get_by_test_id("stDataFrame")

    def enter_count(text):
        settle(page)
        grid.scroll_into_view_if_needed()
        grid.dblclick(position={"x": grid.bounding_box()["width"] - 30, "y": 50})
        page.locator(".gdg-input").fill(text)
        page.keyboard.press("Enter")

    enter_count("108")
    expect(page.get_by_text("Edited rows · 140 units")).to_be_visible()
    enter_count("2.5")
    expect(page.get_by_text("the last sound rows are used")).to_be_visible()
    expect(grid.locator("td", has_text="2.5")).to_have_count(1)
    page.get_by_role("button", name="Undo my edits").click()
    expect(page.get_by_text("· 40 units")).to_be_visible()
    expect(page.get_by_text("the last sound rows are used")).to_have_count(0)


def test_the_prior_fitted_to_groups_is_carried_to_a_new_batch(page, address):
    open_at(page, f"{address}/groups?groups=batches&model=ir&groups.view=next")
    page.get_by_role("button", name="Use this prior for a new batch").click()
    expect(page.get_by_text("Now give the new batch's lifetimes")).to_be_visible()
    page.locator("input[type=file]").set_input_files(LIVES)
    expect(page.get_by_text("Gamma (shape 17.19").first).to_be_visible()
    with page.expect_download() as download:
        page.get_by_role("button", name="Download the report").first.click()
    assert "taken from your data" not in download.value.path().read_text("utf-8")


def test_a_report_says_when_its_prior_came_from_the_data(page, address):
    open_at(page, f"{address}/forecast?prior=median-between")
    with page.expect_download() as download:
        page.get_by_role("button", name="Download the report").first.click()
    assert "taken from your data" in download.value.path().read_text("utf-8")


def test_a_studys_figure_downloads_as_svg(page, address):
    open_at(page, f"{address}/compare")
    assert download(page, "Download plot").path().read_bytes().startswith(b"<svg")
