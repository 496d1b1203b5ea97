"""Each coefficient as a change that a person would make, and what it does to life."""

from dataclasses import dataclass, replace

import numpy as np

from irlib.analyses.shared import words
from irlib.inference.estimates import Estimate, Interval
from irlib.inference.fit import Fit
from irlib.inference.regression.design import Slope
from irlib.model.terms import TEMPERATURES, Arrhenius, Power
from irlib.text import number, quoted


@dataclass(frozen=True)
class Effect:
    """The factor by which a `change` multiplies every life."""

    change: str
    value: float | None
    interval: Interval | None

    @property
    def label(self) -> str:
        """For where there is no Markdown."""
        return self.change.replace("`", "")

    @property
    def span(self) -> str:
        return words.span(*self.interval, times) if self.interval else ""

    def __str__(self) -> str:
        if self.value is None:
            size = f"{self.span} times the life" if self.span else "the data cannot say"
            return f"{self.change}: {size}."
        span = f" ({self.span})" if self.span else ""
        return f"{self.change}: {times(self.value)} times the life{span}."


def times(ratio: float) -> str:
    return number(ratio, 3 if 0.9 < ratio < 1.5 else 2)


def coefficients(fit: Fit, level: float) -> dict[str, Estimate]:
    """Only a prior on a life ties them to the use condition. Otherwise they are worked out once."""
    anywhere = fit if any(fit.prior.kernel) else replace(fit, use=fit.design.of_row(0))
    return anywhere.coefficients_at(level)


def effects(fit: Fit, level: float) -> list[Effect]:
    pairs = zip(fit.design.slopes, coefficients(fit, level).values(), strict=True)
    return [_effect(*_change(fit, slope), e) for slope, e in pairs]


def _effect(change: str, step: float, e: Estimate) -> Effect:
    def ratio(coefficient: float) -> float:
        log = coefficient * step
        return float(np.exp(log if np.isinf(log) else np.clip(log, -600, 600)))

    ends = e.bounds and sorted(map(ratio, e.bounds))
    value = None if e.value is None else ratio(e.value)
    return Effect(change, value, (ends[0], ends[1]) if ends else None)


def _change(fit: Fit, slope: Slope) -> tuple[str, float]:
    """A change in words, and the step in the term's x that it makes."""
    term, name = slope.term, quoted(slope.term.column)
    if slope.level is not None:
        first = fit.design.levels[term.column][0]
        return f"{quoted(slope.level)} in place of {quoted(first)} as {name}", 1.0
    values = fit.design.values[term.column]
    if isinstance(term, Arrhenius):
        now, rise = float(dict(fit.condition)[term.column]), 20 if np.ptp(values) < 300 else 100
        which = f"{name} " * (sum(isinstance(each, Arrhenius) for each in fit.terms) > 1)
        said = f"{which}{rise} {TEMPERATURES[term.unit]} hotter than {term.describe(now)}"
        return said, float(term.x(now + rise) - term.x(now))
    if isinstance(term, Power):
        wide = values.max() >= 2 * values.min()
        return (f"Twice the {name}", np.log(2)) if wide else (f"10% more {name}", np.log(1.1))
    step = 10 ** np.floor(np.log10(np.ptp(values)))
    return f"{name} higher by {number(step)}", step
