"""`fit`, and the `Fit` that pages, the command line and users ask for answers."""

from collections.abc import Hashable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from irlib.caching import cached_property
from irlib.errors import InputError, NoEstimateError
from irlib.inference import answers
from irlib.inference.base import JEFFREYS, MLE, ClosedForm, Family, Priors
from irlib.inference.cache import Recomputed, cached
from irlib.inference.diagnostics.verdicts import (
    FEWEST_FAILURES,
    Assessment,
    Verdict,
    assess,
    candidate,
)
from irlib.inference.engines.quadrature.posterior import QuadraturePosterior, posterior
from irlib.inference.engines.rayleigh.approximations import tierney_kadane
from irlib.inference.engines.rayleigh.posterior import RatePosterior
from irlib.inference.estimates import Attempts, Estimate, finite, interval, to_frame
from irlib.inference.forecast import Fleet, Forecast
from irlib.inference.prior_marginals import prior_marginal
from irlib.inference.registry import AUTO, EXPONENTIATED, RAYLEIGH, Model, maximum, model_named
from irlib.inference.selection import Selection, choose, select
from irlib.model.answer import Answer
from irlib.model.laws import Law, Scaled
from irlib.model.lifetimes import Lifetimes, validate_lifetimes
from irlib.model.losses import Loss, Squared, validate_loss
from irlib.model.marginal import Marginal
from irlib.model.priors import Gamma, Prior, validate_prior, validate_shape_prior
from irlib.model.quantities import (
    B10,
    LifeQuantile,
    Mean,
    Median,
    Quantity,
    Rate,
    Reliability,
    Scale,
    Shape,
    Theta,
    is_aged,
    validate_single,
)
from irlib.numerics.arrays import Real, quietly
from irlib.text import number, quoted
from irlib.validation import validate_kind, validate_level

METHODS = ("exact", "tierney-kadane")
SQUARED = Squared()
_MOST_KEPT = 200
MEDIAN_NOTE = (
    "The Bayes estimate is the posterior median, whatever the loss, because under this model the "
    "posterior mean may be infinite."
)
INFINITE_MEAN = (
    "The mean life is infinite under this fit, whose tail of long lives is too heavy. "
    "Use the median life."
)


def fit(
    data: Lifetimes,
    *,
    prior: Prior = JEFFREYS,
    model: str = "ir",
    scale: float | None = None,
    shape: float | None = None,
    shape_prior: Prior = JEFFREYS,
) -> "Fit":
    """Fit a lifetime law to a sample, by maximum likelihood and by Bayes' rule.

    Nothing is computed until it is asked for. Use `irlib.check` to see whether the law fits.

    Parameters
    ----------
    data : Lifetimes
        Observations of any kind.
    prior : Prior, default Jeffreys()
        What is believed about a life. Under any law, a prior on θ is read as one on the median
        life m, by 1/θ = m² ln 2. The exception is `Gamma` under "eir", which is on the shape.
    model : {"ir", "eir", "inverse-weibull", "weibull", "lognormal", "auto"}, default "ir"
        The law. "auto" takes the inverse Rayleigh unless the data reject it, and otherwise the
        best rival that they do not reject.
    scale : float, optional
        The exponentiated law's scale, if it is known.
    shape : float, optional
        The shape, if it is known, as in a Weibayes analysis.
    shape_prior : Prior, default Jeffreys()
        What is believed about the shape: `ShapeBetween` or `Gamma`.

    Returns
    -------
    Fit
        Ask it for `mle`, `bayes`, their intervals, or a `summary`.

    Raises
    ------
    InputError
        If an argument is of the wrong kind, or does not apply to the model.

    Examples
    --------
    >>> import irlib
    >>> fit = irlib.fit(irlib.example("generator-fans"), model="auto")
    >>> fit.model
    'weibull'
    >>> print(f"{fit.bayes(irlib.Reliability(4000)):.3f}")
    0.870
    """
    validate_lifetimes("data", data)
    validate_prior("prior", prior)
    validate_shape_prior("shape_prior", shape_prior)
    if isinstance(model, str) and model == AUTO:
        if scale is not None or shape is not None or shape_prior != JEFFREYS:
            raise InputError(
                "A `shape`, `shape_prior` or `scale` means something else under each law, so it "
                "cannot go with the automatic choice. Name the `model`."
            )
        return Fit(data, choose([data]).name, prior, automatic=True)
    spec = model_named(model, or_else=(AUTO,))
    priors = read_priors(spec, prior, shape_prior)
    return Fit(data, model, priors.life, priors.shape, shape, scale)


