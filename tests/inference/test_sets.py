import numpy as np
import pytest
from scipy import stats

from irlib import Lifetimes
from irlib.inference.sets import MANY, condense_sets

N = 3 * MANY


def scores(corners, weights):
    """The mean slope in ln scale of the log chance, under the true law, by Gauss's rule."""
    nodes, rule = np.polynomial.legendre.leggauss(8)
    u, chances = (nodes[:, None] + 1) / 2, []
    for scale in (1 + 1e-5, 1 - 1e-5):
        a, b, c, d = corners / scale
        cdf = stats.invweibull(2).cdf
        chances.append(rule @ (cdf(c + u * (d - c)) - cdf(a + u * (b - a))))
    return np.average(np.log(chances[0] / chances[1]) / 2e-5, weights=weights)


@pytest.mark.parametrize(("kind", "error"), [("interval", 1e-6), ("fuzzy", 4e-4)])
def test_condensed_sets_keep_the_score(kind, error):
    """The information is 4, so the scale's relative error is a quarter of the score's."""
    rng = np.random.default_rng(0)
    corners = rng.exponential(size=N) ** -0.5 * np.exp(np.sort(rng.uniform(-0.3, 0.3, (4, N)), 0))
    corners = corners if kind == "fuzzy" else corners[[0, 0, 3, 3]]
    sets, weights = condense_sets(corners, np.ones(N), kind)
    assert len(weights) < N / 3
    assert weights.sum() == pytest.approx(N)
    assert (np.diff(sets, axis=0) >= 0).all()
    assert scores(sets, weights) == pytest.approx(scores(corners, None), abs=error)


def test_sets_that_leave_room_for_a_narrow_law_are_kept_whole():
    rng = np.random.default_rng(0)
    data = Lifetimes.from_intervals(rng.uniform(1, 100, N), rng.uniform(100, 200, N))
    assert len(condense_sets(data.corners, data.counts, "interval")[1]) == N
