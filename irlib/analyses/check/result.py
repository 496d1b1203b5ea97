"""Does the model fit? A test, a verdict in plain words, and the rival models ranked."""

from dataclasses import dataclass

import pandas as pd

from irlib.analyses.check import words as verdicts
from irlib.analyses.shared import words as answers
from irlib.analyses.shared.cautions import cautions
from irlib.inference.diagnostics.verdicts import (
    DECISIVE_AIC,
    FEWEST_FAILURES,
    Assessment,
    Candidate,
    Test,
    Verdict,
    assess,
    choose,
    ranked,
)
from irlib.inference.estimates import Attempts, Estimate, notes_of
from irlib.inference.fit import Fit, fit
from irlib.inference.registry import Model
from irlib.model.lifetimes import Lifetimes
from irlib.model.quantities import B10, Reliability, validate_single
from irlib.text import p_value, sentence_case
from irlib.validation import validate_kind, validate_level


def check(
    data: Lifetimes, *, model: str = "ir", scale: float | None = None, shape: float | None = None
) -> "Check":
    """Test whether a law fits a sample, at the 5% level, and rank its rivals.

    Complete samples get the Anderson-Darling test, and all others Neyman's smooth test. A law is
    also rejected if a rival's AIC is lower by more than 10.

    Parameters
    ----------
    data : Lifetimes
        Observations of any kind.
    model : str, default "ir"
        The law to test, as for `irlib.fit`.
    scale, shape : float, optional
        A parameter that is known, as for `irlib.fit`.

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
    return Check(fit(data, model=model, scale=scale, shape=shape))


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
        return assess(self.data, self.fit.spec, self.fit.family)

    @property
    def test(self) -> Test | None:
        return self.assessment.test

    @property
    def verdict(self) -> Verdict:
        return self.assessment.verdict

    @property
    def candidates(self) -> list[Candidate]:
        """Best first, by AIC. This model has its known parameter, if it was given one."""
        own = self.assessment.candidate
        return sorted(
            (own if c.model is own.model else c for c in ranked(self.data)), key=lambda c: c.aic
        )

    def of(self, name: str) -> "Check":
        """The same for another model."""
        validate_kind("name", name, str, "a model's name")
        return self if name == self.model else Check(Fit(self.data, name))

    @property
    def alternative(self) -> Model | None:
        """The model to turn to, if there is cause and one fits."""
        if self.verdict != "rejected" and self.assessment.lead <= DECISIVE_AIC:
            return None
        choice = choose(self.data)
        return None if choice.all_rejected else choice.model

    @property
    def evidence(self) -> str:
        """What the verdict rests on."""
        found = self.assessment
        if found.verdict == "rejected" and not found.fails_test:
            return verdicts.aic_lead(found.leader.model.title, found.lead)
        return "" if found.verdict == "undecided" else str(found.test)

    @property
    def shortcoming(self) -> str:
        """Why a model is passed over: a key of `verdicts.SHORTCOMINGS`."""
        if self.verdict == "rejected":
            return self.verdict
        return "outdone" if self.assessment.candidate.law else "unfitted"

    @property
    def brief_evidence(self) -> str:
        by_test = self.test is not None and self.evidence == str(self.test)
        return p_value(self.test.p_value) if self.test and by_test else self.evidence

    @property
    def title(self) -> str:
        """The verdict alone."""
        if self.verdict == "rejected" and choose(self.data).all_rejected:
            return verdicts.NONE_FITS
        return verdicts.headline(self.fit.spec.title, self.verdict).removesuffix(".")

    @property
    def headline(self) -> str:
        return verdicts.headline(
            self.fit.spec.describe(self.fit.family), self.verdict, self.evidence
        )

    @property
    def advice(self) -> str:
        """What the verdict means for the answer, and what to do next."""
        better = self.alternative.title if self.alternative else None
        if self.verdict == "rejected":
            return verdicts.after_rejection(better)
        if self.verdict == "undecided":
            reason = self.assessment.candidate.reason
            if reason and self.data.failures >= FEWEST_FAILURES:
                return reason
            return verdicts.why_undecided(self.data.failures, FEWEST_FAILURES, better)
        return ""

    @property
    def message(self) -> str:
        return f"{self.headline} {self.advice}".strip()

    def estimates(self, *, t0: float | None = None, level: float = 0.95) -> list[Estimate]:
        """This model's parameters, B10 and R(t₀), with confidence intervals."""
        reliability = Reliability(self.data.typical_time if t0 is None else t0)
        validate_single(reliability)
        validate_level(level)
        parameters = self.fit.parameters[: 1 if self.fit.spec.shape else 2]
        rows = []
        for quantity in (*parameters, B10(), reliability):
            attempt, label = Attempts(), self.fit.spec.label(quantity)
            mle = attempt(self.fit.mle, quantity)
            bounds = attempt(self.fit.confidence_interval, quantity, level=level)
            rows.append(Estimate(quantity.name, label, mle, bounds, notes=tuple(attempt.reasons)))
        return rows

    def answer(self, t0: float, level: float) -> str:
        """What this model says, in a plain sentence."""
        validate_single(Reliability(t0))
        *_, b10, r = self.estimates(t0=t0, level=level)
        if r.mle is None or b10.mle is None:
            return " ".join(r.notes or b10.notes)
        label = self.data.label
        figures = (r.mle, r.confidence), (b10.mle, b10.confidence)
        return answers.by_model(
            self.fit.spec.title, answers.outlasting(t0, 0, label), label, *figures
        )

    def notes(self, *, t0: float, level: float) -> list[str]:
        """Why any model lacks an estimate, and warnings that the test does not catch."""
        found = [
            f"{sentence_case(c.model.title)}: {note}"
            for c in self.candidates
            for note in notes_of(self.of(c.name).estimates(t0=t0, level=level))
        ]
        return [*cautions(self.fit, Reliability(t0)), *found]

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
        rows, notes, checks = [], [], [self.of(c.name) for c in self.candidates]
        for each in checks:
            c, test = each.assessment.candidate, each.test
            row = {"log_likelihood": c.log_likelihood, "aic": c.aic if c.law else None}
            reasons = [c.reason]
            for e in each.estimates(t0=t0, level=level) if c.law else ():
                row[e.name] = e.mle
                row[f"{e.name}_low"], row[f"{e.name}_high"] = e.confidence or (None, None)
                reasons += e.notes
            rows.append(row | {"p_value": test.p_value if test else None})
            notes.append(" ".join(dict.fromkeys(reasons)).strip())
        names = ("reliability", "b10", "theta", "shape", "scale")
        figures = (name + end for name in names for end in ("", "_low", "_high"))
        index = pd.Index([each.model for each in checks], name="model")
        frame = pd.DataFrame(rows, index, ["log_likelihood", "aic", *figures, "p_value"])
        frame = frame.astype("Float64").assign(note=notes, verdict=[c.verdict for c in checks])
        return frame[[*frame.columns.drop(["p_value", "verdict"]), "p_value", "verdict"]]
