"""How every analysis states its settings and its data: in Python, in a CSV file and in JSON."""

import re
from typing import Any

from irlib.analyses.shared.origin import Origin
from irlib.inference.base import JEFFREYS
from irlib.inference.diagnostics.verdicts import Assessment
from irlib.inference.estimates import Attempts
from irlib.inference.fit import Fit, read_priors
from irlib.model.lifetimes import Lifetimes
from irlib.model.priors import Double, InverseGamma, Prior
from irlib.model.terms import Arrhenius, Term

IMPORTS = ("import irlib", "from irlib import losses, priors", "")
PRINT_ANSWER = "print(answer.value, answer.interval, answer.source)"


def fit_arguments(fit: Fit) -> str:
    """The keywords that give this fit again, each after a comma."""
    prior = fit.prior
    if read_priors(fit.model, prior).life != prior:
        prior = InverseGamma(
            shape=prior.kernel[0], scale=prior.kernel[1]
        )  # the same density on a life
    shape = "" if fit.shape_prior == JEFFREYS else f", shape_prior={prior_code(fit.shape_prior)}"
    return f", prior={prior_code(prior)}{model_arguments(fit)}{shape}"


def model_arguments(fit: Fit) -> str:
    given = {"model": fit.model, "shape": fit.shape, "scale": fit.scale}
    known = "".join(f", {name}={value!r}" for name, value in given.items() if value is not None)
    if fit.limited or (fit.is_average and not fit.limited_if_due and not (fit.terms or fit.modes)):
        known += f", limited={fit.limited}"
    if not fit.terms:
        return known
    return f"{known}, terms=[{', '.join(map(term_code, fit.terms))}], at={dict(fit.use)!r}"


def term_code(term: Term) -> str:
    unit = f", unit={term.unit!r}" if isinstance(term, Arrhenius) else ""
    prior = f", prior=priors.{term.prior!r}" if term.prior else ""
    return f"irlib.terms.{type(term).__name__}({term.column!r}{unit}{prior})"


def prior_code(prior: Prior) -> str:
    if isinstance(prior, Double):
        return f"{prior_code(prior.first)} * {prior_code(prior.second)}"
    return f"priors.{prior!r}"


def columns(fit: Fit, origin: Origin, **settings: Any) -> dict[str, Any]:
    """Columns that tell one download from another."""
    model = {"model": fit.model, "known_shape": fit.shape, "known_scale": fit.scale}
    priors = {"prior": str(fit.prior), "shape_prior": str(fit.shape_prior)}
    data = {"data": origin.title, "time_column": fit.data.label}
    return data | settings | model | priors | term_columns(fit)


def term_columns(fit: Fit) -> dict[str, str]:
    """The terms and the condition, the column of modes, or that the share is limited."""
    if not fit.terms:
        return {"mode": fit.data.mode} if fit.modes else {"limited": "yes"} if fit.limited else {}
    return {
        "terms": "; ".join(
            f"{term.name} of {term.column}"
            + (f" in {term.unit}" if isinstance(term, Arrhenius) else "")
            + (f", {term.prior}" if term.prior else "")
            for term in fit.terms
        ),
        "at": "; ".join(f"{column}={value}" for column, value in fit.condition),
    }


def counts(data: Lifetimes) -> dict[str, int]:
    return {"units": data.units, **data.kinds, "late": data.late}


def verdict(assessment: Assessment) -> dict[str, Any]:
    """The verdict, with the test that gave it; the other test is null."""
    tests: dict[str, Any] = {"anderson_darling": None, "likelihood_ratio": None}
    if test := assessment.test:
        tests[test.key] = {"statistic": test.statistic, "p_value": test.p_value}
    return {"verdict": assessment.verdict, **tests}


def reading(data: Lifetimes, *, with_terms: bool = False) -> list[str]:
    """How the data were read. Notes that cast doubt on it stand beside the answer instead."""
    layout = [f"Read as {data.layout}."] if data.layout else []
    notes = [note for note in data.notes if note not in data.cautions]
    if with_terms:  # the reader cannot know what becomes of the other columns
        notes = [re.sub("^Ignored ", "Left for the terms to choose from: ", n) for n in notes]
    return [*layout, *notes]


def weights(fit: Fit) -> dict[str, float | None]:
    """Each law's weight, which it has only if there is a posterior."""
    return {**dict.fromkeys(fit.laws), **(Attempts()(getattr, fit, "weights") or {})}
