"""What a comparison's answer is.

It is a ratio of lives if the law fits and the shapes are alike. Otherwise the groups' reliabilities
are compared: under the law that fits, or with no model.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import islice

from irlib.analyses.groups.result import Comparison, RatioEstimate
from irlib.analyses.shared import cautions
from irlib.caching import cached_property
from irlib.document import Message
from irlib.errors import NoEstimateError
from irlib.inference.estimates import Attempts, Estimate
from irlib.inference.fit import SQUARED
from irlib.inference.nonparametric.model_free import model_free
from irlib.inference.selection import Selection, select
from irlib.model.answer import MODEL_FREE, Answer
from irlib.model.lifetimes import Lifetimes
from irlib.model.losses import Absolute, Loss
from irlib.model.quantities import Median, Reliability
from irlib.text import quoted

_OUT_OF_REACH = "Its data do not reach this time. Choose an earlier one."


@dataclass(frozen=True, eq=False)
class GroupsAnalysis:
    comparison: Comparison
    t0: float
    loss: Loss = SQUARED
    level: float = 0.95
    age: float = 0.0

    @property
    def reliability(self) -> Reliability:
        return Reliability(self.t0, age=self.age)

    @property
    def label(self) -> str:
        return self.comparison.setup.data.label

    @cached_property
    def selection(self) -> Selection[Comparison]:
        return select(self.comparison)

    def ratios_under(self, comparison: Comparison) -> dict[str, RatioEstimate]:
        options = {"loss": self.loss, "level": self.level}
        return {name: comparison.ratio(name, **options) for name in comparison.others}  # type: ignore[arg-type]

    def reliabilities_under(self, comparison: Comparison) -> dict[str, Estimate]:
        """Each group fitted alone."""
        options = self.reliability, self.loss, self.level
        return {name: fit.estimate_briefly(*options) for name, fit in comparison.fits.items()}

    @cached_property
    def ratios(self) -> dict[str, RatioEstimate]:
        """Each group's life over the baseline's; none, unless they can be stood behind."""
        used = self.selection.used
        found = {} if self.selection.none_fits or used.shapes_differ else self.ratios_under(used)
        return found if any(ratio.credible for ratio in found.values()) else {}

    @cached_property
    def reliabilities(self) -> dict[str, Estimate]:
        """Each group's R(t₀), by the selected law or else with no model."""
        if not self.selection.none_fits:
            return self.reliabilities_under(self.selection.used)
        found, r = {}, self.reliability
        for name, each in self.comparison.fits.items():
            free = model_free(each.data, self.t0, self.age, self.level)
            found[name] = Estimate(r.name, r.label, notes=(_OUT_OF_REACH,))
            if free:
                found[name] = Estimate(r.name, r.label, free.reliability, free.confidence)
        return found

    @cached_property
    def leader(self) -> str | None:
        """The headline's group. Going by lower bounds keeps one lucky unit from leading."""
        if self.ratios:
            scores = {name: r.credible[0] for name, r in self.ratios.items() if r.credible}
        else:
            known = {name: e for name, e in self.reliabilities.items() if e.value is not None}
            if known.pop(self.comparison.baseline, None) is None:
                return None
            scores = {name: e.bounds[0] if e.bounds else 0 for name, e in known.items()}
        return max(scores, key=scores.__getitem__, default=None)

    @property
    def answer(self) -> Answer:
        """The leader's ratio, or else its reliability."""
        source = MODEL_FREE if self.selection.none_fits else self.selection.used.model
        if self.leader is None:
            return Answer(source, None, None)
        if not self.ratios:
            return self.reliabilities[self.leader].answer(source)
        r = self.ratios[self.leader]
        return Estimate("", "", bayes=r.bayes, credible=r.credible).answer(source)

    @property
    def cautions(self) -> Iterator[Message]:
        selection, setup, r = self.selection, self.comparison.setup, self.reliability
        pooled = Lifetimes.joined(self.comparison.samples)
        yield from cautions.about_reading(setup.data)
        yield from cautions.about_entry(pooled, r)
        yield from cautions.extrapolation(pooled, r)
        if selection.substituted and setup.tied_to_model:
            yield cautions.set_aside(setup.assessment.candidate.model.title)
        swayed = (
            replace(caution, text=f"{quoted(name)}: {caution.text}")
            for name, fit in ({} if selection.none_fits else selection.used.fits).items()
            for caution in cautions.about_prior(fit)
        )
        yield from islice(swayed, 2)

    @cached_property
    def shrunk(self) -> dict[str, tuple[float | None, Estimate]]:
        """Each group's own median life, and that under the prior fitted to them all."""
        prior, attempt = self.comparison.empirical_prior, Attempts()
        if prior is None:
            raise NoEstimateError(self.comparison.why_no_prior)
        return {
            name: (
                attempt(each.mle, Median()),
                replace(each, prior=prior).estimate_briefly(Median(), Absolute(), self.level),
            )
            for name, each in self.comparison.fits.items()
        }
