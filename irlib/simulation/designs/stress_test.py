"""Stress-strength studies: two or three complete samples with a known common scale.

The scale drops out, as each sample enters only through D, which is Gamma(n, rate α).
"""

from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import product
from typing import Self

import numpy as np
from numpy.random import Generator
from scipy import special

from irlib.analyses.stress_strength import ROLES
from irlib.cancellation import pieces
from irlib.errors import InputError, NoEstimateError
from irlib.inference.engines.exponentiated.common_scale import shape_kernel
from irlib.inference.engines.rayleigh.posterior import gamma_grid
from irlib.inference.registry import RAYLEIGH
from irlib.inference.stress_strength.posterior import (
    StressStrengthMarginal,
    stress_strength_reliability,
)
from irlib.model.losses import Absolute, Entropy, Loss, Quadratic, RelativeLinex
from irlib.numerics.arrays import Array, Mask, quietly
from irlib.numerics.quadrature import TooExtremeError
from irlib.simulation.designs.design import BLOCK, Cell, Design, Exact, Outcome, distinct
from irlib.simulation.estimator import Estimator
from irlib.validation import validate_between, validate_whole


@dataclass(frozen=True, kw_only=True)
class StressTest(Design):
    """A stress-strength design: every row of true `shapes` with every row of sizes `n`.

    Parameters
    ----------
    shapes : sequence of rows of float
        The shapes of the strength, the lower stress and, if there is one, the upper stress.
    n : sequence of rows of int
        Sample sizes, in the same order.

    Raises
    ------
    InputError
        Unless the rows are distinct, and all of two or all of three positive numbers.

    Examples
    --------
    >>> import irlib
    >>> irlib.StressTest(shapes=[(1, 3)], n=[(25, 25)]).truths
    {'R': 0.75}
    """

    shapes: tuple[tuple[float, ...], ...]
    n: tuple[tuple[int, ...], ...]

    def __post_init__(self) -> None:
        for key in ("shapes", "n"):
            rows = distinct(key, getattr(self, key))
            object.__setattr__(self, key, rows)
            lengths = {len(row) if isinstance(row, tuple) else 0 for row in (self.shapes[0], *rows)}
            if lengths not in ({2}, {3}):
                raise InputError(
                    f"`{key}` must be a list of rows, all of two or all of three numbers."
                )
        shapes = (tuple(validate_between("`shapes`", a, 1e-6, 1e6) for a in r) for r in self.shapes)
        sizes = (tuple(validate_whole("`n`", n) for n in row) for row in self.n)
        object.__setattr__(self, "shapes", tuple(shapes))
        object.__setattr__(self, "n", tuple(sizes))

    def split(self) -> list[Self]:
        return [replace(self, shapes=(s,), n=(n,)) for s, n in product(self.shapes, self.n)]

    def validate(self, estimators: tuple[Estimator, ...], risk: Loss) -> None:
        if not np.isfinite(risk(0, 0.5)):
            raise InputError(
                f"The `risk` {risk.label} has no bound near R = 0, so its average may be infinite. "
                "In a stress-strength study use squared, absolute, LINEX or quadratic risk."
            )
        for estimator in estimators:
            if estimator.method != "exact":
                raise InputError("A stress-strength study takes only the exact `method`.")
            if estimator.spec is not RAYLEIGH:
                raise InputError(
                    "A stress-strength study always fits the exponentiated law with a known "
                    "scale, so its estimators take no `model`. Remove it."
                )
            if len(estimator.priors) not in (0, 1, len(self.n[0])):
                raise InputError("Give one `prior` for all the samples, or one for each.")
            for prior in estimator.priors:
                try:
                    shape_kernel(prior)
                except InputError as error:
                    raise InputError(f"In `prior`: {error}") from None

    def impossible(self, estimator: Estimator) -> dict[str, str]:
        """The largest samples leave the lightest tails, so only they are tried."""
        if not (
            estimator.priors and isinstance(estimator.loss, RelativeLinex | Entropy | Quadratic)
        ):
            return {}
        sizes = np.max(self.n, axis=0)
        best = replace(self, shapes=self.shapes[:1], n=(tuple(sizes),))
        error = best._apply((estimator,), 1.0 * sizes[:, None]).errors.get((0, 0))
        return {} if error is None or isinstance(error, TooExtremeError) else {"R": str(error)}

    def effort(self, estimator: Estimator) -> float:
        three, loss = len(self.n[0]) == 3, estimator.loss
        if estimator.prior is None:
            return 0.5
        if _closed_form(estimator):
            return 3 if three else 1.5
        steps: float = 4 if isinstance(loss, RelativeLinex) else 1
        if three and isinstance(loss, Absolute):
            # The median needs finer slices where the strength is the least known, or all are vague.
            shapes = np.add(self.n[0], [prior.kernel[0] for prior in estimator.priors])
            strength, *stresses = shapes
            least = 30 if min(shapes) < 3 else 2 if strength < 10 else 0
            steps = max(min(stresses) / strength / 3, least)
        return float(np.clip(steps, 1, 125)) * (2400 if three else 25)

    def cost(self, estimators: tuple[Estimator, ...], replications: int, risk: Loss) -> float:
        nodes = 130 if len(self.n[0]) == 2 else 500
        calls = sum(15_000 if estimator.priors else 2000 for estimator in estimators)
        each = sum(map(self.effort, estimators))
        return each * (replications + nodes) + replications + calls * (1 + replications / BLOCK)

    @property
    def cell(self) -> Cell:
        shapes = {f"shape_{role}": a for role, a in zip(ROLES, self.shapes[0], strict=False)}
        return shapes | {f"n_{role}": n for role, n in zip(ROLES, self.n[0], strict=False)}

    @property
    def truths(self) -> dict[str, float]:
        return {"R": stress_strength_reliability(*self.shapes[0])}

    def replicate(
        self, estimators: tuple[Estimator, ...], level: float, count: int, rng: Generator
    ) -> Outcome:
        gammas = np.array([rng.standard_gamma(n, count) for n in self.n[0]])
        return self._apply(estimators, gammas, level)

    @quietly()
    def exact(self, estimators: tuple[Estimator, ...], level: float, risk: Loss) -> Exact:
        rows = [self._integrate(estimator, risk) for estimator in estimators]
        means = np.transpose(rows)[..., None]
        return Exact(dict(zip(("mean", "mse", "risk", "missing"), means, strict=True)), {})

    def _integrate(self, estimator: Estimator, risk: Loss) -> list[float]:
        """By products of Gauss rules, trusted only where two of different sizes agree."""
        truth, means = self.truths["R"], np.full(3, np.nan)
        wanted = np.array([True, True, not isinstance(risk, Absolute)])  # a kink defeats the rules
        slow = len(self.n[0]) == 3 and not _closed_form(estimator)
        for sizes in ((5, 7),) if slow else ((7, 9), (20, 26)):
            (few, rough), (many, fine) = (_product_rule(self.n[0], size) for size in sizes)
            found = self._apply((estimator,), np.hstack([few, many]))
            if found.errors:
                return [*means, np.nan if isinstance(found.errors[0, 0], TooExtremeError) else 1]
            d = found.values[0, 0]
            terms = np.array([d, (d - truth) ** 2, risk(d, truth)])
            first, second = terms[:, : len(rough)] @ rough, terms[:, len(rough) :] @ fine
            settled = wanted & (abs(first / second - 1) < 1e-4)
            means[settled] = second[settled]
            if (settled == wanted).all():
                break
        return [*means, 0]

    @quietly()
    def _apply(
        self, estimators: tuple[Estimator, ...], gammas: Array, level: float | None = None
    ) -> Outcome:
        """With a `level` and two samples, the Bayes estimators also get intervals."""
        n, count = np.array(self.n[0], dtype=float)[:, None], gammas.shape[1]
        exposures = gammas / np.array(self.shapes[0])[:, None]
        found, truth = Outcome.empty(len(estimators), 1, count), self.truths["R"]
        for i, estimator in enumerate(estimators):
            if estimator.prior is None:
                found.values[i, 0] = stress_strength_reliability(*(n / exposures))
                continue
            a0, b0 = np.array([prior.kernel for prior in estimator.priors]).T[..., None]
            shapes, rates = (a0 + n).ravel(), b0 + exposures
            size = int(np.clip(5e4 / self.effort(estimator), 2, BLOCK))
            for rows in pieces(count, size):
                try:
                    found.values[i, 0, rows] = estimator.loss.estimate(
                        _marginal(shapes, rates[:, rows])
                    )
                except NoEstimateError as error:
                    found.record(i, 0, error)
            if level and len(n) == 2:
                found.widths[i, 0], found.covered[i, 0] = _intervals(shapes, rates, level, truth)
        return found


