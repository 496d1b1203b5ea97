"""One complete answer, as the Estimate page, the command line and the report all give it."""

from dataclasses import dataclass, replace
from functools import cached_property

from irlib.analysis.cautions import FAR, cautions
from irlib.analysis.check import MODELS, Check, check
from irlib.errors import NoEstimateError
from irlib.inference.estimates import Attempts, Estimate, notes_of
from irlib.inference.fit import SQUARED, Fit
from irlib.model.losses import Linex, Loss
from irlib.model.quantities import Quantity
from irlib.text import about, as_level, number, percent, sentence_case, with_unit

PULLED = "The loss pulls the Bayes estimate outside its own interval."
ONE_SHAPE = " A LINEX shape has the unit 1/quantity, so one shape suits only one quantity."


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
        pulled = [e.label for e in self.estimates.values() if _outside(e)]
        note = PULLED + (ONE_SHAPE if isinstance(self.loss, Linex) else "")
        return notes_of(self.estimates.values()) + [f"{', '.join(pulled)}: {note}"] * bool(pulled)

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
    def lives(self) -> str:
        """The B10 and median lives in a plain sentence, if they have estimates."""
        rows = (self.estimates[name] for name in ("b10", "median"))
        b10, median = (e.mle if _outside(e) else e.bayes or e.mle for e in rows)
        if b10 is None or median is None:
            return ""
        horizon = FAR * self.fit.data.span[1]
        if b10 > horizon:
            return "The B10 and median lives lie far beyond the data."
        early = f"10% fail by {number(b10, 3)} (the B10 life)"
        if median > horizon:
            return f"{early}; the median life lies far beyond the data."
        return f"{early}, and half by {number(median, 3)}."

    @property
    def answer(self) -> tuple[str, str]:
        """The reliability in a plain sentence, and its uncertainty in another."""
        r, level = self.estimates["reliability"], as_level(self.level)
        outlast = f"of units last beyond {with_unit(self.t0, self.fit.data.label)}"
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
        if _outside(r):
            pulled = f"The loss pulls the estimate outside it, to {percent(value)}."
            return (
                f"From {low} to {high} {outlast}",
                f"This is the {level} credible interval. {pulled}",
            )
        source = " The estimate is by maximum likelihood." if r.bayes is None else ""
        span = low if low == high else f"{low} to {high}"
        return f"{about(value)} {outlast}", f"{level} {kind} interval: {span}.{source}"


def _outside(e: Estimate) -> bool:
    if e.bayes is None or e.credible is None:
        return False
    return not 0.999 * e.credible[0] <= e.bayes <= 1.001 * e.credible[1]


def rival_answer(check: Check, name: str, t0: float, level: float) -> str:
    """What one of the checked models says, in a plain sentence."""
    *_, b10, r = check.estimates(name, t0=t0, level=level)
    if r.mle is None or b10.mle is None:
        return " ".join(r.notes or b10.notes)
    shares = f" ({' to '.join(map(percent, r.confidence))})" if r.confidence else ""
    times = f" ({' to '.join(number(t, 3) for t in b10.confidence)})" if b10.confidence else ""
    return (
        f"By the {MODELS[name]} model, {percent(r.mle)}{shares} of units last beyond "
        f"{with_unit(t0, check.data.label)}, and 10% fail by {number(b10.mle, 3)}{times}."
    )
