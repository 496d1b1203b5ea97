"""Which model answers. Every analysis follows this one rule.

The model that was asked for answers, unless the data reject it. Its fallback, the average or the
automatic choice, then stands in. If the data reject that too, no model fits, and an analysis turns
to the data alone.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Generic, Protocol, Self, TypeVar

from irlib.inference.base import Family
from irlib.inference.diagnostics import verdicts
from irlib.inference.diagnostics.verdicts import (
    DECISIVE_AIC,
    SLIGHT_AIC,
    Assessment,
    Candidate,
    Verdict,
)
from irlib.inference.groups import verdicts as of_groups
from irlib.inference.registry import RAYLEIGH, WEIBULL, Model
from irlib.model.lifetimes import Lifetimes


class Fitted(Protocol):
    """One sample, several groups or a system, under a model."""

    @property
    def model(self) -> str: ...

    @property
    def automatic(self) -> bool:
        """Whether the model was chosen for the user."""

    @property
    def fallback(self) -> str:
        """What stands in for it: `auto` or `average`."""

    @property
    def verdict(self) -> Verdict: ...

    @property
    def gives_way(self) -> bool:
        """Whether the model must not answer, if any other can."""

    def under(self, model: str) -> Self:
        """The same data and prior on a life under another model; itself, if that is no change."""


T = TypeVar("T", bound=Fitted)


@dataclass(frozen=True)
class Selection(Generic[T]):
    """What was asked for, and what is used."""

    asked: T
    used: T

    @property
    def substituted(self) -> bool:
        return self.used is not self.asked

    @property
    def none_fits(self) -> bool:
        return self.used.verdict == "rejected"

    @property
    def trusted(self) -> bool:
        """Whether the model that was asked for answers, and is plausible."""
        return not self.substituted and self.used.verdict == "plausible"

    @property
    def passed_over(self) -> T | None:
        """The model whose shortcoming is the reason for the one that is used."""
        if self.substituted:
            return self.asked
        first = self.asked.under(RAYLEIGH.name) if self.asked.automatic else self.asked
        return None if first.model == self.used.model else first

    @property
    def shown(self) -> list[T]:
        """The models whose figures are tabulated: any that stands in and fits, then the other."""
        return [self.used, self.asked] if self.substituted and not self.none_fits else [self.asked]


def select(asked: T) -> Selection[T]:
    return Selection(asked, asked.under(asked.fallback) if asked.gives_way else asked)


def choose(samples: Sequence[Lifetimes]) -> Model:
    """The automatic choice among `AUTO_CANDIDATES`, of one law for all the samples.

    It is the inverse Rayleigh, unless there is cause. Then it is the best law that is not rejected,
    or the Weibull, which engineers know, if that is about as good. If all are rejected, it is the
    least bad.
    """
    if len(samples) == 1:
        ranked, assess = verdicts.ranked(samples[0]), partial(verdicts.assess, samples[0])
    else:
        ranked, assess = of_groups.ranked(samples), partial(of_groups.assess, samples)
    return choose_among(ranked, assess)


def choose_among(ranked: list[Candidate], assess: Callable[[Model, Family], Assessment]) -> Model:
    """The rule of `choose`, for candidates in order of AIC."""

    def passes(c: Candidate) -> bool:
        return assess(c.model, c.family).verdict != "rejected"

    first, fitted = assess(RAYLEIGH, RAYLEIGH.family()), [c for c in ranked if c.law]
    stands = first.candidate.law and first.verdict != "rejected" and first.lead <= DECISIVE_AIC
    if stands or not fitted:
        return RAYLEIGH
    best = next(filter(passes, fitted), None)
    if best is None:
        return fitted[0].model
    familiar = next(c for c in ranked if c.model is WEIBULL)
    return WEIBULL if familiar.aic <= best.aic + SLIGHT_AIC and passes(familiar) else best.model
