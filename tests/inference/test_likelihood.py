"""The one likelihood: with a law for each row, and against each of its shortcuts."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from irlib import Lifetimes, fit
from irlib.inference.base import JEFFREYS
from irlib.inference.engines import weibull
from irlib.inference.engines.exponentiated.common_scale import ShapeLikelihood
from irlib.inference.engines.replicated.samples import Samples
from irlib.inference.likelihood import observe
from irlib.inference.mle import ProfileLikelihood
from irlib.model.laws import ExponentiatedInverseRayleigh, Lognormal, Scaled, Weibull
from tests.inference.reference import CENSORED, EXACT, FUZZY, GROUPED, INF

VECTORS = np.array([[1.5, 0.1, 0.4], [0.7, -0.3, -1.0], [40.0, 0.2, 0.1]])
"""A shape, an intercept and a slope. The last law is steep across a ramp."""
KINDS = np.array(
    [
        [1, 1, 1, 1],
        [1, 1, INF, INF],
        [0, 0, 1, 1],
        [1, 1, 1.4, 1.4],
        [1, 1, 1.00001, 1.00001],
        [0.7, 1, 1, 1.2],
        [0.7, 1, 1.3, 1.9],
        [0.7, 1, INF, INF],
    ]
)


def regression(vectors, columns):
    shape, intercept, slope = vectors.T[..., None]
    return Scaled.of(Weibull, shape, intercept + slope * (columns["x"] + (columns["lot"] == "b")))


def sample(size, levels, kinds=KINDS):
    rng = np.random.default_rng(0)
    corners = kinds[rng.integers(len(kinds), size=size)] * rng.choice([0.8, 1, 1.5], (size, 1))
    return Lifetimes.from_fuzzy(
        corners,
        counts=rng.integers(1, 5, size),
        entry=corners[:, 0] * rng.choice([0, 0.5], size),
        columns={
            "x": rng.integers(levels, size=size) / levels,
            "lot": rng.choice(["a", "b"], size),
        },
    )


@pytest.mark.parametrize(
    ("size", "levels", "kinds", "shrinks"),
    [(400, 2, KINDS, True), (900, 80, KINDS, False), (20_000, 2, KINDS[:1], True)],
    ids=["merged", "many conditions", "condensed"],
)
def test_a_scale_that_depends_on_columns_gives_the_sum_over_the_groups(
    size, levels, kinds, shrinks
):
    data, expected = sample(size, levels, kinds), 0
    for x, lot in set(zip(data.columns["x"], data.columns["lot"], strict=True)):
        group = data.select((data.columns["x"] == x) & (data.columns["lot"] == lot))
        expected += observe(group).log_likelihood(regression(VECTORS, {"x": x, "lot": lot}))
    rows = observe(data, ("x", "lot"))
    assert rows.log_likelihood_at(VECTORS, regression) == approx(expected, rel=1e-6)
    assert (sum(len(r.weights) for k, r in rows.rows.items() if k != "entry") < size) == shrinks


def test_a_record_is_truncated_under_its_own_law():
    data = replace(Lifetimes.from_records([2, 1.5]), columns={"x": [0, 1], "lot": ["a", "a"]})
    first, second = (Weibull(shape=1.5, scale=np.exp(0.1 + 0.4 * x)) for x in (0, 1))
    expected = np.log(first.density(2) * second.density(1.5) / second.cdf(2))
    assert observe(data, ("x", "lot")).log_likelihood_at(VECTORS[:1], regression) == approx(
        expected
    )


@pytest.mark.parametrize("data", [EXACT, CENSORED])
def test_the_shortcuts_for_exact_and_right_censored_times_agree_with_it(data):
    rows, shapes, log_scales = observe(data), VECTORS[:, :1], VECTORS[:, 1:2]
    law = Scaled.of(Weibull, shapes, log_scales)
    assert weibull.log_likelihood(rows, law)[:, 0] == approx(rows.log_likelihood(law))
    short, a, v = ShapeLikelihood.of(data, JEFFREYS), shapes[:, 0], log_scales[:, 0]
    found = short.base(v) + data.failures * np.log(a) - a * np.exp(short.log_exposure(v))
    law = Scaled.of(ExponentiatedInverseRayleigh, shapes, log_scales)
    assert found == approx(rows.log_likelihood(law))
    for model in ("ir", "weibull"):
        direct = fit(data, model=model)
        general = ProfileLikelihood(data, direct.family)
        assert direct.log_likelihood == approx(general.log_likelihood)
        assert direct.law.scale == approx(general.law.scale, rel=1e-5)


TIMES, ONES = np.array([[3.0, 2], [2, 1], [0.5, 0.8]]), np.ones((3, 2))
COUNTS = np.array([[1.0, 2], [0, 3], [4, 1], [2, 2]])


@pytest.mark.parametrize(
    "samples",
    [
        Samples((TIMES, ONES), (TIMES[:1], 4 * ONES[:1])),
        Samples((TIMES, ONES), records=True),
        Samples.grouped(GROUPED, COUNTS),
        Samples.grouped(FUZZY.select(np.arange(4)), COUNTS),
    ],
    ids=["censored", "records", "grouped", "fuzzy"],
)
def test_many_samples_at_once_agree_with_each_alone(samples):
    law = Scaled.of(Lognormal, np.array([[0.6]]), np.array([[0.2]]))
    expected = [observe(samples.lifetimes(i)).log_likelihood(law)[0] for i in range(2)]
    assert samples.log_likelihood(law).ravel() == approx(expected)
