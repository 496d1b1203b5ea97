"""A fit of competing modes of failure. It answers for the whole unit."""

from collections.abc import Hashable
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np
import scipy  # which loads its linalg only when that is used

from irlib.caching import cached_property
from irlib.errors import NoEstimateError
from irlib.inference import modes
from irlib.inference.base import select
from irlib.inference.cache import cached
from irlib.inference.diagnostics.verdicts import Assessment
from irlib.inference.engines.sampled import DrawnMarginal, SampledPosterior
from irlib.inference.estimates import Attempts
from irlib.inference.fits.base import Fit
from irlib.inference.groups.verdicts import combined
from irlib.inference.likelihood import observe
from irlib.inference.mle import profile_interval
from irlib.inference.posterior import Posterior, WeightedLaws
from irlib.inference.registry import AUTO, AVERAGE, EXPONENTIAL, MODELS
from irlib.model.laws import Law, Scaled
from irlib.model.laws.composite import Assorted, Competing
from irlib.model.lifetimes import Lifetimes
from irlib.model.marginal import Marginal
from irlib.model.quantities import Quantity, Reliability, Scale, Shape
from irlib.numerics.arrays import Array, Real, quietly
from irlib.numerics.importance import sobol
from irlib.numerics.profile import differences
from irlib.text import quoted

_DRAWS = 2**13


