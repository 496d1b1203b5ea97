"""The outline of Groups and `irlib groups`."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict
from functools import partial
from typing import Any

from irlib.analyses.groups import figures, tables, words
from irlib.analyses.groups.analysis import GroupsAnalysis
from irlib.analyses.life.analysis import Analysis
from irlib.analyses.shared import blocks, exports
from irlib.analyses.shared import words as shared
from irlib.analyses.shared.origin import Origin
from irlib.document import Block, Chart, Document, Message, Notes, Section, Table
from irlib.inference.estimates import Attempts, notes_of, to_record
from irlib.model.lifetimes import Lifetimes
from irlib.model.priors import MedianBetween
from irlib.model.quantities import Quantity
from irlib.text import quoted

_FORMULAS = (
    (
        "With one shape, every life of a group is the same multiple of the baseline's:",
        r"T_g = \text{scale}_g \times Z(\text{shape}), \qquad "
        r"\text{ratio} = \text{scale}_g / \text{scale}_0",
    ),
    (
        "For exact inverse Rayleigh times, the prior fitted to the groups maximises:",
        r"\prod_g \frac{b^a\, \Gamma(a + n_g)}{\Gamma(a)\, (b + S_g)^{a + n_g}}",
    ),
)


def document(analysis: GroupsAnalysis, origin: Origin, extra: Sequence[Quantity] = ()) -> Document:
    """The origin's code gives the groups. `extra` quantities are estimated for the JSON."""
    own, selection = analysis.comparison, analysis.selection
    headline, detail = words.lead(analysis)
    charts = [
        Chart("curves", partial(figures.curves, analysis)),
        Chart("forest", partial(figures.forest, analysis)),
    ]
    table = Table(
        "group-estimates",
        lambda: tables.groups(analysis, analysis.reliabilities, analysis.ratios),
        partial(tables.in_full, analysis, origin),
        users_text=True,
    )
    paper: list[Block] = [
        Chart("probability", partial(figures.probability_plot, analysis)),
        "If the model fits, each group follows its line. Like shapes run parallel.",
    ]
    has_prior = own.verdict != "rejected" and own.empirical_prior is not None
    return Document(
        name="groups",
        title="Comparison of groups",
        context=f"{origin.caption(Lifetimes.joined(own.samples))} · {len(own.fits)} groups",
        headline=headline,
        detail=detail,
        beside=words.beside(analysis),
        answer=analysis.answer,
        source=_source(analysis),
        messages=[*origin.messages, *analysis.cautions],
        sections=[
            Section("charts", "", lambda: charts),
            Section("table", "Groups and tests", partial(_groups, analysis, table), "tab", True),
            Section("probability", "Probability plot", lambda: paper, "tab"),
            Section("next", "The next batch", partial(_next_batch, analysis), "tab", has_prior),
        ],
        formulas=[blocks.law_formula(selection.used.setup), *_FORMULAS],
        reading=exports.reading(own.setup.data),
        table=table,
        record=partial(_record, analysis, tuple(extra)),
        script=partial(_script, analysis, origin),
    )


def _source(analysis: GroupsAnalysis) -> Message:
    selection, detail = analysis.selection, ""
    if not (selection.used.is_average or selection.none_fits):
        detail = shared.TAKEN_AS_KNOWN
    elif analysis.ratio:
        detail = shared.weights(selection.used.weights)
    trusted = selection.trusted and not selection.used.shapes_differ
    step = blocks.next_step(selection)
    return Message("source", words.source(analysis), "good" if trusted else "caution", detail, step)


def _groups(analysis: GroupsAnalysis, table: Table) -> Iterator[Block]:
    own = analysis.comparison
    yield from (words.settings(analysis), table, Notes(words.notes(analysis)))
    if analysis.selection.used.is_average and analysis.ratio and analysis.pair:
        best, other = map(quoted, analysis.pair)
        yield f"Each law's weight, and its own ratio of {best} to {other}:"
        yield Table("group-laws", partial(tables.laws, analysis, *analysis.pair))
    yield Table("group-tests", partial(tables.tests, analysis))
    if own.verdict == "rejected":
        figures = analysis.reliabilities_under(own), analysis.ratios_under(own)
        cells = partial(tables.groups, analysis, *figures)
        yield from blocks.rejected(own.named, [Table("", cells, users_text=True)])


def _next_batch(analysis: GroupsAnalysis) -> Iterator[Block]:
    own, attempt = analysis.comparison, Attempts()
    if own.empirical_prior:
        if own.verdict == "rejected":
            yield blocks.rejection(f"the {own.title} model")
        yield words.fitted_prior(own)
        yield Chart("shrinkage", partial(figures.shrinkage, analysis))
    prior = attempt(getattr, analysis, "next_prior")
    if prior is None:
        yield Message("no-prior", attempt.reasons[0], "info")
    elif isinstance(prior, MedianBetween):
        yield words.next_median(analysis, prior)


def _record(analysis: GroupsAnalysis, extra: tuple[Quantity, ...]) -> dict[str, Any]:
    own, each = analysis.comparison, {}
    for name, fit in own.fits.items():
        alone = Analysis(
            fit, analysis.t0, analysis.loss, analysis.level, "exact", extra, analysis.age
        )
        rows = alone.estimates(fit).values()
        estimates = to_record(rows, "mle", "confidence", "bayes", "credible")
        each[name] = {
            "data": exports.counts(fit.data),
            "estimates": estimates,
            "notes": notes_of(rows),
        }
    return {
        "model": own.model,
        "baseline": own.baseline,
        "t0": analysis.t0,
        "level": analysis.level,
        "loss": str(analysis.loss),
        "verdict": own.verdict,
        "weights": dict.fromkeys(own.laws) | (Attempts()(getattr, own, "weights") or {}),
        "answer": {
            "measure": "ratio" if analysis.ratio else "reliability",
            "group": analysis.leader,
            "against": analysis.pair[1] if analysis.pair else None,
        },
        "groups": each,
        **{name: _fields(getattr(own, name), "statistic", "p_value") for name in tables.QUESTIONS},
        "ratios": {name: asdict(ratio) for name, ratio in analysis.ratios_under(own).items()},
        "empirical_prior": _fields(own.empirical_prior, "shape", "rate"),
    }


def _fields(value: object, *names: str) -> dict[str, Any]:
    return {name: getattr(value, name, None) for name in names}


def _script(analysis: GroupsAnalysis, origin: Origin) -> list[str]:
    used = analysis.selection.used
    options = f"t0={analysis.t0!r}, loss=losses.{analysis.loss!r}, level={analysis.level!r}"
    arguments = f"baseline={used.baseline!r}{exports.fit_arguments(used.setup)}"
    age = f", age={analysis.age!r}" if analysis.age else ""
    return [
        *exports.IMPORTS,
        f"groups = {origin.code}",
        f"result = irlib.compare_groups(groups, {arguments})",
        f"print(result.summary({options}).to_string())",
        "print(result.log_rank, result.equal_lives, result.equal_shapes, sep='\\n')",
        f"answer = result.answer({options}{age})",
        exports.PRINT_ANSWER,
    ]
