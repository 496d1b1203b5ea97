"""Exact risk for complete samples: one integral over G = λS, which is Gamma(n, 1).

The nodes reach so far into both tails that the outermost two tell whether an integral diverges.
"""

from collections.abc import Callable
from functools import lru_cache
from typing import TypeAlias

import numpy as np

from irlib.model.laws import Law
from irlib.model.losses import Loss
from irlib.numerics.arrays import Array, Mask, quietly
from irlib.numerics.quadrature import TooExtremeError
from irlib.numerics.special import log_sum
from irlib.simulation.designs.design import Exact, Outcome
from irlib.simulation.estimator import Estimator

Apply: TypeAlias = Callable[[tuple[Estimator, ...], Array], Outcome]
AVERAGES = ("mean", "mse", "risk", "width")

COARSE, FINE = 257, 2049
"""Numbers of nodes. The second is for kinks and for integrands that peak far out in a tail."""
_TOLERANCES = {COARSE: 1e-8, FINE: 1e-4}
_NEGLIGIBLE_CHANCE = 1e-12
"""Samples this rare may lack an estimate without changing an average."""
_ENDS = np.array([[0, -1], [1, -2]])
"""The outermost nodes, and their neighbours."""
_DEEP, _SHALLOW = 90.0, 12.0
"""How far ln G reaches below its mode. The second is for losses too strong for the first."""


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

    def attempt(
        some: tuple[Estimator, ...], size: int, depth: float
    ) -> tuple[Array, Mask, Outcome]:
        g, log_weights, log_density = _nodes(n, size, depth)
        found = apply(some, g)
        logs = _log_integrands(found, truths[:, None], risk)
        means = _integrate(logs + log_weights, _TOLERANCES[size], _floor(truths, risk))
        # Where an estimate exists for some S only, its integrand jumps and no value is claimed.
        lost = np.isnan(logs) @ np.exp(log_weights)
        means[lost > _NEGLIGIBLE_CHANCE] = np.nan
        ends, densities = logs[..., _ENDS], log_density[_ENDS]
        means[_diverges(ends + densities, extremes)] = np.inf
        never = np.isnan(found.values).all(axis=-1)
        missing = np.where(lost[0] <= _NEGLIGIBLE_CHANCE, 0, np.where(never, 1, np.nan))
        for place, error in found.errors.items():
            if isinstance(error, TooExtremeError):
                missing[place] = np.nan
        return np.array([*means, missing]), _diverges(2 * ends + densities, extremes), found

    means, erratic, first = attempt(estimators, COARSE, _DEEP)
    for i in np.flatnonzero(np.isnan(means).any(axis=(0, 2))):  # alone, to depend on no other
        extreme = any(
            isinstance(first.errors.get((int(i), j)), TooExtremeError) for j in range(len(truths))
        )
        depth = _SHALLOW if extreme else _DEEP
        for size in (COARSE, FINE) if extreme else (FINE,):
            own, offered = means[:, i], ~np.isnan(first.widths[i]).all(axis=-1)
            unsettled = np.isnan(own[:3]).any(axis=0) | (np.isnan(own[3]) & offered)
            if (unsettled & ((own[-1] == 0) | (extreme and size == COARSE))).any():
                finer, finer_erratic, _ = attempt((estimators[i],), size, depth)
                means[:, i] = np.where(np.isnan(own), finer[:, 0], own)
                erratic[:, i] |= finer_erratic[:, 0]
    return Exact(
        dict(zip((*AVERAGES, "missing"), means, strict=True)),
        dict(zip(AVERAGES, erratic, strict=True)),
    )


@quietly()
def divergences(
    apply: Apply,
    estimators: tuple[Estimator, ...],
    n: float,
    truths: Array,
    risk: Loss,
    extremes: tuple[bool, bool],
    law: Law,
) -> Exact:
    """Only which averages are infinite, for lives of any law: those that grow with an extreme S as
    fast as its chance falls. A small S needs all lives to be long, and a large S one short."""
    times = law.quantile(0.5) * np.array([[1e15, 1e-15], [1e14, 1e-14]])
    log_chances = np.transpose([n * law.log_reliability(times[:, 0]), law.log_cdf(times[:, 1])])
    found = apply(estimators, ([n, 1] / times**2).ravel())
    logs = _log_integrands(found, truths[:, None], risk).reshape(-1, *found.values.shape[:2], 2, 2)
    infinite, erratic = (_diverges(k * logs + log_chances, extremes) for k in (1, 2))
    return Exact(
        dict(zip(AVERAGES, np.where(infinite, np.inf, np.nan), strict=True)),
        dict(zip(AVERAGES, erratic, strict=True)),
    )


@lru_cache(maxsize=64)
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


def _integrate(log_terms: Array, tolerance: float, floor: Array) -> Array:
    """The sums, or NaN unless the odd and even nodes agree and the ends no longer matter."""
    top = np.fmax.reduce(log_terms, axis=-1)
    shares = np.exp(np.fmax(log_terms - top[..., None], -200))  # which also clears the NaNs
    even, odd = shares[..., ::2].sum(axis=-1), shares[..., 1::2].sum(axis=-1)
    doubt = abs(even - odd) + shares.shape[-1] * (shares[..., 0] + shares[..., -1])
    settled = (doubt < tolerance * (even + odd)) | (np.exp(top) * doubt < 1e-15 * floor)
    return np.where(settled, np.exp(top) * (even + odd), np.nan)


def _floor(truths: Array, risk: Loss) -> Array:
    """The size of each average below which rounding in the estimates is all that is left."""
    sizes = [0 * truths, 1e-9 * truths**2, 1e9 * risk((1 + 1e-9) * truths, truths), truths]
    return np.array(sizes)[:, None]


def _diverges(log_integrand: Array, extremes: tuple[bool, bool]) -> Mask:
    """Whether it has stopped falling at an end."""
    ends, inner = log_integrand[..., 0, :], log_integrand[..., 1, :]
    rising = (ends > inner - 1e-6) & (inner > -np.inf)  # a zero beside it is only rounding
    rising |= ends == np.inf
    return np.any(rising & extremes, axis=-1)
