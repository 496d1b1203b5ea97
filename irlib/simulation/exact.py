"""Exact risk for complete samples: one integral over G = λS, which is Gamma(n, 1).

The nodes reach so far into both tails that the outermost two tell whether an integral diverges.
"""

from collections.abc import Callable
from typing import TypeAlias

import numpy as np

from irlib.model.arrays import Array, Mask, log_sum, quietly
from irlib.model.losses import Loss
from irlib.model.quadrature import TOO_EXTREME
from irlib.simulation.design import Exact, Outcome
from irlib.simulation.estimator import Estimator

Apply: TypeAlias = Callable[[tuple[Estimator, ...], Array], Outcome]
AVERAGES = ("mean", "mse", "risk", "width")


@quietly()
def integrate_over_s(
    apply: Apply,
    estimators: tuple[Estimator, ...],
    n: float,
    truths: Array,
    risk: Loss,
    extremes: tuple[bool, bool],
) -> Exact:
    """`extremes` says whether to heed the tail of small S, and of large S."""
    shape = (len(AVERAGES), len(estimators), len(truths))
    means, erratic = np.full(shape, np.nan), np.zeros(shape, dtype=bool)
    missing = np.full(shape[1:], np.nan)
    pending, depth = np.arange(len(estimators)), 90.0
    for size, tolerance in ((129, 1e-8), (513, 1e-8), (8193, 1e-4)):
        g, log_weights, log_density = _nodes(n, size, depth)
        found = apply(tuple(estimators[i] for i in pending), g)
        if TOO_EXTREME in found.reasons.values():
            depth = 12.0  # a strong loss cannot follow a sample that far out
        logs = _log_integrands(found, truths[:, None], risk)
        absent = np.isnan(logs)
        terms = np.where(absent, -np.inf, logs + log_weights)
        total = log_sum(terms, axis=-1)
        rough = abs(2 * np.exp(log_sum(terms[..., ::2], axis=-1) - total) - 1)
        smooth = ~(np.exp(total) * rough > tolerance * np.exp(total) + 1e-15 * _floor(truths, risk))
        diverges = _diverges(logs + log_density, extremes)
        lost = absent @ np.exp(log_weights)
        # Where an estimate exists for some S only, its integrand jumps and no value is claimed.
        known = np.where(diverges, np.inf, np.where(smooth & (lost < 1e-12), np.exp(total), np.nan))
        fresh = np.isnan(means[:, pending])
        means[:, pending] = np.where(fresh, known, means[:, pending])
        erratic[:, pending] |= fresh & _diverges(2 * logs + log_density, extremes)
        missing[pending] = np.where(lost[0] < 1e-12, 0, np.where(absent[0].all(axis=-1), 1, np.nan))
        unsettled = (np.isnan(means[:, pending]) & (lost < 1e-12)).any(axis=(0, 2))
        for (i, _), reason in found.reasons.items():
            unsettled[i] |= reason == TOO_EXTREME
        pending = pending[unsettled]
        if not pending.size:
            break
    named = dict(zip(AVERAGES, means, strict=True))
    return Exact(named | {"missing": missing}, dict(zip(AVERAGES, erratic, strict=True)))


def _nodes(n: float, size: int, depth: float) -> tuple[Array, Array, Array]:
    """Values of G, their log weights, and the log density of ln G up to a constant."""
    width = n**-0.5
    z = np.linspace(-np.arcsinh(depth / width), np.arcsinh(12 / width), size)
    v = width * np.sinh(z)
    log_density = n * (v - np.expm1(v))
    terms = log_density + np.log(np.cosh(z))
    return n * np.exp(v), terms - log_sum(terms), log_density


def _log_integrands(found: Outcome, truths: Array, risk: Loss) -> Array:
    d = found.values
    return np.array(
        [np.log(d), 2 * np.log(abs(d - truths)), risk.log(d, truths), np.log(found.widths)]
    )


def _floor(truths: Array, risk: Loss) -> Array:
    """The size of each average below which rounding in the estimates is all that is left."""
    return np.array([truths, 1e-9 * truths**2, 1e-3 * risk(1.001 * truths, truths), truths])[
        :, None
    ]


def _diverges(log_integrand: Array, extremes: tuple[bool, bool]) -> Mask:
    """Whether it has stopped falling at an end."""
    ends = log_integrand[..., [0, -1]]
    rising = (ends > log_integrand[..., [1, -2]] - 1e-6) | (ends == np.inf)
    return (rising & extremes).any(axis=-1)
