"""The outline of Plan a test and `irlib plan`."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import asdict, replace
from functools import partial
from typing import TypeAlias

import pandas as pd

from irlib.analyses.life.analysis import Analysis
from irlib.analyses.plan import figures
from irlib.analyses.plan.result import Plan, rounded_up
from irlib.analyses.plan.shapes import USUAL, ShapeRange
from irlib.analyses.shared import exports, pooling, words
from irlib.analyses.shared.origin import Origin
from irlib.document import Block, Chart, Document, Message, Section, Table
from irlib.document.style import Figure
from irlib.errors import InputError
from irlib.inference.estimates import Attempts
from irlib.inference.fit import Fit
from irlib.inference.nonparametric.bounds import USUAL_SHAPES
from irlib.inference.registry import RAYLEIGH
from irlib.inference.selection import select
from irlib.model.answer import MODEL_FREE, WEIBAYES, Answer
from irlib.model.priors import Prior
from irlib.text import as_level, number, percent, plural, sentence_case

Belief: TypeAlias = Prior | tuple[Fit, Origin]
"""A prior, or a fit to earlier data."""

_FORMULA = (
    "The law with exactly the target's R(t₀) must seldom pass n units for a time T:",
    r"\sum_{k=0}^{r} \binom{n}{k} F(T)^k R(T)^{n-k} \le 1 - \text{confidence}",
)


def document(plan: Plan, *, units_fixed: bool, belief: Belief | None = None) -> Document:
    """With a `belief` it gives the assurance too."""
    known = select(belief[0]).used if isinstance(belief, tuple) else belief
    attempt = Attempts()
    assurance = None if known is None else attempt(plan.assurance, known)
    full = partial(_in_full, plan, units_fixed)
    table = Table("plans", lambda: _plans(plan, full()), full)
    time = rounded_up(plan.test_time)
    source = MODEL_FREE if plan.test_time == plan.t0 else plan.model
    return Document(
        name="plan",
        title="Test plan",
        context="A demonstration test",
        headline=f"Test {plural(plan.units, 'unit')} for a time of {time}, with {_allowed(plan)}",
        detail=(
            f"A pass shows, with {as_level(plan.level)} confidence, that at least "
            f"{as_level(plan.reliability)} last beyond {number(plan.t0, 6)}. A product that fails "
            f"only a third as often, at {percent(plan.better)} reliability, has a chance of "
            f"{percent(plan.chance_of_passing(plan.better))} to pass."
        ),
        answer=Answer(source, plan.test_time if units_fixed else plan.units, None),
        source=_leaning(plan),
        messages=[
            *_assurance(plan, belief, assurance),
            *(Message("assurance", why) for why in attempt.reasons),
        ],
        sections=[
            _charts(plan, partial(figures.units_against_time, plan)),
            Section("plans", "Other plans", partial(_others, plan, table), printed=True),
        ],
        formulas=[_FORMULA, (f"The {plan.spec.title} law:", plan.spec.formula)],
        table=table,
        record=lambda: asdict(plan) | {"assurance": assurance},
        script=partial(_script, plan, units_fixed, belief),
    )


def warned(plan: Plan, *, units_fixed: bool, belief: Belief | None = None) -> Document:
    """For a plan whose law is only a default. It opens with what the usual shapes would need."""
    usual = ShapeRange(plan, units_fixed)
    planned = document(plan, units_fixed=units_fixed, belief=belief)
    if not usual.matters:
        return planned
    try:
        needed = (
            f"{USUAL} need {usual.needs(*usual.plans)}, and the safe end of that range is "
            f"{usual.needs(usual.safe)}"
        )
    except InputError:
        needed = f"Under some of the {USUAL}, no such test could show the target"
    said = (
        f"Warning: no law was named, so this plan assumes the {plan.assumed}. {needed}. "
        "Name a law with `--model`, or test for exactly t₀."
    )
    warning = Message("no-law", said)
    return replace(planned, source=warning, messages=[planned.source, *planned.messages])


def over_shapes(plan: Plan, *, units_fixed: bool, belief: Belief | None = None) -> Document:
    """For a product whose law is not known. It leads with the range over the usual shapes, and
    goes on with the safe end of that range."""
    usual = ShapeRange(plan, units_fixed)
    safe = usual.safe if usual.matters else replace(plan, model=RAYLEIGH.name, shape=None)
    planned = document(safe, units_fixed=units_fixed, belief=belief)
    charts = _charts(safe, partial(figures.units_by_shape, safe))
    _, others = planned.sections
    if not usual.matters:
        return replace(planned, sections=[charts, others])
    span, table = usual.needs(*usual.plans), Table("shapes", usual.cells, usual.in_full)
    units = plural(safe.units, "unit") if units_fixed else span
    time = span if units_fixed else f"a time of {rounded_up(safe.test_time)}"
    rayleigh = usual.needs(usual.rayleigh) if usual.rayleigh else "a test that is out of reach"
    said = (
        f"No law is named, so this is the range over {USUAL}. The safe end is "
        f"{usual.needs(safe)}, for shape {number(safe.shape or 0)}: its pass holds under them all."
    )
    return replace(
        planned,
        headline=f"Test {units} for {time}, with {_allowed(safe)}",
        detail=f"Take {usual.needs(safe)} unless you know the shape. {planned.detail}",
        beside=f"The inverse Rayleigh would need {rayleigh}.",
        answer=Answer(WEIBAYES, None, usual.ends, "range"),
        source=Message("source", said, detail="A test of exactly t₀ needs no law."),
        sections=[
            Section("shapes", "The plan for each shape", lambda: [table], printed=True),
            charts,
            replace(others, title=f"Other plans, under the {safe.assumed}"),
        ],
        table=table,
        script=partial(_script_over_shapes, safe, units_fixed, belief),
    )


def _allowed(plan: Plan) -> str:
    return f"at most {plural(plan.failures, 'failure')}" if plan.failures else "no failures"


def _charts(plan: Plan, trade: Callable[[], Figure]) -> Section:
    charts = [Chart("trade", trade), Chart("passing", partial(figures.passing, plan))]
    return Section("charts", "", lambda: charts)


def _leaning(plan: Plan) -> Message:
    """How much the plan leans on its law and shape."""
    if not (shown := plan.what_a_pass_shows):
        return Message("source", "The test lasts exactly t₀, so it holds under any law.", "good")
    worst = min(shown, key=shown.__getitem__)
    return Message(
        "source",
        f"The test lasts {number(plan.test_time / plan.t0, 3)} times t₀, so it leans on the lives "
        f"being {plan.assumed}. Were they {worst}, the reliability that a pass shows would be "
        f"{percent(shown[worst])}.",
    )


def _assurance(plan: Plan, belief: Belief | None, chance: float | None) -> Iterator[Message]:
    if belief is None or chance is None:
        return
    said = f"the overall chance of passing is {percent(chance)}."
    if isinstance(belief, Prior):
        basis = f"the prior “{belief.label}” and the {plan.assumed}"
        yield Message("assurance", f"By {basis}, {said}", "info")
        return
    earlier, origin = Analysis(belief[0], plan.test_time), belief[1]
    basis, source = origin.caption(earlier.fit.data), words.source(earlier.selection)
    yield Message("assurance", f"By these data ({basis}), {said}", "info", source)
    yield from pooling.messages(pooling.causes(earlier.selection.used, origin))
    yield from (*origin.messages, *earlier.cautions)


def _others(plan: Plan, table: Table) -> Iterator[Block]:
    yield table
    if rows := [(sentence_case(law), percent(r)) for law, r in plan.what_a_pass_shows.items()]:
        yield "Each other law is given the same ratio of the median life to B10."
        columns = ["If the lives are", "A pass shows R(t₀) of at least"]
        yield Table("other-laws", lambda: pd.DataFrame(rows, columns=columns))


def _in_full(plan: Plan, units_fixed: bool) -> pd.DataFrame:
    """This plan, then those that show as much with other numbers of failures allowed."""
    rows = []
    for r in dict.fromkeys([plan.failures, 0, 1, 2, 3]):
        with suppress(InputError):  # more failures than units
            other = replace(plan, failures=r)
            other = other.with_units(plan.units) if units_fixed else other.lasting(plan.test_time)
            rows.append(asdict(other) | {"chance_if_better": other.chance_of_passing(plan.better)})
    return pd.DataFrame(rows).assign(better_reliability=plan.better)


def _plans(plan: Plan, full: pd.DataFrame) -> pd.DataFrame:
    full = full.sort_values("failures")
    return pd.DataFrame(
        {
            "Failures allowed": full["failures"].map("{:,}".format),
            "Units": full["units"].map("{:,}".format),
            "Test time": full["test_time"].map(rounded_up),
            f"Chance of passing at {percent(plan.better)}": full["chance_if_better"].map(percent),
        }
    )


def _script(plan: Plan, units_fixed: bool, belief: Belief | None) -> Iterator[str]:
    given, found = asdict(plan), "test_time" if units_fixed else "units"
    arguments = ", ".join(f"{k}={v!r}" for k, v in given.items() if k != found and v is not None)
    yield from (*exports.IMPORTS, f"plan = irlib.plan_test({arguments})")
    if isinstance(belief, Prior):
        yield f"print(plan.assurance({exports.prior_code(belief)}))"
    elif belief:
        fit = f"irlib.fit({belief[1].code}{exports.fit_arguments(select(belief[0]).used)})"
        yield f"print(plan.assurance({fit}))"
    yield f"print(plan.{found})"


def _script_over_shapes(safe: Plan, units_fixed: bool, belief: Belief | None) -> Iterator[str]:
    *lines, _ = _script(safe, units_fixed, belief)
    found, fixed = ("test_time", "units") if units_fixed else ("units", "test_time")
    given = ("t0", "reliability", "level", "failures", "model", fixed)
    yield from lines
    yield f"given = { ({name: getattr(safe, name) for name in given})!r}"
    yield f"needed = [irlib.plan_test(**given, shape=b).{found} for b in {USUAL_SHAPES}]"
    yield "print(min(needed), max(needed))"
