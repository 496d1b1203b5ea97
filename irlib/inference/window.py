"""R = P(T < X < Z), or P(T < X), and its posterior when the shapes have gamma posteriors.

Shapes come in the order strength, lower stress and, if there is one, upper stress.
"""

from collections import Counter
from collections.abc import Callable, Sequence
from functools import cached_property, lru_cache
from itertools import product

import numpy as np
from scipy import special

from irlib.inference.common_scale import CommonScale
from irlib.inference.mixtures import Mixture, product_rule
from irlib.inference.posterior import log_gamma_moment
from irlib.model.arrays import Array, Mask, Real, column, log_sum, quietly
from irlib.model.belief import Tails
from irlib.model.quadrature import Grid, place

_POINT = Grid(np.zeros_like, np.inf, 1.0, np.zeros(1), np.zeros(1))

# 1/R as a polynomial: the powers of the shapes in each term, and its coefficient.
_INVERSE: dict[int, dict[tuple[int, ...], int]] = {
    2: {(0, 0): 1, (1, -1): 1},
    3: {(0, 0, 0): 1, (1, -1, 0): 1, (0, -1, 1): 2, (-1, 0, 1): 1, (-1, -1, 2): 1},
}


def window_probability(strength: Real, lower: Real, upper: Real = 0.0) -> Real:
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


@lru_cache(maxsize=64)
def logit_beta_grid(a: float, b: float) -> Grid:
    """The law of ln(G₁/G₂), for independent gamma variables with shapes a and b."""
    return place(
        lambda x: a * special.log_expit(x) + b * special.log_expit(-x),
        np.log(a / b),
        min(1, np.sqrt(1 / a + 1 / b)),
    )


class WindowBelief(Mixture):
    """The posterior of R, on the axis of its log odds, when shape i is Gamma(Aᵢ, rate Bᵢ).

    With Gᵢ = αᵢBᵢ, R depends only on W = ln(G/G₂) and L = ln(G₁/(G + G₂)), which are
    independent. `log_rates(v)` gives each ln Bᵢ at the scales v: along the first axis, with
    replications, if any, along the second.
    """

    symbol = "R"

    def __init__(
        self,
        shapes: Sequence[float],
        log_rates: Callable[[Array], list[Array]],
        scale: CommonScale | None = None,
    ) -> None:
        self.shapes, self.log_rates, self.scale = shapes, log_rates, scale
        self.v = scale.grid.thinned() if scale else _POINT
        self.rest = sum(shapes) - shapes[1]
        limit = min(shapes[:2]) if len(shapes) == 3 else shapes[1]
        if scale and scale.known is None:  # at large scales the shapes grow apart
            steepness = [sample.steepness for sample in scale.samples]
            growth = max(np.dot(powers, steepness) for powers in _INVERSE[len(shapes)])
            limit = min(limit, scale.decay / growth if growth > 0 else np.inf)
        self.tails = Tails(lowest=-limit)

    @cached_property
    def w(self) -> Grid:
        return logit_beta_grid(self.shapes[0], self.shapes[2]) if self.shapes[2:] else _POINT

    @cached_property
    def lower(self) -> Grid:
        return logit_beta_grid(self.shapes[1], self.rest)

    def _given(self, w: Grid) -> tuple[Array, Array]:
        """ln P(X < Z), and the shift that makes L the log odds of T < X given X < Z.

        The axes are W, the scale, and replications.
        """
        strength, lower, *upper = self.log_rates(self.v.nodes)
        nodes = column(w.nodes, strength)
        log_below = special.log_expit(nodes + (upper[0] if upper else 0) - strength)
        return log_below, lower - strength + special.log_expit(nodes) - log_below

    def nodes(self) -> tuple[Array, Array, Mask]:
        w, lower = self.w.thinned(), self.lower.thinned()
        log_below, shift = self._given(w)
        log_g = log_below + special.log_expit(column(lower.nodes, shift) - shift)
        log_weights, outermost = product_rule(lower, w, self.v)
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
    @quietly()
    def _mixture(self) -> tuple[Array, Array, Array]:
        """Weights, ln P(X < Z) and shifts, on nodes close enough to hide the steps between them."""
        w, spread = self.w.thinned(), np.sqrt(1 / self.shapes[1] + 1 / self.rest)
        middle = np.log(self.shapes[1] / self.rest)
        while True:
            log_below, shift = self._given(w)
            weights = np.outer(w.weights, self.v.weights)
            log_above = special.log_expit(middle - shift)
            blur = spread * -np.expm1(log_above)[1:]
            steps = abs(np.diff(log_below + log_above, axis=0)) / blur
            crowded = weights.size > 15_000 or shift.size > 500_000
            if crowded or np.all(steps[weights[1:] > 1e-5] < 1):
                break
            w = w.refined()
        matters = weights > 1e-13
        return weights[matters], log_below[matters], shift[matters]

    def guess(self) -> Real:
        weights, log_below, shift = self._mixture
        i = weights.argmax()
        log_r = log_below[i] + special.log_expit(np.log(self.shapes[1] / self.rest) - shift[i])
        return log_r - np.log(-np.expm1(np.minimum(log_r, -1e-300)))

    def value(self, y: Real) -> Real:
        return special.expit(y)

    def axis(self, g: Real) -> tuple[Real, Real]:
        return special.logit(g), 1 / (g * (1 - g))

    def cdf(self, y: Array) -> tuple[Array, Array]:
        weights, log_below, shift = self._mixture
        y = np.asarray(y)[..., None]
        log_u = np.minimum(special.log_expit(y) - log_below.T, 0)
        log_rest = np.log(-np.expm1(log_u))
        point = log_u - log_rest + shift.T
        below = special.betainc(self.shapes[1], self.rest, special.expit(point))
        density = np.exp(self.lower.log_density(point) + special.log_expit(-y) - log_rest)
        return below @ weights, np.nan_to_num(density, posinf=0) @ weights
