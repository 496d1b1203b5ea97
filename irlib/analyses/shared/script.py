"""Python code that reproduces an analysis."""

from dataclasses import dataclass, replace
from typing import Self

from irlib.analyses.life.analysis import Analysis
from irlib.analyses.shared.words import kept_rows
from irlib.data import Choices
from irlib.data.decode.text import read_file
from irlib.inference.base import JEFFREYS
from irlib.inference.fit import Fit, read_priors
from irlib.model.laws import InverseRayleigh
from irlib.model.lifetimes import Lifetimes
from irlib.model.named import Named
from irlib.model.priors import Double, InverseGamma, Prior


@dataclass(frozen=True)
class Origin:
    """Where data came from: a name for people, and an expression that gives them again."""

    name: str
    code: str
    group: str = ""
    """The rows that were kept, if not all."""
    cautions: tuple[str, ...] = ()
    """What a reader should know of how the settings came about."""

    @property
    def title(self) -> str:
        return f"{self.name}, only {self.group}" if self.group else self.name

    @classmethod
    def file(cls, path: str, choices: Choices) -> Self:
        name, source = ("Standard input", read_file(path)) if path == "-" else (path, path)
        return cls(name, _reading(source, choices), kept_rows(choices.where))

    @classmethod
    def pasted(cls, content: bytes, choices: Choices) -> Self:
        return cls("Pasted data", _reading(content, choices), kept_rows(choices.where))

    def by(self, column: str | int) -> Self:
        """The same file, read as groups."""
        call = self.code.replace("irlib.read_lifetimes(", "irlib.read_groups(", 1)
        return replace(self, code=f"{call.removesuffix(')')}, by={column!r})")

    @classmethod
    def example(cls, name: str, title: str) -> Self:
        return cls(title, f"irlib.example({name!r})")

    @classmethod
    def simulated(cls, scheme: Named, law: InverseRayleigh, n: int, seed: int) -> Self:
        chosen = f"irlib.schemes.Scheme.parse({str(scheme)!r})"
        return cls("Simulated data", f"{chosen}.sample(irlib.{law!r}, {n}, seed={seed})")

    @classmethod
    def edited(cls, data: Lifetimes) -> Self:
        corners = repr(data.corners.T.tolist()).replace("inf", "float('inf')")
        counts = list(map(int, data.counts))
        return cls("Edited rows", f"irlib.Lifetimes.from_fuzzy({corners}, counts={counts})")


def script(analysis: Analysis, origin: Origin) -> str:
    level, checked = f"level={analysis.level!r}", f"irlib.check(data{_model(analysis.fit)})"
    lines = [
        "import irlib",
        "from irlib import losses, priors",
        "",
        f"data = {origin.code}",
        f"print({checked}.message)",
        f"print({checked}.summary(t0={analysis.t0!r}, {level}).to_string())",
        f"loss = losses.{analysis.loss!r}",
    ]
    for each in dict.fromkeys([analysis.standing, analysis]):
        method = "" if each.method == "exact" else f", method={each.method!r}"
        extra = [*each.extra, each.reliability] if each.age else each.extra
        lines += [
            "",
            f"fit = irlib.fit(data{fit_arguments(each.fit)})",
            f"summary = fit.summary(t0={each.t0!r}, loss=loss, {level}{method})",
            "print(summary.to_string())",
            *(f"print(fit.estimate(irlib.{q!r}, loss=loss, {level}{method}))" for q in extra),
        ]
    return "\n".join(lines)


def fit_arguments(fit: Fit) -> str:
    """The keywords that give this fit again, each after a comma."""
    prior = fit.prior
    if read_priors(fit.spec, prior).life != prior:
        a0, b0 = prior.kernel
        prior = InverseGamma(shape=a0, scale=b0)  # the same density on a life
    shape = "" if fit.shape_prior == JEFFREYS else f", shape_prior={prior_code(fit.shape_prior)}"
    return f", prior={prior_code(prior)}{_model(fit)}{shape}"


def _model(fit: Fit) -> str:
    given = {"model": fit.model, "shape": fit.shape, "scale": fit.scale}
    return "".join(f", {name}={value!r}" for name, value in given.items() if value is not None)


def prior_code(prior: Prior) -> str:
    if isinstance(prior, Double):
        return f"{prior_code(prior.first)} * {prior_code(prior.second)}"
    return f"priors.{prior!r}"


def _reading(source: str | bytes, choices: Choices) -> str:
    options = "".join(f", {name}={value!r}" for name, value in choices.keywords().items())
    return f"irlib.read_lifetimes({source!r}{options})"
