"""One complete answer, as the Estimate page, the command line and the report all give it.

The answer is the chosen model's unless the data reject that model. Then it is the automatic
choice's, or, if they reject every model, the model-free one.
"""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, replace

from irlib.analyses.check import words as verdicts
from irlib.analyses.check.result import Check
from irlib.analyses.shared import words as answers
from irlib.analyses.shared.cautions import about_entry, cautions
from irlib.analyses.shared.warnings import NO_PRIOR_NEEDED, models_disagree, priors_set_aside
from irlib.caching import cached_property
from irlib.errors import NoEstimateError
from irlib.inference.base import JEFFREYS, Priors
from irlib.inference.cache import cached
from irlib.inference.diagnostics.sensitivity import FAR, disagreeing
from irlib.inference.diagnostics.verdicts import FEWEST_FAILURES, choose
from irlib.inference.estimates import Attempts, Estimate, Interval, notes_of
from irlib.inference.fit import SQUARED, Fit
from irlib.inference.nonparametric.model_free import ModelFree, model_free
from irlib.inference.registry import RAYLEIGH
from irlib.model.lifetimes import Lifetimes
from irlib.model.losses import Absolute, Linex, Loss
from irlib.model.quantities import B10, Life, Median, Quantity, Reliability
from irlib.text import percent, sentence_case, with_unit

MODEL_FREE = "model-free"


@dataclass(frozen=True)
class Answer:
    """The figure that leads. Its `source` is a model's name, or `MODEL_FREE`."""

    source: str
    reliability: float | None
    interval: Interval | None


