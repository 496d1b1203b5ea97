"""The figure to quote for one quantity: the selected model's, or else the data's own."""

from typing import TYPE_CHECKING

from irlib.inference.nonparametric.model_free import model_free
from irlib.inference.nonparametric.quantiles import life_quantile, life_quantile_interval
from irlib.inference.selection import Selection
from irlib.model.answer import MODEL_FREE, Answer
from irlib.model.lifetimes import Lifetimes
from irlib.model.losses import Loss
from irlib.model.quantities import Life, Quantity, Reliability

if TYPE_CHECKING:
    from irlib.inference.fit import Fit


def answer(
    selection: "Selection[Fit]", quantity: Quantity, loss: Loss, level: float, method: str
) -> Answer:
    """Raises `NoEstimateError` only if the data support no statement at all."""
    fit = selection.used
    if selection.none_fits and (free := from_data(fit.data, quantity, level)):
        return free
    estimate = fit.estimate_briefly(
        quantity, loss, level, "exact" if selection.substituted else method
    )
    return estimate.answer(fit.model, rough=selection.none_fits)


def from_data(data: Lifetimes, quantity: Quantity, level: float) -> Answer | None:
    """A reliability or a life with no model, if the data reach it."""
    if isinstance(quantity, Reliability):
        free = model_free(data, quantity.t0, quantity.age, level)
        return Answer(MODEL_FREE, free.reliability, free.confidence, "confidence") if free else None
    if isinstance(quantity, Life) and (life := life_quantile(data, quantity.fraction)):
        bounds = life_quantile_interval(data, quantity.fraction, level)
        return Answer(MODEL_FREE, life, bounds, "confidence")
    return None
