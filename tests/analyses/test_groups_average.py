"""Groups under the average of laws."""

import numpy as np
import pytest
from scipy import stats

import irlib
from irlib.analyses.groups import GroupsAnalysis
from irlib.analyses.groups.document import document
from irlib.analyses.groups.result import compare
from irlib.analyses.shared.origin import Origin
from irlib.data.examples import GROUPED_EXAMPLES, grouped_example
from irlib.document import Chart, Table
from irlib.inference.fit import build

TIMES = {"old": [61, 90, 120, 135, 200, 260], "new": [110, 150, 310, 380, 420, 700, 760]}
GROUPS = {name: irlib.Lifetimes.from_times(times) for name, times in TIMES.items()}
OF_LOG_TIME = {
    "weibull": (3, stats.gumbel_l),
    "lognormal": (1, stats.norm),
    "log-logistic": (1, stats.logistic),
    "inverse-weibull": (1, stats.gumbel_r),
}


def test_weights_and_ratio_match_a_plain_grid():
    u, spread = np.arange(1, 10, 0.01), np.exp(np.linspace(-2.5, 2, 70))[:, None, None]
    masses = {}
    for name, (weight, law) in OF_LOG_TIME.items():
        old, new = (law.pdf(np.log(t), u[:, None], spread).prod(axis=2) for t in TIMES.values())
        masses[name] = weight * sum(map(np.convolve, new, old[:, ::-1]))
    total = sum(masses.values())
    edges, below = 0.01 * (np.arange(len(total)) - len(u) + 1.5), total.cumsum() / total.sum()

    found = irlib.compare_groups(GROUPS, model="average")
    assert found.weights == pytest.approx(
        {name: mass.sum() / total.sum() for name, mass in masses.items()}, abs=1e-4
    )
    ratio = found.ratio("new")
    quantiles = np.exp(np.interp([0.5, 0.025, 0.975], below, edges))
    assert (ratio.bayes, *ratio.credible) == pytest.approx(quantiles, rel=1e-3)
    assert ratio.chance_longer == pytest.approx(1 - np.interp(0, edges, below), abs=1e-4)
    assert ratio.mle is None
    assert found.answer().source == "average"


def test_each_group_has_its_own_average_and_the_tests_are_the_leading_laws():
    found = irlib.compare_groups(GROUPS, model="average")
    alone = irlib.fit(GROUPS["new"], model="average").bayes(irlib.Reliability(200))
    assert found.summary(t0=200).loc["new", "reliability"] == pytest.approx(alone)
    assert found.equal_lives == irlib.compare_groups(GROUPS, model=found.leading.model).equal_lives


def test_the_average_stands_in_for_a_rejected_law_only_where_asked():
    fibres = {f"{mm} mm": irlib.example(f"carbon-fibre-{mm}mm") for mm in (20, 10)}
    assert irlib.compare_groups(fibres).answer().source != "average"
    asked = compare(fibres, None, lambda data: build(data, "ir", fallback="average"))
    shown = document(GroupsAnalysis(asked, 2.5), Origin("Fibres", ""))
    assert shown.answer == irlib.compare_groups(fibres, model="average").answer()
    assert f"would say {asked.ratio('10 mm').bayes:.3g} times" in shown.beside


@pytest.mark.parametrize("times", [([5], [9]), ([5, 5], [9, 9])])
def test_no_ratio_is_given_where_nothing_bounds_the_shape(times):
    groups = dict(zip("ab", map(irlib.Lifetimes.from_times, times), strict=True))
    ratio = irlib.compare_groups(groups, model="average").ratio("b")
    assert ratio.credible is None
    assert "common shape" in ratio.notes[0]


@pytest.mark.parametrize("name", GROUPED_EXAMPLES)
def test_every_part_is_drawn_and_the_next_batch_has_a_way_on(name):
    found = irlib.compare_groups(grouped_example(name), model="average")
    shown = document(GroupsAnalysis(found, found.setup.data.typical_time), Origin(name, ""))
    blocks = [block for section in shown.sections for block in section.blocks()]
    assert all(block.draw() for block in blocks if isinstance(block, Chart))
    assert all(len(block.cells()) for block in blocks if isinstance(block, Table))
    assert sum(shown.record()["weights"].values()) == pytest.approx(1)
    assert ("can be its prior" in str(blocks[-1])) == (len(found.fits) > 2)