def _closed_form(estimator: Estimator) -> bool:
    """Whether it needs no quadrature. With a positive shape, relative LINEX does not exist."""
    loss = estimator.loss
    if isinstance(loss, RelativeLinex):
        return loss.a > -1e-7
    return estimator.prior is None or loss in (Quadratic(), Entropy(1), Entropy(2))


def _marginal(shapes: Array, rates: Array) -> StressStrengthMarginal:
    log_rates = list(np.log(rates)[:, None])
    return StressStrengthMarginal(shapes.tolist(), lambda _: log_rates)


def _intervals(shapes: Array, rates: Array, level: float, truth: float) -> tuple[Array, Mask]:
    """Widths and hits. The odds of P(T < X) are a ratio of two gammas, so a scaled F."""
    tail = (1 - level) / 2
    low = special.fdtri(2 * shapes[1], 2 * shapes[0], tail)
    high = 1 / special.fdtri(2 * shapes[0], 2 * shapes[1], tail)
    strength, lower = shapes[:, None] / rates
    low, high = (stress_strength_reliability(strength, lower * end) for end in (low, high))
    return high - low, (low <= truth) & (truth <= high)


def _product_rule(sizes: tuple[int, ...], points: int) -> tuple[Array, Array]:
    """Values of each sample's αD, and their joint weights."""
    nodes, weights = zip(*(_gauss_rule(float(n), points) for n in sizes), strict=True)
    gammas = np.reshape(np.meshgrid(*nodes), (len(nodes), -1))
    return gammas, np.prod(np.meshgrid(*weights), axis=0).ravel()


@lru_cache(maxsize=256)
def _gauss_rule(n: float, points: int) -> tuple[Array, Array]:
    nodes, weights = gamma_grid(n).gauss_rule(points)
    return np.exp(nodes), weights
