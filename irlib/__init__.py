"""Classical and Bayesian estimation of inverse Rayleigh lifetimes.

The names below are the public interface; docs/api.md describes them.
"""

from irlib import losses, priors, schemes, terms
from irlib._version import __version__
from irlib.analyses.check.result import check
from irlib.analyses.groups import compare_groups
from irlib.analyses.plan.result import plan_test
from irlib.analyses.stress_strength import stress_strength
from irlib.data import read_groups, read_lifetimes, read_repairs
from irlib.data.examples import example
from irlib.errors import InputError, IrlibError, NoEstimateError
from irlib.inference.engines.rayleigh.approximations import modified_newton
from irlib.inference.fit import fit
from irlib.inference.repairs.result import repairs
from irlib.model.laws import ExponentiatedInverseRayleigh, InverseRayleigh
from irlib.model.lifetimes import Lifetimes
from irlib.model.quantities import (
    B10,
    LifeQuantile,
    Mean,
    Median,
    Rate,
    Reliability,
    Scale,
    Shape,
    Share,
    Theta,
)
from irlib.simulation.designs.life_test import LifeTest
from irlib.simulation.designs.stress_test import StressTest
from irlib.simulation.engine import simulate
from irlib.simulation.estimator import Estimator
from irlib.simulation.published.reproduction import reproduce
from irlib.simulation.study import Study
from irlib.simulation.study_file import dump_study, load_study

__all__ = [
    "B10",
    "Estimator",
    "ExponentiatedInverseRayleigh",
    "InputError",
    "InverseRayleigh",
    "IrlibError",
    "LifeQuantile",
    "LifeTest",
    "Lifetimes",
    "Mean",
    "Median",
    "NoEstimateError",
    "Rate",
    "Reliability",
    "Scale",
    "Shape",
    "Share",
    "StressTest",
    "Study",
    "Theta",
    "__version__",
    "check",
    "compare_groups",
    "dump_study",
    "example",
    "fit",
    "load_study",
    "losses",
    "modified_newton",
    "plan_test",
    "priors",
    "read_groups",
    "read_lifetimes",
    "read_repairs",
    "repairs",
    "reproduce",
    "schemes",
    "simulate",
    "stress_strength",
    "terms",
]
