"""`stress_strength`, which checks its arguments and picks the kind of result."""

from irlib.analyses.stress_strength.common_scale import CommonScaleSystem
from irlib.analyses.stress_strength.result import StressStrength
from irlib.analyses.stress_strength.separate import SeparateSystem
from irlib.errors import InputError
from irlib.inference.base import JEFFREYS
from irlib.inference.engines.exponentiated.common_scale import validate_scale
from irlib.inference.registry import AUTO, AUTO_CANDIDATES, AVERAGE, EXPONENTIATED, model_named
from irlib.model.lifetimes import Lifetimes, validate_lifetimes
from irlib.model.priors import Prior
from irlib.validation import validate_kind


def stress_strength(
    *,
    strength: Lifetimes,
    lower: Lifetimes,
    upper: Lifetimes | None = None,
    model: str = "eir",
    scale: float | None = None,
    strength_prior: Prior = JEFFREYS,
    lower_prior: Prior = JEFFREYS,
    upper_prior: Prior = JEFFREYS,
) -> StressStrength:
    """Estimate R = P(lower < strength < upper), or P(lower < strength) without an upper stress.

    Parameters
    ----------
    strength, lower : Lifetimes
        Measured strengths, and the stresses that they must exceed, in one unit.
    upper : Lifetimes, optional
        The stresses that the strength must stay below.
    model : str, default "eir"
        Any that `irlib.fit` takes.
        Under "eir" the samples share one scale, as in Oqbah and Al-Rassam (2025), and must be
        exact or right-censored. Under any other each sample has its own parameters and may hold
        any kind of observation. Under "auto" each has its own law too, and under
        "average" its own average of laws, which has no MLE.
    scale : float, optional
        The common scale under "eir", if it is known.
    strength_prior, lower_prior, upper_prior : Prior, default Jeffreys()
        Under "eir", `Jeffreys` or `Gamma` on the sample's shape. Otherwise any prior on a life,
        which here describes the sample's values.

    Returns
    -------
    StressStrength
        Its `answer` is the figure to quote. `mle`, `bayes`, `credible_interval` and `summary`
        belong to the model asked for, whether or not it fits.

    Raises
    ------
    InputError
        If an argument is of the wrong kind, or does not apply to the model.

    Examples
    --------
    >>> import irlib
    >>> short, long = (irlib.example(f"carbon-fibre-{mm}mm") for mm in (10, 20))
    >>> system = irlib.stress_strength(strength=short, lower=long, model="auto")
    >>> print(f"{system.bayes():.2f}")
    0.77
    """
    samples = {"strength": strength, "lower": lower} | ({} if upper is None else {"upper": upper})
    priors = {"strength": strength_prior, "lower": lower_prior, "upper": upper_prior}
    for role, prior in priors.items():
        validate_kind(f"{role}_prior", prior, Prior, "a prior from `irlib.priors`")
    for role, data in samples.items():
        validate_lifetimes(role, data)
    if upper is None and priors.pop("upper") != JEFFREYS:
        raise InputError(
            "`upper_prior` describes an upper stress, and there is none. Give `upper` too, or "
            "leave the prior out."
        )
    is_open = isinstance(model, str) and model in (AUTO, AVERAGE)
    spec = None if is_open else model_named(model, or_else=(AUTO, AVERAGE))
    if spec is EXPONENTIATED:
        return CommonScaleSystem(samples, priors, validate_scale(scale))
    if scale is not None:
        raise InputError(
            f"A known `scale` is the common scale of the model {EXPONENTIATED.name}. Under {model} "
            f"each sample has its own, so leave it out or choose {EXPONENTIATED.name}."
        )
    for role, prior in priors.items():
        if not prior.on_life:
            raise InputError(
                f"`{role}_prior` takes a prior on the size of the values, such as "
                f"`median-between`, and {prior.label} describes a shape."
            )
    fallback = AUTO if model == AUTO or spec in AUTO_CANDIDATES else AVERAGE
    return SeparateSystem(samples, priors, model, fallback=fallback)
