"""Several posteriors pooled by weight, as the average over laws pools its laws'."""

from collections.abc import Iterable, Sequence

import numpy as np
from scipy import special

from irlib.inference.engines.cdf_marginal import CdfMarginal
from irlib.inference.posterior import Outcome, Posterior, WeightedLaws
from irlib.model.laws import Law
from irlib.model.marginal import Marginal, OfLog, Tails
from irlib.model.quantities import Quantity
from irlib.numerics.arrays import Array, Real, quietly
from irlib.numerics.special import log_mean_exp

_NEGLIGIBLE = 1e-8
"""A part with less weight than this is left out."""


class MixturePosterior(Posterior):
    """Each part's weight is its prior weight times its marginal likelihood."""

    def __init__(self, parts: Sequence[Posterior], prior_weights: Sequence[float]) -> None:
        prior = np.array(prior_weights) / sum(prior_weights)
        self._logs = np.log(prior) + [part.log_evidence for part in parts]
        self.weights = special.softmax(self._logs)
        kept = self.weights > _NEGLIGIBLE
        self._parts = [part for part, is_kept in zip(parts, kept, strict=True) if is_kept]
        self._shares = self.weights[kept] / self.weights[kept].sum()
        self.dimensions = max(part.dimensions for part in parts)

    @property
    def log_evidence(self) -> float:
        return float(special.logsumexp(self._logs))

    def marginal(self, quantity: Quantity) -> Marginal:
        return MixtureMarginal([part.marginal(quantity) for part in self._parts], self._shares)

    def rule(self, outcome: Outcome, *, most: float, negligible: float) -> WeightedLaws:
        """A light part gets a coarse rule, since it adds little to any error."""
        effort = np.sqrt(self._shares) / np.sqrt(self._shares).sum()
        rules = [
            part.rule(outcome, most=most * own, negligible=min(negligible / share, 1e-5))
            for part, share, own in zip(self._parts, self._shares, effort, strict=True)
        ]
        return WeightedLaws.pooled(rules, self._shares)

    def draw(self, uniform: Array) -> WeightedLaws:
        """The first uniform number picks the part, and is then stretched to be used again."""
        starts = self._shares.cumsum() - self._shares
        part_of = np.searchsorted(starts, uniform[0], "right") - 1
        first = np.clip((uniform[0] - starts[part_of]) / self._shares[part_of], 1e-12, 1 - 1e-12)
        stretched, block_of = np.vstack([first, uniform[1:]]), np.zeros_like(part_of)
        blocks: tuple[Law, ...] = ()
        for i in np.unique(part_of):
            part, mine = self._parts[i], part_of == i
            drawn = part.draw(stretched[: part.dimensions, mine])
            block_of[mine], blocks = drawn.block_of + len(blocks), (*blocks, *drawn.blocks)
        return WeightedLaws(np.full(len(first), 1 / len(first)), blocks, block_of)


class MixtureMarginal(CdfMarginal):
    """Its distribution function and its expectations are the weighted sums of the parts'."""

    def __init__(self, parts: Sequence[Marginal], weights: Array) -> None:
        self.parts = [part for part in parts if isinstance(part, CdfMarginal)]
        assert len(self.parts) == len(weights), "each part needs a distribution function"
        self.weights, self.symbol, self.bounded = weights, parts[0].symbol, self.parts[0].bounded

    def guess(self) -> Real:
        return self.parts[self.weights.argmax()].guess()

    def cdf(self, y: Array) -> tuple[Array, Array]:
        below, density = np.tensordot(self.weights, [part.cdf(y) for part in self.parts], 1)
        return below, density

    @property
    def tails(self) -> Tails:  # type: ignore[override]
        each = [part.tails for part in self.parts]
        limits = (
            min(getattr(t, name) for t in each) for name in ("highest", "growth", "inverse_growth")
        )
        return Tails(max(t.lowest for t in each), *limits)

    def log_moment(self, p: float) -> Real:
        return self._mixed(part.log_moment(p) for part in self.parts)

    def log_mgf(self, s: float) -> Real:
        return self._mixed(part.log_mgf(s) for part in self.parts)

    def log_mean(self, tilt: OfLog) -> Real:
        return self._mixed(part.log_mean(tilt) for part in self.parts)

    def mean_log(self) -> Real:
        return self.weights @ [part.mean_log() for part in self.parts]

    @quietly()
    def _mixed(self, log_means: Iterable[Real]) -> Real:
        return log_mean_exp(np.log(self.weights), np.array(list(log_means), dtype=float))[0]
