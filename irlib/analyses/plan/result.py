"""`plan_test`: how many units must run for how long, to demonstrate a reliability."""

import math
from dataclasses import dataclass, replace

import numpy as np
from scipy import special

from irlib.errors import InputError, NoEstimateError
from irlib.inference.base import Priors
from irlib.inference.engines.quadrature.posterior import QuadraturePosterior
from irlib.inference.fit import Fit
from irlib.inference.forecast import Fleet, Forecast
from irlib.inference.registry import INVERSE_WEIBULL, MODELS, RAYLEIGH, Model, model_named
from irlib.model.laws import Scaled
from irlib.model.lifetimes import LONGEST, MOST_UNITS, SHORTEST
from irlib.model.priors import Prior, validate_prior
from irlib.numerics.arrays import Array, Real, quietly
from irlib.text import number
from irlib.validation import (
    validate_between,
    validate_each,
    validate_kind,
    validate_level,
    validate_whole,
)

_SHAPE_ERROR = 1.5
"""The factor by which an assumed shape is tried wrong, either way."""


def plan_test(
    *,
    t0: float,
    reliability: float,
    level: float = 0.95,
    test_time: float | None = None,
    units: int | None = None,
    failures: int = 0,
    model: str = "ir",
    shape: float | None = None,
) -> "Plan":
    """Plan a test that, if passed, shows R(t₀) to be at least a target.

    A product that only just meets the target passes with a chance of at most 1 - `level`.

    Parameters
    ----------
    t0, reliability : float
        The target: this share must last beyond this time.
    level : float, default 0.95
        The confidence with which a pass shows it.
    test_time : float, optional
        How long each unit runs. The plan then gives the units.
    units : int, optional
        How many run. The plan then gives the test time. Give one of these two.
    failures : int, default 0
        The most that still make a pass.
    model : str, default "ir"
        The law that links the test time to t₀. It does not matter if the two are equal.
    shape : float, optional
        Its shape, which is needed for that unless the law fixes it.

    Returns
    -------
    Plan
        Its `units` and `test_time`, `chance_of_passing(reliability)` and `assurance(belief)`.

    Raises
    ------
    InputError
        If the target is impossible, or the shape is needed and missing.

    Examples
    --------
    >>> import irlib
    >>> irlib.plan_test(t0=1000, reliability=0.9, test_time=1000).units
    29
    >>> plan = irlib.plan_test(t0=1000, reliability=0.9, units=10, model="weibull", shape=2)
    >>> round(plan.test_time)
    1686
    """
    if (test_time is None) == (units is None):
        raise InputError(
            "Give either the `test_time` or the `units`, and the plan gives the other."
        )
    if isinstance(reliability, int | float) and reliability == 1:
        raise InputError("No test can show a `reliability` of 1. Ask for less, such as 0.999.")
    model_named(model).family(shape)
    draft = Plan(
        units=1,
        test_time=0.0,
        failures=validate_whole("`failures`", failures, least=0),
        t0=_time("`t0`", t0),
        reliability=validate_between("The `reliability` (0.9 for 90%)", reliability, 0, 1),
        level=validate_level(level),
        model=model,
        shape=shape,
    )
    if units is None:
        return draft.lasting(_time("The `test_time`", test_time))
    return draft.with_units(validate_whole("`units`", units, most=int(MOST_UNITS)))


def _time(name: str, value: float | None) -> float:
    return validate_between(name, validate_between(name, value), SHORTEST, LONGEST)