@dataclass(frozen=True, eq=False)
class Analysis:
    fit: Fit
    t0: float
    loss: Loss = SQUARED
    level: float = 0.95
    method: str = "exact"
    extra: tuple[Quantity, ...] = ()
    """Quantities wanted besides the usual ones."""
    age: float = 0.0
    focus: str = "reliability"
    """The name of the quantity that the page or the report leads with."""

    @property
    def reliability(self) -> Reliability:
        return Reliability(self.t0, age=self.age)

    @cached_property
    def quantities(self) -> dict[str, Quantity]:
        usual = {q.name: q for q in self.fit.quantities(self.t0, self.age)}
        return usual | {str(q): q for q in self.extra}

    @cached_property
    def _estimates(self) -> dict[Hashable, Estimate]:
        return {}

    def estimate(self, name: str) -> Estimate:
        """One of the `quantities`, worked out when it is first wanted. It has no HPD interval."""
        quantity = self.quantities[name]
        kept = self._kept(quantity)
        if quantity not in kept:
            found = self.fit.estimate_briefly(quantity, self.loss, self.level, self.method)
            if found.outside_interval:
                note = answers.PULLED
                if isinstance(self.loss, Linex):
                    note += f" {answers.ONE_SHAPE}"
                found = replace(found, notes=(*found.notes, note))
            kept[quantity] = found
        return replace(kept[quantity], name=name)

    def _in_full(self, name: str) -> Estimate:
        quantity = self.quantities[name]
        kept, key = self._kept(quantity), (quantity, "hpd")
        if key not in kept:
            kept[key] = self.fit.with_hpd(self.estimate(name), quantity, self.level)
        return replace(kept[key], name=name)

    def _kept(self, quantity: Quantity) -> dict[Hashable, Estimate]:
        """Where its estimates are kept: with the data, unless they change with t₀."""
        if isinstance(quantity, Reliability):
            return self._estimates
        fit, how = self.fit, (self.loss, self.level, self.method)
        return _timeless(fit.data, fit.model, fit.family, fit.priors, *how)

    @property
    def estimates(self) -> dict[str, Estimate]:
        """The chosen model's, whether or not it fits, with their HPD intervals."""
        return {name: self._in_full(name) for name in self.quantities}

    @cached_property
    def exact(self) -> dict[str, float | None]:
        """The exact Bayes estimates, to stand beside approximate ones."""
        attempt = Attempts()
        return {name: attempt(self.fit.bayes, q, self.loss) for name, q in self.quantities.items()}

    @property
    def check(self) -> Check:
        return Check(self.fit)

    @property
    def rejected(self) -> bool:
        return self.check.verdict == "rejected"

    @property
    def trusted(self) -> bool:
        """Whether the chosen model gives the answer, and is plausible."""
        return self.standing is self and self.check.verdict == "plausible"

    @property
    def standing(self) -> "Analysis":
        """The analysis to go by: this one, or the automatic choice's if this one is rejected."""
        return self._substitute or self

    @cached_property
    def _substitute(self) -> "Analysis | None":
        has_peak = self.check.assessment.candidate.law is not None
        if not self.rejected and (has_peak or self.estimate("reliability").bounds):
            return None
        best = choose(self.fit.data).model
        unfitted = not self.rejected and self.fit.data.failures < FEWEST_FAILURES
        if unfitted or (best is self.fit.spec and best.family() == self.fit.family):
            return None
        return replace(self, fit=Fit(self.fit.data, best.name, self.fit.prior), method="exact")

    @property
    def model_free(self) -> ModelFree | None:
        return model_free(self.fit.data, self.t0, self.age, self.level)

    @cached_property
    def answer(self) -> Answer:
        """Raises only if the data support no statement at all."""
        if self.standing.rejected and (free := self.model_free):
            return Answer(MODEL_FREE, free.reliability, free.confidence)
        r = self.standing.estimate("reliability")
        if r.mle is None and r.confidence is None and r.credible is None:
            raise NoEstimateError(" ".join(r.notes))
        return Answer(self.standing.fit.model, r.value, r.bounds)

    @property
    def headline(self) -> str:
        answer = self.answer
        subject = answers.outlasting(self.t0, self.age, self.fit.data.label)
        rough = self.standing.rejected and answer.source != MODEL_FREE
        return answers.share(answer.reliability, answer.interval, subject, rough=rough)

    @property
    def uncertainty(self) -> str:
        if self.answer.source == MODEL_FREE:
            return answers.uncertainty(self.answer.interval, "confidence", self.level)
        return uncertainty(self.standing.estimate("reliability"), self.level, percent)

    @property
    def lead(self) -> tuple[str, str]:
        """The headline and the sentences under it, for the quantity in `focus`."""
        standing, label = self.standing, self.fit.data.label
        usual = self.headline, f"{self.uncertainty} {self.lives}".strip()
        quantity = self.quantities[self.focus]
        is_parameter = quantity in self.fit.parameters
        if quantity.bounded or (is_parameter and self.rejected):
            return usual
        e = standing.estimate(self.focus)
        if e.value is None and e.bounds is None:
            return usual[0], f"{usual[1]} {e.label}: {e.notes[0]}"

        def show(value: float) -> str:
            return with_unit(value, label if quantity.is_time else "", 3)

        fraction = quantity.fraction if isinstance(quantity, Life) else None
        subject = answers.subject_of(e.label, fraction)
        headline = answers.size(e.value, e.bounds, subject, show, rough=standing.rejected)
        source = f" {verdicts.rough_guide(standing.fit.spec.title)}" if standing.rejected else ""
        return headline, f"{uncertainty(e, self.level, show)}{source} {self.headline}."

    @property
    def source(self) -> str:
        """Where the answer comes from, in one sentence."""
        standing, first = self.standing, self.check.of(RAYLEIGH.name)
        title = standing.fit.spec.describe(standing.fit.family)
        if standing.rejected:
            free = self.model_free
            return verdicts.from_data(free.method) if free else verdicts.from_least_bad(title)
        if standing is not self:
            return verdicts.from_rival(
                title, self.fit.spec.describe(self.fit.family), self.check.shortcoming
            )
        if self.fit.automatic and self.fit.spec is not RAYLEIGH:
            return verdicts.from_rival(title, RAYLEIGH.title, first.shortcoming)
        return verdicts.from_own_model(title, self.check.verdict)

    @property
    def source_of_a_forecast(self) -> str:
        """`source`, for an answer that cannot do without a model."""
        fit = self.standing.fit
        rough = verdicts.no_model_fits(fit.spec.describe(fit.family))
        return rough if self.standing.rejected else self.source

    @property
    def evidence(self) -> str:
        """The tests behind `source`, in brief."""
        found = [
            verdicts.brief(c.fit.spec.short_title, c.verdict, c.brief_evidence) for c in self.checks
        ]
        advice = self.standing.check.advice if self.standing.check.verdict == "undecided" else ""
        if len(found) == 1 and not self.rejected:
            return advice or f"{self.check.evidence}."
        return " ".join([*found, advice]).strip()

    @property
    def in_brief(self) -> str:
        """The whole answer in a short paragraph, or why there is none."""
        try:
            return f"{self.headline}. {self.uncertainty} {self.source}"
        except NoEstimateError as error:
            return str(error)

    @property
    def rejection(self) -> str:
        """What must be said before the chosen model's own figures, if anything."""
        return verdicts.rejected_figures(self.fit.spec.title) if self.rejected else ""

    @property
    def checks(self) -> list[Check]:
        """The inverse Rayleigh's, the chosen model's and the answering model's, each once."""
        found = (self.check.of(RAYLEIGH.name), self.check, self.standing.check)
        return list({(check.model, check.fit.family): check for check in found}.values())

    @property
    def lives(self) -> str:
        """The B10 and median lives in a sentence, by the model and the method of the answer."""
        standing, data = self.standing, self.fit.data
        fit, rows = standing.fit, [standing.estimate(name) for name in ("b10", "median")]
        values, basis = [e.bayes for e in rows], ""
        if not all(e.credible for e in rows):
            values = [e.mle for e in rows]
        elif any(e.bayes is None or e.outside_interval for e in rows):
            values, basis = (
                [fit.bayes(q, Absolute()) for q in (B10(), Median())],
                "posterior medians",
            )
        b10, median = values
        if b10 is None or median is None:
            return ""
        text = answers.lives(b10, median, FAR * data.span[1], data.label)
        if standing.rejected:
            return f"As a rough guide, by the {fit.spec.title} model, {text}."
        return f"By their {basis}, {text}." if basis else f"{sentence_case(text)}."

    @cached_property
    def cautions(self) -> list[str]:
        """Warnings about the answer."""
        fit, standing, answer = self.fit, self.standing, self.answer
        of_data = [*fit.data.cautions, *about_entry(fit.data, self.reliability)]
        if answer.source == MODEL_FREE:
            unused = fit.priors != Priors() or self.loss != SQUARED
            return [*of_data, NO_PRIOR_NEEDED] if unused else of_data
        found = [*of_data, *cautions(standing.fit, self.reliability)]
        if standing is not self and fit.tied_to_model:
            found.append(priors_set_aside(fit.spec.title))
        if not standing.estimate("reliability").credible:
            attempt = Attempts()
            attempt(standing.fit.marginal, self.reliability)
            found += attempt.reasons if fit.data.failures else []
        if answer.interval and (
            others := disagreeing(standing.fit, self.reliability, answer.interval)
        ):
            named = [(model.title, value) for model, value in others]
            found.append(models_disagree(self.reliability.label, named))
        return list(dict.fromkeys(found))

    @property
    def notes(self) -> list[str]:
        """Why some estimates are missing, or are not what was asked for."""
        own = cautions(self.fit, self.reliability) if self.rejected else []
        found = [*own, *notes_of(self.estimates.values())]
        return [note for note in found if note not in self.cautions]

    @property
    def settings(self) -> str:
        return f"{settings(self.fit)} Loss: {self.loss.label}."


