"""`compare_groups`, and its result."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
import pandas as pd

from irlib.caching import cached_property
from irlib.errors import InputError, NoEstimateError
from irlib.inference.base import JEFFREYS
from irlib.inference.diagnostics.verdicts import SIGNIFICANCE, Assessment, Test, Verdict, candidate
from irlib.inference.engines.cdf_marginal import CdfMarginal
from irlib.inference.estimates import Attempts, Interval, finite, interval
from irlib.inference.fit import SQUARED, Fit, fit
from irlib.inference.fits.law import LawFit
from irlib.inference.groups.common_shape import CommonShape, Ratio
from irlib.inference.groups.empirical_bayes import empirical_prior
from irlib.inference.groups.verdicts import assess
from irlib.inference.mle import why_no_peak
from irlib.inference.nonparametric.log_rank import chi_square, log_rank
from irlib.inference.registry import AUTO, AVERAGE, RAYLEIGH, model_named
from irlib.inference.selection import choose
from irlib.model.answer import Answer
from irlib.model.lifetimes import MOST_GROUPS, Lifetimes, validate_lifetimes
from irlib.model.losses import Absolute, Loss, validate_loss
from irlib.model.priors import Gamma, Prior
from irlib.model.quantities import Reliability
from irlib.numerics.arrays import quietly
from irlib.text import quoted
from irlib.validation import validate_kind, validate_level


def compare_groups(
    groups: Mapping[str, Lifetimes],
    *,
    model: str = "ir",
    baseline: str | None = None,
    prior: Prior = JEFFREYS,
    shape: float | None = None,
    shape_prior: Prior = JEFFREYS,
) -> "Comparison":
    """Compare the lives of two or more groups.

    Each group is fitted alone, and all together with one shape and a scale each. Every life of one
    group is then the same multiple of another's.

    Parameters
    ----------
    groups : mapping of str to Lifetimes
        Each group's sample, as from `irlib.read_groups`.
    model : str, default "ir"
        One law for all the groups, as for `irlib.fit`. "auto" goes by their summed AIC. "average"
        allows for doubt about which law that is, and has no MLE.
    baseline : str, optional
        The group that the others are measured against. By default it is the first with a failure.
    prior, shape, shape_prior
        As for `irlib.fit`. The prior on a life applies to each group independently.

    Returns
    -------
    Comparison
        Its `summary()` has a row for each group. `log_rank`, `equal_lives` and `equal_shapes` each
        have a `statistic` and a `p_value`, or are None. `fits` holds each group's own fit, and
        `verdict` says whether the law suits them. Under the inverse Rayleigh, three or more groups
        also give an `empirical_prior` for the next batch. Under the average, `weights` has each
        law's share of the ratios' posterior, and the tests are those of the `leading` law.

    Raises
    ------
    InputError
        If there are fewer than two groups, or an argument is of the wrong kind.

    Examples
    --------
    >>> import irlib
    >>> fibres = {f"{mm} mm": irlib.example(f"carbon-fibre-{mm}mm") for mm in (20, 10)}
    >>> ratio = irlib.compare_groups(fibres, model="weibull").ratio("10 mm")
    >>> print("{:.2f} ({:.2f} to {:.2f})".format(ratio.bayes, *ratio.credible))
    1.26 (1.18 to 1.35)
    """
    fitter = partial(fit, model=model, prior=prior, shape=shape, shape_prior=shape_prior)
    return compare(groups, baseline, fitter)


def compare(
    groups: Mapping[str, Lifetimes], baseline: str | None, fitter: Callable[[Lifetimes], Fit]
) -> "Comparison":
    """`compare_groups`, with the model and the priors that the `fitter` gives to a sample."""
    validate_kind("groups", groups, Mapping, "a mapping of names to samples, from `read_groups`")
    named = {str(name): data for name, data in groups.items()}
    if not 2 <= len(named) <= MOST_GROUPS or len(named) < len(groups):
        raise InputError(
            f"`groups` must hold from 2 to {MOST_GROUPS} samples with different names, and it has "
            f"{len(named):,}. For one sample use `fit`."
        )
    for name, data in named.items():
        validate_lifetimes(f"groups[{name[:40]!r}]", data)
        if data.records:
            raise InputError("Groups of records cannot be compared. Give each series to `fit`.")
    if baseline is None:
        baseline = next(
            (n for n, data in named.items() if not why_no_peak(data)), next(iter(named))
        )
    if str(baseline) not in named:
        choices = ", ".join(map(quoted, list(named)[:12]))
        raise InputError(f"The `baseline` {quoted(baseline)} is no group. Choose from {choices}.")
    first = fitter(named[str(baseline)])
    if first.automatic:
        first = replace(first, model=choose(list(named.values())).name)
    return _of({name: replace(first, data=data) for name, data in named.items()}, str(baseline))


def _of(fits: dict[str, Fit], baseline: str) -> "Comparison":
    from irlib.analyses.groups.average import AverageComparison  # which builds on this module

    return (AverageComparison if fits[baseline].is_average else Comparison)(fits, baseline)


@dataclass(frozen=True)
class RatioEstimate:
    """How many times as long one group lives as the baseline. `notes` explain any None."""

    mle: float | None
    bayes: float | None
    credible: Interval | None
    chance_longer: float | None
    notes: tuple[str, ...] = ()

    @classmethod
    @quietly()
    def of(
        cls, posterior: CdfMarginal, loss: Loss, level: float, mle: float | None, attempt: Attempts
    ) -> "RatioEstimate":
        bayes = attempt(lambda: finite(loss.estimate(posterior)))
        credible = attempt(lambda: interval(*posterior.interval(level)))
        longer = float(np.clip(1 - posterior.cdf(np.zeros(()))[0], 0, 1))
        return cls(mle, bayes, credible, longer, tuple(attempt.reasons))


@dataclass(frozen=True, eq=False)
class Comparison:
    """Groups under one law, as `irlib.compare_groups` returns them."""

    fits: dict[str, Fit]
    baseline: str

    @property
    def setup(self) -> Fit:
        """The baseline's fit, whose model and priors all the groups share."""
        return self.fits[self.baseline]

    @property
    def _law(self) -> LawFit:
        assert isinstance(self.setup, LawFit), "the average asks each of its laws"
        return self.setup

    @property
    def laws(self) -> dict[str, "Comparison"]:
        """The comparison under each law that has a weight."""
        return {self.model: self}

    @property
    def weights(self) -> dict[str, float]:
        """Each law's share of the ratios' posterior."""
        return {self.model: 1.0}

    @property
    def leading(self) -> "Comparison":
        """The one of the `laws` that fits best."""
        return self

    @property
    def is_average(self) -> bool:
        return self.setup.is_average

    @property
    def named(self) -> str:
        return self.setup.named

    @property
    def model(self) -> str:
        return self.setup.model

    @property
    def samples(self) -> list[Lifetimes]:
        return [each.data for each in self.fits.values()]

    @property
    def others(self) -> list[str]:
        return [name for name in self.fits if name != self.baseline]

    @cached_property
    def assessment(self) -> Assessment:
        return assess(self.samples, self._law.spec, self._law.family)

    @property
    def verdict(self) -> Verdict:
        return self.assessment.verdict

    @property
    def title(self) -> str:
        return self.setup.title

    @property
    def automatic(self) -> bool:
        return self.setup.automatic

    @property
    def fallback(self) -> str:
        return self.setup.fallback

    @property
    def gives_way(self) -> bool:
        return self.verdict == "rejected"

    def under(self, model: str) -> "Comparison":
        """The same groups and prior on a life under another model. It is kept, as it is slow."""
        name = choose(self.samples).name if model == AUTO else model
        if self.is_average or name == AVERAGE:
            if name == self.model:
                return self
        elif model_named(name).family() == self._law.family:
            return self
        if name not in self._rivals:
            fits = {group: each.under(name) for group, each in self.fits.items()}
            self._rivals[name] = _of(fits, self.baseline)
        return self._rivals[name]

    @cached_property
    def _rivals(self) -> dict[str, "Comparison"]:
        return {}

    def against(self, baseline: str) -> "Comparison":
        """The same fits, measured against another group. The joint fits are shared."""
        if baseline not in self._rebased:
            other = self._rebased[baseline] = _of(self.fits, baseline)
            for name, law in self.laws.items():
                other.laws[name].__dict__["_joint_fits"] = law._joint_fits
        return self._rebased[baseline]

    @cached_property
    def _rebased(self) -> dict[str, "Comparison"]:
        return {self.baseline: self}

    @property
    def shapes_differ(self) -> bool:
        return self.equal_shapes is not None and self.equal_shapes.p_value < SIGNIFICANCE

    @cached_property
    def _tests(self) -> dict[str, tuple[Test | None, list[str]]]:
        tests = {
            "log_rank": lambda: log_rank(self.samples),
            "equal_lives": self._equal_lives,
            "equal_shapes": self._equal_shapes,
        }
        return {
            name: ((attempt := Attempts())(test), attempt.reasons) for name, test in tests.items()
        }

    @property
    def log_rank(self) -> Test | None:
        """The test that the groups have one reliability curve, with no model."""
        return self._tests["log_rank"][0]

    @property
    def equal_lives(self) -> Test | None:
        """The likelihood ratio of a scale for each group against one for all."""
        return self._tests["equal_lives"][0]

    @property
    def equal_shapes(self) -> Test | None:
        """The likelihood ratio of a shape for each group against one for all."""
        return self._tests["equal_shapes"][0]

    def why_no_test(self, name: str) -> str:
        return " ".join(self._tests[name][1])

    @cached_property
    def _peaked(self) -> tuple[str, ...]:
        """The groups whose scale has a maximum likelihood estimate, given the shape."""
        fixed = self._law.family.shape is not None
        own = self._alone if fixed else self.fits
        return tuple(name for name in own if not why_no_peak(self.fits[name].data))

    @cached_property
    def _alone(self) -> dict[str, float]:
        """The log-likelihood of each group that can be fitted alone."""
        law = self._law.spec, self._law.family
        found = {n: candidate(f.data, *law).log_likelihood for n, f in self.fits.items()}
        return {name: value for name, value in found.items() if value is not None}

    @cached_property
    def _joint_fits(self) -> dict[tuple[str, ...], CommonShape]:
        return {}

    def _joint(self, names: tuple[str, ...]) -> CommonShape:
        if len(names) < 2:
            raise NoEstimateError("Fewer than two groups have enough failures for this.")
        if names not in self._joint_fits:
            shapes = [getattr(self.fits[n].law, "shape", 1) for n in names if n in self._alone]
            samples = [self.fits[name].data for name in names]
            self._joint_fits[names] = CommonShape(
                samples, self._law.family, self.setup.priors, shapes
            )
        return self._joint_fits[names]

    def _equal_lives(self) -> Test:
        apart = self._joint(self._peaked).log_likelihood
        pooled = Lifetimes.joined([self.fits[name].data for name in self._peaked])
        gain = apart - replace(self.setup, data=pooled).log_likelihood
        return chi_square("Likelihood-ratio", 2 * gain, len(self._peaked) - 1)

    def _equal_shapes(self) -> Test:
        if self._law.family.shape is not None:
            raise NoEstimateError("The shape is fixed, so it cannot differ.")
        gain = sum(self._alone.values()) - self._joint(tuple(self._alone)).log_likelihood
        return chi_square("Likelihood-ratio", 2 * gain, len(self._alone) - 1)

    def _pair(self, name: str, members: tuple[str, ...]) -> tuple[CommonShape, int, int]:
        for group in (name, self.baseline):
            if group not in members:
                cause = why_no_peak(self.fits[group].data) or "the likelihood has no peak"
                raise NoEstimateError(f"In {quoted(group)} {cause}. A proper prior would bound it.")
        return self._joint(members), members.index(name), members.index(self.baseline)

    @property
    def _bounded(self) -> tuple[str, ...]:
        """The groups whose scale has a posterior, given the shape."""
        return tuple(self.fits) if self.setup.prior.proper else self._peaked

    def _bounded_pair(self, name: str) -> tuple[CommonShape, int, int]:
        return self._pair(name, self._bounded)

    def _posterior_ratio(self, name: str) -> Ratio:
        return CommonShape.ratio(*self._bounded_pair(name))

    @property
    def _log_evidence(self) -> float:
        """The log marginal likelihood of one law, with one shape and a scale for each group."""
        return self._joint(self._bounded).log_evidence

    def ratio(self, name: str, *, loss: Loss = SQUARED, level: float = 0.95) -> RatioEstimate:
        """How many times as long a group lives as the baseline, if all share one shape.

        Parameters
        ----------
        name : str
            The group.
        loss : Loss, default Squared()
            Followed if the shape is fixed or known. Otherwise the estimate is the posterior median.
        level : float, default 0.95
            Of the credible interval.

        Returns
        -------
        RatioEstimate
            Its `mle`, `bayes`, `credible` interval, and the posterior `chance_longer`.

        Raises
        ------
        InputError
            If `name` is the baseline, or no group.

        Examples
        --------
        >>> import irlib
        >>> old, new = map(irlib.Lifetimes.from_times, ([90, 120, 200, 260], [150, 310, 380, 700]))
        >>> ratio = irlib.compare_groups({"old": old, "new": new}).ratio("new")
        >>> print(f"{ratio.mle:.2f} {ratio.chance_longer:.2f}")
        1.91 0.96
        """
        validate_loss("loss", loss)
        validate_level(level)
        if not isinstance(name, str) or name not in self.others:
            raise InputError(f"`name` must be a group other than the baseline, not {quoted(name)}.")
        key = name, loss if self.leading._law.family.shape else Absolute(), level
        if key not in self._ratios:
            self._ratios[key] = self._ratio(*key)
        return self._ratios[key]

    @cached_property
    def _ratios(self) -> dict[tuple[str, Loss, float], RatioEstimate]:
        return {}

    def _ratio(self, name: str, loss: Loss, level: float) -> RatioEstimate:
        attempt = Attempts()
        peaked = attempt(self._pair, name, self._peaked)
        mle = attempt(CommonShape.mle, *peaked) if peaked else None
        if (posterior := attempt(self._posterior_ratio, name)) is None:
            return RatioEstimate(mle, None, None, None, tuple(attempt.reasons))
        return RatioEstimate.of(posterior, loss, level, mle, attempt)

    @cached_property
    def _empirical(self) -> tuple[Gamma | None, str]:
        if self.model != RAYLEIGH.name:
            return None, f"A prior is fitted to the groups only under the {RAYLEIGH.title} model."
        attempt = Attempts()
        return attempt(empirical_prior, self.samples), " ".join(attempt.reasons)

    @property
    def empirical_prior(self) -> Gamma | None:
        """The gamma law of the groups' rates, to use as the prior for a new batch."""
        return self._empirical[0]

    @property
    def why_no_prior(self) -> str:
        return self._empirical[1]

    def answer(
        self,
        *,
        t0: float | None = None,
        age: float = 0.0,
        loss: Loss = SQUARED,
        level: float = 0.95,
    ) -> Answer:
        """The figure to quote: the best group's life over the baseline's, by a model that fits.

        If the baseline is best, it is its life over the runner-up's. Where no ratio will serve, it
        is the best group's reliability: only a lower bound, if its failures are too few for more.

        Parameters
        ----------
        t0, age : float, optional
            For that reliability, as for `irlib.Reliability`.
        loss, level
            As for `ratio`.

        Returns
        -------
        Answer
            Its `value` and `interval`, and their `source`: a model, "model-free" or "weibayes".

        Examples
        --------
        >>> import irlib
        >>> fibres = {f"{mm} mm": irlib.example(f"carbon-fibre-{mm}mm") for mm in (20, 10)}
        >>> print(f"{irlib.compare_groups(fibres, model='lognormal').answer().value:.2f}")
        1.25
        """
        from irlib.analyses.groups.analysis import GroupsAnalysis  # which builds on this class

        t0 = Lifetimes.joined(self.samples).typical_time if t0 is None else t0
        return GroupsAnalysis(self, t0, loss, validate_level(level), age).answer

    def summary(
        self, *, t0: float | None = None, loss: Loss = SQUARED, level: float = 0.95
    ) -> pd.DataFrame:
        """A table of each group's own reliability, and its ratio to the baseline.

        Parameters
        ----------
        t0 : float, optional
            The time for R(t₀). By default it is a round time near the middle of all the data.
        loss, level
            As for `ratio`.

        Returns
        -------
        DataFrame
            `units`, `failures`, `reliability` and `ratio` (each with `_mle`, `_low` and `_high`),
            `chance_longer`, and a `note` on whatever is missing.

        Examples
        --------
        >>> import irlib
        >>> old, new = map(irlib.Lifetimes.from_times, ([90, 120, 200, 260], [150, 310, 380, 700]))
        >>> irlib.compare_groups({"old": old, "new": new}).summary(t0=200)["failures"].tolist()
        [4, 4]
        """
        t0 = Lifetimes.joined(self.samples).typical_time if t0 is None else t0
        return self.table(Reliability(t0), loss, level)

    def table(self, r: Reliability, loss: Loss, level: float) -> pd.DataFrame:
        rows, notes = [], []
        for name, each in self.fits.items():
            own = each.estimate_briefly(r, loss, level)
            ratio = self.ratio(name, loss=loss, level=level) if name != self.baseline else None
            row: dict[str, float | None] = {}
            for key, e in (("reliability", own), ("ratio", ratio or _NO_RATIO)):
                low, high = e.credible or (None, None)
                row |= {key: e.bayes, f"{key}_low": low, f"{key}_high": high, f"{key}_mle": e.mle}
            rows.append(row | {"chance_longer": ratio.chance_longer if ratio else None})
            notes.append(" ".join([*own.notes, *(ratio.notes if ratio else ["The baseline."])]))
        frame = pd.DataFrame(rows, pd.Index(self.fits, name="group"), dtype="Float64")
        frame.insert(0, "failures", [data.failures for data in self.samples])
        frame.insert(0, "units", [data.units for data in self.samples])
        return frame.assign(note=notes)


_NO_RATIO = RatioEstimate(None, None, None, None)
