from functools import reduce

import numpy as np
import pytest
from scipy import stats

from irlib.numerics.counts import sum_of_binomials


@pytest.mark.parametrize(
    ("trials", "chances", "error"),
    [
        ([1, 2, 30], [0.9, 0.5, 0.01], 1e-14),
        ([200], [0.3], 1e-9),
        ([200], [1.0], 1e-9),
        ([200, 50], [0.0, 0.0], 1e-9),
        ([900, 500, 20], [0.0005, 0.004, 0.02], 1e-5),
        ([20, 20, 20], [0.05, 0.1, 0.3], 3e-4),
        ([2000, 3000], [0.2, 0.9], 1e-4),
        ([1, 1, 1, 50], [0.9, 0.5, 0.3, 0.001], 0.02),
    ],
)
def test_it_matches_a_convolution(trials, chances, error):
    each = (stats.binom.pmf(np.arange(n + 1), n, p) for n, p in zip(trials, chances, strict=True))
    expected = reduce(np.convolve, each).cumsum()
    count = sum_of_binomials(np.array(trials, float), np.array([chances]), np.ones(1))
    assert [count.cdf(k) for k in range(len(expected))] == pytest.approx(expected, abs=error)
    assert count.quantile(0.8) == np.searchsorted(expected, 0.8)
