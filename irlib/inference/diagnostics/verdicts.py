"""Whether each model fits a sample."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal, TypeAlias

import numpy as np
from scipy import special

from irlib.errors import NoEstimateError
from irlib.inference.base import Family
from irlib.inference.cache import cached
from irlib.inference.diagnostics import anderson_darling, nulls
from irlib.inference.diagnostics.smooth import smooth_test
from irlib.inference.registry import AUTO_CANDIDATES, Model, maximum
from irlib.model.laws import Law
from irlib.model.lifetimes import Lifetimes
from irlib.text import p_value

Verdict: TypeAlias = Literal["plausible", "rejected", "undecided"]

SIGNIFICANCE = 0.05
FEWEST_FAILURES = 5
DECISIVE_AIC, SLIGHT_AIC = 10, 2


@dataclass(frozen=True)
class Test:
    name: str
    statistic: float
    p_value: float
    key: str
    """Its name in JSON."""

    def __str__(self) -> str:
        return f"{self.name} test, {p_value(self.p_value)}"


@dataclass(frozen=True)
class Candidate:
    """One model at its maximum likelihood, or the reason why it has none."""

    model: Model
    family: Family
    law: Law | None = None
    log_likelihood: float | None = None
    reason: str = ""
    samples: int = 1
    """How many samples were fitted, each with its own parameters."""
    extra: int = 0
    """How many parameters it has besides its law's, such as slopes."""

    @property
    def name(self) -> str:
        return self.model.name

    @property
    def aic(self) -> float:
        """Infinite, if the model cannot be fitted."""
        return (
            np.inf
            if self.log_likelihood is None
            else 2 * (self.family.size * self.samples + self.extra - self.log_likelihood)
        )


@dataclass(frozen=True)
class Assessment:
    """A model, its test, and the rival with the lowest AIC."""

    candidate: Candidate
    test: Test | None
    leader: Candidate
    failures: int

    @property
    def lead(self) -> float:
        """How much lower the leader's AIC is."""
        return max(self.candidate.aic - self.leader.aic, 0) if self.candidate.law else 0.0

    @property
    def fails_test(self) -> bool:
        return self.test is not None and self.test.p_value < SIGNIFICANCE

    @property
    def verdict(self) -> Verdict:
        if self.failures < FEWEST_FAILURES:
            return "undecided"
        if self.fails_test or self.lead > DECISIVE_AIC:
            return "rejected"
        return "plausible" if self.test else "undecided"

    @property
    def shortcoming(self) -> Literal["rejected", "outdone", "unfitted"]:
        """What is wrong with the model, where it is passed over."""
        if self.verdict == "rejected":
            return "rejected"
        return "outdone" if self.candidate.law else "unfitted"


@cached
def candidate(data: Lifetimes, model: Model, family: Family) -> Candidate:
    try:
        fitted = maximum(data, model, family)
        return Candidate(model, family, fitted.law, fitted.log_likelihood)
    except NoEstimateError as error:
        return Candidate(model, family, reason=str(error))


def ranked(data: Lifetimes, models: Iterable[Model] = AUTO_CANDIDATES) -> list[Candidate]:
    """The models with all their parameters free, lowest AIC first."""
    return sorted((candidate(data, m, m.family()) for m in models), key=lambda c: c.aic)


@cached
def assess(data: Lifetimes, model: Model, family: Family) -> Assessment:
    own = candidate(data, model, family)
    return Assessment(own, goodness_of_fit(data, own), ranked(data)[0], data.failures)


def goodness_of_fit(data: Lifetimes, own: Candidate) -> Test | None:
    if own.law is None or data.units < 3:
        return None
    if data.records:
        observed = anderson_darling.of_records(data, own.law)
        p = anderson_darling.p_value(observed, nulls.exponential(data.units))
        return Test("Anderson-Darling", observed, p, "anderson_darling")
    simulate = own.model.anderson_darling if data.only("exact") and not data.late else None
    null = simulate(data.units, own.family, own.law) if simulate else None
    if null is not None:
        observed = anderson_darling.statistic(data, own.law)
        p = anderson_darling.p_value(observed, null)
        return Test("Anderson-Darling", observed, p, "anderson_darling")
    ratio, freedom = smooth_test(data, own.family, own.law)
    if not freedom:
        return None
    return Test("Neyman's smooth", ratio, float(special.chdtrc(freedom, ratio)), "likelihood_ratio")
