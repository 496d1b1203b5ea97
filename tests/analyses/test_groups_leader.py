import csv
import json

import numpy as np
import pytest
from scipy import stats

import irlib
from irlib import Lifetimes
from irlib.analyses.groups import GroupsAnalysis, figures, tables
from irlib.analyses.groups.document import document
from irlib.analyses.shared.origin import Origin
from irlib.document import csv as as_csv
from irlib.document import json as as_json
from irlib.inference.groups.empirical_bayes import next_median

times = Lifetimes.from_times
LIVES = 1000 * np.exp(0.6 * stats.norm.ppf((np.arange(20) + 0.5) / 20))
POOR, FAIR = times(LIVES), times(1.5 * LIVES)
NONE = times([4000] * 40, failed=[0] * 40)
ONE = times([3900] + [4000] * 39, failed=[1] + [0] * 39)


def analysed(groups, t0=2000, **options):
    return GroupsAnalysis(irlib.compare_groups(groups, **options), t0)


@pytest.mark.parametrize("model", ["ir", "weibull", "auto", "average"])
@pytest.mark.parametrize("baseline", ["poor", "best"])
@pytest.mark.parametrize("others", [{}, {"fair": FAIR}])
def test_a_group_with_no_failures_leads_with_one_bound_everywhere(model, baseline, others):
    analysis = analysed({"poor": POOR, **others, "best": NONE}, model=model, baseline=baseline)
    page = document(analysis, Origin("lots", "lots"))
    low = page.answer.interval[0]
    assert page.headline.startswith(f"In `best`, at least {irlib.text.percent(low)} of units")
    if model in ("weibull", "average"):
        assert low == pytest.approx(0.05 ** (1 / 40))
    assert analysis.comparison.answer(t0=2000) == page.answer
    assert float(next(csv.DictReader(as_csv.render(page).splitlines()))["answer_low"]) == low
    said = json.loads(as_json.render(page))["answer"]
    assert (said["group"], said["measure"], said["interval"][0]) == ("best", "reliability", low)
    row = tables.groups(analysis, analysis.reliabilities, analysis.ratios).iloc[-1]
    assert float(row["95% interval"].split()[0]) == pytest.approx(low, abs=1e-4)


@pytest.mark.parametrize("t0", [100, 50_000])
def test_the_time_of_interest_does_not_hide_the_best(t0):
    assert (
        analysed({"poor": POOR, "fair": FAIR, "best": NONE}, t0, model="weibull").leader == "best"
    )


@pytest.mark.parametrize("model", ["weibull", "average"])
def test_a_group_with_one_failure_leads_and_has_a_bound(model):
    analysis = analysed({"poor": POOR, "fair": FAIR, "best": ONE}, 3950, model=model)
    assert analysis.leader == "best"
    assert analysis.reliabilities["best"].bounds == pytest.approx((stats.beta.ppf(0.05, 39, 2), 1))


def test_a_short_test_with_no_failures_does_not_lead():
    brief = times([100] * 40, failed=[0] * 40)
    assert analysed({"poor": POOR, "fair": FAIR, "brief": brief}).leader == "fair"


@pytest.mark.parametrize("model", ["ir", "average"])
def test_the_best_is_named_when_it_is_the_baseline(model):
    groups = {"best": times(3 * LIVES), "poor": POOR, "fair": FAIR}
    analysis = analysed(groups, model=model)
    direct = irlib.compare_groups(groups, model=model, baseline="fair").ratio("best")
    assert analysis.pair == ("best", "fair")
    assert analysis.answer.value == pytest.approx(direct.bayes, rel=1e-4)


def test_groups_that_cannot_be_compared_say_why_at_once():
    failed_by = Lifetimes.from_fuzzy([(0, 0, 5, 5)] * 3)
    page = document(analysed({"a": POOR, "b": failed_by}, model="weibull"), Origin("", ""))
    assert "`b`" in page.headline + page.detail


def test_a_close_pair_does_not_mislead_the_search_for_the_common_shape():
    """From R's survreg."""
    groups = {"A": times([5000, 5010]), "B": times([700, 1200, 1600, 2100, 2600, 3300])}
    result = irlib.compare_groups(groups, model="weibull")
    assert result.ratio("B").mle == pytest.approx(0.4483, abs=5e-5)
    assert result.equal_lives.p_value == pytest.approx(0.0093, abs=5e-5)


@pytest.mark.parametrize(
    "pattern", ["Northern Bearing Company, plant {}", "{} " + "x" * 60, "x" * 40 + "{}" + "y" * 40]
)
def test_long_names_stay_apart_in_charts(pattern):
    analysis = analysed({pattern.format(i): times(i * LIVES) for i in (1, 2, 3)})
    assert len(set(figures.forest(analysis)["layout"]["yaxis"]["ticktext"])) == 3
    names = {trace["name"] for trace in figures.curves(analysis)["data"]}
    assert names >= set(figures.labels(analysis.comparison.fits).values())


def test_the_prior_for_the_next_median_holds_it_nine_times_in_ten():
    medians = np.random.default_rng(0).lognormal(5, 0.3, (1000, 5))
    found = [(next_median(row[:4]), row[4]) for row in medians]
    assert np.mean([p.low < new < p.high for p, new in found]) == pytest.approx(0.9, abs=0.03)
