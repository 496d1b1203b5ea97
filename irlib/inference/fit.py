"""`fit`, which checks its arguments and picks the kind of fit."""

from irlib.errors import InputError
from irlib.inference.base import JEFFREYS, Priors
from irlib.inference.fits.average import AverageFit
from irlib.inference.fits.base import METHODS, SQUARED, Fit
from irlib.inference.fits.law import LawFit
from irlib.inference.registry import AUTO, AUTO_CANDIDATES, AVERAGE, EXPONENTIATED, model_named
from irlib.inference.selection import choose
from irlib.model.lifetimes import Lifetimes, validate_lifetimes
from irlib.model.priors import Gamma, Prior, validate_prior, validate_shape_prior

__all__ = ["METHODS", "SQUARED", "Fit", "build", "fit", "read_priors"]


def fit(
    data: Lifetimes,
    *,
    prior: Prior = JEFFREYS,
    model: str = "ir",
    scale: float | None = None,
    shape: float | None = None,
    shape_prior: Prior = JEFFREYS,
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
    return build(data, model, priors.life, shape_prior=priors.shape, shape=shape, scale=scale)


def build(
    data: Lifetimes,
    model: str,
    prior: Prior = JEFFREYS,
    *,
    shape_prior: Prior = JEFFREYS,
    shape: float | None = None,
    scale: float | None = None,
    fallback: str | None = None,
) -> Fit:
    """`fit`, where the `prior` is always on a life.

    The `fallback` stands in for a rejected law. By default that is `auto` for its own candidates,
    as released, and otherwise the average.
    """
    if not (isinstance(model, str) and model in (AUTO, AVERAGE)):
        is_candidate = model_named(model, or_else=(AUTO, AVERAGE)) in AUTO_CANDIDATES
        fallback = fallback or (AUTO if is_candidate else AVERAGE)
        return LawFit(data, model, prior, shape_prior, shape, scale, fallback=fallback)
    if scale is not None or shape is not None or shape_prior != JEFFREYS:
        raise InputError(
            "A `shape`, `shape_prior` or `scale` means something else under each law, so it cannot "
            "go with the automatic choice or the average. Name the `model`."
        )
    if model == AVERAGE:
        return AverageFit(data, prior=prior, fallback=AVERAGE)
    return LawFit(data, choose([data]).name, prior, automatic=True)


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
