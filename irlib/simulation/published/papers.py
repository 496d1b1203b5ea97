"""The five published studies, as ordinary study definitions, with what we find on running them."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import product
from typing import Any

from irlib.model.losses import Entropy, Linex, Precautionary, Quadratic, RelativeLinex
from irlib.model.priors import Gamma, InverseChiSquare, InverseGamma, Jeffreys, Levy
from irlib.model.quantities import Rate, Reliability
from irlib.simulation.designs.life_test import LifeTest
from irlib.simulation.designs.schemes import FuzzySystem
from irlib.simulation.designs.stress_test import StressTest
from irlib.simulation.estimator import Estimator
from irlib.simulation.study import Study


@dataclass(frozen=True, kw_only=True)
class Paper:
    citation: str
    title: str
    design: str
    differences: tuple[str, ...]
    studies: dict[int, Study]
    """The study behind each printed table."""
    locate: Callable[[Any], tuple[Any, ...]]
    """A printed row's cell, quantity and estimator in our results."""
    rows: tuple[str, ...]
    columns: tuple[str, ...]
    """How the printed tables are arranged."""
    decimals: int


MLE = Estimator(name="mle")


def _double_priors() -> Paper:
    gamma, chi, levy = InverseGamma(shape=3, scale=0.5), InverseChiSquare(df=10), Levy(scale=0.5)
    pairs = ((gamma, chi), (gamma, levy), (chi, levy))
    times = tuple(Reliability(t0) for t0 in (0.5, 1.5, 2.5, 3.5))
    study = Study(
        design=LifeTest(theta=(0.5, 1.5, 2.5), n=(25, 50, 100, 150), quantities=times),
        estimators=(MLE, *(Estimator(prior=p * q, name=f"{p.name}*{q.name}") for p, q in pairs)),
        replications=5000,
    )
    return Paper(
        citation="Al-obedy (2024)",
        title="Reliability under double priors",
        design="R(t₀) under squared loss, by maximum likelihood and under the three products of an "
        "inverse gamma (shape 3, scale 0.5), an inverse chi-square (df 10) and a Lévy prior "
        "(scale 0.5). 5,000 replications.",
        differences=(
            "The title says “empirical Bayes”, but the hyperparameters are fixed in advance, and "
            "we fix them too.",
            "An MSE printed as 0 is one below 0.00005.",
        ),
        studies=dict.fromkeys((2, 3, 4), study),
        locate=lambda row: (row.theta, row.n, Reliability(row.t0).label, row.estimator),
        rows=("theta", "n", "t0"),
        columns=("estimator", "statistic"),
        decimals=4,
    )


def _entropy_loss() -> Paper:
    priors = (InverseGamma(shape=3, scale=4), InverseChiSquare(df=4), Levy(scale=0.6))
    bayes = (
        Estimator(prior=prior, loss=Entropy(a), name=f"{prior.name} {a}")
        for prior, a in product(priors, (-1, 1, 2))
    )
    design = LifeTest(theta=(2, 3, 5), n=(15, 25, 50, 75, 100))
    study = Study(design=design, estimators=(MLE, *bayes), replications=5000)

    def locate(row: Any) -> tuple[Any, ...]:
        name = "mle" if row.estimator == "mle" else f"{row.estimator} {row.loss_shape:g}"
        return row.theta, row.n, design.quantities[0].label, name

    return Paper(
        citation="Al-obedy (2024)",
        title="θ under the general entropy loss",
        design="θ by maximum likelihood, and under the entropy loss with shapes -1, 1 and 2 for an "
        "inverse gamma (shape 3, scale 4), an inverse chi-square (df 4) and a Lévy prior "
        "(scale 0.6). 5,000 replications.",
        differences=(
            "Equation 32 lacks the minus sign in its exponent where it first appears. The "
            "equations that follow and the tables have it, so no result is affected.",
        ),
        studies=dict.fromkeys((1, 2, 3, 4), study),
        locate=locate,
        rows=("n", "estimator"),
        columns=("theta", "loss_shape", "statistic"),
        decimals=4,
    )


def _linex() -> Paper:
    shapes, sizes = (2, 1, 0.5, -0.5, -1, -2), (10, 20, 30)
    squared = Estimator(prior=Jeffreys(), name="squared")
    studies = {
        table: Study(
            design=LifeTest(theta=(1,), n=sizes),
            estimators=(
                squared,
                Estimator(prior=Jeffreys(), loss=RelativeLinex(a), name="relative-linex"),
            ),
            replications=500,
            risk=RelativeLinex(a),
        )
        for table, a in enumerate(shapes, 1)
    }
    studies[7] = Study(
        design=LifeTest(theta=(1,), n=sizes, quantities=(Reliability(1),)),
        estimators=(
            squared,
            *(Estimator(prior=Jeffreys(), loss=Linex(a), name=f"linex {a:g}") for a in shapes),
        ),
        replications=500,
    )

    def locate(row: Any) -> tuple[Any, ...]:
        name = f"linex {row.loss_shape:g}" if row.estimator == "linex" else row.estimator
        return 1, row.n, next(iter(studies[row.table].design.truths)), name

    return Paper(
        citation="Dey (2012)",
        title="θ and reliability under LINEX loss",
        design="θ = 1 under relative LINEX and squared loss, and R(1) under LINEX and squared "
        "loss, with the Jeffreys prior. 500 replications.",
        differences=(
            "The risks come from formulas, not simulation, and agree with ours to about 0.0001, "
            "except for one MSE printed as 0.0973 where the exact value is 0.0976.",
            "All but two of the efficiencies are ratios of the risks as printed, so they carry "
            "the rounding of those risks.",
            "One pair of means in Table 3, from the same samples, is 3.5 standard errors low.",
            "The means in Table 7 are within 0.012 of the exact ones, though one pair is nearly "
            "four standard errors high. Its “RMSE” of 0.004 to 0.013 appears to be some other "
            "measure: the exact root mean squared errors are 0.065 to 0.11.",
            "Both series in Equation 23 should run to infinity, not to a.",
        ),
        studies=studies,
        locate=locate,
        rows=("loss_shape", "n"),
        columns=("statistic", "estimator"),
        decimals=4,
    )


