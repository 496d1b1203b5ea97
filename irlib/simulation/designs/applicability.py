"""What can be known before a life test is run: which estimators apply, and which cannot exist."""

from dataclasses import replace

import numpy as np

from irlib.errors import InputError
from irlib.inference.engines.rayleigh.likelihood import Likelihood
from irlib.inference.engines.rayleigh.quantities import has_formula
from irlib.inference.registry import RAYLEIGH, Model
from irlib.model.losses import RelativeLinex
from irlib.model.quantities import Quantity, Rate, Scale, Shape, Theta
from irlib.numerics.quadrature import TooExtremeError
from irlib.simulation.designs.batch import estimate_all
from irlib.simulation.designs.schemes import Complete, Scheme
from irlib.simulation.estimator import Estimator
from irlib.text import quoted

MOST_LIVES = 2000
"""The largest sample whose lives are drawn one by one, which bounds the memory of a block."""


def validate_estimator(
    estimator: Estimator, truth: Model, scheme: Scheme, quantities: tuple[Quantity, ...]
) -> None:
    if isinstance(estimator.prior, tuple):
        raise InputError("A life test takes one `prior` per estimator. Join two with `*`.")
    named = f"The `method` {estimator.method}"
    if estimator.criterion and not isinstance(scheme, Complete):
        raise InputError(
            f"{named} needs a complete sample, which the `scheme` “{scheme.title}” does not give. "
            "Remove that estimator, or observe every failure."
        )
    if estimator.method == "unbiased" and not scheme.gamma_total:
        raise InputError(
            f"{named} is known for complete samples and lower records, not for the `scheme` "
            f"“{scheme.title}”. Remove that estimator, or change the scheme."
        )
    for quantity in quantities:
        if isinstance(quantity, Scale | Shape) and estimator.spec is not truth:
            raise InputError(
                f"`quantities`: the {quantity.name} means something else under each law, and "
                f"{quoted(estimator.name)} fits the {estimator.spec.title} to {truth.title} "
                "lives. Study a life or a reliability, or change its `model`."
            )
        # θ is found from the median life, which only a posterior median carries over to it.
        fixed_shape = estimator.spec.shape and estimator.spec is not RAYLEIGH
        if isinstance(quantity, Theta | Rate) and estimator.priors and fixed_shape:
            raise InputError(
                f"`quantities`: the {estimator.spec.title} law has no {quantity.symbol} for "
                f"{quoted(estimator.name)} to estimate. Study a life or a reliability."
            )


def validate_lives(estimators: tuple[Estimator, ...], truth: Model, scheme: Scheme, n: int) -> None:
    """Refuse samples too large to draw, unless a few sums or counts can stand for them."""
    summed = scheme.summed and truth is RAYLEIGH and all(e.by_rate for e in estimators)
    if not summed and scheme.drawn(n) > MOST_LIVES:
        raise InputError(
            f"A sample may have up to {MOST_LIVES:,} failures here, not {scheme.drawn(n):,}: "
            "another law, hybrid censoring, spacings and least squares need each to be drawn. "
            "Lower `n` or the `failures`."
        )


def impossible(
    estimator: Estimator, quantities: tuple[Quantity, ...], n: int, theta: float
) -> dict[str, str]:
    """An estimate exists more readily the more failures there are and the earlier they come, so
    it is tried on a complete sample of the largest size, and on one far earlier still."""
    tried = tuple(q for q in quantities if has_formula(q))
    if not estimator.by_rate:
        # Lives then get the posterior median. R can be near 0 under every law alike.
        if not isinstance(estimator.loss, RelativeLinex) or estimator.loss.a <= 0:
            return {}
        estimator, tried = (
            replace(estimator, model=RAYLEIGH.name),
            tuple(q for q in tried if q.bounded),
        )
    samples = Likelihood(float(n), n * theta * np.array([1e-6, 1e-2, 0.3, 1, 3, 1e2, 1e6]))
    found = estimate_all(samples, (estimator,), tried, n=n, rates=np.ones(len(tried)), level=0.5)
    return {
        tried[j].label: str(error)
        for (_, j), error in found.errors.items()
        if not isinstance(error, TooExtremeError)
    }
