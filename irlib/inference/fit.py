"""`fit`, which checks its arguments and picks the kind of fit."""

from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any

import numpy as np

from irlib.errors import InputError
from irlib.inference import limited as limited_share
from irlib.inference.base import JEFFREYS, Family, Priors
from irlib.inference.fits.average import AverageFit
from irlib.inference.fits.base import METHODS, SQUARED, Fit
from irlib.inference.fits.law import LawFit
from irlib.inference.fits.limited import LimitedFit
from irlib.inference.fits.modes import ModesFit
from irlib.inference.fits.regression import RegressionFit
from irlib.inference.modes import causes
from irlib.inference.registry import (
    AUTO,
    AUTO_CANDIDATES,
    AVERAGE,
    EXPONENTIATED,
    WEIBULL,
    Model,
    model_named,
)
from irlib.inference.regression import verdicts as regression
from irlib.inference.regression.design import Condition, complete_rows, design, validate_terms
from irlib.inference.regression.model import longest_lived
from irlib.inference.selection import choose, choose_among
from irlib.model.lifetimes import Lifetimes, validate_lifetimes
from irlib.model.priors import Gamma, Prior, validate_prior, validate_shape_prior
from irlib.model.terms import Term
from irlib.validation import validate_kind

__all__ = ["METHODS", "SQUARED", "Fit", "build", "fit", "read_priors"]


def fit(
    data: Lifetimes,
    *,
    prior: Prior = JEFFREYS,
    model: str = "ir",
    scale: float | None = None,
    shape: float | None = None,
    shape_prior: Prior = JEFFREYS,
    terms: Sequence[Term] = (),
    at: Mapping[str, float | str] | None = None,
    limited: bool | None = None,
) -> Fit:
    """Fit a lifetime law to a sample, by maximum likelihood and by Bayes' rule.

    Nothing is computed until it is asked for. Use `irlib.check` to see whether the law fits.

    Parameters
    ----------
    data : Lifetimes
        Observations of any kind.
    prior : Prior, default Jeffreys()
        What is believed about a life. Under any law, a prior on θ is read as one on the median
        life m, by 1/θ = m² ln 2. The exception is `Gamma` under "eir", which is on the shape.
    model : str, default "ir"
        A law: "ir", "eir", "inverse-weibull", "weibull", "lognormal", "log-logistic" or
        "exponential". Or "average", whose intervals allow for doubt about the law. Or "auto", which
        takes the inverse Rayleigh unless the data reject it, and then the best rival, as known.
    scale : float, optional
        The exponentiated law's scale, if it is known.
    shape : float, optional
        The shape, if it is known, as in a Weibayes analysis.
    shape_prior : Prior, default Jeffreys()
        What is believed about the shape: `ShapeBetween` or `Gamma`.
    terms : list of Term, optional
        How life depends on the sample's `columns`, from `irlib.terms`.
    at : mapping, optional
        The use condition: a value for each term's column. The answers, and any `prior`, are for it.
        By default it is the condition in the data with the longest fitted life.
    limited : bool, optional
        Whether only a share of the units can ever fail: see `irlib.Share`. By default that is
        assumed only under "average", and only where the data clearly call for it.

    Returns
    -------
    Fit
        Ask it for its `answer`, or for `mle`, `bayes`, their intervals, or a `summary`.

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
    >>> average = irlib.fit(irlib.example("generator-fans"), model="average")
    >>> print(f"{average.weights['weibull']:.2f} {average.bayes(irlib.Reliability(8000)):.3f}")
    0.36 0.763
    """
    validate_lifetimes("data", data)
    validate_prior("prior", prior)
    validate_shape_prior("shape_prior", shape_prior)
    priors = read_priors(model, prior, shape_prior)
    known: dict[str, Any] = {"shape_prior": priors.shape, "shape": shape, "scale": scale}
    return build(data, model, priors.life, **known, terms=terms, at=at, limited=limited)


