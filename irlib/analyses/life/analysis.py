"""One sample's estimates, and the answer among them."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace

from irlib.analyses.shared import cautions, limited
from irlib.caching import cached_property
from irlib.document import Message
from irlib.errors import NoEstimateError
from irlib.inference import answers
from irlib.inference.base import Priors
from irlib.inference.diagnostics.sensitivity import disagreeing
from irlib.inference.estimates import Attempts, Estimate
from irlib.inference.fit import SQUARED, Fit
from irlib.inference.nonparametric.bounds import binomial_bound
from irlib.inference.registry import RAYLEIGH
from irlib.inference.selection import Selection, select
from irlib.model.answer import MODEL_FREE, WEIBAYES, Answer
from irlib.model.losses import Linex, Loss
from irlib.model.quantities import Quantity, Reliability
from irlib.text import percent

_OUTSIDE = "† The loss pulls the Bayes estimate outside its own interval, so it is no guide."
_ONE_SHAPE = " A LINEX shape has the unit 1/quantity, so one shape suits only one quantity."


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
    focus: Quantity | None = None
    """The quantity to lead with, if not the reliability."""
    bound: str | None = None
    burn_in: float | None = None
    """The length of a burn-in, under a limited share."""

    @property
    def reliability(self) -> Reliability:
        return Reliability(self.t0, age=self.age)

    @cached_property
    def selection(self) -> Selection[Fit]:
        return select(self.fit)

    def method_of(self, fit: Fit) -> str:
        """An approximation belongs to the model that it was asked for."""
        return self.method if fit is self.fit else "exact"

    def quantities(self, fit: Fit, *, brief: bool = False) -> dict[str, Quantity]:
        """If `brief`, without the remaining mean life, which is slow to work out."""
        usual = {q.name: q for q in fit.quantities(self.t0, self.age)}
        if brief:
            usual.pop("remaining_mean", None)
        own = [self.focus] if self.focus and self.focus not in self.fit.parameters else []
        more = [*self.extra, *(q for q in own if q not in usual.values())]
        return usual | {str(q): q for q in more}

    def estimate(self, fit: Fit, quantity: Quantity, *, hpd: bool = False) -> Estimate:
        loss, level, method = self.loss, self.level, self.method_of(fit)
        e = fit.estimate_briefly(quantity, loss, level, method, self.bound)
        if hpd:
            e = fit.estimate(quantity, loss=loss, level=level, method=method, bound=self.bound)
        note = _OUTSIDE + (_ONE_SHAPE if isinstance(loss, Linex) else "")
        return replace(e, notes=(*e.notes, note)) if e.outside_interval else e

    def estimates(self, fit: Fit, *, hpd: bool = False, brief: bool = False) -> dict[str, Estimate]:
        """One model's, whether or not it fits."""
        found = self.quantities(fit, brief=brief).items()
        return {name: replace(self.estimate(fit, q, hpd=hpd), name=name) for name, q in found}

    def answer_on(self, quantity: Quantity) -> Answer:
        how = self.loss, self.level, self.method, self.bound
        return answers.answer(self.selection, quantity, *how)

    @property
    def too_few(self) -> bool:
        """Whether the data are one sample, with too few failures to show a law's shape."""
        return self.fit.data.failures < 2 and not (self.fit.data.records or self.fit.terms)

    @cached_property
    def subject(self) -> Quantity:
        """The quantity in the headline: the `focus`, unless there is no figure for it."""
        gave_way = self.selection.substituted or self.selection.none_fits
        if self.focus and not (gave_way and self.focus in self.fit.parameters):
            with suppress(NoEstimateError):
                self.answer_on(self.focus)
                return self.focus
        return self.reliability

    @cached_property
    def answer(self) -> Answer:
        """Raises only if the data support no statement at all."""
        return self.answer_on(self.subject)

    @cached_property
    def aside(self) -> list[Fit]:
        """The laws that stay in sight without answering: one that was named, and the inverse
        Rayleigh."""
        named = [] if self.fit.automatic or self.fit.is_average else [self.fit]
        fits = dict.fromkeys([*named, self.fit.under(RAYLEIGH.name)])
        answering = self.selection.used if self.answer.source == self.selection.used.model else None
        return [fit for fit in fits if fit is not answering]

    @cached_property
    def cautions(self) -> list[Message]:
        return list({message.text: message for message in self._cautions()}.values())

    def _cautions(self) -> Iterator[Message]:
        asked, used, r = self.fit, self.selection.used, self.reliability
        yield from cautions.about_reading(asked.data)
        yield from cautions.about_entry(used.sample, r)
        if self.answer.source in (MODEL_FREE, WEIBAYES):
            if asked.priors != Priors() or self.loss != SQUARED:
                unused = "Your prior and loss play no part in this answer, which needs neither."
                if self.too_few:
                    unused += " To use them, name a law whose shape is fixed or known."
                yield Message("no-prior-needed", unused)
            return
        if (
            self.too_few
            and not used.is_average
            and (low := binomial_bound(used.data, r, self.level))
        ):
            yield Message(
                "few-failures",
                f"With so few failures, this rests on the tail of the {used.title} law. Under any "
                f"law, the data show only that {r.label} is at least {percent(low)}.",
            )
        yield from limited.notes(used, asked)
        yield from cautions.about_fit(used, r)
        if self.selection.substituted and asked.tied_to_model:
            yield cautions.set_aside(asked.assessment.candidate.model.title)
        e, attempt = self.estimate(used, r), Attempts()
        if not e.credible and asked.data.failures:
            attempt(used.marginal, r)
            yield from (Message("no-posterior", reason) for reason in attempt.reasons)
        if e.bounds and (others := disagreeing(used, r, e.bounds)):
            figures = ", ".join(f"the {m.title} gives {percent(value)}" for m, value in others)
            yield Message(
                "models-disagree",
                f"Models that fit about as well disagree on {r.label} by more than its interval: "
                f"{figures}. The interval does not allow for the choice of model.",
            )
