"""The figure to quote for one quantity: the selected model's, or else the data's own."""

from typing import TYPE_CHECKING

from irlib.inference.estimates import one_sided, two_sided_level
from irlib.inference.nonparametric.bounds import USUAL_SHAPES, binomial_bound, weibayes_bound
from irlib.inference.nonparametric.model_free import model_free
from irlib.inference.nonparametric.quantiles import life_quantile, life_quantile_interval
from irlib.inference.selection import Selection
from irlib.model.answer import MODEL_FREE, WEIBAYES, Answer
from irlib.model.lifetimes import Lifetimes
from irlib.model.losses import Loss
from irlib.model.quantities import Life, Quantity, Reliability, is_aged
from irlib.numerics.arrays import quietly

if TYPE_CHECKING:
    from irlib.inference.fits.base import Fit


def answer(
    selection: "Selection[Fit]",
    quantity: Quantity,
    loss: Loss,
    level: float,
    method: str = "exact",
    bound: str | None = None,
) -> Answer:
    """Raises `NoEstimateError` only if the data support no statement at all."""
    fit, method = selection.used, "exact" if selection.substituted else method
    alike = not fit.terms  # rows that differ give no model-free answer for one condition
    if alike and selection.none_fits and (free := from_data(fit.data, quantity, level, bound)):
        return free
    estimate = fit.estimate_briefly(quantity, loss, level, method, bound)
    if alike and fit.is_average and not estimate.credible:
        few = fit.data.failures < 2 and bound != "upper" and from_few(fit.data, quantity, level)
        if found := few or (not estimate.bounds and from_data(fit.data, quantity, level, bound)):
            return found
    return estimate.answer(fit.model, rough=selection.none_fits)


def from_data(
    data: Lifetimes, quantity: Quantity, level: float, bound: str | None = None
) -> Answer | None:
    """A reliability or a life with no model, if the data reach it."""
    level = two_sided_level(level, bound)
    if isinstance(quantity, Reliability) and (
        free := model_free(data, quantity.t0, quantity.age, level)
    ):
        value, ends = free.reliability, free.confidence
    elif is_aged(quantity):
        return None
    elif isinstance(quantity, Life) and (life := life_quantile(data, quantity.fraction)):
        value, ends = life, life_quantile_interval(data, quantity.fraction, level)
    else:
        return None
    return Answer(MODEL_FREE, value, one_sided(ends, bound, quantity), "confidence", bound=bound)


@quietly()
def from_few(data: Lifetimes, quantity: Quantity, level: float) -> Answer | None:
    """A lower bound, from one failure or none. Within the time run it needs no law. Otherwise it is
    the least of the Weibayes bounds for the usual shapes."""
    if data.records:
        return None
    if isinstance(quantity, Reliability) and (low := binomial_bound(data, quantity, level)):
        return Answer(MODEL_FREE, None, (low, 1.0), "confidence", bound="lower")
    low = min(quantity.of(weibayes_bound(data, shape, level)) for shape in USUAL_SHAPES)
    if not (low >= 0 and (data.a > data.entry).any()):
        return None
    return Answer(
        WEIBAYES, None, one_sided((low, low), "lower", quantity), "confidence", bound="lower"
    )
