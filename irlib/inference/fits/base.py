"""What every fit answers, whatever its model."""

from abc import ABC, abstractmethod
from collections.abc import Hashable, Mapping
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np
import pandas as pd

from irlib.caching import cached_property
from irlib.errors import InputError, NoEstimateError
from irlib.inference import answers
from irlib.inference.base import JEFFREYS, Priors
from irlib.inference.cache import Recomputed, cached
from irlib.inference.diagnostics.matters import Bearing, matters
from irlib.inference.diagnostics.verdicts import (
    Assessment,
    Verdict,
)
from irlib.inference.estimates import (
    Attempts,
    Estimate,
    Interval,
    finite,
    interval,
    one_sided,
    to_frame,
    two_sided_level,
)
from irlib.inference.forecast import Fleet, Forecast
from irlib.inference.mle import why_no_peak
from irlib.inference.posterior import Posterior
from irlib.inference.registry import (
    AUTO,
    AVERAGE,
    RAYLEIGH,
)
from irlib.inference.regression.coefficients import Coefficient, in_own_unit, only_a_bound
from irlib.inference.regression.design import Condition, Design, design
from irlib.inference.regression.verdicts import moved
from irlib.inference.replacement import Replacement
from irlib.inference.selection import Selection, select
from irlib.model.answer import Answer
from irlib.model.laws import Law
from irlib.model.lifetimes import Lifetimes
from irlib.model.losses import Loss, Squared, validate_loss
from irlib.model.marginal import Marginal
from irlib.model.priors import Prior
from irlib.model.quantities import (
    B10,
    Duration,
    LifeQuantile,
    Mean,
    Median,
    Quantity,
    Rate,
    Reliability,
    Scale,
    Shape,
    Share,
    Theta,
    validate_single,
)
from irlib.model.terms import Term
from irlib.numerics.arrays import Real, quietly
from irlib.text import quoted
from irlib.validation import validate_kind

METHODS = ("exact", "tierney-kadane")
SQUARED = Squared()
_MOST_KEPT = 200
MEDIAN_NOTE = (
    "The Bayes estimate is the posterior median, whatever the loss, because under this model the "
    "posterior mean may be infinite."
)
NEVER_REACHED = "This life does not exist, since too few of the units can ever fail."
INFINITE_MEAN = (
    "The mean life is infinite under this fit, whose tail of long lives is too heavy. "
    "Use the median life."
)


def validate_method(method: str) -> None:
    if not (isinstance(method, str) and method in METHODS):
        raise InputError(f"`method` must be {' or '.join(METHODS)}, not {quoted(method)}.")