@cached
def _timeless(data: Lifetimes, *settings: Hashable) -> dict[Hashable, Estimate]:
    """The estimates so far, under these settings, of what does not change with t₀."""
    return {}


def uncertainty(e: Estimate, level: float, show: Callable[[float], str]) -> str:
    """An estimate's interval in a sentence, with its method if that is not the usual one."""
    if e.mle is None and not e.credible and e.confidence:
        return answers.one_sided(level)
    text = answers.uncertainty(e.bounds, "credible" if e.credible else "confidence", level, show)
    if e.bayes is not None and e.outside_interval:
        return f"{text} {answers.pulled_to(show(e.bayes))}"
    if e.bayes is None and e.credible:
        return f"{text} This loss gives no single estimate."
    return f"{text} {answers.BY_LIKELIHOOD}" if e.bayes is None else text


def settings(fit: Fit) -> str:
    """The model and the priors, in a line."""
    shape = "" if fit.shape_prior == JEFFREYS else f" On the shape: {fit.shape_prior.label}."
    prior = fit.prior.label
    if fit.family.size == 2 and fit.priors == Priors():
        prior += " (the reference prior, flat in the logs of the scale and the shape)"
    return f"Model: {fit.spec.describe(fit.family)}. Prior: {prior}.{shape}"