def _fuzzy() -> Paper:
    design = LifeTest(
        theta=tuple(1 / rate for rate in (0.3, 0.5, 1, 1.5, 2)),
        n=(10, 30, 90),
        quantities=(Rate(),),
        scheme=FuzzySystem(),
    )
    approximate: dict[str, Any] = {"prior": Jeffreys(), "method": "tierney-kadane"}
    estimators = (
        MLE,
        Estimator(**approximate, name="tk-squared"),
        Estimator(**approximate, loss=Precautionary(), name="tk-precautionary"),
    )
    return Paper(
        citation="Al-Sultany (2019)",
        title="λ from fuzzy data",
        design="λ from lives reported as one of four fuzzy sets, by maximum likelihood and by "
        "Tierney-Kadane under squared and precautionary loss, with the Jeffreys prior. "
        "500 replications.",
        differences=(
            "The paper gives its four fuzzy sets only in a figure that we could not recover, so we "
            "use our own: (0, 0, ½, 1), (½, 1, 1, 2), (1, 2, 2, 4) and (2, 4, ∞, ∞).",
            "With our sets maximum likelihood has the lowest MSE, and the precautionary estimate "
            "the highest. The paper ranks a Bayes estimate first in every row.",
            "A precautionary estimate is never below the squared-loss one, so for any sets the "
            "precautionary MSE can be below the squared-loss MSE by at most λ². Five of the six "
            "rows for λ = 0.3 and 0.5 show a wider gap, which we cannot account for.",
            "In Equation 18 the outer square root should cover the whole product.",
        ),
        studies={1: Study(design=design, estimators=estimators, replications=500)},
        locate=lambda row: (1 / row.rate, row.n, Rate().label, row.estimator),
        rows=("rate", "n"),
        columns=("estimator", "statistic"),
        decimals=7,
    )


def _stress_strength() -> Paper:
    equal = [(n, n, n) for n in (25, 50, 150)]
    unequal = [
        *[(25, 25, 50), (25, 25, 150), (25, 50, 50), (25, 150, 50), (25, 150, 150)],
        *[(50, 25, 25), (50, 25, 50), (50, 25, 150), (50, 150, 50), (50, 150, 150)],
        *[(150, 25, 25), (150, 25, 50), (150, 25, 150), (150, 50, 50), (150, 50, 150)],
    ]
    shapes = (0.5, 0.92, 1.3)
    priors = (Gamma(shape=4, rate=2.2), Gamma(shape=3.8, rate=2.7), Gamma(shape=5.39, rate=2.09))
    estimators = (
        MLE,
        Estimator(prior=Jeffreys(), loss=Quadratic(), name="jeffreys"),
        Estimator(prior=priors, loss=Quadratic(), name="gamma"),
    )
    design = StressTest(shapes=(shapes,), n=(*equal, *unequal))
    return Paper(
        citation="Oqbah and Al-Rassam (2025)",
        title="Stress-strength reliability",
        design="P(T < X < Z) = 0.09395 for exponentiated laws with shapes 0.5, 0.92 and 1.3 and a "
        "known scale, by maximum likelihood and under quadratic loss with Jeffreys and gamma "
        "priors (shapes 4, 3.8 and 5.39; rates 2.2, 2.7 and 2.09). 1,000 replications.",
        differences=(
            "Equations 23 and 37 give the term α/α₁ of R⁻² the coefficient 1, where squaring 1/R "
            "gives 2. We use 2. The coefficient 1 raises the Bayes estimates by about 0.5%, "
            "roughly one Monte Carlo error, so every printed figure still agrees with ours. It "
            "does show in the gaps between the MLE and Jeffreys means, which share their samples.",
            "Equation 23 also repeats the constant 1, and Equation 37 drops a factor Q. Neither "
            "appears to have reached the table.",
            "The row labels are misaligned in the copy that we worked from. We corrected them.",
        ),
        studies={1: Study(design=design, estimators=estimators, replications=1000)},
        locate=lambda row: (*shapes, row.n_strength, row.n_lower, row.n_upper, "R", row.estimator),
        rows=("n_strength", "n_lower", "n_upper"),
        columns=("statistic", "estimator"),
        decimals=8,
    )


PAPERS = {
    "double-priors": _double_priors(),
    "entropy-loss": _entropy_loss(),
    "linex": _linex(),
    "fuzzy": _fuzzy(),
    "stress-strength": _stress_strength(),
}
