"""One complete answer, as the Estimate page, the command line and the report all give it."""

from dataclasses import dataclass, replace
from functools import cached_property

from irlib.errors import NoEstimateError
from irlib.inference.cautions import cautions
from irlib.inference.checks import MODELS, Check, check
from irlib.inference.estimates import Attempts, Estimate, notes_of
from irlib.inference.fits import SQUARED, Fit
from irlib.model.losses import Loss
from irlib.model.quantities import Quantity
from irlib.text import about, as_level, number, percent, sentence_case


@dataclass(frozen=True, eq=False)
class Analysis:
    fit: Fit
    t0: float
    loss: Loss = SQUARED
    level: float = 0.95
    method: str = "exact"
    extra: tuple[Quantity, ...] = ()
    """Quantities wanted besides the usual five."""

    @cached_property
    def quantities(self) -> dict[str, Quantity]:
        usual = {q.name: q for q in self.fit.quantities(self.t0)}
        return usual | {str(q): q for q in self.extra}

    @cached_property
    def estimates(self) -> dict[str, Estimate]:
        """Raises only if the data support no statement at all."""
        rows = {
            name: replace(
                self.fit.estimate(q, loss=self.loss, level=self.level, method=self.method),
                name=name,
            )
            for name, q in self.quantities.items()
        }
        main = rows["reliability"]
        if main.mle is None and main.confidence is None and main.credible is None:
            raise NoEstimateError(main.notes[0])
        return rows

    @cached_property
    def exact(self) -> dict[str, float | None]:
        """The exact Bayes estimates, to stand beside approximate ones."""
        attempt = Attempts()
        return {name: attempt(self.fit.bayes, q, self.loss) for name, q in self.quantities.items()}

    @cached_property
    def check(self) -> Check:
        return check(self.fit.data, model=self.fit.model, scale=self.fit.scale)

    @cached_property
    def cautions(self) -> list[str]:
        return cautions(self.fit, self.t0)

    @property
    def remarks(self) -> list[str]:
        """Why some estimates are missing, or are not what was asked for."""
        return notes_of(self.estimates.values())

    @property
    def notes(self) -> list[str]:
        return [self.check.message, *self.cautions, *self.remarks, *self.fit.data.notes]

    @property
    def settings(self) -> str:
        """The model, the prior and the loss, in a line."""
        model = f"{sentence_case(MODELS[self.fit.model])} model"
        known = "" if self.fit.scale is None else f" with known scale {number(self.fit.scale)}"
        return f"{model}{known}. Prior: {self.fit.prior.label}. Loss: {self.loss.label}."

    @property
    def answer(self) -> tuple[str, str]:
        """The reliability in a plain sentence, and its uncertainty in another."""
        r, level = self.estimates["reliability"], as_level(self.level)
        outlast = f"of units last beyond {number(self.t0, 6)}"
        value = next((v for v in (r.bayes, r.mle) if v is not None), None)
        bounds = r.credible or r.confidence
        if bounds is None:
            return f"{about(value or 0)} {outlast}", "The data are too few for an interval."
        low, high = map(percent, bounds)
        kind = "credible" if r.credible else "confidence"
        if value is None and not r.credible:
            limit = f"At least {low}" if bounds[1] == 1 else f"At most {high}"
            return (
                f"{limit} {outlast}",
                f"A one-sided {level} confidence bound is all that these data give.",
            )
        if value is None:
            return f"From {low} to {high} {outlast}", f"This is the {level} credible interval."
        source = " The estimate is by maximum likelihood." if r.bayes is None else ""
        span = low if low == high else f"{low} to {high}"
        return f"{about(value)} {outlast}", f"{level} {kind} interval: {span}.{source}"
