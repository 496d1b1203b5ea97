"""From prior to posterior, one failure at a time, and how often the interval is right."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from irlib.analyses.shared.densities import DensityAxis
from irlib.document import style
from irlib.inference.engines.rayleigh.likelihood import Likelihood
from irlib.inference.engines.rayleigh.posterior import exact_coverage, update
from irlib.lessons.sweep import PEAK, SIZES, Chart, Step, Sweep, holds, peaked, peaks
from irlib.model.marginal import Marginal
from irlib.model.priors import Double, Prior
from irlib.model.quantities import Theta
from irlib.numerics.arrays import Array, Real
from irlib.text import number, percent, plural

FAILURES = (1, *SIZES, 1500, 2000, 3000, 5000)
REPEATS = 100
LEVEL = 0.95


@dataclass(frozen=True)
class Updating:
    theta: float
    prior: Prior
    seed: int

    def sums(self, most: int) -> Array:
        """S = Σ 1/t² after each failure (rows) of each repeat of the test (columns)."""
        draws = np.random.default_rng(self.seed).standard_exponential((most, REPEATS))
        return self.theta * draws.cumsum(axis=0)

    def coverage(self, n: int) -> float:
        """The chance that the interval holds θ."""
        return exact_coverage(self.prior.kernel, n, 1 / self.theta, LEVEL)

    @property
    def belief(self) -> str:
        """The prior counts as a₀ failures whose MLE is b₀/a₀."""
        if not self.prior.proper:
            return "The prior has no opinion."
        a0, b0 = self.prior.kernel
        subject = "The prior guesses"
        if isinstance(self.prior, Double):
            subject = "The two priors multiply out to one inverse gamma, which guesses"
        weight = f"{number(a0)} failure{'' if a0 == 1 else 's'}"
        return f"{subject} θ = {number(b0 / a0, 3)}, with the weight of {weight}."

    def sweep(self, counts: tuple[float, ...]) -> Sweep:
        sums = self.sums(int(counts[-1]))
        ends = [self.theta / 5, self.theta * 5, *_marginal(self.prior, 1, sums[0, 0]).interval(0.8)]
        low, high = np.clip([min(ends), max(ends)], self.theta / 1e6, self.theta * 1e6)
        axis = DensityAxis(low / 1.5, high * 1.5, log=True)
        factors = (self.prior.first, self.prior.second) if isinstance(self.prior, Double) else ()
        named = [*((p.title, p) for p in factors), ("Prior", self.prior)]
        backdrop = [
            peaked(*axis.curve(_marginal(prior, 0, 0.0)), name, style.colour_of(prior), "dot")
            for name, prior in named
            if prior.proper
        ]
        backdrop.append(style.rule(self.theta, PEAK, "True θ", style.DATA, "dash"))
        charts = {
            "updating": Chart("One failure at a time", axis.axis("θ"), peaks(), backdrop),
            "repeats": Chart(
                f"The same test, {REPEATS} times",
                style.axis("Repeat of the test", (0, REPEATS + 1)),
                axis.axis("95% interval for θ"),
                [style.line([0, REPEATS + 1], [self.theta] * 2, "True θ", style.DATA, "dash")],
            ),
        }
        return Sweep(charts, [self._step(int(n), sums[int(n) - 1], axis) for n in counts])

    def _step(self, n: int, sums: Array, axis: DensityAxis) -> Step:
        low, high = _marginal(self.prior, n, sums).interval(LEVEL)
        covered = (low <= self.theta) & (self.theta <= high)
        count, chance = covered.sum(), self.coverage(n)
        tail = min(special.bdtr(count, REPEATS, chance), special.bdtrc(count - 1, REPEATS, chance))
        luck = " (a rare draw: try another seed)" if tail < 0.01 else ""
        sentence = (
            f"{self.belief} After {plural(n, 'failure')} the 95% interval is "
            f"{holds((low[0], high[0]), self.theta)} the true {number(self.theta)}. Of {REPEATS} "
            f"repeats, **{count}** hold it{luck}; in the long run, {percent(chance)}."
        )
        colour, tests = style.colour_of(self.prior), np.arange(1, REPEATS + 1)
        curve = axis.curve(_marginal(self.prior, n, sums[0]))
        repeats = [
            style.line(
                style.segments(tests[rows], tests[rows]),
                style.segments(low[rows], high[rows]),
                f"{rows.sum()} {verb} it",
                shade,
                width=width,
            )
            for rows, verb, shade, width in (
                (covered, "hold", style.faint(colour, 0.6), 2),
                (~covered, "miss", style.ALERT, 3),
            )
        ]
        return Step(n, sentence, [[peaked(*curve, f"After {n:,}", colour)], repeats])


def _marginal(prior: Prior, failures: int, total: Real) -> Marginal:
    return update(Likelihood(float(failures), total), prior).of(Theta())
