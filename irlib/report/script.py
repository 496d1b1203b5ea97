"""Python code that reproduces an analysis."""

from dataclasses import dataclass
from typing import Self

from irlib.analysis.lifetime import Analysis
from irlib.data import Choices
from irlib.model.laws import InverseRayleigh
from irlib.model.lifetimes import Lifetimes
from irlib.model.priors import Double, Prior
from irlib.simulation.designs.schemes import Scheme


@dataclass(frozen=True)
class Origin:
    """Where data came from: a name for people, and an expression that gives them again."""

    name: str
    code: str

    @classmethod
    def file(cls, path: str, choices: Choices) -> Self:
        return cls(path, _reading(path, choices))

    @classmethod
    def pasted(cls, content: bytes, choices: Choices) -> Self:
        return cls("Pasted data", _reading(content, choices))

    @classmethod
    def example(cls, name: str, title: str) -> Self:
        return cls(title, f"irlib.example({name!r})")

    @classmethod
    def simulated(cls, scheme: Scheme, law: InverseRayleigh, n: int, seed: int) -> Self:
        chosen = f"irlib.schemes.Scheme.parse({str(scheme)!r})"
        return cls("Simulated data", f"{chosen}.sample(irlib.{law!r}, {n}, seed={seed})")

    @classmethod
    def edited(cls, data: Lifetimes) -> Self:
        corners = repr(data.corners.T.tolist()).replace("inf", "float('inf')")
        counts = list(map(int, data.counts))
        return cls("Edited rows", f"irlib.Lifetimes.from_fuzzy({corners}, counts={counts})")


def script(analysis: Analysis, origin: Origin) -> str:
    fit, level = analysis.fit, f"level={analysis.level!r}"
    model = "" if fit.model == "ir" else f", model={fit.model!r}"
    model += "" if fit.scale is None else f", scale={fit.scale!r}"
    method = "" if analysis.method == "exact" else f", method={analysis.method!r}"
    lines = [
        "import irlib",
        "from irlib import losses, priors",
        "",
        f"data = {origin.code}",
        f"print(irlib.check(data{model}).message)",
        f"print(irlib.check(data{model}).summary(t0={analysis.t0!r}, {level}).to_string())",
        "",
        f"fit = irlib.fit(data, prior={_prior(fit.prior)}{model})",
        f"loss = losses.{analysis.loss!r}",
        f"summary = fit.summary(t0={analysis.t0!r}, loss=loss, {level}{method})",
        "print(summary.to_string())",
        *(f"print(fit.estimate(irlib.{q!r}, loss=loss, {level}{method}))" for q in analysis.extra),
    ]
    return "\n".join(lines)


def _prior(prior: Prior) -> str:
    if isinstance(prior, Double):
        return f"{_prior(prior.first)} * {_prior(prior.second)}"
    return f"priors.{prior!r}"


def _reading(source: str | bytes, choices: Choices) -> str:
    options = "".join(f", {name}={value!r}" for name, value in choices.keywords().items())
    return f"irlib.read_lifetimes({source!r}{options})"
