"""Does the model fit? A test, a verdict in plain words, and the rival models ranked."""

from dataclasses import dataclass
from functools import partial
from typing import Literal, TypeAlias

import numpy as np
import pandas as pd
from scipy import special

from irlib.analysis.cautions import cautions
from irlib.errors import NoEstimateError
from irlib.inference.cache import cached
from irlib.inference.diagnostics import anderson_darling as ad
from irlib.inference.estimates import Attempts, Estimate, finite, interval, notes_of
from irlib.inference.fit import Fit
from irlib.inference.fits import fit
from irlib.inference.generic.mle import FamilyFit, fit_family, widened_log_likelihood
from irlib.model.laws import Law
from irlib.model.lifetimes import Lifetimes
from irlib.model.quantities import B10, Quantity, Reliability, Scale, Shape, Theta, validate_single
from irlib.text import number, p_value, sentence_case
from irlib.validation import validate_level

Verdict: TypeAlias = Literal["plausible", "rejected", "undecided"]

MODELS = {
    "ir": "inverse Rayleigh",
    "eir": "exponentiated inverse Rayleigh",
    "inverse-weibull": "inverse Weibull",
    "weibull": "Weibull",
    "lognormal": "lognormal",
}
SIGNIFICANCE = 0.05
FEWEST_FAILURES = 5
DECISIVE_AIC = 10


@dataclass(frozen=True)
class Test:
    name: Literal["Anderson-Darling", "approximate likelihood-ratio"]
    statistic: float
    p_value: float

    def __str__(self) -> str:
        return f"{self.name} test, {p_value(self.p_value)}"


@dataclass(frozen=True)
class Candidate:
    """One model at its maximum likelihood, or the reason why it has none."""

    name: str
    law: Law | None = None
    log_likelihood: float | None = None
    aic: float | None = None
    reason: str = ""


@dataclass(frozen=True, eq=False)
class Check:
    """Whether `model` fits `data`, and how its rivals do."""

    data: Lifetimes
    model: str
    test: Test | None
    candidates: tuple[Candidate, ...]
    """Best first, by AIC."""
    scale: float | None = None
    """The exponentiated model's scale, if it was given."""

    @property
    def verdict(self) -> Verdict:
        if self.test is None or self.data.failures < FEWEST_FAILURES:
            return "undecided"
        return "rejected" if self.test.p_value < SIGNIFICANCE else "plausible"

    @property
    def lead(self) -> float:
        """How much lower the best model's AIC is than this one's."""
        own = next(c.aic for c in self.candidates if c.name == self.model)
        return 0.0 if own is None else own - (self.candidates[0].aic or 0)

    @property
    def alternative(self) -> str | None:
        """The model to turn to, if there is cause. The exponentiated law is preferred when it
        is about as good as the best and passes its own test, as it keeps the Bayesian answer."""
        doubted = self.verdict == "rejected" or self.lead > DECISIVE_AIC
        if not doubted or self.lead == 0:
            return None
        aic = {c.name: c.aic for c in self.candidates if c.aic is not None}
        close = self.model == "ir" and aic.get("eir", np.inf) < min(aic.values()) + 2
        if close and check(self.data, model="eir").verdict == "plausible":
            return "eir"
        return self.candidates[0].name

    @property
    def headline(self) -> str:
        ending = {
            "plausible": "is plausible for these data",
            "rejected": "does not fit these data",
            "undecided": "cannot be checked on these data",
        }[self.verdict]
        evidence = "" if self.verdict == "undecided" else f" ({self.test})"
        return f"The {MODELS[self.model]} model {ending}{evidence}."

    @property
    def advice(self) -> str:
        """What the verdict means for the answer, and what to do next."""
        better = self.alternative
        step = f" The {MODELS[better]} model fits better." if better else ""
        if better and better != self.candidates[0].name:
            step += " It is about as good as the best, and keeps the Bayesian answer."
        if self.verdict == "rejected":
            step = step or " No rival does better: look for outliers, mixed groups or rounding."
            return f"Its estimates and intervals may be far off, so do not rely on them.{step}"
        if self.verdict == "undecided":
            few = self.data.failures < FEWEST_FAILURES
            cause = (
                f"A test needs {FEWEST_FAILURES} failures, and the data have {self.data.failures}"
                if few
                else "The failures are not spread over enough distinct times"
            )
            return f"{cause}, so the estimates take the model on trust.{step}"
        if better:
            return f"Even so, a rival's AIC is lower by {number(self.lead, 3)}.{step}"
        grouped = not self.data.kinds["exact"]
        return "With no exact times, the test seldom catches a wrong model." if grouped else ""

    @property
    def message(self) -> str:
        return f"{self.headline} {self.advice}".strip()

    def estimates(
        self, name: str, *, t0: float | None = None, level: float = 0.95
    ) -> list[Estimate]:
        """One model's parameters, B10 and R(t₀), with confidence intervals."""
        parameters: tuple[Quantity, ...] = (Theta(),) if name == "ir" else (Shape(), Scale())
        reliability = Reliability(self.data.typical_time if t0 is None else t0)
        validate_single(reliability)
        validate_level(level)
        fitted, rows = partial(_fit, self.data, name, self.scale), []
        for quantity in (*parameters, B10(), reliability):
            attempt = Attempts()
            mle = attempt(lambda q: finite(fitted().mle(q)), quantity)
            bounds = attempt(
                lambda q: interval(*fitted().confidence_interval(q, level=level)), quantity
            )
            notes = tuple(attempt.reasons)
            rows.append(Estimate(quantity.name, quantity.label, mle, bounds, notes=notes))
        return rows

    def notes(self, *, t0: float, level: float) -> list[str]:
        """Why any model lacks an estimate, and warnings that the test does not catch."""
        found = [
            f"{sentence_case(MODELS[c.name])}: {note}"
            for c in self.candidates
            for note in notes_of(self.estimates(c.name, t0=t0, level=level))
        ]
        return [*cautions(fit(self.data), t0), *found]

    def summary(self, *, t0: float | None = None, level: float = 0.95) -> pd.DataFrame:
        """A row for each model, best first."""
        rows, notes = [], []
        for c in self.candidates:
            row, reasons = {"log_likelihood": c.log_likelihood, "aic": c.aic}, [c.reason]
            for e in self.estimates(c.name, t0=t0, level=level) if c.law else ():
                row[e.name] = e.mle
                row[f"{e.name}_low"], row[f"{e.name}_high"] = e.confidence or (None, None)
                reasons += e.notes
            rows.append(row)
            notes.append(" ".join(dict.fromkeys(reasons)).strip())
        names = ("reliability", "b10", "theta", "shape", "scale")
        columns = [
            "log_likelihood",
            "aic",
            *(n + end for n in names for end in ("", "_low", "_high")),
        ]
        index = pd.Index([c.name for c in self.candidates], name="model")
        return pd.DataFrame(rows, index=index, columns=columns).astype("Float64").assign(note=notes)


