"""Stress-strength reliability with no model, for when the data reject them all."""

from collections.abc import Mapping

import numpy as np
from scipy import special

from irlib.model.lifetimes import Lifetimes
from irlib.numerics.arrays import Array


def proportion(samples: Mapping[str, Lifetimes]) -> float:
    """The share of all pairs or triples of exact values that are in order, with ties as halves."""
    return float(np.average(_in_order(samples)["strength"], weights=samples["strength"].counts))


def proportion_interval(samples: Mapping[str, Lifetimes], level: float) -> tuple[float, float]:
    """Wilson's interval, for as many trials as would give the proportion its estimated variance.

    The variance is that of a U-statistic, and is never more than that of the smallest sample's
    worth of trials. That bound stands in when the samples do not overlap.
    """
    p, variance = proportion(samples), 0.0
    for role, shares in _in_order(samples).items():
        data = samples[role]
        variance += np.average((shares - p) ** 2, weights=data.counts) / max(data.units - 1, 1)
    fewest = min(data.units for data in samples.values())
    trials = max(p * (1 - p) / variance, fewest) if variance > 0 and fewest > 1 else fewest
    k = special.ndtri((1 + level) / 2) ** 2 / trials
    middle, reach = p + k / 2, np.sqrt(k * p * (1 - p) + k * k / 4)
    return max(float(middle - reach) / (1 + k), 0.0), min(float(middle + reach) / (1 + k), 1.0)


def _in_order(samples: Mapping[str, Lifetimes]) -> dict[str, Array]:
    """For each value of each sample, the share of its pairs or triples that are in order."""
    x, t, z = samples["strength"], samples["lower"], samples.get("upper")
    above = _below(x.a, t.a, t.counts / t.units)
    under = 1 - _below(x.a, z.a, z.counts / z.units) if z else 1
    weights = x.counts / x.units
    shares = {"strength": above * under, "lower": _below(-t.a, -x.a, weights * under)}
    return shares | ({"upper": _below(z.a, x.a, weights * above)} if z else {})


def _below(limits: Array, values: Array, weights: Array) -> Array:
    """The weight of the values below each limit, and half that of those on it."""
    order = values.argsort()
    sums = np.append(0, weights[order].cumsum())
    left, right = (np.searchsorted(values[order], limits, side) for side in ("left", "right"))
    return np.minimum((sums[left] + sums[right]) / 2, 1)
