"""The outline of the Modes page."""

from collections.abc import Iterator
from functools import partial
from typing import Any

from irlib.analyses.life import words as life
from irlib.analyses.life.analysis import Analysis
from irlib.analyses.modes import figures, tables, words
from irlib.analyses.modes.record import record
from irlib.analyses.shared import blocks, exports, pooling
from irlib.analyses.shared.origin import Origin
from irlib.analyses.shared.words import settings
from irlib.document import Block, Chart, Document, Message, Section, Table
from irlib.errors import InputError
from irlib.text import as_level


def document(analysis: Analysis, origin: Origin) -> Document:
    fit, selection = analysis.fit, analysis.selection
    if not fit.modes:
        raise InputError("These data name no modes of failure. Choose the column of causes.")
    full = partial(tables.in_full, analysis, origin)
    table = Table("modes", partial(tables.each_mode, analysis), full, users_text=True)
    doubted = any(mode.verdict == "rejected" for mode in selection.used.modes.values())
    severity: Any = "good" if selection.trusted and not doubted else "caution"
    notes = " ".join(words.notes(analysis))
    outline = Document(
        name="modes",
        title="Modes of failure",
        context=origin.caption(fit.data),
        headline=words.headline(analysis),
        detail=words.detail(analysis),
        answer=analysis.answer,
        source=Message(
            "source",
            life.source(analysis),
            severity,
            words.INDEPENDENCE,
            blocks.next_step(selection),
        ),
        messages=[
            *origin.messages,
            *([Message("modes", notes, "info")] if notes else []),
            *analysis.cautions,
        ],
        sections=[
            Section("charts", "", partial(_curves, analysis)),
            Section(
                "gains", "What each mode costs", partial(_costs, analysis, table), printed=True
            ),
            Section("laws", "Each mode's law", partial(_laws, analysis), printed=True),
        ],
        formulas=[
            ("A unit works until its first mode strikes:", fit.formula),
            ("The share that fails by mode k:", r"F_k(t) = \int_0^t h_k(u)\,R(u)\,du"),
        ],
        reading=exports.reading(fit.data),
        table=table,
        record=lambda: {"model": fit.model, "t0": analysis.t0, **record(analysis)},
        script=partial(_script, analysis, origin),
    )
    return pooling.declared(outline, selection.used, origin)


def _curves(analysis: Analysis) -> Iterator[Block]:
    if analysis.selection.none_fits:
        yield blocks.rejection(analysis.selection.used.named)
    yield Chart("reliability", partial(figures.reliability, analysis))
    yield Chart("hazard", partial(figures.hazard, analysis))


def _costs(analysis: Analysis, table: Table) -> Iterator[Block]:
    yield Chart("incidence", partial(figures.incidence, analysis))
    yield Chart("gains", partial(figures.gains, analysis))
    yield (
        "The thin steps and the column “Seen by” are the share of new units that failed by each "
        "mode, with no law (Aalen-Johansen). A gain is the rise in reliability if that mode went "
        f"and the others stayed as they are, with its {as_level(analysis.level)} credible interval."
    )
    yield table


def _laws(analysis: Analysis) -> Iterator[Block]:
    used = analysis.selection.used
    weights = " The percentages are each law's weight." if used.is_average else ""
    yield f"{settings(used)} A prior applies to each mode separately.{weights}"
    yield Table("", partial(tables.laws, analysis), users_text=True)


def _script(analysis: Analysis, origin: Origin) -> Iterator[str]:
    yield from exports.IMPORTS
    yield f"data = {origin.code}"
    yield f"fit = irlib.fit(data{exports.fit_arguments(analysis.selection.used)})"
    yield f"r = irlib.{analysis.reliability!r}"
    yield f"how = dict(loss=losses.{analysis.loss!r}, level={analysis.level!r})"
    yield "for name, mode in fit.modes.items():"
    yield '    print(name, "alone:", mode.estimate(r, **how))'
    yield '    print(name, "designed out:", fit.without(name).estimate(r, **how))'
    yield "\nanswer = fit.answer(r, **how)"
    yield exports.PRINT_ANSWER
