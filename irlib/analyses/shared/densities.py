"""Prior and posterior densities."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Self

import numpy as np

from irlib.document import style
from irlib.document.style import Figure, Part
from irlib.inference.estimates import Estimate
from irlib.model.marginal import Marginal
from irlib.numerics.arrays import Array, quietly
from irlib.text import as_level, in_units, number

PRIOR = "#9467BD"


@dataclass(frozen=True)
class DensityAxis:
    """The stretch of an axis on which densities are drawn: in logs, if they have long tails."""

    low: float
    high: float
    log: bool

    @classmethod
    @quietly()
    def around(
        cls, marginal: Marginal, marks: Iterable[float | None] = (), *, most: float = np.inf
    ) -> Self:
        """Wide enough for nearly all of a marginal and for the marks, but not beyond `most`."""
        return cls.through([*marginal.quantile(np.array([0.001, 0.999])), *marks], most=most)

    @classmethod
    @quietly()
    def through(cls, marks: Iterable[float | None], *, most: float = np.inf) -> Self:
        ends = [mark for mark in marks if mark is not None]
        low, high = np.clip([min(ends), max(ends)], 1e-200, 1e200).tolist()
        if np.isinf(max(ends)):  # a mean life may be infinite, with some chance
            high = min(100 * min(ends), 1e201)
        if high > 40 * low and high < 0.5 * most:
            return cls(low / 1.2, high * 1.2, True)
        margin = max(0.08 * (high - low), 1e-4 * high)
        return cls(max(low - margin, 0), min(high + margin, most), False)

    def axis(self, title: str) -> Part:
        return style.axis(title, (self.low, self.high), log=self.log)

    @quietly()
    def curve(self, marginal: Marginal, bulk: Array | None = None) -> tuple[Array, Array]:
        """A density whose area on this axis is probability, with most of its points in its bulk."""
        low, high = np.clip(marginal.interval(0.996) if bulk is None else bulk, self.low, self.high)
        whole = style.spaced(self.low, self.high, log=self.log, size=40)
        x = np.union1d(
            whole[(whole < low) | (whole > high)], style.spaced(low, high, log=self.log, size=60)
        )
        return x, np.nan_to_num(marginal.density(x) * (x if self.log else 1), posinf=0)


@quietly()
def posterior(
    marginal: Marginal,
    estimate: Estimate,
    level: float,
    *,
    prior: Marginal | None = None,
    likelihood: Marginal | None = None,
    rival: tuple[Marginal, str, str] | None = None,
    units: str = "",
    colour: str = style.BAYES,
    bounded: bool = False,
    truth: float | None = None,
    title: str = "",
) -> Figure:
    """The posterior density, with its interval and the estimates, over any prior and likelihood.

    A `rival` is another law's posterior, with its name and colour.
    """
    marks = [estimate.mle, estimate.bayes, truth]
    bulk = np.array(marginal.interval(0.998))
    axis = DensityAxis.through(
        [*bulk, *marks, *_in_view(bulk, prior, likelihood, rival[0] if rival else None)],
        most=1 if bounded else np.inf,
    )
    x, y = axis.curve(marginal, bulk)
    top = ceiling(y)
    traces = [style.line(x, y, "Posterior", colour)]
    if prior:
        traces.append(style.line(*axis.curve(prior), "Prior", PRIOR, "dot"))
    if rival:
        traces.append(style.line(*axis.curve(rival[0]), *rival[1:], "dot", width=2))
    if likelihood:
        traces.append(style.line(*axis.curve(likelihood), "Likelihood", style.MLE, "dash"))
        top = max(top, min(ceiling(traces[-1]["y"]), 3 * top))
    if estimate.credible:
        inside = np.unique(np.clip(x, *estimate.credible))
        traces.append(
            style.area(inside, np.interp(inside, x, y), f"{as_level(level)} interval", colour)
        )
    looks = (("MLE", style.MLE, "dash"), ("Bayes", colour, "solid"), ("Truth", style.DATA, "dot"))
    for mark, (name, *look) in zip(marks, looks, strict=True):
        if mark is not None and not (likelihood and name == "MLE"):
            traces.append(style.rule(mark, top, f"{name} {number(mark, 3)}", *look))
    return style.figure(
        traces,
        title=title or f"{estimate.label}: how sure are we?",
        x=axis.axis(in_units(estimate.label, units)),
        height=370,
        y=style.heights("Density", top),
    )


def _in_view(bulk: Array, *others: Marginal | None) -> list[float]:
    """The middle of each other density, as far as that leaves the posterior wide enough to see."""
    low, high = bulk
    reach = 3 * (high - low)
    ends = [end for other in others if other for end in other.interval(0.8)]
    return np.clip(ends, max(low - reach, low / 30), high + reach).tolist()


def ceiling(density: Array) -> float:
    """Headroom for a curve, leaving out a spike at the very edge."""
    return 1.08 * float(np.sort(density)[-min(3, len(density))]) or 1.0
