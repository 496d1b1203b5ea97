"""What the Modes page and its downloads say of each mode."""

import numpy as np
import pytest
from pytest import approx

import irlib
from irlib.analyses.life.analysis import Analysis
from irlib.analyses.modes import figures, tables, words
from irlib.analyses.modes.record import record
from tests.inference.test_modes import DATA, with_causes


def test_the_record_of_exponential_modes_has_their_closed_forms():
    data = with_causes([5, 9, 20, 30], ["a", "b", "a", ""], [1, 1, 1, 0], counts=[2, 4, 3, 6])
    a = record(Analysis(irlib.fit(data, model="exponential"), 10))["modes"]["a"]
    exposure = 2 * 5 + 4 * 9 + 3 * 20 + 6 * 30
    each = exposure / (
        exposure + 10
    )  # the posterior mean of R is this, to the power of the failures
    assert a["data"]["exact"] == 5
    assert a["incidence"] == approx(2 / 15)
    assert a["estimates"]["reliability"]["bayes"] == approx(each**5)
    assert a["without"]["mle"] == approx(np.exp(-40 / exposure))
    assert a["without"]["bayes"] == approx(each**4, rel=1e-3)
    assert a["gain"]["bayes"] == approx(each**4 - each**9, rel=2e-3)


@pytest.mark.parametrize("model", ["weibull", "average"])
def test_the_gain_is_the_rise_from_the_whole_unit(model):
    analysis = Analysis(irlib.fit(DATA, model=model), 200)
    table = tables.each_mode(analysis).set_index("Mode")
    rise = table["R(200) without it"].astype(float) - analysis.answer.value
    assert list(table.index) == ["surge", "wear"]
    assert list(table["Gain"].astype(float)) == approx(list(rise), abs=0.002)


@pytest.mark.parametrize(("t0", "first"), [(100, "surge"), (450, "wear")])
def test_the_mode_that_matters_most_depends_on_the_time(t0, first):
    analysis = Analysis(irlib.fit(DATA, model="weibull"), t0)
    assert words.headline(analysis).endswith(f"`{first}` matters most")


def test_the_fitted_incidence_follows_the_steps():
    steps, fitted = figures.incidence(Analysis(irlib.fit(DATA, model="weibull"), 200)).data[:2]
    seen = np.mean((DATA.columns.text("why") == "surge") & (DATA.a <= 300))
    assert steps.y[-1] == approx(seen)
    assert np.interp(300, fitted.x, fitted.y) == approx(seen, abs=0.02)


@pytest.mark.parametrize("t0", [1e-50, 1e9])
def test_nothing_is_gained_far_outside_the_data(t0):
    for mode in record(Analysis(irlib.fit(DATA, model="weibull"), t0))["modes"].values():
        assert [mode["gain"]["bayes"], *mode["gain"]["credible"]] == approx([0, 0, 0], abs=1e-9)
