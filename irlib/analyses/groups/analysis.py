"""What a comparison's answer is.

It is a ratio of lives if the law fits and the shapes are alike. Otherwise the groups' reliabilities
are compared: under the law that fits, or with no model. So they are too if the best group has no
failures, and so no ratio.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import islice

import numpy as np

from irlib.analyses.groups.result import Comparison, RatioEstimate
from irlib.analyses.shared import cautions
from irlib.caching import cached_property
from irlib.document import Message
from irlib.errors import NoEstimateError
from irlib.inference.answers import from_data, from_few
from irlib.inference.estimates import Attempts, Estimate
from irlib.inference.fit import SQUARED
from irlib.inference.groups.empirical_bayes import next_median
from irlib.inference.registry import RAYLEIGH
from irlib.inference.selection import Selection, select
from irlib.model.answer import MODEL_FREE, Answer
from irlib.model.lifetimes import Lifetimes
from irlib.model.losses import Absolute, Loss
from irlib.model.priors import Gamma, MedianBetween
from irlib.model.quantities import Median, Reliability
from irlib.text import quoted


def _low(share: Answer) -> float:
    return share.interval[0] if share.interval else 0.0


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

    def _share(self, name: str, r: Reliability) -> Answer | None:
        """One group's reliability. Under two failures say nothing of a shape, so give a bound."""
        fit, by_law = self.selection.used.fits[name], None
        if not self.selection.none_fits:
            e = fit.estimate_briefly(r, self.loss, self.level)
            by_law = Attempts()(e.answer, fit.model)
            if e.credible or (e.bounds and not fit.has_free_shape):
                return by_law
        if fit.data.failures < 2 and (bound := from_few(fit.data, r, self.level)):
            return bound
        if by_law and by_law.interval:
            return by_law
        return from_data(fit.data, r, self.level) or by_law

    @cached_property
    def shares(self) -> dict[str, Answer]:
        """R(t₀) of each group of which anything can be said."""
        found = {name: self._share(name, self.reliability) for name in self.comparison.fits}
        return {name: share for name, share in found.items() if share}

    @cached_property
    def reliabilities(self) -> dict[str, Estimate]:
        """The `shares` as rows of a table, with a row for every group."""
        r, rows = self.reliability, {}
        for name in self.comparison.fits:
            share = self.shares.get(name)
            rows[name] = Estimate(r.name, r.label, *(share.value, share.interval) if share else ())
        return rows

    @cached_property
    def pair(self) -> tuple[str, str] | None:
        """The best group, and the one it is set against: the baseline, or else the runner-up.

        Going by lower bounds keeps one lucky unit from leading.
        """
        baseline = self.comparison.baseline
        if self.ratios:
            lows = {name: r.credible[0] for name, r in self.ratios.items() if r.credible}
            order = sorted(lows, key=lambda name: -lows[name])
            longer = [name for name in order if (self.ratios[name].chance_longer or 0) >= 0.5]
            order = [*longer, baseline, *(name for name in order if name not in longer)]
        else:
            order = sorted(self.shares, key=lambda name: -_low(self.shares[name]))
        if order and order[0] in self.shares:
            unranked = [n for n in self.shares if n not in order or not self.ratios]
            if ahead := [name for name in unranked if self._outlasts(name, order[0])]:
                best = max(ahead, key=lambda name: _low(self.shares[name]))
                order = [best, *(name for name in order if name != best and name in self.shares)]
        if len(order) < 2:
            return None
        return order[0], baseline if baseline in order[1:] else order[1]

    def time_run(self, name: str) -> float:
        """The time that at least half of a group's units are known to have reached."""
        data = self.comparison.fits[name].data
        order = np.argsort(-data.a)
        return float(data.a[order][np.searchsorted(data.counts[order].cumsum(), data.units / 2)])

    def _outlasts(self, name: str, other: str) -> bool:
        """Whether a group with under two failures beats one with more, at the time that its units
        ran. Its bound is loose at other times, and the choice of t₀ must not hide it."""
        few, more = (self.comparison.fits[n].data.failures for n in (name, other))
        if few >= min(more, 2) or not (time := self.time_run(name)):
            return False
        own, others = (self._share(n, Reliability(time)) for n in (name, other))
        return bool(own and others and _low(own) > _low(others))

    @property
    def leader(self) -> str | None:
        return self.pair[0] if self.pair else None

    @cached_property
    def ratio(self) -> RatioEstimate | None:
        """The first of the `pair`'s life over the second's, if a ratio is the answer."""
        return self.ratio_under(self.selection.used) if self.ratios else None

    def ratio_under(self, comparison: Comparison) -> RatioEstimate | None:
        if self.pair is None:
            return None
        best, other = self.pair
        found = comparison.against(other).ratio(best, loss=self.loss, level=self.level)
        return found if found.credible else None

    @property
    def answer(self) -> Answer:
        """The leader's ratio, or else its reliability."""
        source = MODEL_FREE if self.selection.none_fits else self.selection.used.model
        if r := self.ratio:
            return Estimate("", "", bayes=r.bayes, credible=r.credible).answer(source)
        return self.shares[self.pair[0]] if self.pair else Answer(source, None, None)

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
    def next_prior(self) -> Gamma | MedianBetween:
        """What the groups say of a new batch: of its inverse Rayleigh rate, or else its median."""
        own = self.comparison
        if own.model == RAYLEIGH.name and own.verdict != "rejected":
            if own.empirical_prior is None:
                raise NoEstimateError(own.why_no_prior)
            return own.empirical_prior
        if self.selection.none_fits:
            raise NoEstimateError("No model fits these groups, so they give no prior.")
        fits = self.selection.used.fits.values()
        medians = (fit.estimate_briefly(Median(), Absolute(), self.level).bayes for fit in fits)
        return next_median([median for median in medians if median])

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
