"""What vague reports cost, and Al-Sultany's (2019) two methods for them."""

from dataclasses import dataclass, replace

import numpy as np

from irlib.analyses.shared.densities import DensityAxis
from irlib.caching import cached_property
from irlib.document import style
from irlib.document.style import Part
from irlib.errors import NoEstimateError
from irlib.inference.engines.rayleigh import fuzzy
from irlib.inference.engines.rayleigh.approximations import modified_newton
from irlib.inference.engines.rayleigh.likelihood import Likelihood
from irlib.inference.engines.rayleigh.mle import has_peak
from irlib.inference.estimates import Attempts
from irlib.inference.fit import fit
from irlib.lessons.sweep import PEAK, Chart, Step, Sweep, peaked, peaks
from irlib.model.laws import InverseRayleigh
from irlib.model.lifetimes import Lifetimes
from irlib.model.losses import Precautionary, Squared
from irlib.model.quantities import Rate
from irlib.numerics.arrays import Array
from irlib.simulation.designs.schemes import Complete, FuzzySystem
from irlib.text import number, percent, plural

WORDS = (2, 3, 4, 5, 6, 8, 12, 20)
MULTIPLIERS = (0.05, 0.2, 0.4, 0.6, 0.8, 1, 1.2, 1.4, 1.6, 1.8, 1.9, 2.05, 2.2, 2.5)
REPORTS = (2, 3, 6, 12, 30, 100, 300, 1000)
MOST_STEPS = 60


