"""What the priors alone say about a quantity, to draw beside its posterior."""

from functools import lru_cache

from irlib.inference.base import Family, Priors
from irlib.inference.engines.quadrature.posterior import QuadraturePosterior
from irlib.inference.engines.rayleigh.likelihood import NO_DATA
from irlib.inference.engines.rayleigh.posterior import update
from irlib.inference.estimates import Attempts
from irlib.model.laws import InverseRayleigh, Weibull
from irlib.model.marginal import Marginal
from irlib.model.priors import Double, Gamma
from irlib.model.quantities import Life, Quantity, Shape


def prior_marginal(family: Family, priors: Priors, quantity: Quantity) -> Marginal | None:
    """None if the quantity depends on a parameter whose prior is improper."""
    life, shape = priors.life, priors.shape
    if family.scale is not None:
        return _of(family, priors, quantity) if life.proper or shape.proper else None
    if isinstance(quantity, Shape):  # the two priors are independent, so any on the life will do
        any_life = Priors(Gamma(shape=10, rate=10), shape)
        return _of(Family(Weibull), any_life, quantity) if shape.proper else None
    if not life.proper:
        return None
    factors = vars(life).values() if isinstance(life, Double) else [life]
    stated = (
        isinstance(quantity, Life)
        and not quantity.age
        and all(f.fraction == quantity.fraction for f in factors)
    )
    if stated or family.law is InverseRayleigh:
        found = update(NO_DATA, life).marginal(quantity)
        if found:
            return found
    return _of(family, priors, quantity) if family.shape or shape.proper else None


def _of(family: Family, priors: Priors, quantity: Quantity) -> Marginal | None:
    prior = _joint(family, priors)
    return prior.marginal(quantity) if prior else None


@lru_cache(maxsize=16)
def _joint(family: Family, priors: Priors) -> QuadraturePosterior | None:
    prior = QuadraturePosterior(None, family, priors)
    return prior if Attempts()(lambda: prior.grid) else None
