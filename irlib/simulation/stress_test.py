"""Stress-strength studies: two or three complete samples with a known common scale.

The scale drops out, as each sample enters only through D, which is Gamma(n, rate α).
"""

from dataclasses import dataclass, replace
from itertools import product
from typing import Self

import numpy as np
from numpy.random import Generator

from irlib.errors import InputError, NoEstimateError
from irlib.inference.common_scale import shape_kernel
from irlib.inference.posterior import gamma_grid
from irlib.inference.stress_strength import ROLES
from irlib.inference.window import WindowBelief, window_probability
from irlib.model.arrays import Array, check_between, check_whole, quietly
from irlib.model.losses import Absolute, Loss, Quadratic
from irlib.simulation.design import Cell, Design, Exact, Outcome, distinct
from irlib.simulation.estimator import Estimator


@dataclass(frozen=True, kw_only=True)
class StressTest(Design):
    """Every row of true `shapes` with every row of sample sizes `n`.

    A row lists the strength, the lower stress and, if there is one, the upper stress.
    """

    shapes: tuple[tuple[float, ...], ...]
    n: tuple[tuple[int, ...], ...]

    def __post_init__(self) -> None:
        for key in ("shapes", "n"):
            rows = distinct(key, getattr(self, key))
            object.__setattr__(self, key, rows)
            if not all(
                isinstance(r, tuple) and 2 <= len(r) == len(self.shapes[0]) <= 3 for r in rows
            ):
                raise InputError(
                    f"`{key}` must be a list of rows, all of two or all of three numbers."
                )
        for shapes, sizes in product(self.shapes, self.n):
            for shape, n in zip(shapes, sizes, strict=True):
                check_between("`shapes`", shape, 1e-6, 1e6)
                check_whole("`n`", n)

    def split(self) -> list[Self]:
        return [replace(self, shapes=(s,), n=(n,)) for s, n in product(self.shapes, self.n)]

    @quietly()
    def check(self, estimators: tuple[Estimator, ...], risk: Loss) -> None:
        if not np.isfinite(risk(np.float64(0), 0.5)):
            raise InputError(
                f"The `risk` {risk.label} has no bound near R = 0, so its average may be infinite. "
                "In a stress-strength study use squared, absolute, LINEX or quadratic risk."
            )
        for estimator in estimators:
            if estimator.method != "exact":
                raise InputError("A stress-strength study takes only the exact `method`.")
            if len(estimator.priors) not in (0, 1, len(self.n[0])):
                raise InputError("Give one `prior` for all the samples, or one for each.")
            for prior in estimator.priors:
                shape_kernel(prior)

    def effort(self, estimator: Estimator) -> float:
        if estimator.prior is None or isinstance(estimator.loss, Quadratic):
            return 6
        return (5000 if len(self.n[0]) == 3 else 150) * (
            1 if estimator.loss.name != "relative-linex" else 8
        )

    @property
    def cell(self) -> Cell:
        shapes = {f"shape_{role}": float(a) for role, a in zip(ROLES, self.shapes[0], strict=False)}
        return shapes | {f"n_{role}": int(n) for role, n in zip(ROLES, self.n[0], strict=False)}

    @property
    def truths(self) -> dict[str, float]:
        return {"R": window_probability(*self.shapes[0])}

    def replicate(
        self, estimators: tuple[Estimator, ...], level: float, count: int, rng: Generator
    ) -> Outcome:
        return self._apply(estimators, np.array([rng.standard_gamma(n, count) for n in self.n[0]]))

    def exact(self, estimators: tuple[Estimator, ...], level: float, risk: Loss) -> Exact:
        """By a product of Gauss rules, one for each sample's ln D."""
        size = 10 if min(self.n[0]) >= 10 else 16
        nodes, weights = zip(
            *(gamma_grid(float(n)).gauss_rule(size) for n in self.n[0]), strict=True
        )
        gammas = np.exp(np.reshape(np.meshgrid(*nodes), (len(nodes), -1)))
        weight = np.prod(np.meshgrid(*weights), axis=0).ravel()
        d, truth = self._apply(estimators, gammas).values, self.truths["R"]
        means = {
            "mean": d @ weight,
            "mse": (d - truth) ** 2 @ weight,
            "missing": np.isnan(d).mean(axis=-1),
        }
        if not isinstance(risk, Absolute):  # its kink defeats a Gauss rule
            means["risk"] = risk(d, truth) @ weight
        return Exact(means, {})

    @quietly()
    def _apply(self, estimators: tuple[Estimator, ...], gammas: Array) -> Outcome:
        n = np.array(self.n[0], dtype=float)[:, None]
        exposures = gammas / np.array(self.shapes[0])[:, None]
        found = Outcome.empty(len(estimators), 1, gammas.shape[1])
        for i, estimator in enumerate(estimators):
            if estimator.prior is None:
                found.values[i, 0] = window_probability(*(n / exposures))
                continue
            a0, b0 = np.array([prior.kernel for prior in estimator.priors]).T[..., None]
            chunks = 1 + int(self.effort(estimator) * gammas.shape[1] / 5e5)
            try:
                found.values[i, 0] = np.concatenate(
                    [
                        estimator.loss.estimate(_belief((a0 + n).ravel(), rates))
                        for rates in np.array_split(b0 + exposures, chunks, axis=1)
                    ]
                )
            except NoEstimateError as error:
                found.reasons[i, 0] = str(error)
        return found


def _belief(shapes: Array, rates: Array) -> WindowBelief:
    log_rates = list(np.log(rates)[:, None])
    return WindowBelief(shapes.tolist(), lambda _: log_rates)