@dataclass(frozen=True)
class Vagueness:
    """Lives from the law with this `rate`, each reported as one of so many `words`."""

    rate: float
    words: int = 4
    n: int = 30
    seed: int = 1

    @cached_property
    def centres(self) -> list[float]:
        """The life that each word suits best: at even ratios from ½ to 4 years."""
        return [float(f"{peak:.3g}") for peak in np.geomspace(0.5, 4, self.words)]

    @property
    def names(self) -> list[str]:
        about = "about " if self.words <= 6 else "≈"
        return ["short", *(f"{about}{number(t, 2)}" for t in self.centres[1:-1]), "long"]

    @cached_property
    def system(self) -> FuzzySystem:
        """Triangles, with open ends."""
        tops = self.centres
        middle = ((a, b, b, c) for a, b, c in zip(tops, tops[1:], tops[2:], strict=False))
        return FuzzySystem(sets=((0, 0, *tops[:2]), *middle, (*tops[-2:], np.inf, np.inf)))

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

    def cost(self, words: tuple[float, ...]) -> Sweep:
        """The same lives, timed exactly and reported in more and more words."""
        rates = DensityAxis(self.rate / 5, self.rate * 5, log=True)
        exact = fit(Complete().sample(self.law, self.n, seed=self.seed)).marginal(Rate())
        t = np.geomspace(min(0.3, self.law.quantile(0.1)), max(6.5, self.law.quantile(0.6)), 100)
        degrees = style.axis("Membership", (0, 1.75)) | {"tickvals": [0, 0.5, 1]}
        charts = {
            "words": Chart(
                "What each word means",
                style.axis("Life, in years", (t[0], t[-1]), log=True),
                degrees,
                [peaked(t, t * self.law.density(t), "Where the lives fall", style.MLE, "dot")],
            ),
            "posteriors": Chart(
                "The posterior",
                rates.axis("λ"),
                peaks(),
                [
                    peaked(*rates.curve(exact), "From exact times", style.MLE, "dot"),
                    style.rule(self.rate, PEAK, "True λ", style.DATA, "dash"),
                ],
            ),
        }
        return Sweep(charts, [replace(self, words=int(k))._cost_step(t, rates) for k in words])

    def newton(self, multipliers: tuple[float, ...]) -> Sweep:
        if not has_peak(Likelihood.of(self.reports)):
            raise NoEstimateError(
                "Every report is the same open-ended word, so the likelihood has no peak to find. "
                "Choose a true λ nearer to 1, or more reports."
            )
        mle, steps = fit(self.reports).mle(Rate()), list(map(self._newton_step, multipliers))
        reach = max(2 * abs(steps[0].traces[0][0]["y"][0] - mle), 1e-3 * mle)
        chart = Chart(
            "The search for the peak",
            style.axis("Step", (-0.5, MOST_STEPS + 0.5)),
            style.axis("λ", (max(mle - reach, 0), mle + reach)),
            [style.line([0, MOST_STEPS], [mle] * 2, f"MLE {number(mle)}", style.MLE, "dash")],
        )
        return Sweep({"newton": chart}, steps)

    def approximation(self, sizes: tuple[float, ...]) -> Sweep:
        """Tierney-Kadane's error, on more and more reports."""
        found = np.array([replace(self, n=int(n))._estimates() for n in sizes])
        errors = 100 * abs(found[..., 0] / found[..., 1] - 1)
        if np.isnan(errors).all():
            raise NoEstimateError("Every report is the same word. Choose a true λ nearer to 1.")
        looks = (("Squared loss", "circle"), ("Precautionary loss", "diamond-open"))
        chart = Chart(
            "Tierney-Kadane against exact",
            style.axis("Reports", style.around(sizes), log=True),
            style.axis("Error, % of the exact estimate", style.around(errors, 3), log=True),
            [
                style.dots(sizes, y, name, style.BAYES, symbol, size=10, mode="lines+markers")
                for y, (name, symbol) in zip(errors.T, looks, strict=True)
            ],
        )
        steps = []
        for n, (approximate, exact), error in zip(sizes, found[:, 0], errors[:, 0], strict=True):
            sentence = f"These {n:,.0f} reports are too few, or too alike, for Tierney-Kadane."
            if np.isfinite(error):
                sentence = (
                    f"From {n:,.0f} reports Tierney-Kadane estimates λ as {number(approximate, 7)}"
                    f", and exact integration as {number(exact, 7)}: an error of "
                    f"**{number(error, 2)}%**."
                )
            steps.append(Step(n, sentence, [[style.dots([n], [error], "", style.ALERT, size=24)]]))
        return Sweep({"approximation": chart}, steps)

    def _cost_step(self, t: Array, rates: DensityAxis) -> Step:
        sentence = (
            f"With {self.words} words to choose from, a report is on average worth "
            f"**{percent(self.information)}** of an exact time: {self.n:,} reports say as much as "
            f"{number(self.n * self.information, 2)} stopwatch readings."
        )
        x = y = np.empty(0)
        if vague := Attempts()(fit(self.reports).marginal, Rate()):
            x, y = rates.curve(vague)
        else:
            sentence += " These all use the same word, and give no posterior."
        return Step(
            self.words, sentence, [self._sets(t), [peaked(x, y, "From the words", style.BAYES)]]
        )

    def _sets(self, t: Array) -> list[Part]:
        """Every other set in one colour, with the names in as many rows as they need."""
        t = np.union1d(t, self.centres)
        degrees, places = fuzzy.membership(t, self.system.corners.T), np.arange(self.words)
        rows = int(min(np.ceil(self.words * np.log(t[-1] / t[0]) / 13), 5))
        font: Part = {
            "mode": "text",
            "text": self.names,
            "textfont": {"size": 15},
            "hoverinfo": "skip",
        }
        traces = [style.dots(self.centres, 1.1 + 0.14 * (places % rows), "", style.DATA, **font)]
        for first, colour in enumerate((style.BAYES, style.DATA)):
            fill = {"fill": "tozeroy", "fillcolor": style.faint(colour), "hoverinfo": "skip"}
            traces.append(style.line(t, degrees[:, first::2].sum(axis=1), "", colour, **fill))
        return traces

    def _newton_step(self, multiplier: float) -> Step:
        trace = modified_newton(self.reports, multiplier=multiplier, steps=MOST_STEPS)
        steps = len(trace.rates) - 1
        ending = f"has **not converged** after {plural(steps, 'step')}"
        if trace.converged:
            ending = f"converges in **{plural(steps, 'step')}**"
        elif steps < MOST_STEPS:
            ending = f"**jumps to a negative λ** at step {steps + 1}"
        sentence = (
            f"With the multiplier v = {number(multiplier)}, each step near the peak multiplies the "
            f"error by 1 − v = {number(1 - multiplier)}. From the rank regression's "
            f"{number(trace.rates[0], 3)}, the search {ending}."
        )
        path = style.dots(
            range(steps + 1), trace.rates, "Modified Newton", style.BAYES, mode="lines+markers"
        )
        return Step(multiplier, sentence, [[path]])

    def _estimates(self) -> list[list[float]]:
        """Tierney-Kadane's and the exact estimate of λ under two losses; NaN if there is none."""
        fitted, attempt = fit(self.reports), Attempts()
        return [
            [
                attempt(fitted.bayes, Rate(), loss, method=method) or np.nan
                for method in ("tierney-kadane", "exact")
            ]
            for loss in (Squared(), Precautionary())
        ]
