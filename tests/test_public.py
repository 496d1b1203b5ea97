"""`help()` is enough: each public callable has an example, and describes each parameter."""

import inspect
import re

import pytest

import irlib
from irlib import losses, priors, schemes, terms
from irlib.analyses.check.result import Check
from irlib.analyses.groups.result import Comparison
from irlib.analyses.plan.result import Plan
from irlib.analyses.stress_strength import StressStrength
from irlib.inference.fit import Fit
from irlib.inference.forecast import Forecast
from irlib.simulation.engine import Results

CURVES = ["density", "cdf", "reliability", "hazard", "quantile"]
LAW_METHODS = [*CURVES, *(f"log_{name}" for name in CURVES), "moment", "sample"]
METHODS = {
    Fit: [
        "mle",
        "confidence_interval",
        "bayes",
        "credible_interval",
        "estimate",
        "summary",
        "answer",
        "at",
        "forecast",
    ],
    Forecast: ["spares"],
    Plan: ["chance_of_passing", "assurance"],
    Check: ["summary"],
    Comparison: ["ratio", "summary", "answer"],
    irlib.Lifetimes: ["from_times", "from_intervals", "from_fuzzy", "from_records", "describe"],
    irlib.InverseRayleigh: [*LAW_METHODS, "from_rate"],
    irlib.ExponentiatedInverseRayleigh: LAW_METHODS,
    StressStrength: ["answer", "mle", "bayes", "credible_interval", "cautions", "summary"],
    irlib.Study: ["split", "apply", "impossible"],
    priors.Prior: ["parse"],
    losses.Loss: ["parse"],
    schemes.Scheme: ["parse", "sample"],
}
PUBLIC = {"Results": Results}
for module in (irlib, priors, losses, schemes, terms):
    PUBLIC |= {n: getattr(module, n) for n in module.__all__ if callable(getattr(module, n))}
for owner, names in METHODS.items():
    PUBLIC |= {f"{owner.__name__}.{n}": getattr(owner, n) for n in names}


def section(value, title):
    """The text under a numpydoc heading, in the value's own docstring."""
    parts = re.split(r"^(\w[\w ]*)\n-{3,}\n", inspect.cleandoc(value.__doc__ or ""), flags=re.M)
    return dict(zip(parts[1::2], parts[2::2], strict=True)).get(title, "")


@pytest.mark.parametrize("name", PUBLIC)
def test_it_has_an_example(name):
    assert ">>> " in section(PUBLIC[name], "Examples")


@pytest.mark.parametrize("name", [name for name in PUBLIC if not name.endswith("Error")])
def test_each_parameter_is_described(name):
    text = section(PUBLIC[name], "Parameters") + section(PUBLIC[name], "Other Parameters")
    headings = re.findall(r"^(\S[^:\n]*).*\n +\S", text, flags=re.M)
    described = set(re.findall(r"\w+", " ".join(headings)))
    assert set(inspect.signature(PUBLIC[name]).parameters) - {"self"} <= described