@dataclass(frozen=True, eq=False)
class Fit(Recomputed, ABC):
    """Classical and Bayesian answers from one sample, as `irlib.fit` returns them.

    An answer that does not exist raises `NoEstimateError`, which says why.

    Attributes
    ----------
    model : str
        The law's name, or "average". It is never "auto", but the law that was chosen.
    weights : dict
        Each law's share of the posterior.
    coefficients : dict
        With terms, each one's `mle`, `confidence`, `bayes` and `credible`, at the 95% level. A
        factor has one for each level but the first, named `COLUMN=LEVEL`.
    modes : dict
        If the data have modes, each one's own fit. This fit is then for the whole unit.
    law
        The law at the maximum likelihood estimate.
    log_likelihood : float
        The maximum.
    """

    data: Lifetimes
    model: str = RAYLEIGH.name
    prior: Prior = JEFFREYS
    shape_prior: Prior = JEFFREYS
    shape: float | None = None
    scale: float | None = None
    automatic: bool = False
    """Whether the model is the automatic choice."""
    fallback: str = AUTO
    """What stands in if the data reject the model."""
    terms: tuple[Term, ...] = ()
    use: Condition = ()
    """The use condition, of which any prior on a life speaks."""
    condition: Condition = ()
    """The condition that the answers are for."""
    limited: bool = False
    """Whether only a share of the units can fail."""
    limited_if_due: bool = False
    """Whether the average is left to decide that."""

    @property
    @abstractmethod
    def title(self) -> str:
        """The model as a sentence names it, with any parameter that was given."""

    @property
    @abstractmethod
    def short_title(self) -> str:
        """For menus and legends."""

    @property
    @abstractmethod
    def formula(self) -> str:
        """The model in LaTeX."""

    @property
    @abstractmethod
    def assessment(self) -> Assessment:
        """The test of its law, and its best rival."""

    @property
    @abstractmethod
    def law(self) -> Law: ...

    @property
    @abstractmethod
    def log_likelihood(self) -> float: ...

    @property
    @abstractmethod
    def posterior(self) -> Posterior: ...

    @abstractmethod
    def _mle(self, quantity: Quantity) -> Real: ...

    @abstractmethod
    def _confidence_interval(self, quantity: Quantity, level: float) -> tuple[Real, Real]: ...

    @property
    def priors(self) -> Priors:
        return Priors(self.prior, self.shape_prior)

    @property
    def tied_to_model(self) -> bool:
        """Whether anything was given that would mean something else under another law."""
        return bool(self.shape or self.scale) or self.shape_prior != JEFFREYS

    @property
    def weights(self) -> dict[str, float]:
        return {self.model: 1.0}

    @property
    def laws(self) -> dict[str, "Fit"]:
        """The fit of each law that has a weight."""
        return {self.model: self}

    @property
    def leading(self) -> "Fit":
        """The one of the `laws` that fits best."""
        return self

    @property
    def modes(self) -> dict[str, "Fit"]:
        return {}

    @property
    def is_average(self) -> bool:
        return self.model == AVERAGE

    @property
    def named(self) -> str:
        """Such as 'the Weibull model'."""
        return f"the {self.title}" if self.is_average else f"the {self.title} model"

    @property
    def verdict(self) -> Verdict:
        return self.assessment.verdict

    @property
    def gives_way(self) -> bool:
        return self.verdict == "rejected"

    def under(self, model: str) -> "Fit":
        """The same data and prior on a life under another model, with nothing else known."""
        from irlib.inference.fit import build  # which builds on this class

        if model not in self._others:
            limited = None if self.limited_if_due and model == AVERAGE else self.limited
            options: dict[str, Any] = {"terms": self.terms, "at": dict(self.use) or None}
            other = build(
                self.data, model, self.prior, **options, limited=limited, fallback=self.fallback
            )
            if other.model == self.model and not self.tied_to_model:
                return self
            self._others[model] = replace(other, automatic=False, condition=self.condition)
        return self._others[model]

    @cached_property
    def _others(self) -> dict[str, "Fit"]:
        return {}

    @property
    def parameters(self) -> tuple[Quantity, ...]:
        return (Share(),) if self.limited else ()

    @property
    def has_free_shape(self) -> bool:
        return True

    def label(self, quantity: Quantity) -> str:
        """The quantity's name for people, with this model's letter for it."""
        return quantity.label

    @quietly()
    def mle(self, quantity: Quantity) -> Real:
        """The maximum likelihood estimate.

        Parameters
        ----------
        quantity : Quantity
            Such as `irlib.B10()`. `Reliability` at an array of times gives a curve.

        Returns
        -------
        float or ndarray

        Raises
        ------
        NoEstimateError
            If the likelihood has no peak, or the quantity is infinite there.

        Examples
        --------
        >>> import irlib
        >>> fit = irlib.fit(irlib.example("ball-bearings"), model="weibull")
        >>> print(f"{fit.mle(irlib.B10()):.2f}")
        28.07
        """
        self._validate(quantity)
        return self._given(quantity) or self._finite(quantity, self._mle(quantity))

    def confidence_interval(
        self, quantity: Quantity, *, level: float = 0.95, bound: str | None = None
    ) -> tuple[Real, Real]:
        """Exact for exact inverse Rayleigh times, otherwise from the likelihood ratio.

        Under the average it is the span of the intervals of the laws that fit.

        Parameters
        ----------
        quantity : Quantity
            Such as `irlib.B10()`. `Reliability` at an array of times gives a band.
        level : float, default 0.95
            The confidence level.
        bound : {"lower", "upper"}, optional
            To get that one-sided bound. The other end is then the quantity's own limit.

        Returns
        -------
        low, high : float or ndarray
            With no failures and a fixed or known shape, the bound is one-sided.

        Raises
        ------
        NoEstimateError
            If the data do not bound the parameters.

        Examples
        --------
        >>> import irlib
        >>> fit = irlib.fit(irlib.example("ball-bearings"), model="weibull")
        >>> print("{:.1f} to {:.1f}".format(*fit.confidence_interval(irlib.B10())))
        16.3 to 40.8
        """
        self._validate_unknown(quantity)
        both = two_sided_level(level, bound)  # but without a peak it is one-sided already
        ends = self._confidence_interval(quantity, level if why_no_peak(self.data) else both)
        self._finite(quantity, np.minimum(*ends))
        return one_sided(interval(*ends), bound, quantity)

    def marginal(self, quantity: Quantity) -> Marginal:
        """The quantity's posterior."""
        self._validate_unknown(quantity)
        is_curve = np.ndim(getattr(quantity, "t0", 0)) > 0
        if not is_curve and quantity in self._marginals:
            return self._marginals[quantity]
        found = self._marginal(quantity)
        if not is_curve:
            self._marginals[quantity] = found
        return found

    def _marginal(self, quantity: Quantity) -> Marginal:
        return self.posterior.marginal(quantity)

    @cached_property
    def _marginals(self) -> dict[Quantity, Marginal]:
        return {}

    def described(self) -> list[Quantity]:
        """The quantities on which a prior has been stated."""
        if self.limited or self.modes:  # where the priors speak of the parts, and not of the whole
            return []
        fraction = self.prior.fraction
        life = next(
            (q for q in (Median(), B10()) if q.fraction == fraction), LifeQuantile(fraction)
        )
        return [
            q for q, prior in ((life, self.prior), (Shape(), self.shape_prior)) if prior != JEFFREYS
        ]

    def prior_marginal(self, quantity: Quantity) -> Marginal | None:
        """The quantity's prior, if it has a proper one."""
        return None

    def uses_median(self, quantity: Quantity) -> bool:
        """Whether the Bayes estimate is the posterior median, whatever the loss."""
        return not quantity.bounded

    def bayes(self, quantity: Quantity, loss: Loss = SQUARED, *, method: str = "exact") -> Real:
        """The estimate with the least expected loss.

        While the shape is free, only R follows the loss. Lives and parameters may then have no
        posterior mean, so they get the posterior median.

        Parameters
        ----------
        quantity : Quantity
            Such as `irlib.Reliability(50)`.
        loss : Loss, default Squared()
            What an error costs.
        method : {"exact", "tierney-kadane"}, default "exact"
            The approximation is offered for the inverse Rayleigh law.

        Returns
        -------
        float

        Raises
        ------
        NoEstimateError
            If the posterior is improper, or the expected loss is infinite.

        Examples
        --------
        >>> import irlib
        >>> fit = irlib.fit(irlib.example("ball-bearings"), model="weibull")
        >>> print(f"{fit.bayes(irlib.Reliability(50), irlib.losses.Linex(2)):.3f}")
        0.683
        """
        validate_single(quantity)
        validate_loss("loss", loss)
        validate_method(method)
        with quietly():
            if method != "exact":
                return finite(self._approximate(quantity, loss))
            marginal = self.marginal(quantity)
            value = (
                marginal.quantile(0.5) if self.uses_median(quantity) else loss.estimate(marginal)
            )
        return self._finite(quantity, np.minimum(value, 1) if quantity.bounded else value)

    def _approximate(self, quantity: Quantity, loss: Loss) -> Real:
        raise InputError(
            "Tierney-Kadane applies to the inverse Rayleigh model. Use the exact method."
        )

    def credible_interval(
        self,
        quantity: Quantity,
        *,
        level: float = 0.95,
        hpd: bool = False,
        bound: str | None = None,
    ) -> tuple[Real, Real]:
        """An interval that holds the quantity with this posterior probability.

        Parameters
        ----------
        quantity : Quantity
            Such as `irlib.B10()`. `Reliability` at an array of times gives a band.
        level : float, default 0.95
            The probability.
        hpd : bool, default False
            Whether to give the shortest interval, and not the one with equal tails.
        bound : {"lower", "upper"}, optional
            To get that one-sided bound. The other end is then the quantity's own limit.

        Returns
        -------
        low, high : float or ndarray

        Raises
        ------
        NoEstimateError
            If the posterior is improper. The message names the prior that would settle it.

        Examples
        --------
        >>> import irlib
        >>> fit = irlib.fit(irlib.example("ball-bearings"), model="weibull")
        >>> print("{:.1f} to {:.1f}".format(*fit.credible_interval(irlib.B10())))
        15.2 to 39.9
        """
        validate_kind("hpd", hpd, bool | np.bool_ | int, "True or False")
        if hpd:
            validate_single(quantity)
        if hpd and bound:
            raise InputError("The shortest interval has two ends. Give `hpd` or a `bound`.")
        level, marginal = two_sided_level(level, bound), self.marginal(quantity)
        ends = marginal.shortest_interval(level) if hpd else marginal.interval(level)
        self._finite(quantity, ends[0])
        return one_sided(interval(*ends), bound, quantity)

    def quantities(self, t0: float | None = None, age: float = 0.0) -> tuple[Quantity, ...]:
        """The usual ones, and at an `age` the remaining lives. `t0` defaults to a typical time."""
        reliability = Reliability(self.sample.typical_time if t0 is None else t0, age=age)
        remaining = (Median(age=age), Mean(age=age)) if age else ()
        return (*self.parameters, Median(), B10(), reliability, Mean(), *remaining)

    def estimate(
        self,
        quantity: Quantity,
        *,
        loss: Loss = SQUARED,
        level: float = 0.95,
        method: str = "exact",
        bound: str | None = None,
    ) -> Estimate:
        """All the estimates of one quantity.

        Parameters
        ----------
        quantity : Quantity
            Such as `irlib.B10()`.
        loss, level, method, bound
            As for `bayes` and the intervals.

        Returns
        -------
        Estimate
            Its `mle`, `confidence`, `bayes`, `credible` and `hpd`. One that does not exist is
            None, and `notes` say why. For a remaining mean with a free shape the `hpd` is slow, and
            is left to `credible_interval`.

        Examples
        --------
        >>> import irlib
        >>> b10 = irlib.fit(irlib.example("ball-bearings")).estimate(irlib.B10())
        >>> print(f"{b10.mle:.1f} {b10.bayes:.1f}")
        31.2 31.1
        """
        brief = self.estimate_briefly(quantity, loss, level, method, bound)
        if bound or (isinstance(quantity, Mean) and quantity.age and self.has_free_shape):
            return brief  # the search would take seconds, each step being a triple integral
        kept = self._kept(quantity)
        if (found := kept.get((quantity, level))) is None:
            attempt = Attempts()
            hpd = attempt(self.credible_interval, quantity, level=level, hpd=True)
            found = kept[quantity, level] = hpd, attempt.reasons
        return replace(brief, hpd=found[0], notes=tuple(dict.fromkeys([*brief.notes, *found[1]])))

    def answer(
        self,
        quantity: Quantity,
        *,
        loss: Loss = SQUARED,
        level: float = 0.95,
        method: str = "exact",
        bound: str | None = None,
    ) -> Answer:
        """The figure to quote: this model's, unless the data reject it.

        It is then the automatic choice's. If no model fits, it is read off the Kaplan-Meier or
        Turnbull curve, as far as that reaches. With under two failures the average gives a bound.

        Parameters
        ----------
        quantity : Quantity
            Such as `irlib.B10()`.
        loss, level, method, bound
            As for `bayes` and the intervals.

        Returns
        -------
        Answer
            Its `value` and `interval`, and their `source`: a model, or "model-free".

        Raises
        ------
        NoEstimateError
            If the data support no figure at all.

        Examples
        --------
        >>> import irlib
        >>> answer = irlib.fit(irlib.example("generator-fans")).answer(irlib.Reliability(4000))
        >>> print(f"{answer.value:.3f}", answer.source)
        0.870 weibull
        """
        validate_single(quantity)
        self._validate(quantity)
        selection = Selection(self, self) if quantity in self.parameters else select(self)
        return answers.answer(selection, quantity, loss, level, method, bound)

    def estimate_briefly(
        self,
        quantity: Quantity,
        loss: Loss,
        level: float,
        method: str = "exact",
        bound: str | None = None,
    ) -> Estimate:
        """`estimate` without the shortest interval, which takes longest."""
        validate_single(quantity)
        validate_loss("loss", loss)
        validate_method(method)
        two_sided_level(level, bound)
        kept, key = self._kept(quantity), (quantity, loss, level, method, bound)
        return kept.get(key) or kept.setdefault(key, self._estimate(*key))

    def _kept(self, quantity: Quantity) -> dict[Hashable, Any]:
        """Where results on a quantity are kept: with the data, unless they change with t₀."""
        if isinstance(quantity, Reliability):
            return self._reliabilities
        kept = _timeless(
            self.data,
            self.model,
            self.shape,
            self.scale,
            self.priors,
            self.terms,
            self.use,
            self.condition,
            self._variant,
        )
        if len(kept) > _MOST_KEPT:
            kept.clear()
        return kept

    @property
    def _variant(self) -> Hashable:
        """Whatever else its answers depend on."""
        return self.limited

    @cached_property
    def _reliabilities(self) -> dict[Hashable, Any]:
        return {}

    def _estimate(
        self, quantity: Quantity, loss: Loss, level: float, method: str, bound: str | None
    ) -> Estimate:
        attempt = Attempts()
        mle, confidence = self._classical(quantity, level, bound, attempt)
        bayes = attempt(self.bayes, quantity, loss, method=method)
        credible = attempt(self.credible_interval, quantity, level=level, bound=bound)
        if bayes is not None and self.uses_median(quantity):
            attempt.reasons.append(MEDIAN_NOTE)
        names, notes = (quantity.name, self.label(quantity)), tuple(attempt.reasons)
        return Estimate(*names, mle, confidence, bayes, credible, None, notes, bound)

    def _classical(
        self, quantity: Quantity, level: float, bound: str | None, attempt: Attempts
    ) -> tuple[float | None, Interval | None]:
        mle = attempt(self.mle, quantity)
        if NEVER_REACHED in attempt.reasons:
            return None, None
        return mle, attempt(self.confidence_interval, quantity, level=level, bound=bound)

    def summary(
        self,
        *,
        t0: float | None = None,
        loss: Loss = SQUARED,
        level: float = 0.95,
        method: str = "exact",
        bound: str | None = None,
    ) -> pd.DataFrame:
        """A table of the parameters, the median, B10 and mean lives, and R(t₀).

        Parameters
        ----------
        t0 : float, optional
            By default a round time near the middle of the data.
        loss, level, method, bound
            As for `bayes` and the intervals.

        Returns
        -------
        DataFrame
            A row for each quantity. The columns are `mle`, `bayes`, `note`, and `_low` and `_high`
            for each of `confidence`, `credible` and `hpd`.

        Examples
        --------
        >>> import irlib
        >>> summary = irlib.fit(irlib.example("ball-bearings")).summary(t0=50)
        >>> print(f"{summary.loc['reliability', 'bayes']:.3f}")
        0.585
        """
        return to_frame(
            self.estimate(q, loss=loss, level=level, method=method, bound=bound)
            for q in self.quantities(t0)
        )

    def forecast(
        self, *, within: float, level: float = 0.95, new_units: int = 0, fleet: str = "in-service"
    ) -> Forecast:
        """How many of the units still in service will fail within a further time.

        Parameters
        ----------
        within : float
            The horizon: the further time that each unit runs, unless it fails.
        level : float, default 0.95
            Of the prediction interval.
        new_units : int, default 0
            Units that start now, besides those in the data.
        fleet : {"in-service", "censored", "new"}, default "in-service"
            Which of the data's units count: the censored ones that were not `removed`, every
            censored one, or only those with no age yet.

        Returns
        -------
        Forecast
            Its `running`, `expected`, `interval`, `chance_of_any`, `plug_in` and `spares(chance)`.

        Raises
        ------
        InputError
            If no unit is running, and none is new.
        NoEstimateError
            If the posterior is improper.

        Examples
        --------
        >>> import irlib
        >>> fit = irlib.fit(irlib.example("generator-fans"), model="lognormal")
        >>> forecast = fit.forecast(within=5000)
        >>> print(f"{forecast.expected:.1f} of {forecast.running}", forecast.interval)
        7.8 of 58 (2, 16)
        """
        changes = self.design.matrix.T - self.design.x(self.condition) if self.terms else None
        units = Fleet.of(self.data, new_units, changes, fleet=fleet)
        return Forecast(within, level, units, self.posterior, Attempts()(lambda: self._plug_in))

    def replacement(self, *, cost_ratio: float, level: float = 0.95) -> Replacement:
        """The age at which to replace a unit that has not failed, for the least expected cost.

        Parameters
        ----------
        cost_ratio : float
            The whole cost of a failure, over that of a planned change.
        level : float, default 0.95
            Of the saving's interval.

        Returns
        -------
        Replacement
            Its `age.mle`, `age.bayes` and `saving`, and whether it `pays`.

        Raises
        ------
        InputError
            If the ratio is 1 or less.
        NoEstimateError
            If the posterior is improper.

        Examples
        --------
        >>> import irlib
        >>> fit = irlib.fit(irlib.example("ball-bearings"), model="weibull")
        >>> print(f"{fit.replacement(cost_ratio=10).age.mle:.1f}")
        27.7
        """
        return Replacement(cost_ratio, level, self.posterior, Attempts()(lambda: self._plug_in))

    @property
    def _plug_in(self) -> Law:
        return self.law

    @property
    def design(self) -> Design:
        if not self.terms:
            raise InputError("This fit has no `terms`. Give some to `irlib.fit`.")
        return design(self.data, self.terms)

    def at(self, condition: Mapping[str, float | str]) -> Self:
        """The same fit, answering for another condition. Nothing is fitted again.

        Parameters
        ----------
        condition : mapping
            A value for each term's column that is to change.

        Returns
        -------
        Fit

        Raises
        ------
        InputError
            If the fit has no term for a column, or a term cannot take its value.

        Examples
        --------
        >>> import irlib
        >>> motors, hot = irlib.example("motor-insulation"), irlib.terms.Arrhenius("celsius")
        >>> fit = irlib.fit(motors, model="weibull", terms=[hot])
        >>> print(f"{fit.at({'celsius': 130}).mle(irlib.B10()):.0f}")
        22797
        """
        return replace(self, condition=self.design.condition(condition, self.condition))

    @property
    def coefficients(self) -> dict[str, Estimate]:
        return self.coefficients_at(0.95)

    def coefficients_at(self, level: float) -> dict[str, Estimate]:
        """`coefficients`, with intervals at this level. The estimates are posterior medians."""
        found: dict[str, Estimate] = {}
        if not self.terms:
            return found
        fit = replace(self, condition=self.design.of_row(int(self.data.d.argmin())))
        for place, slope in enumerate(self.design.slopes):
            if slope.unbounded and not slope.term.prior:
                bound = Attempts()(fit.confidence_interval, Coefficient(place), level=level)
                e = Estimate("", "", confidence=bound, notes=(only_a_bound(slope),))
            else:
                e = fit.estimate_briefly(Coefficient(place), SQUARED, level)
            notes = tuple(note for note in e.notes if note != MEDIAN_NOTE)
            found[slope.name] = in_own_unit(replace(e, notes=notes), slope)
        return found

    @property
    def matters(self) -> list[Bearing]:
        """The columns that bear on life, and that this fit pools."""
        return matters(self.sample, [term.column for term in self.terms])

    @cached_property
    def sample(self) -> Lifetimes:
        """The data as if all were at the `condition`: what to draw beside this fit's curve."""
        if not self.terms:
            return self.data
        own = self.leading.assessment.candidate
        x = self.design.x(self.condition)
        return Attempts()(moved, self.data, self.terms, own.family, x) or self.data

    def _validate(self, quantity: Quantity) -> None:
        validate_kind("quantity", quantity, Quantity, "a quantity, such as `irlib.B10()`")
        if quantity not in self.parameters and (
            isinstance(quantity, (Theta, Rate, Shape, Share))
            or (isinstance(quantity, Scale) and self.parameters in ((), (Share(),)))
        ):
            names = ", ".join(q.name for q in self.quantities())
            raise InputError(
                f"The {self.model} model has no quantity {quoted(quantity)}. Try {names}."
            )

    def _finite(self, quantity: Quantity, value: Real) -> Real:
        if isinstance(quantity, Duration) and np.isinf(value) and self.limited:
            raise NoEstimateError(NEVER_REACHED)
        if isinstance(quantity, Mean) and np.isinf(value):
            raise NoEstimateError(INFINITE_MEAN)
        return finite(value)

    def _given(self, quantity: Quantity) -> float | None:
        return {Shape: self.shape, Scale: self.scale}.get(type(quantity))

    def _validate_unknown(self, quantity: Quantity) -> None:
        self._validate(quantity)
        if self._given(quantity):
            raise NoEstimateError(f"The {quantity.name} was given, not estimated.")


@cached
def _timeless(data: Lifetimes, *settings: Hashable) -> dict[Hashable, Any]:
    """The results so far, under these settings, on what does not change with t₀."""
    return {}