def read_priors(model: Model, prior: Prior, shape_prior: Prior = JEFFREYS) -> Priors:
    """What `fit` makes of its two arguments. A gamma `prior` under the exponentiated model is on
    the shape, as it was before there was a `shape_prior`."""
    if not (model is EXPONENTIATED and isinstance(prior, Gamma)):
        return Priors(prior, shape_prior)
    if shape_prior != JEFFREYS:
        raise InputError(
            f"Under the {model.title} model a gamma `prior` is on the shape, which already has "
            "a `shape_prior`. For a life use `inverse-gamma` with the same two values."
        )
    return Priors(shape=prior)


def validate_method(method: str) -> None:
    if not (isinstance(method, str) and method in METHODS):
        raise InputError(f"`method` must be {' or '.join(METHODS)}, not {quoted(method)}.")


@dataclass(frozen=True, eq=False)
class Fit(Recomputed):
    """Classical and Bayesian answers from one sample, as `irlib.fit` returns them.

    An answer that does not exist raises `NoEstimateError`, which says why.

    Attributes
    ----------
    model : str
        The law's name. It is never "auto", but the law that was chosen.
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

    def __post_init__(self) -> None:
        family = self.family
        object.__setattr__(self, "scale", family.scale)
        object.__setattr__(self, "shape", None if self.shape is None else family.shape)
        if family.shape is not None and self.shape_prior != JEFFREYS:
            raise InputError(
                f"The shape is fixed at {number(family.shape)} here, so it takes no `shape_prior`. "
                "Choose a model with a free shape, and give no known `shape`."
            )

    @property
    def spec(self) -> Model:
        """The model's row of the registry."""
        return model_named(self.model)

    @cached_property
    def family(self) -> Family:
        return self.spec.family(self.shape, self.scale)

    @property
    def priors(self) -> Priors:
        return Priors(self.prior, self.shape_prior)

    @property
    def tied_to_model(self) -> bool:
        """Whether anything was given that would mean something else under another law."""
        return bool(self.shape or self.scale) or self.shape_prior != JEFFREYS

    @property
    def title(self) -> str:
        """The model as a sentence names it, with any parameter that was given."""
        return self.spec.describe(self.family)

    @property
    def assessment(self) -> Assessment:
        return assess(self.data, self.spec, self.family)

    @property
    def verdict(self) -> Verdict:
        return self.assessment.verdict

    @property
    def gives_way(self) -> bool:
        """Whether the data reject the model, or it makes nothing of a fair number of failures."""
        if self.assessment.candidate.law or self.data.failures < FEWEST_FAILURES:
            return self.verdict == "rejected"
        r = Reliability(self.data.typical_time)
        return self.estimate_briefly(r, SQUARED, 0.95).bounds is None

    def under(self, model: str) -> "Fit":
        """The same data and prior on a life under another model, with nothing else known."""
        spec = choose([self.data]) if model == AUTO else model_named(model)
        unchanged = spec is self.spec and spec.family() == self.family
        return self if unchanged else Fit(self.data, spec.name, self.prior)

    @property
    def parameters(self) -> tuple[Quantity, ...]:
        return self.spec.parameters

    @property
    def _maximum(self) -> MLE:
        return maximum(self.data, self.spec, self.family)

    @property
    def law(self) -> Law:
        law = self._maximum.law
        if isinstance(law, self.spec.law):
            return law
        return Scaled.of(self.spec.law, self.shape, np.log(Scale().of(law))).plain()

    @property
    def log_likelihood(self) -> float:
        return self._maximum.log_likelihood

    @property
    def posterior(self) -> QuadraturePosterior:
        """The joint posterior of the parameters, by the general quadrature."""
        best = candidate(self.data, self.spec, self.family).law
        return posterior(self.data, self.family, self.priors, best)

    @cached_property
    def _closed_form(self) -> ClosedForm | None:
        closed_form = self.spec.at_shape(self.shape).closed_form
        return closed_form(self.data, self.family, self.priors) if closed_form else None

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
        return self._given(quantity) or _finite(quantity, self._maximum.mle(quantity))

    def confidence_interval(self, quantity: Quantity, *, level: float = 0.95) -> tuple[Real, Real]:
        """Exact for exact inverse Rayleigh times, otherwise from the likelihood ratio.

        Parameters
        ----------
        quantity : Quantity
            Such as `irlib.B10()`. `Reliability` at an array of times gives a band.
        level : float, default 0.95
            The confidence level.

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
        ends = self._maximum.confidence_interval(quantity, validate_level(level))
        _finite(quantity, np.minimum(*ends))
        return interval(*ends)

    def marginal(self, quantity: Quantity) -> Marginal:
        """The quantity's posterior."""
        self._validate_unknown(quantity)
        is_curve = np.ndim(getattr(quantity, "t0", 0)) > 0
        if not is_curve and quantity in self._marginals:
            return self._marginals[quantity]
        found = self._closed_form.marginal(quantity) if self._closed_form else None
        found = found or self.posterior.marginal(quantity)
        if not is_curve:
            self._marginals[quantity] = found
        return found

    @cached_property
    def _marginals(self) -> dict[Quantity, Marginal]:
        return {}

    def described(self) -> list[Quantity]:
        """The quantities on which a prior has been stated."""
        fraction = self.prior.fraction
        life = next(
            (q for q in (Median(), B10()) if q.fraction == fraction), LifeQuantile(fraction)
        )
        return [
            q for q, prior in ((life, self.prior), (Shape(), self.shape_prior)) if prior != JEFFREYS
        ]

    def prior_marginal(self, quantity: Quantity) -> Marginal | None:
        """The quantity's prior, if it has a proper one."""
        return prior_marginal(self.family, self.priors, quantity)

    def uses_median(self, quantity: Quantity) -> bool:
        """Whether the Bayes estimate is the posterior median, whatever the loss."""
        lone_shape = isinstance(quantity, Shape) and self.scale is not None
        return self.family.shape is None and not (quantity.bounded or lone_shape)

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
        return _finite(quantity, np.minimum(value, 1) if quantity.bounded else value)

    def _approximate(self, quantity: Any, loss: Loss) -> Real:
        if not self.spec.at_shape(self.shape).approximates:
            raise InputError(
                "Tierney-Kadane applies to the inverse Rayleigh model. Use the exact method."
            )
        self._validate_unknown(quantity)
        if not isinstance(self._closed_form, RatePosterior) or is_aged(quantity):
            raise NoEstimateError("Tierney-Kadane is for new units only. Use the exact method.")
        return tierney_kadane(self._closed_form, quantity, loss)

    def credible_interval(
        self, quantity: Quantity, *, level: float = 0.95, hpd: bool = False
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
        marginal = self.marginal(quantity)
        ends = marginal.shortest_interval(level) if hpd else marginal.interval(level)
        _finite(quantity, ends[0])
        return interval(*ends)

    def quantities(self, t0: float | None = None, age: float = 0.0) -> tuple[Quantity, ...]:
        """The usual six. `t0` defaults to a round time near the middle of the data."""
        reliability = Reliability(self.data.typical_time if t0 is None else t0, age=age)
        return (*self.parameters, Median(), B10(), reliability, Mean())

    def estimate(
        self,
        quantity: Quantity,
        *,
        loss: Loss = SQUARED,
        level: float = 0.95,
        method: str = "exact",
    ) -> Estimate:
        """All the estimates of one quantity.

        Parameters
        ----------
        quantity : Quantity
            Such as `irlib.B10()`.
        loss, level, method
            As for `bayes` and the intervals.

        Returns
        -------
        Estimate
            Its `mle`, `confidence`, `bayes`, `credible` and `hpd`. One that does not exist is
            None, and `notes` say why.

        Examples
        --------
        >>> import irlib
        >>> b10 = irlib.fit(irlib.example("ball-bearings")).estimate(irlib.B10())
        >>> print(f"{b10.mle:.1f} {b10.bayes:.1f}")
        31.2 31.1
        """
        brief, kept = self.estimate_briefly(quantity, loss, level, method), self._kept(quantity)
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
    ) -> Answer:
        """The figure to quote: this model's, unless the data reject it.

        It is then the automatic choice's. If no model fits, it is read off the Kaplan-Meier or
        Turnbull curve, as far as that reaches.

        Parameters
        ----------
        quantity : Quantity
            Such as `irlib.B10()`.
        loss, level, method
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
        return answers.answer(selection, quantity, loss, validate_level(level), method)

    def estimate_briefly(
        self, quantity: Quantity, loss: Loss, level: float, method: str = "exact"
    ) -> Estimate:
        """`estimate` without the shortest interval, which takes longest."""
        validate_single(quantity)
        validate_level(level)
        validate_loss("loss", loss)
        validate_method(method)
        kept, key = self._kept(quantity), (quantity, loss, level, method)
        return kept.get(key) or kept.setdefault(key, self._estimate(*key))

    def _kept(self, quantity: Quantity) -> dict[Hashable, Any]:
        """Where results on a quantity are kept: with the data, unless they change with t₀."""
        if isinstance(quantity, Reliability):
            return self._reliabilities
        kept = _timeless(self.data, self.model, self.family, self.priors)
        if len(kept) > _MOST_KEPT:
            kept.clear()
        return kept

    @cached_property
    def _reliabilities(self) -> dict[Hashable, Any]:
        return {}

    def _estimate(self, quantity: Quantity, loss: Loss, level: float, method: str) -> Estimate:
        attempt = Attempts()
        mle = attempt(self.mle, quantity)
        confidence = attempt(self.confidence_interval, quantity, level=level)
        bayes = attempt(self.bayes, quantity, loss, method=method)
        credible = attempt(self.credible_interval, quantity, level=level)
        if bayes is not None and self.uses_median(quantity):
            attempt.reasons.append(MEDIAN_NOTE)
        label, notes = self.spec.label(quantity), tuple(attempt.reasons)
        return Estimate(quantity.name, label, mle, confidence, bayes, credible, None, notes)

    def summary(
        self,
        *,
        t0: float | None = None,
        loss: Loss = SQUARED,
        level: float = 0.95,
        method: str = "exact",
    ) -> pd.DataFrame:
        """A table of the parameters, the median, B10 and mean lives, and R(t₀).

        Parameters
        ----------
        t0 : float, optional
            By default a round time near the middle of the data.
        loss, level, method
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
            self.estimate(q, loss=loss, level=level, method=method) for q in self.quantities(t0)
        )

    def forecast(self, *, within: float, level: float = 0.95, new_units: int = 0) -> Forecast:
        """How many of the units still running will fail within a further time.

        Parameters
        ----------
        within : float
            The horizon: the further time that each unit runs, unless it fails.
        level : float, default 0.95
            Of the prediction interval.
        new_units : int, default 0
            Units that start now, besides those in the data.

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
        fleet, law = Fleet.of(self.data, new_units), Attempts()(lambda: self.law)
        return Forecast(within, level, fleet, self.posterior, law)

    def _validate(self, quantity: Quantity) -> None:
        validate_kind("quantity", quantity, Quantity, "a quantity, such as `irlib.B10()`")
        if isinstance(quantity, (Theta, Rate, Shape)) and quantity not in self.parameters:
            names = ", ".join(q.name for q in self.quantities())
            raise InputError(
                f"The {self.model} model has no quantity {quoted(quantity)}. Try {names}."
            )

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


def _finite(quantity: Quantity, value: Real) -> Real:
    if isinstance(quantity, Mean) and np.isinf(value):
        raise NoEstimateError(INFINITE_MEAN)
    return finite(value)
