"""The unbiased estimators of least variance, for n exact times or lower records."""

import numpy as np

from irlib.inference.engines.rayleigh.likelihood import Likelihood
from irlib.inference.engines.rayleigh.posterior import log_gamma_moment
from irlib.inference.engines.rayleigh.quantities import at_rate, order_of
from irlib.model.marginal import require
from irlib.model.quantities import Quantity, Reliability
from irlib.numerics.arrays import Real, quietly


@quietly()
def unbiased(likelihood: Likelihood, quantity: Quantity) -> Real:
    """Each is a function of the complete sufficient sum S, of which λS is Gamma(n)."""
    n, total = likelihood.power, likelihood.total
    if isinstance(quantity, Reliability):
        share = 1 / (total * quantity.t0**2)
        return np.where(share < 1, -np.expm1((n - 1) * np.log1p(-share)), 1.0)[()]
    require(n > order_of(quantity), f"no estimator of {quantity.symbol} from one time is unbiased")
    return at_rate(quantity, 1 / total) / np.exp(log_gamma_moment(n, -order_of(quantity)))
