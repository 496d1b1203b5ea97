"""Things that must hold for any sample."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from irlib import B10, Lifetimes, Median, Rate, Reliability, check, fit
from irlib.inference import condense
from tests.inference import reference
from tests.inference.reference import CENSORED, EXACT, INF, MIXED

repeatable = settings(derandomize=True, database=None, deadline=None, max_examples=25)

times = st.floats(0.05, 20)
widths = st.floats(0.001, 0.9)
KINDS = [
    lambda t, w: [t, t, t, t],
    lambda t, w: [t, t, INF, INF],
    lambda t, w: [0, 0, t, t],
    lambda t, w: [t, t, t + w, t + w],
    lambda t, w: [t * (1 - w), t, t, t + w],
    lambda t, w: [t * (1 - w), t, INF, INF],
    lambda t, w: [0, t, t + w, t + 2 * w],
]
rows = st.builds(lambda kind, t, w: kind(t, w), st.sampled_from(KINDS), times, widths)


@st.composite
def samples(draw):
    """Rows of any kind with counts, and one exact time so that every estimate exists."""
    corners = [[draw(times)] * 4, *draw(st.lists(rows, min_size=1, max_size=6))]
    return Lifetimes.from_fuzzy(corners, counts=[draw(st.integers(1, 5)) for _ in corners])


def answers(data, unit=1.0, **options):
    """The median life and R(1) by every route, with times expressed in the unit."""
    fitted, found = fit(data, **options), []
    for quantity, size in ((Median(), unit), (Reliability(unit), 1)):
        points = fitted.mle(quantity), fitted.bayes(quantity)
        bounds = *fitted.confidence_interval(quantity), *fitted.credible_interval(quantity)
        found += [value / size for value in (*points, *bounds)]
    return found


@repeatable
@given(st.lists(st.floats(0.3, 5), min_size=1, max_size=8))
def test_narrowing_fuzzy_sets_approach_exact_times(centres):
    exact = fit(Lifetimes.from_times(centres))
    for width in (1e-3, 1e-5, 1e-11):
        vague = fit(Lifetimes.from_fuzzy(np.outer(centres, [1 - width, 1, 1 + width])))
        close = {"rel": 100 * width**2 + 1e-8}
        assert vague.mle(Rate()) == approx(exact.mle(Rate()), **close)
        assert vague.bayes(B10()) == approx(exact.bayes(B10()), **close)
        assert vague.credible_interval(B10()) == approx(exact.credible_interval(B10()), **close)


@repeatable
@given(samples())
def test_counts_equal_repeated_rows(data):
    corners = np.array([data.a, data.b, data.c, data.d]).T
    repeated = Lifetimes.from_fuzzy(corners.repeat(data.counts.astype(int), axis=0)[::-1])
    assert answers(repeated) == approx(answers(data), rel=1e-8)


@repeatable
@given(samples(), st.sampled_from([1e-30, 1e-9, 1e9, 1e30]))
def test_a_change_of_unit_changes_nothing_else(data, unit):
    assert answers(reference.in_unit(data, unit), unit) == approx(answers(data), rel=1e-8)


@pytest.mark.parametrize("unit", [1e-30, 1e-9, 1e9, 1e30])
def test_a_change_of_unit_leaves_the_exponentiated_model_and_the_check_alone(unit):
    found = answers(reference.in_unit(CENSORED, unit), unit, model="eir")
    assert found == approx(answers(CENSORED, model="eir"), rel=1e-6)
    for data in (EXACT, MIXED):
        before, after = check(data), check(reference.in_unit(data, unit))
        assert after.test.statistic == approx(before.test.statistic, abs=1e-6)
        assert [c.name for c in after.candidates] == [c.name for c in before.candidates]


def test_condensing_a_large_sample_changes_no_answer(monkeypatch):
    def everything():
        data = reference.stopped(reference.draw(6000, seed=1), reference.draw(6000, seed=2))
        heights = [c.log_likelihood for c in check(data).candidates]
        return [*answers(data), *answers(data, model="eir"), *heights]

    condensed = everything()
    monkeypatch.setattr(condense, "FEW", 10**9)
    assert condensed == approx(everything(), rel=1e-8)


@pytest.mark.parametrize("spread", [0, 1e-9, 0.5, 15])
def test_condensed_times_keep_the_sum_of_a_smooth_function(spread):
    rng = np.random.default_rng(3)
    times, counts = np.exp(spread * rng.standard_normal(50_000)), rng.integers(1, 9, 50_000) * 1.0
    few, weights = condense.condense(times, counts)
    assert len(few) < len(times) / 2
    assert weights @ few**-2 == approx(counts @ times**-2, rel=1e-9)