@dataclass(frozen=True, eq=False)
class ModesFit(Fit):
    """Each mode has its own law, or its own average. The priors apply to each independently."""

    omitted: tuple[str, ...] = ()
    """The modes that are imagined to be designed out."""

    @cached_property
    def modes(self) -> dict[str, Fit]:
        from irlib.inference.fit import build  # which builds on this class

        found = {}
        for name, data in modes.split(self.data).items():
            known: dict[str, Any] = {
                "shape_prior": self.shape_prior,
                "shape": self.shape,
                "scale": self.scale,
            }
            fit = build(
                data, self.model, self.prior, **known, limited=False, fallback=self.fallback
            )
            rare = data.failures < modes.FEWEST_FOR_A_MODE and not self.shape_prior.proper
            if fit.has_free_shape and (rare or not Attempts()(getattr, fit, "posterior")):
                fit = build(data, EXPONENTIAL.name, self.prior)
            found[name] = fit
        return found

    @property
    def _variant(self) -> Hashable:
        return self.omitted

    @property
    def _remaining(self) -> dict[str, Fit]:
        if kept := {name: fit for name, fit in self.modes.items() if name not in self.omitted}:
            return kept
        raise NoEstimateError("With every mode designed out, nothing is left to fail.")

    def without(self, mode: str) -> Self:
        """The whole unit, with one mode designed out."""
        other = replace(self, omitted=(*self.omitted, mode))
        vars(other)["modes"] = self.modes
        return other

    @quietly()
    def gain(self, mode: str, reliability: Reliability) -> Marginal:
        """The posterior of how much R would rise, were one mode designed out."""
        parts = dict(zip(self.modes, self._draws, strict=True))
        own = reliability.log_of(parts.pop(mode))
        others = sum(reliability.log_of(law) for law in parts.values())
        logs = others + np.log(-np.expm1(own))
        return _Gain(logs, np.full(_DRAWS, 1 / _DRAWS), "the gain", bounded=False)

    @quietly()
    def incidence(self, times: Array) -> dict[str, Array]:
        """The posterior mean share that fails by each mode, by each of some close, rising times."""
        few = np.arange(_DRAWS // 16)
        hazards = np.array(
            [-select(law, few).log_reliability(times[:, None]) for law in self._draws]
        )
        steps = np.diff(hazards.clip(max=1e3), axis=1, prepend=0)
        failing = np.diff(-np.expm1(-hazards.sum(axis=0)), axis=0, prepend=0)
        shares = np.nan_to_num(steps / steps.sum(axis=0)) * failing
        return dict(zip(self.modes, shares.mean(axis=-1).cumsum(axis=1), strict=True))

    @property
    def title(self) -> str:
        own = {AVERAGE: "average of four laws", AUTO: "automatically chosen"}.get(self.model)
        return f"{own or MODELS[self.model].title} (for each mode)"

    @property
    def short_title(self) -> str:
        return f"{MODELS[self.model].short_title} modes" if self.model in MODELS else "All modes"

    @property
    def formula(self) -> str:
        return r"R(t) = \prod_k R_k(t)"

    @cached_property
    def assessment(self) -> Assessment:
        """That of the mode which a rival most outdoes, with all the modes' tests combined."""
        each = [fit.assessment for fit in self.modes.values()]
        worst = max(each, key=lambda found: found.lead if found.verdict == "rejected" else 0)
        test = combined("The modes' combined", [a.test for a in each if a.verdict != "undecided"])
        return replace(worst, test=test)

    @property
    def gives_way(self) -> bool:
        return self.model not in (AUTO, AVERAGE) and self.verdict == "rejected"

    @property
    def law(self) -> Law:
        return Competing(parts=tuple(fit.law for fit in self._remaining.values()))

    @property
    def log_likelihood(self) -> float:
        return sum(fit.log_likelihood for fit in self.modes.values())

    @property
    def _draws(self) -> tuple[Law, ...]:
        """Of each mode's law. The posteriors are independent."""
        posteriors = []
        for name, fit in self.modes.items():
            try:
                posteriors.append(fit.posterior)
            except NoEstimateError as error:
                raise NoEstimateError(f"{quoted(name)}: {error}") from None
        key = tuple((f.model, f.shape, f.scale, f.priors) for f in self.modes.values())
        kept = _drawn(self.data, key)
        if not kept:
            kept += _draw(posteriors)
        return tuple(kept)

    @cached_property
    def posterior(self) -> SampledPosterior:
        parts = tuple(
            law
            for name, law in zip(self.modes, self._draws, strict=True)
            if name in self._remaining
        )
        law = Competing(parts=parts)
        order = law.log_cumulative_hazard(self.data.typical_time).argsort()
        evidence = sum(fit.posterior.log_evidence for fit in self.modes.values())
        return SampledPosterior(select(law, order), np.full(_DRAWS, 1 / _DRAWS), evidence)

    def _mle(self, quantity: Quantity) -> Real:
        return quantity.of(self.law)

    def _confidence_interval(self, quantity: Quantity, level: float) -> tuple[Real, Real]:
        """By the profile likelihood, in every mode's log scale and log shape."""
        fits = list(self._remaining.values())
        peaks = [np.log([fit.mle(q) for q in _unknown(fit)]) for fit in fits]
        cuts = np.cumsum(list(map(len, peaks)))[:-1]

        def laws(points: Array) -> Law:
            return Competing(parts=tuple(map(_law_at, fits, np.split(points, cuts, axis=-1))))

        def curved(point: Array) -> tuple[float, Array, Array]:
            values, gradients, blocks = zip(*map(_curved, fits, np.split(point, cuts)), strict=True)
            return sum(values), np.concatenate(gradients), scipy.linalg.block_diag(*blocks)

        return profile_interval(curved, laws, np.concatenate(peaks), quantity, level)

    def _classical(
        self, quantity: Quantity, level: float, bound: str | None, attempt: Attempts
    ) -> Any:
        return (
            (None, None) if self.is_average else super()._classical(quantity, level, bound, attempt)
        )


class _Gain(DrawnMarginal):
    """It is at most 1, so the draws measure its mean however skewed they are."""

    @quietly()
    def mean(self) -> Real:
        return self.weights @ np.exp(self.draws)


def _unknown(fit: Fit) -> list[Quantity]:
    family = fit.assessment.candidate.family
    return [q for q, known in ((Scale(), family.scale), (Shape(), family.shape)) if known is None]


def _law_at(fit: Fit, points: Array) -> Scaled:
    """`points` hold the logs of a mode's unknown parameters, along their last axis."""
    family = fit.assessment.candidate.family
    log_scale = np.log(family.scale) if family.scale else points[..., 0]
    return family.at(log_scale, np.log(family.shape) if family.shape else points[..., -1])


def _curved(fit: Fit, point: Array) -> tuple[float, Array, Array]:
    return differences(
        lambda rows: observe(fit.data).log_likelihood(_law_at(fit, rows[:, None])), point
    )


@cached
def _drawn(data: Lifetimes, settings: object) -> list[Law]:
    """Where the draws under these settings are kept."""
    return []


@quietly()
def _draw(posteriors: list[Posterior]) -> list[Law]:
    uniform = np.split(sobol(2 * len(posteriors), _DRAWS).T, len(posteriors))
    return [_as_one(p.draw(own)) for p, own in zip(posteriors, uniform, strict=True)]


def _as_one(drawn: WeightedLaws) -> Law:
    blocks: Any = drawn.blocks
    if len(blocks) == 1:
        return drawn.blocks[0]
    shape, log_scale = drawn.values(lambda law: np.array(np.broadcast_arrays(*law.parameters)))  # type: ignore[attr-defined]
    types = tuple(type(block.standard) for block in blocks)
    return Assorted(types=types, kind=drawn.block_of, shape=shape, log_scale=log_scale)
