import numpy as np
import pytest

from irlib import Lifetimes
from irlib.inference.nonparametric.quantiles import life_quantile, life_quantile_interval

# The 6-MP arm of Freireich and others (1963).
REMISSION = Lifetimes.from_times(
    [6, 6, 6, 7, 10, 13, 16, 22, 23, 6, 9, 10, 11, 17, 19, 20, 25, 32, 32, 34, 35],
    failed=[1] * 9 + [0] * 12,
)


def test_the_median_remission_and_its_log_log_interval_are_the_textbooks():
    assert life_quantile(REMISSION, 0.5) == 23
    assert life_quantile_interval(REMISSION, 0.5, 0.95) == (13, np.inf)
    assert life_quantile(REMISSION, 0.75) is None


def test_a_complete_sample_gives_its_order_statistics():
    times = np.random.default_rng(0).weibull(2, 1000)
    for p in (0.01, 0.1, 0.5):
        found = life_quantile(Lifetimes.from_times(times), p)
        assert found == np.quantile(times, p, method="inverted_cdf")


def test_a_life_between_inspections_is_interpolated_and_its_interval_spans_them():
    data = Lifetimes.from_intervals([0, 10, 20], [10, 20, np.inf], counts=[200, 600, 200])
    assert life_quantile(data, 0.5) == pytest.approx(15, rel=1e-4)
    assert life_quantile_interval(data, 0.5, 0.95) == (10, 20)


def test_a_life_that_too_few_units_bound_from_below_starts_at_zero():
    assert life_quantile_interval(REMISSION, 0.1, 0.95)[0] == 0