def build(
    data: Lifetimes,
    model: str,
    prior: Prior = JEFFREYS,
    *,
    shape_prior: Prior = JEFFREYS,
    shape: float | None = None,
    scale: float | None = None,
    terms: Sequence[Term] = (),
    at: Mapping[str, float | str] | None = None,
    limited: bool | None = None,
    fallback: str | None = None,
) -> Fit:
    """`fit`, where the `prior` is always on a life.

    The `fallback` stands in for a rejected law. By default that is `auto` for its own candidates,
    as released, and otherwise the average.
    """
    automatic, average = (isinstance(model, str) and model == name for name in (AUTO, AVERAGE))
    if (automatic or average) and (
        scale is not None or shape is not None or shape_prior != JEFFREYS
    ):
        raise InputError(
            "A `shape`, `shape_prior` or `scale` means something else under each law, so it cannot "
            "go with the automatic choice or the average. Name the `model`."
        )
    terms, has_modes = validate_terms(data, terms), bool(data.mode and causes(data))
    _refuse_combinations(data, terms, limited, scale)
    data, if_due = complete_rows(data, terms) if terms else data, limited is None
    if if_due:
        limited = average and not (terms or has_modes) and limited_share.is_called_for(data)
    if automatic and not has_modes:  # otherwise each mode makes its own choice
        model = _chosen(data, terms, bool(limited)).name
    several = average or (automatic and has_modes)
    spec = WEIBULL if several else model_named(model, or_else=(AUTO, AVERAGE))
    is_released = spec in AUTO_CANDIDATES and not (average or limited or has_modes)
    fallback = fallback or (AUTO if is_released else AVERAGE)
    use = _use_condition(data, terms, at, spec.family(shape, scale))
    kind: type[Fit] = RegressionFit if terms else LimitedFit if limited else LawFit
    kind = ModesFit if has_modes else AverageFit if average else kind
    known = prior, shape_prior, shape, scale
    return kind(data, model, *known, automatic, fallback, terms, use, use, bool(limited), if_due)


def _refuse_combinations(
    data: Lifetimes, terms: tuple[Term, ...], limited: object, scale: float | None
) -> None:
    validate_kind("limited", limited, bool | np.bool_ | None, "True, False or None")
    asked = {"`terms`": terms, "modes": data.mode, "a `limited` share": limited}
    if len(given := [name for name, value in asked.items() if value]) > 1:
        raise InputError(f"A fit can have {given[0]} or {given[1]}, but not both. Drop one.")
    if limited and (data.records or scale is not None):
        raise InputError("A `limited` share cannot go with records or a known `scale`.")


def _chosen(data: Lifetimes, terms: tuple[Term, ...], limited: bool) -> Model:
    if limited:
        ranked = limited_share.ranked(data, AUTO_CANDIDATES)
        return choose_among(ranked, partial(limited_share.assess, data))
    return regression.choose(data, terms) if terms else choose([data])


def _use_condition(
    data: Lifetimes, terms: tuple[Term, ...], at: Mapping[str, Any] | None, family: Family
) -> Condition:
    if not terms:
        if at is not None:
            raise InputError("A condition `at` needs `terms` that say how life depends on it.")
        return ()
    if family.scale is not None:
        raise InputError("With `terms` the scale varies, so it cannot be known. Drop the `scale`.")
    found, given = design(data, terms), {} if at is None else at
    if len(found.condition(given, ())) == len(terms):
        return found.condition(given, found.of_row(0))
    return found.condition(given, longest_lived(data, terms, family))


def read_priors(model: object, prior: Prior, shape_prior: Prior = JEFFREYS) -> Priors:
    """What `fit` makes of its two arguments. A gamma `prior` under the exponentiated model is on
    the shape, as it was before there was a `shape_prior`."""
    if not (isinstance(model, str) and model == EXPONENTIATED.name and isinstance(prior, Gamma)):
        return Priors(prior, shape_prior)
    if shape_prior != JEFFREYS:
        raise InputError(
            "Under the exponentiated model a gamma `prior` is on the shape, which already has "
            "a `shape_prior`. For a life use `inverse-gamma` with the same two values."
        )
    return Priors(shape=prior)
