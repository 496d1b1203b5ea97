"""R = P(T < X < Z), or P(T < X), and its posterior when the shapes have gamma posteriors.

Shapes come in the order strength, lower stress and, if there is one, upper stress.
"""

from collections import Counter
from collections.abc import Callable, Sequence
from functools import lru_cache
from itertools import product

import numpy as np
from scipy import special

from irlib.caching import cached_property
from irlib.inference.engines.cdf_marginal import CdfMarginal, product_rule
from irlib.inference.engines.exponentiated.common_scale import CommonScale
from irlib.inference.engines.rayleigh.posterior import log_gamma_moment
from irlib.inference.stress_strength.beta_mixture import (
    POINT,
    LowerFree,
    Slices,
    UpperFree,
    logit_beta_grid,
)
from irlib.model.marginal import Tails
from irlib.numerics.arrays import Array, Mask, Real, column
from irlib.numerics.special import log_sum

# 1/R as a polynomial: the powers of the shapes in each term, and its coefficient.
_INVERSE: dict[int, dict[tuple[int, ...], int]] = {
    2: {(0, 0): 1, (1, -1): 1},
    3: {(0, 0, 0): 1, (1, -1, 0): 1, (0, -1, 1): 2, (-1, 0, 1): 1, (-1, -1, 2): 1},
}


def stress_strength_reliability(strength: Real, lower: Real, upper: Real = 0.0) -> Real:
    """R from the shapes of three exponentiated laws with one scale. Shape 0 never fails."""
    return strength / (strength + upper) * (lower / (strength + lower + upper))


@lru_cache(maxsize=16)
def inverse_power(samples: int, power: int) -> dict[tuple[int, ...], int]:
    """The terms of R^-power."""
    terms: Counter[tuple[int, ...]] = Counter()
    for factors in product(_INVERSE[samples].items(), repeat=power):
        powers, coefficients = zip(*factors, strict=True)
        terms[tuple(map(sum, zip(*powers, strict=True)))] += int(np.prod(coefficients))
    return dict(terms)


class StressStrengthMarginal(CdfMarginal):
    """The posterior of R, on the axis of its log odds, when shape i is Gamma(Aᵢ, rate Bᵢ).

    `log_rates(v)` gives each ln Bᵢ at the scales v: along the first axis, with replications,
    if any, along the second.
    """

    symbol = "R"

    def __init__(
        self,
        shapes: Sequence[float],
        log_rates: Callable[[Array], list[Array]],
        scale: CommonScale | None = None,
    ) -> None:
        self.shapes, self.log_rates, self.scale = shapes, log_rates, scale
        self.v = scale.grid.thinned() if scale else POINT
        limit = min(shapes[:2]) if len(shapes) == 3 else shapes[1]
        if scale and scale.known is None:  # at large scales the shapes grow apart
            steepness = [sample.steepness for sample in scale.samples]
            growth = max(np.dot(powers, steepness) for powers in _INVERSE[len(shapes)])
            limit = min(limit, scale.decay / growth if growth > 0 else np.inf)
        self.tails = Tails(lowest=-limit)

    def nodes(self) -> tuple[Array, Array, Mask]:
        log_rates = self.log_rates(self.v.nodes)
        slices = LowerFree.of(self.shapes, log_rates, self.v)
        ell = logit_beta_grid(*slices.beta).thinned()
        log_g = slices.log_r(column(ell.nodes, log_rates[0][None]))
        log_weights, outermost = product_rule(ell, slices.w, self.v)
        log_g = log_g.reshape(-1, *log_g.shape[3:])
        return column(log_weights, log_g[0]), log_g, outermost

    def _log_moment(self, p: Real) -> Real:
        if p not in (-1, -2):
            return super()._log_moment(p)

        def given_scale(v: Array) -> Array:
            log_rates = self.log_rates(v)
            terms = [
                np.log(coefficient)
                + sum(
                    log_gamma_moment(shape, k) - k * log_rate
                    for k, shape, log_rate in zip(powers, self.shapes, log_rates, strict=True)
                )
                for powers, coefficient in inverse_power(len(self.shapes), int(-p)).items()
            ]
            return log_sum(np.array(terms))

        return self.scale.log_mean(given_scale) if self.scale else given_scale(self.v.nodes)[0]

    @cached_property
    def _slices(self) -> Slices:
        """Left free, a stress that hardly affects R would give a staircase: free the other."""
        log_rates = self.log_rates(self.v.nodes)
        kinds = (LowerFree, UpperFree)[: len(self.shapes) - 1]
        ways = [kind.of(self.shapes, log_rates, self.v) for kind in kinds]
        return min(ways, key=lambda slices: slices.roughness).smoothed()

    def guess(self) -> Real:
        log_r = self._slices.middle()
        return log_r - np.log(-np.expm1(np.minimum(log_r, -1e-300)))

    def value(self, y: Real) -> Real:
        return special.expit(y)

    def axis(self, g: Real) -> tuple[Real, Real]:
        return special.logit(g), 1 / (g * (1 - g))

    def cdf(self, y: Array) -> tuple[Array, Array]:
        below, density = self._slices.cdf(special.log_expit(y))
        return below, density * special.expit(-y)

    def slope(self, y: Array) -> Array:
        return self._slices.density(special.log_expit(y)) * special.expit(-y)
