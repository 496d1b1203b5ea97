"""What vague reports cost, and Al-Sultany's (2019) two methods for them."""

from dataclasses import dataclass

import numpy as np

from irlib.caching import cached_property
from irlib.errors import NoEstimateError
from irlib.inference.estimates import Attempts
from irlib.inference.fit import fit
from irlib.inference.rayleigh import fuzzy
from irlib.inference.rayleigh.approximations import modified_newton
from irlib.inference.rayleigh.likelihood import Likelihood
from irlib.lessons import large_figure
from irlib.model.laws import InverseRayleigh
from irlib.model.lifetimes import Lifetimes
from irlib.model.losses import Loss, Precautionary, Squared
from irlib.model.quantities import Rate
from irlib.plots import reliability, style
from irlib.plots.posteriors import DensityAxis, ceiling
from irlib.plots.style import Figure
from irlib.simulation.designs.schemes import Complete, FuzzySystem
from irlib.text import number, percent, plural

MOST_STEPS = 60


@dataclass(frozen=True)
class Vagueness:
    """Lives from the law with this `rate`, each reported as one of so many `words`."""

    rate: float
    words: int
    n: int
    seed: int

    @cached_property
    def system(self) -> FuzzySystem:
        """Triangles that peak at even ratios from ½ to 4, with open ends."""
        peaks = [float(f"{peak:.3g}") for peak in np.geomspace(0.5, 4, self.words)]
        middle = ((a, b, b, c) for a, b, c in zip(peaks, peaks[1:], peaks[2:], strict=False))
        return FuzzySystem(sets=((0, 0, *peaks[:2]), *middle, (*peaks[-2:], np.inf, np.inf)))

    @property
    def law(self) -> InverseRayleigh:
        return InverseRayleigh.from_rate(self.rate)

    @cached_property
    def reports(self) -> Lifetimes:
        return self.system.sample(self.law, self.n, seed=self.seed)

    @cached_property
    def information(self) -> float:
        """The Fisher information about ln λ in one report. That in an exact time is 1."""
        sets = self.system.corners.T
        chances = np.exp(fuzzy.log_probability(np.array(self.rate), sets))
        return float(
            -Likelihood(0.0, 0.0, sets=sets, set_counts=chances).derivatives(np.log(self.rate))[1]
        )

    @property
    def cost_sentence(self) -> str:
        return (
            f"With {self.words} words to choose from, a report is on average worth "
            f"**{percent(self.information)}** of an exact time: these {self.n:,} reports say as "
            f"much as {number(self.n * self.information, 2)} stopwatch readings. The commonest "
            f"word is used in {self.reports.counts.max():,.0f} of them."
        )

    def memberships(self) -> Figure:
        return reliability.memberships(Lifetimes.from_fuzzy(self.system.sets), self.law, large=True)

    def posteriors(self) -> Figure:
        """The same lives, timed exactly and reported in words."""
        exact = fit(Complete().sample(self.law, self.n, seed=self.seed)).marginal(Rate())
        vague = Attempts()(fit(self.reports).marginal, Rate())
        density_axis = DensityAxis.around(vague or exact, [self.rate, *exact.interval(0.998)])
        x, y = density_axis.curve(exact)
        top, traces = ceiling(y), [style.line(x, y, "From exact times", style.BAYES, "dot")]
        if vague:
            x, y = density_axis.curve(vague)
            fill = {"fill": "tozeroy", "fillcolor": style.faint(style.BAYES)}
            traces.append(style.line(x, y, "From the reports", style.BAYES, width=3.5, **fill))
            top = max(top, ceiling(y))
        traces.append(style.rule(self.rate, top, "True λ", style.DATA, "dash"))
        title = "The posterior widens" if vague else "These reports give no posterior"
        return large_figure(
            traces, title=title, x=density_axis.axis("λ"), y=style.heights("Density", top)
        )

    def newton_sentence(self, multiplier: float) -> str:
        try:
            trace = modified_newton(self.reports, multiplier=multiplier, steps=MOST_STEPS)
        except NoEstimateError:
            return (
                "Every report is the same open-ended word, so the likelihood has no peak to find."
            )
        steps = len(trace.rates) - 1
        ending = f"has **not converged** after {plural(steps, 'step')}"
        if trace.converged:
            ending = f"converges in **{plural(steps, 'step')}**"
        elif steps < MOST_STEPS:
            ending = f"**jumps to a negative λ** at step {steps + 1}"
        return (
            f"With the multiplier v = {number(multiplier)}, each step near the peak multiplies the "
            f"error by 1 − v = {number(1 - multiplier)}. From the rank regression's "
            f"{number(trace.rates[0], 3)}, the search {ending}."
        )

    def newton_trace(self, multiplier: float) -> Figure:
        rates = modified_newton(self.reports, multiplier=multiplier, steps=MOST_STEPS).rates
        mle, last = fit(self.reports).mle(Rate()), max(len(rates) - 1, 5)
        traces = [
            style.line([0, last], [mle] * 2, f"MLE {number(mle)}", style.MLE, "dash"),
            style.dots(
                range(len(rates)),
                rates,
                "Modified Newton",
                style.DATA,
                size=10,
                mode="lines+markers",
            ),
        ]
        x = style.axis("Step") | ({"dtick": 1} if last < 10 else {})
        return large_figure(traces, title="The search for the peak", x=x, y=style.axis("λ"))

    def approximation(self, loss: Loss, n: int) -> tuple[float, float] | None:
        """Tierney-Kadane and exact estimates of λ from the first n reports, if both exist."""
        fitted = fit(self.system.sample(self.law, n, seed=self.seed))
        return Attempts()(
            lambda: (
                fitted.bayes(Rate(), loss, method="tierney-kadane"),
                fitted.bayes(Rate(), loss),
            )
        )

    @property
    def approximation_sentence(self) -> str:
        pair = self.approximation(Squared(), self.n)
        if pair is None:
            return (
                "These reports are too few, or too alike, for the peak that Tierney-Kadane needs."
            )
        approximate, exact = (number(value, 6) for value in pair)
        error = number(100 * abs(pair[0] / pair[1] - 1), 2)
        return (
            f"From {self.n:,} reports Tierney-Kadane estimates λ as {approximate}, and exact "
            f"integration as {exact}: an error of **{error}%**."
        )

    def approximation_errors(self) -> Figure:
        sizes = sorted({3, 6, 12, 30, 100, 300, self.n})
        traces, drawn = [], []
        for loss, symbol in ((Squared(), "circle"), (Precautionary(), "diamond-open")):
            pairs = np.array([self.approximation(loss, n) or (np.nan, np.nan) for n in sizes])
            drawn.append(100 * abs(pairs[:, 0] / pairs[:, 1] - 1))
            name = f"{loss.title} loss"
            traces.append(
                style.dots(
                    sizes, drawn[-1], name, style.BAYES, symbol, size=12, mode="lines+markers"
                )
            )
        if np.isnan(drawn).all():
            raise NoEstimateError("Every report is the same word. Choose a true λ nearer to 1.")
        x = style.axis("Reports", style.around(sizes), log=True)
        y = style.axis("Error, % of the exact estimate", style.around(drawn, 2), log=True)
        return large_figure(traces, title="Tierney-Kadane against exact", x=x, y=y)