@dataclass(frozen=True, kw_only=True)
class Plan:
    """Run `units` for `test_time` each, and pass with at most `failures`. See `irlib.plan_test`."""

    units: int
    test_time: float
    failures: int
    t0: float
    reliability: float
    level: float
    model: str
    shape: float | None

    @property
    def spec(self) -> Model:
        return model_named(self.model)

    def lasting(self, test_time: float) -> "Plan":
        """The plan with the fewest units for this test time."""
        plan = replace(self, test_time=test_time)
        units = _fewest_units(plan._failing(self.reliability), self.failures, self.level)
        if units >= MOST_UNITS:
            raise InputError(
                f"This would take over {number(MOST_UNITS)} units, as hardly any could fail in so "
                "short a test. Test for longer, or ask for a lower reliability."
            )
        return replace(plan, units=int(units))

    def with_units(self, units: int) -> "Plan":
        """The plan with the shortest test time for these units."""
        if units <= self.failures:
            raise InputError(
                f"With {self.failures:,} `failures` allowed, a test of {units:,} cannot be failed. "
                "Test more `units`, or allow fewer failures."
            )
        plan = replace(self, units=units)
        time = self._law(self.t0, self.reliability).quantile(plan._most_failing)
        if not SHORTEST < time < LONGEST:
            raise InputError("No test time could show that. Change the `units` or the `shape`.")
        return replace(plan, test_time=float(time))

    def chance_of_passing(self, reliability: Real) -> Real:
        """The chance that a product passes, given its true R(t₀).

        Parameters
        ----------
        reliability : float or array
            Its true reliability at t₀.

        Returns
        -------
        float or ndarray

        Examples
        --------
        >>> import irlib
        >>> plan = irlib.plan_test(t0=1000, reliability=0.9, test_time=1000)
        >>> print(f"{plan.chance_of_passing(0.97):.2f}")
        0.41
        """
        p = self._failing(validate_each("`reliability`", reliability, 0, 1))
        return special.betaincc(self.failures + 1, self.units - self.failures, p)

    def assurance(self, belief: Fit | Prior) -> float:
        """The overall chance of passing, given what is known of the product.

        Parameters
        ----------
        belief : Fit or Prior
            A fit to earlier data, under its own law; or a proper prior, under the plan's.

        Returns
        -------
        float

        Raises
        ------
        NoEstimateError
            If the prior or the posterior is improper.

        Examples
        --------
        >>> import irlib
        >>> plan = irlib.plan_test(t0=20, reliability=0.9, test_time=20)
        >>> fit = irlib.fit(irlib.example("ball-bearings"), model="weibull")
        >>> print(f"{plan.assurance(fit):.2f}")
        0.22
        """
        validate_kind("belief", belief, Fit | Prior, "a fit, or a prior on a life")
        known = belief.posterior if isinstance(belief, Fit) else self._before_any_data(belief)
        test = Forecast(self.test_time, self.level, Fleet.of(None, self.units), known)
        return test.count.cdf(self.failures)

    @property
    def what_a_pass_shows(self) -> dict[str, float]:
        """The least R(t₀) under this law, under other shapes, and under the other laws."""
        if self.test_time == self.t0:
            return {}
        own = self._with_free_shape
        laws = [(self.spec, self.shape)]
        laws += [(own, _rounded(self._shape * _SHAPE_ERROR**power)) for power in (-1, 1)]
        rivals = (m for m in MODELS.values() if m is not own and not m.shape)
        laws += [(rival, self._shape_of_like_spread(rival)) for rival in rivals]
        shown = {}
        for model, shape in laws:
            other = replace(self, model=model.name, shape=shape)
            law = other._law(self.test_time, 1 - self._most_failing)
            shown[other.assumed] = float(law.reliability(self.t0))
        return shown

    @property
    def better(self) -> float:
        """The reliability of a good product, which fails a third as often as the target allows."""
        return min(1 - (1 - self.reliability) / 3, np.nextafter(1, 0))

    @property
    def assumed(self) -> str:
        """The law that links the test time to t₀."""
        return (
            f"{self.spec.title} with shape {number(self.shape)}" if self.shape else self.spec.title
        )

    @property
    def _with_free_shape(self) -> Model:
        """This law, or the one of which it is a special case."""
        if self.spec is RAYLEIGH:
            return INVERSE_WEIBULL
        return next(m for m in MODELS.values() if m.law is self.spec.law and not m.shape)

    @property
    def _most_failing(self) -> float:
        """The upper bound that a pass puts on the share that fails within the test time."""
        return special.betaincinv(self.failures + 1, self.units - self.failures, self.level)

    def _failing(self, reliability: Real) -> Real:
        """The share that fails within the test time, given R(t₀)."""
        if self.test_time == self.t0:
            return 1 - reliability
        return self._law(self.t0, reliability).cdf(self.test_time)

    @property
    def _shape(self) -> float:
        if shape := self.spec.shape or self.shape:
            return shape
        raise InputError(
            f"The {self.spec.title} law needs a `shape` here, to link one time to another. Give "
            "one from experience, or test for exactly t0."
        )

    @quietly()
    def _law(self, time: float, reliability: Real) -> Scaled:
        """The law under which this share lasts beyond this time."""
        standard = Scaled.of(self.spec.law, self._shape, 0.0)
        at = standard.log_time_at(np.log(-np.log(reliability)))
        return replace(standard, log_scale=np.log(time) - at)

    def _shape_of_like_spread(self, rival: Model) -> float:
        """The shape at which a rival has the same ratio of the median life to B10."""

        def spread(law: Scaled) -> Real:
            return np.log(law.log_quantile(0.5) - law.log_quantile(0.1))

        shapes = np.geomspace(0.02, 1000, 500)
        gaps = spread(Scaled.of(rival.law, shapes, 0.0)) - spread(self._law(1, 0.5))
        return _rounded(shapes[abs(gaps).argmin()])

    def _before_any_data(self, prior: Prior) -> QuadraturePosterior:
        validate_prior("belief", prior)
        if not prior.proper:
            raise NoEstimateError(
                f"The {prior.label} prior gives no chance of passing. Choose a proper one, such as "
                "“Life between”."
            )
        family = replace(self.spec.family(), shape=self._shape)
        return QuadraturePosterior(None, family, Priors(prior))


def rounded_up(time: float) -> str:
    """A time as typed, or else to four digits. Any shorter test would not show the target."""
    if float(f"{time:.6g}") == time:
        return number(time, 6)
    step = 10.0 ** (math.floor(math.log10(time)) - 3)
    return number(math.ceil(time / step) * step)


def units_needed(plan: Plan, times: Array) -> Array:
    """The units of `plan.lasting` at each of these times; NaN where it would refuse."""
    failing = plan._law(plan.t0, plan.reliability).cdf(times)
    units = _fewest_units(failing, plan.failures, plan.level)
    return np.where(units < MOST_UNITS, units, np.nan)


@quietly()
def _fewest_units(failing: Real, r: int, level: float) -> Array:
    """The least n of which more than r fail with this chance, by bisection; or `MOST_UNITS`."""
    # On the scale of the cumulative hazard, failure r + 1 of n comes between G/n and G/(n - r),
    # where G is gamma with the shape r + 1. That brackets n.
    near = special.gammaincinv(r + 1, level) / abs(np.log1p(-failing))
    ends = 0.99999 * near - 1, 1.00001 * near + r + 2
    few, enough = (np.clip(end, r, MOST_UNITS).astype(np.int64) for end in ends)
    while (enough - few > 1).any():
        n = (few + enough + 1) // 2
        # Rounding must not cost a unit where the level is met exactly.
        met = special.betainc(r + 1, n - r, failing) >= level - 1e-12
        few, enough = np.where(met, few, n), np.where(met, n, enough)
    return enough


def _rounded(shape: float) -> float:
    return float(f"{shape:.2g}")
