"""Does the model fit? A test, a verdict in plain words, and the rival models ranked."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import pandas as pd

from irlib.analyses.shared.words import VERDICTS
from irlib.caching import cached_property
from irlib.inference import limited as limited_share
from irlib.inference.diagnostics.verdicts import (
    DECISIVE_AIC,
    FEWEST_FAILURES,
    Assessment,
    Candidate,
    Test,
    Verdict,
    ranked,
)
from irlib.inference.estimates import Attempts, Estimate
from irlib.inference.fit import Fit, build, fit
from irlib.inference.fits.base import NEVER_REACHED
from irlib.inference.registry import AVERAGE, MODELS, Model
from irlib.inference.regression import verdicts as regression
from irlib.model.lifetimes import Lifetimes
from irlib.model.quantities import B10, Rate, Reliability, validate_single
from irlib.model.terms import Term
from irlib.text import number, p_value, sentence_case
from irlib.validation import validate_kind, validate_level


def check(
    data: Lifetimes,
    *,
    model: str = "ir",
    scale: float | None = None,
    shape: float | None = None,
    terms: Sequence[Term] = (),
    at: Mapping[str, float | str] | None = None,
    limited: bool | None = None,
) -> "Check":
    """Test whether a law fits a sample, at the 5% level, and rank its rivals.

    Complete samples get the Anderson-Darling test, and all others Neyman's smooth test. A law is
    also rejected if a rival's AIC is lower by more than 10.

    Parameters
    ----------
    data : Lifetimes
        Observations of any kind.
    model : str, default "ir"
        The law to test, as for `irlib.fit`. Under "average" it is the best of its laws.
    scale, shape : float, optional
        A parameter that is known, as for `irlib.fit`.
    terms, at : optional
        As for `irlib.fit`. Every law then has these terms, and its residuals are tested.
    limited : bool, optional
        As for `irlib.fit`. Every law then has a limited share. Data with modes have each law fitted
        to every mode, and the modes' tests are combined.

    Returns
    -------
    Check
        Its `verdict` is "plausible", "rejected" or "undecided", and its `message` says why.
        `test` has the `name`, `statistic` and `p_value`, and `summary()` ranks all the laws.

    Raises
    ------
    InputError
        If an argument is of the wrong kind, or does not apply to the model.

    Examples
    --------
    >>> import irlib
    >>> fans = irlib.example("generator-fans")
    >>> irlib.check(fans).verdict, irlib.check(fans, model="weibull").verdict
    ('rejected', 'plausible')
    """
    found = fit(data, model=model, scale=scale, shape=shape, terms=terms, at=at, limited=limited)
    return Check(found.leading)


def _of_modes(whole: Fit, model: Model) -> Candidate:
    """One law for every mode, with all their parameters counted."""
    each, family = [own.assessment.candidate for own in whole.modes.values()], model.family()
    if reason := next((c.reason for c in each if not c.law), ""):
        return Candidate(model, family, reason=reason)
    extra = sum(c.family.size for c in each) - family.size
    return Candidate(model, family, whole.law, whole.log_likelihood, extra=extra)


@dataclass(frozen=True, eq=False)
class Check:
    """Whether a fit's model suits its data, and how its rivals do."""

    fit: Fit

    @property
    def data(self) -> Lifetimes:
        return self.fit.data

    @property
    def model(self) -> str:
        return self.fit.model

    @property
    def assessment(self) -> Assessment:
        return self.fit.assessment

    @property
    def test(self) -> Test | None:
        return self.assessment.test

    @property
    def verdict(self) -> Verdict:
        return self.assessment.verdict

    @property
    def candidates(self) -> list[Candidate]:
        """Best first, by AIC. This model has its known parameter, if it was given one."""
        own, terms, models = self.assessment.candidate, self.fit.terms, MODELS.values()
        if self.fit.modes:
            return sorted((_of_modes(self.of(m.name).fit, m) for m in models), key=lambda c: c.aic)
        rank = limited_share.ranked if self.fit.limited else ranked
        found = regression.ranked(self.data, terms, models) if terms else rank(self.data, models)
        return sorted((own if c.model is own.model else c for c in found), key=lambda c: c.aic)

    def of(self, name: str) -> "Check":
        """The same for another model."""
        validate_kind("name", name, str, "a model's name")
        if name == self.model:
            return self
        if name not in self._rivals:
            terms, at, limited = self.fit.terms, dict(self.fit.condition) or None, self.fit.limited
            self._rivals[name] = Check(build(self.data, name, terms=terms, at=at, limited=limited))
        return self._rivals[name]

    @cached_property
    def _rivals(self) -> dict[str, "Check"]:
        return {}

    @property
    def alternative(self) -> Model | None:
        """The model to turn to, if there is cause and one fits."""
        if self.verdict != "rejected" and self.assessment.lead <= DECISIVE_AIC:
            return None
        best = self._better
        return None if best.verdict == "rejected" else best.assessment.candidate.model

    @property
    def _better(self) -> Fit:
        """The automatic choice leaves out the log-logistic law, which the average does not."""
        best = self.fit.under(self.fit.fallback).leading
        wider = self.fit.under(AVERAGE).leading if best.verdict == "rejected" else best
        return wider if wider.verdict == "plausible" else best

    @property
    def evidence(self) -> str:
        """What the verdict rests on."""
        found = self.assessment
        if found.verdict == "rejected" and not found.fails_test:
            form = "limited " if self.fit.limited and found.leader.extra else ""
            lower = f"lower by {number(found.lead, 3)}{' for one mode' if self.fit.modes else ''}"
            return f"the {form}{found.leader.model.title} model's AIC is {lower}"
        return "" if found.verdict == "undecided" else str(found.test)

    @property
    def in_brief(self) -> str:
        """Such as 'Weibull: plausible (p = 0.4).'"""
        found, evidence = self.assessment, self.evidence
        if found.test and (found.fails_test or found.verdict == "plausible") and evidence:
            evidence = p_value(found.test.p_value)
        return f"{self.fit.short_title}: {self.verdict}{f' ({evidence})' if evidence else ''}."

    @property
    def title(self) -> str:
        """The verdict alone."""
        if self.verdict == "rejected" and not self.alternative:
            return "No model fits these data"
        if self.fit.modes or self.fit.limited:
            return f"{sentence_case(self.fit.named)} {VERDICTS[self.verdict]}"
        return f"The {self.assessment.candidate.model.title} model {VERDICTS[self.verdict]}"

    @property
    def headline(self) -> str:
        evidence = f" ({self.evidence})" if self.evidence else ""
        return f"{sentence_case(self.fit.named)} {VERDICTS[self.verdict]}{evidence}."

    @property
    def advice(self) -> str:
        """What the verdict means for the answer, and what to do next."""
        better = f"The {self.alternative.title} model fits better." if self.alternative else ""
        if better and ((other := self._better).modes or other.limited):
            better = f"{sentence_case(other.named)} fits better."
        if self.verdict == "rejected":
            step = better or "No rival fits either: look for outliers, mixed groups or rounding."
            return f"Its estimates and intervals may be far off, so do not rely on them. {step}"
        if self.verdict == "plausible":
            return ""
        cause = "The failures are not spread over enough distinct times"
        if self.data.failures < (needed := FEWEST_FAILURES + self.assessment.candidate.extra):
            cause = f"A test needs {needed} failures, and the data have {self.data.failures}"
        elif self.assessment.candidate.reason:
            return self.assessment.candidate.reason
        return f"{cause}, so the estimates take the model on trust. {better}".strip()

    @property
    def message(self) -> str:
        return f"{self.headline} {self.advice}".strip()

    def estimates(self, *, t0: float | None = None, level: float = 0.95) -> list[Estimate]:
        """This model's parameters, B10 and R(t₀), with confidence intervals."""
        reliability = Reliability(self.fit.sample.typical_time if t0 is None else t0)
        validate_single(reliability)
        validate_level(level)
        parameters = [q for q in self.fit.parameters if q != Rate()]
        rows = []
        for quantity in (*parameters, B10(), reliability):
            attempt, label = Attempts(), self.fit.label(quantity)
            mle = attempt(self.fit.mle, quantity)
            bounds = None
            if NEVER_REACHED not in attempt.reasons:
                bounds = attempt(self.fit.confidence_interval, quantity, level=level)
            rows.append(Estimate(quantity.name, label, mle, bounds, notes=tuple(attempt.reasons)))
        return rows

    def summary(self, *, t0: float | None = None, level: float = 0.95) -> pd.DataFrame:
        """A table of every model, best first.

        Parameters
        ----------
        t0 : float, optional
            The time for R(t₀). By default it is a round time near the middle of the data.
        level : float, default 0.95
            Of the confidence intervals.

        Returns
        -------
        DataFrame
            Each model's `log_likelihood`, `aic`, `verdict` and `p_value`, and its R(t₀), B10 and
            parameters by maximum likelihood, each with `_low` and `_high`.

        Examples
        --------
        >>> import irlib
        >>> irlib.check(irlib.example("cracked-parts")).summary().index[0]
        'weibull'
        """
        t0 = self.fit.sample.typical_time if t0 is None else t0
        rows, notes, checks = [], [], [self.of(c.name) for c in self.candidates]
        for c, each in zip(self.candidates, checks, strict=True):
            test = each.test
            row = {"log_likelihood": c.log_likelihood, "aic": c.aic if c.law else None}
            reasons = [c.reason]
            for e in each.estimates(t0=t0, level=level) if c.law else ():
                row[e.name] = e.mle
                row[f"{e.name}_low"], row[f"{e.name}_high"] = e.confidence or (None, None)
                reasons += e.notes
            rows.append(row | {"p_value": test.p_value if test else None})
            notes.append(" ".join(dict.fromkeys(reasons)).strip())
        names = ("reliability", "b10", "theta", "shape", "scale", *["share"] * self.fit.limited)
        figures = (name + end for name in names for end in ("", "_low", "_high"))
        index = pd.Index([each.model for each in checks], name="model")
        frame = pd.DataFrame(rows, index, ["log_likelihood", "aic", *figures, "p_value"])
        frame = frame.astype("Float64").assign(note=notes, verdict=[c.verdict for c in checks])
        return frame[[*frame.columns.drop(["p_value", "verdict"]), "p_value", "verdict"]]
