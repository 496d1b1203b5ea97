"""A Monte Carlo study, as a frozen value."""

import math
from dataclasses import dataclass, replace
from typing import Any, Self

import pandas as pd

from irlib.errors import InputError
from irlib.inference.fit import SQUARED
from irlib.model.lifetimes import Lifetimes, validate_lifetimes
from irlib.model.losses import Loss, validate_loss
from irlib.simulation.answers import tabulate
from irlib.simulation.designs.design import distinct
from irlib.simulation.designs.life_test import LifeTest
from irlib.simulation.designs.stress_test import StressTest
from irlib.simulation.estimator import Estimator
from irlib.text import quoted
from irlib.validation import validate_kind, validate_level, validate_seed, validate_whole

MOST_ESTIMATORS = 100
MOST_ESTIMATES = 1000
"""Estimators times quantities, which bounds the memory that a block of replications takes."""
MOST_CELLS = 100_000
"""A larger study can be built, saved and loaded, but not run."""
_WORK_PER_CELL = 12_000
"""The work of summarising a cell, however few its replications."""


@dataclass(frozen=True, kw_only=True)
class Study:
    """A Monte Carlo study: each estimator on the same samples from each cell of a design.

    Parameters
    ----------
    design : LifeTest or StressTest
        The true values and sample sizes.
    estimators : sequence of Estimator
        Up to 100, each with its own name.
    replications : int, default 1000
        The number of samples in each cell.
    seed : int, default 1
        The random seed.
    risk : Loss, default Squared()
        The loss that scores the estimators.
    level : float, default 0.95
        The level of their intervals.
    reference : str, optional
        The name of the estimator that efficiencies refer to. The default is the first.

    Raises
    ------
    InputError
        If an argument is out of range, or the design cannot run an estimator.

    Examples
    --------
    >>> import irlib
    >>> design = irlib.LifeTest(theta=[2], n=[10, 20])
    >>> study = irlib.Study(design=design, estimators=[irlib.Estimator()])
    >>> study.replications, study.reference
    (1000, 'MLE')
    """

    design: LifeTest | StressTest
    estimators: tuple[Estimator, ...]
    replications: int = 1000
    seed: int = 1
    risk: Loss = SQUARED
    level: float = 0.95
    reference: str = ""

    def __post_init__(self) -> None:
        object.__setattr__(self, "estimators", distinct("estimators", self.estimators))
        validate_kind("design", self.design, LifeTest | StressTest, "a LifeTest or a StressTest")
        validate_loss("risk", self.risk)
        for estimator in self.estimators:
            validate_kind("estimators", estimator, Estimator, "a list of `irlib.Estimator`")
        if self.reference is not None:
            validate_kind("reference", self.reference, str, "the name of an estimator")
        names = [estimator.name for estimator in self.estimators]
        if len(set(names)) < len(names) or len(names) > MOST_ESTIMATORS:
            raise InputError(
                f"`estimators` may hold up to {MOST_ESTIMATORS}, each with a `name` of its own."
            )
        if len(names) * len(self.design.truths) > MOST_ESTIMATES:
            raise InputError(
                f"`estimators` times `quantities` must not exceed {MOST_ESTIMATES:,}. "
                "Share the quantities among several studies, which will see the same samples."
            )
        validated = {
            "replications": validate_whole("`replications`", self.replications, least=2),
            "seed": validate_seed(self.seed),
            "level": validate_level(self.level, "`level`"),
            "reference": self.reference or names[0],
        }
        for key, value in validated.items():
            object.__setattr__(self, key, value)
        if self.reference not in names:
            raise InputError(
                f"`reference` is {quoted(self.reference)}, which names no estimator. "
                f"Try {quoted(names[0])}."
            )
        self.design.validate(self.estimators, self.risk)

    @property
    def cell_count(self) -> int:
        """The number of cells: true values times sample sizes."""
        return math.prod(map(len, _axes(self).values()))

    def split(self) -> list[Self]:
        """One study for each cell. Together they give exactly the results of the whole.

        Returns
        -------
        list of Study
            The cells, in the order of the results.

        Raises
        ------
        InputError
            If there are over 100,000.

        Examples
        --------
        >>> import irlib
        >>> design = irlib.LifeTest(theta=[2], n=[10, 20])
        >>> study = irlib.Study(design=design, estimators=[irlib.Estimator()])
        >>> [cell.design.n for cell in study.split()]
        [(10,), (20,)]
        """
        validate_cell_count(self)
        return [replace(self, design=design) for design in self.design.split()]

    def impossible(self) -> dict[tuple[str, str], str]:
        """The estimates that can exist in no cell, found without running the study.

        Returns
        -------
        dict
            The reason, by the estimator's name and the quantity's label.

        Examples
        --------
        >>> import irlib
        >>> loss, prior = irlib.losses.Linex(-1), irlib.priors.Jeffreys()
        >>> design = irlib.LifeTest(theta=[2], n=[10], quantities=[irlib.Theta(), irlib.B10()])
        >>> bayes = irlib.Estimator(prior=prior, loss=loss, name="Bayes")
        >>> list(irlib.Study(design=design, estimators=[bayes]).impossible())
        [('Bayes', 'Parameter θ')]
        """
        return {
            (estimator.name, label): reason
            for estimator in self.estimators
            for label, reason in self.design.impossible(estimator).items()
        }

    def apply(self, data: Lifetimes) -> pd.DataFrame:
        """Apply the study's estimators to a real sample.

        Parameters
        ----------
        data : Lifetimes
            Observations of any kind, in the time unit that the priors and quantities assume.

        Returns
        -------
        DataFrame
            A row for each `estimator` and `quantity`, with the `estimate`, the `low` and `high`
            ends of its interval at the study's level, and a `note` that explains any blank.

        Raises
        ------
        InputError
            If the study is of stress and strength.

        Examples
        --------
        >>> import irlib
        >>> design = irlib.LifeTest(theta=[2], n=[10], quantities=[irlib.Median()])
        >>> estimators = [irlib.Estimator(), irlib.Estimator(model="weibull")]
        >>> study = irlib.Study(design=design, estimators=estimators)
        >>> study.apply(irlib.example("ball-bearings"))["estimate"].round(1).tolist()
        [56.9, 68.8]
        """
        validate_lifetimes("data", data)
        if not isinstance(self.design, LifeTest):
            raise InputError(
                "A stress-strength study needs two or three samples. For real data use "
                "`irlib.stress_strength`."
            )
        return tabulate(data, self.estimators, self.design.quantities, self.level)

    @property
    def work(self) -> float:
        """Its rough cost: about ten million take a second of one processor's time."""
        validate_cell_count(self)
        design = self.design
        # Fewer cells stand for the rest where each needs lives to be drawn and fitted.
        other_law = isinstance(design, LifeTest) and not design.truth.is_rayleigh
        most = 6 if all(e.by_rate for e in self.estimators) and not other_law else 2
        few = {axis: _evenly_spread(values, most) for axis, values in _axes(self).items()}
        costs = [
            cell.cost(self.estimators, self.replications, self.risk)
            for cell in replace(design, **few).split()
        ]
        estimates = len(self.estimators) * len(design.truths)
        # The constants are measured, as are those of `designs.effort`.
        tally = self.replications * estimates * (0.1 + len(self.estimators) / 200)
        tally *= 1 if self.risk == SQUARED else 3
        return self.cell_count * float(sum(costs) / len(costs) + tally + _WORK_PER_CELL)


def validate_cell_count(study: Study) -> None:
    """Refuse a study that is too wide to run, without splitting it."""
    if study.cell_count > MOST_CELLS:
        sizes = " × ".join(f"{len(values):,} of `{key}`" for key, values in _axes(study).items())
        raise InputError(
            f"This study has {study.cell_count:,} cells ({sizes}), and the limit is "
            f"{MOST_CELLS:,}. Use fewer values, or share them among several studies."
        )


def _axes(study: Study) -> dict[str, tuple[Any, ...]]:
    keys = ("theta", "shape", "shapes", "n")
    return {key: values for key in keys if (values := getattr(study.design, key, ()))}


def _evenly_spread(values: tuple[Any, ...], most: int) -> Any:
    """A few values of an axis, which stand for all of it when estimating the work."""
    if most == 2:
        return tuple(dict.fromkeys(sorted(values)[len(values) * k // 4] for k in (1, 3)))
    return values[:: math.ceil(len(values) / most)]
