"""The quantity that a page looks at closely."""

from irlib import B10, LifeQuantile, Median, Reliability
from irlib.inference.estimates import Attempts
from irlib.inference.fit import Fit
from irlib.model.quantities import Mean, Quantity
from pages._ui.widgets import controls

HELP = (
    "R(t₀) is the share of units that last beyond t₀. Half fail by the median life, and 10% by "
    "the B10 life. The others are the model's own parameters."
)


def quantity(fit: Fit, t0: float, age: float = 0.0, default: str = "") -> Quantity:
    remaining = (Median(age=age), Mean(age=age)) if age else ()
    usual = {
        q.name: q
        for q in (Reliability(t0, age=age), Median(), B10(), Mean(), *remaining, *fit.parameters)
    }
    titles = {name: q.title if q.bounded else fit.label(q) for name, q in usual.items()} | {
        "quantile": "Another life quantile"
    }
    name = controls.choice("quantity", "Look closely at", titles, default, help=HELP)
    if name in usual:
        return usual[name]
    note = "The life by which this fraction has failed: 0.01 gives the B1 life."
    limits = (1e-9, 1 - 1e-9)
    return LifeQuantile(
        controls.number(
            "quantity.p", "Fraction failed", 0.01, (0.001, 0.9), limits=limits, help=note
        )
    )


def size(fit: Fit, quantity: Quantity) -> float:
    """Roughly how large the quantity is, to scale a slider by."""
    if quantity.bounded:
        return 1.0
    attempt = Attempts()
    return (
        attempt(fit.mle, quantity)
        or attempt(lambda: float(fit.marginal(quantity).quantile(0.5)))
        or 1.0
    )
