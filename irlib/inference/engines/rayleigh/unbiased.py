"""The unbiased estimators of least variance, for n exact times or lower records."""

import numpy as np

from irlib.inference.engines.rayleigh.likelihood import Likelihood
from irlib.inference.engines.rayleigh.posterior import log_gamma_moment
from irlib.model.marginal import require
from irlib.model.quantities import OfRate, Reliability
from irlib.numerics.arrays import Real, quietly


@quietly()
def unbiased(likelihood: Likelihood, quantity: OfRate) -> Real:
    """Each is a function of the complete sufficient sum S, of which λS is Gamma(n)."""
    n, total = likelihood.power, likelihood.total
    if isinstance(quantity, Reliability):
        share = 1 / (total * quantity.t0**2)
        return np.where(share < 1, -np.expm1((n - 1) * np.log1p(-share)), 1.0)[()]
    require(n > quantity.order, f"no estimator of {quantity.symbol} from one time is unbiased")
    return quantity.at(1 / total) / np.exp(log_gamma_moment(n, -quantity.order))