def check(
    data: Lifetimes, *, model: Literal["ir", "eir"] = "ir", scale: float | None = None
) -> Check:
    """Test the model at the 5% level, and rank its rivals. The work is kept with the data."""
    scale = fit(data, model=model, scale=scale).scale  # which refuses bad arguments
    candidates = [_candidate(data, name, scale if name == "eir" else None) for name in MODELS]
    ranked = sorted(candidates, key=lambda c: np.inf if c.aic is None else c.aic)
    return Check(data, model, _test(data, model, scale), tuple(ranked), scale)


def _fit(data: Lifetimes, name: str, scale: float | None) -> Fit | FamilyFit:
    if name == "ir":
        return fit(data)
    return fit(data, model="eir", scale=scale) if name == "eir" else fit_family(data, name)


@cached
def _candidate(data: Lifetimes, name: str, scale: float | None) -> Candidate:
    try:
        fitted = _fit(data, name, scale)
        size = 1 if name == "ir" or scale is not None else 2
        return Candidate(
            name, fitted.law, fitted.log_likelihood, 2 * (size - fitted.log_likelihood)
        )
    except NoEstimateError as error:
        return Candidate(name, reason=str(error))


@cached
def _test(data: Lifetimes, model: str, scale: float | None) -> Test | None:
    own = _candidate(data, model, scale)
    if own.law is None or own.log_likelihood is None:
        return None
    if data.only("exact"):
        if data.units < 3:
            return None
        if model == "eir" and scale is None:
            null = ad.exponentiated_null(data.units, Shape().of(own.law))
        else:
            null = ad.rayleigh_null(min(data.units, ad.SETTLED))
        observed = ad.statistic(data, own.law)
        return Test("Anderson-Darling", observed, ad.p_value(observed, null))
    wider = _wider_log_likelihood(data, model, scale)
    if wider is None:
        return None
    ratio = max(2 * (wider - own.log_likelihood), 0.0)
    return Test("approximate likelihood-ratio", ratio, float(special.chdtrc(1, ratio)))


def _wider_log_likelihood(data: Lifetimes, model: str, scale: float | None) -> float | None:
    """The best fit with the power of t free, where both models fix it at 2."""
    if model == "ir":
        return _candidate(data, "inverse-weibull", None).log_likelihood
    if len(np.unique(data.midpoints)) <= (3 if scale is None else 2):
        return None  # so few groups are matched exactly by the model itself
    # The wider family holds the inverse Weibull, which a short maximise may not reach.
    inside = _candidate(data, "inverse-weibull", None).log_likelihood if scale is None else None
    return max(widened_log_likelihood(data, scale), -np.inf if inside is None else inside)
