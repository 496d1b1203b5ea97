"""A comparison's answer, as the Groups page, the command line and the report all give it.

It is a ratio of lives if the law fits and the shapes are alike. Otherwise the groups' reliabilities
are compared: under the law that fits, or with no model.
"""

from dataclasses import dataclass, replace

from irlib.analyses.check import words as verdicts
from irlib.analyses.groups import words as wording
from irlib.analyses.groups.result import Comparison, RatioEstimate
from irlib.analyses.life.analysis import settings
from irlib.analyses.shared import words as answers
from irlib.analyses.shared.cautions import about_entry, about_prior
from irlib.analyses.shared.warnings import extrapolation, priors_set_aside
from irlib.caching import cached_property
from irlib.errors import NoEstimateError
from irlib.inference.diagnostics.sensitivity import is_far
from irlib.inference.diagnostics.verdicts import SIGNIFICANCE
from irlib.inference.estimates import Attempts, Estimate
from irlib.inference.fit import SQUARED, Fit
from irlib.inference.groups.verdicts import assess_all, choose_for_all
from irlib.inference.nonparametric.model_free import model_free
from irlib.inference.registry import RAYLEIGH
from irlib.model.lifetimes import Lifetimes
from irlib.model.losses import Absolute, Loss
from irlib.model.marginal import chance_above
from irlib.model.quantities import Median, Reliability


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

    @property
    def rejected(self) -> bool:
        return self.comparison.verdict == "rejected"

    @property
    def standing(self) -> "GroupsAnalysis":
        """The analysis to go by: this one, or the automatic choice's if this one is rejected."""
        return self._substitute or self

    @cached_property
    def _substitute(self) -> "GroupsAnalysis | None":
        own = self.comparison
        best = choose_for_all(own.samples).model if self.rejected else None
        if best is None or best.family() == own.setup.family:
            return None
        fits = {name: Fit(f.data, best.name, f.prior) for name, f in own.fits.items()}
        return replace(self, comparison=Comparison(fits, own.baseline))

    @cached_property
    def ratios(self) -> dict[str, RatioEstimate]:
        own = self.comparison
        return {name: own.ratio(name, loss=self.loss, level=self.level) for name in own.others}

    @cached_property
    def own_reliabilities(self) -> dict[str, Estimate]:
        """Each group fitted alone, under this analysis's law."""
        options = self.reliability, self.loss, self.level
        return {name: f.estimate_briefly(*options) for name, f in self.comparison.fits.items()}

    @cached_property
    def reliabilities(self) -> dict[str, Estimate]:
        """Each group's R(t₀), by the law that stands or else with no model."""
        if not self.standing.rejected:
            return self.standing.own_reliabilities
        found, r = {}, self.reliability
        for name, each in self.comparison.fits.items():
            free = model_free(each.data, self.t0, self.age, self.level)
            found[name] = Estimate(r.name, r.label, notes=(wording.OUT_OF_REACH,))
            if free:
                found[name] = Estimate(r.name, r.label, free.reliability, free.confidence)
        return found

    @property
    def shapes_differ(self) -> bool:
        test = self.comparison.equal_shapes
        return test is not None and test.p_value < SIGNIFICANCE

    @cached_property
    def has_ratio(self) -> bool:
        """Whether one ratio for each group can be stood behind."""
        standing = self.standing
        if standing.rejected or standing.shapes_differ:
            return False
        return any(ratio.credible for ratio in standing.ratios.values())

    @cached_property
    def leader(self) -> str | None:
        """The headline's group. Going by lower bounds keeps one lucky unit from leading."""
        if self.has_ratio:
            scores = {name: r.credible[0] for name, r in self.standing.ratios.items() if r.credible}
        else:
            known = {name: e for name, e in self.reliabilities.items() if e.value is not None}
            if known.pop(self.comparison.baseline, None) is None:
                return None
            scores = {name: e.bounds[0] if e.bounds else 0 for name, e in known.items()}
        return max(scores, key=scores.__getitem__, default=None)

    @property
    def lead(self) -> tuple[str, str]:
        """The headline, and the sentences under it."""
        name, baseline = self.leader, self.comparison.baseline
        if name is None:
            return wording.NO_COMPARISON, wording.SEE_REASONS
        best_of = wording.best_of(len(self.comparison.others))
        if self.has_ratio:
            r = self.standing.ratios[name]
            assert r.credible and r.chance_longer is not None
            inside = r.bayes is not None and r.credible[0] <= r.bayes <= r.credible[1]
            headline = wording.ratio(name, baseline, r.bayes if inside else None, r.credible)
            return headline, wording.ratio_doubt(r.credible, r.chance_longer, self.level) + best_of
        own, base = (self.reliabilities[group] for group in (name, baseline))
        subject = answers.outlasting(self.t0, self.age, self.label)
        headline = wording.shares(name, own.value or 0, baseline, base.value or 0, subject)
        kind = "credible" if own.credible and base.credible else "confidence"
        doubt = wording.shares_doubt(own.bounds, base.bounds, kind, self.level)
        return headline, f"{doubt}{self._chance_higher(name)}{best_of}"

    def _chance_higher(self, name: str) -> str:
        fits = self.standing.comparison.fits
        pair = name, self.comparison.baseline
        if not all(self.reliabilities[group].credible for group in pair):
            return ""
        own, base = (fits[group].marginal(self.reliability) for group in pair)
        return wording.chance_higher(chance_above(own, base))

    @property
    def source(self) -> str:
        """Where the answer comes from, and why it is no ratio if it is not."""
        standing, own = self.standing, self.comparison.setup
        setup = standing.comparison.setup
        title = setup.spec.describe(setup.family)
        if standing.rejected:
            return wording.NO_LAW
        if standing is not self:
            sentence = verdicts.from_rival(title, own.spec.describe(own.family), "rejected")
        elif own.automatic and own.spec is not RAYLEIGH:
            first = assess_all(self.comparison.samples, RAYLEIGH, RAYLEIGH.family())
            cause = "rejected" if first.verdict == "rejected" else "outdone"
            sentence = verdicts.from_rival(title, RAYLEIGH.title, cause)
        else:
            sentence = verdicts.from_own_model(title, self.comparison.verdict)
        test = standing.comparison.equal_shapes
        return (
            f"{sentence} {wording.shapes_differ(test.p_value)}"
            if test and standing.shapes_differ
            else sentence
        )

    @property
    def trusted(self) -> bool:
        return self.comparison.verdict == "plausible" and not self.shapes_differ

    @property
    def rejection(self) -> str:
        return verdicts.rejected_figures(self.comparison.setup.spec.title) if self.rejected else ""

    @property
    def cautions(self) -> list[str]:
        standing, setup, r = self.standing, self.comparison.setup, self.reliability
        pooled = Lifetimes.joined(self.comparison.samples)
        found = [*setup.data.cautions, *about_entry(pooled, r)]
        if is_far(pooled, r.age + r.t0):
            found.append(extrapolation(r.age + r.t0, pooled.span))
        if standing is not self and setup.tied_to_model:
            found.append(priors_set_aside(setup.spec.title))
        fits = {} if standing.rejected else standing.comparison.fits
        swayed = {name: caution for name, each in fits.items() if (caution := about_prior(each))}
        return found + [wording.in_group(*pair) for pair in list(swayed.items())[:2]]

    @property
    def notes(self) -> list[str]:
        """Why any group lacks a figure."""
        concerned: dict[str, list[str]] = {}
        for name, e in self.reliabilities.items():
            ratio = self.standing.ratios.get(name) if self.has_ratio else None
            for note in (*e.notes[:1], *(ratio.notes if ratio else ())):
                concerned.setdefault(note, []).append(name)
        return [wording.in_groups(names, note) for note, names in concerned.items()]

    @property
    def settings(self) -> str:
        if self.standing.rejected:
            return wording.NO_SETTINGS
        setup = self.standing.comparison.setup
        ratios = f" {wording.RATIO_IS_MEDIAN}" if self.has_ratio and not setup.family.shape else ""
        return f"{settings(setup)} Loss: {self.loss.label}. {wording.FITTED_ALONE}{ratios}"

    @property
    def fitted_prior(self) -> str:
        own, prior = self.comparison, self.comparison.empirical_prior
        return wording.fitted_prior(*prior.kernel, len(own.fits)) if prior else own.why_no_prior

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
