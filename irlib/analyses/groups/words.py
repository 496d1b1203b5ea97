"""A comparison of groups in plain sentences. A group's name is the user's text, and is quoted."""

from functools import partial

from irlib.analyses.groups.analysis import GroupsAnalysis
from irlib.analyses.groups.result import Comparison
from irlib.analyses.shared import words
from irlib.model.marginal import chance_above
from irlib.text import as_level, number, p_value, percent, quoted


def lead(analysis: GroupsAnalysis) -> tuple[str, str]:
    """The headline, and the sentences under it."""
    name, others = analysis.leader, len(analysis.comparison.others)
    if name is None:
        return "These groups cannot be compared yet", "The notes below say what each one lacks."
    headline, detail = (_ratio if analysis.ratios else _shares)(analysis, name)
    if others > 1:
        detail += (
            f" Of the {others} groups set against the baseline it has the highest lower bound, and "
            "picking it out flatters it."
        )
    return headline, detail


def _ratio(analysis: GroupsAnalysis, name: str) -> tuple[str, str]:
    answer, chance = analysis.answer, analysis.ratios[name].chance_longer
    assert answer.interval and chance is not None
    span = words.span(*answer.interval, partial(number, digits=3))
    size = f"about {number(answer.value, 3)}" if answer.value else span
    unclear = answer.interval[0] < 1 < answer.interval[1]
    return (
        f"{quoted(name)} lasts {size} times as long as {quoted(analysis.comparison.baseline)}",
        f"{as_level(analysis.level)} credible interval: {span} times. The chance that it lasts "
        f"longer is {percent(chance)}.{' These data do not show which is better.' * unclear}",
    )


def _shares(analysis: GroupsAnalysis, name: str) -> tuple[str, str]:
    pair = name, analysis.comparison.baseline
    own, base = (analysis.reliabilities[group] for group in pair)
    first, second = (percent(e.value or 0) if e.value != 1 else "100%" for e in (own, base))
    subject = words.outlasting(analysis.t0, analysis.age, analysis.label)
    headline = f"In {quoted(name)}, {first} {subject}, against {second} in {quoted(pair[1])}"
    if own.bounds is None or base.bounds is None:
        return headline, "The data are too few for intervals."
    kind = "credible" if own.credible and base.credible else "confidence"
    spans = f"{words.span(*own.bounds)}, against {words.span(*base.bounds)}"
    detail = f"{as_level(analysis.level)} {kind} intervals: {spans}."
    if kind == "credible":
        fits = analysis.selection.used.fits
        p = chance_above(*(fits[group].marginal(analysis.reliability) for group in pair))
        size = "over 99.9%" if p > 0.999 else "under 0.1%" if p < 0.001 else percent(p)
        detail += f" The chance that the first is higher is {size}."
    return headline, detail


def beside(analysis: GroupsAnalysis) -> str:
    """The figure of a named law for which the average stands in."""
    own, name = analysis.comparison, analysis.leader
    if name is None or own.is_average or not analysis.selection.used.is_average:
        return ""
    if analysis.ratios:
        value = own.ratio(name, loss=analysis.loss, level=analysis.level).bayes
        said = value and f"{number(value, 3)} times"
    else:
        value = analysis.reliabilities_under(own)[name].value
        said = value and f"{percent(value)} in {quoted(name)}"
    return words.would_say(own, said) if said else ""


def source(analysis: GroupsAnalysis) -> str:
    """Where the answer comes from, and why it is no ratio if it is not."""
    used, sentence = analysis.selection.used, words.source(analysis.selection)
    if analysis.selection.none_fits:
        return "No model fits these groups, so they are compared straight from the data."
    if used.equal_shapes and used.shapes_differ:
        sentence += (
            f" The groups' shapes differ ({p_value(used.equal_shapes.p_value)}), so no one ratio "
            "describes their lives, and their reliabilities are compared instead."
        )
    return sentence


def settings(analysis: GroupsAnalysis) -> str:
    if analysis.selection.none_fits:
        return "Each reliability is Kaplan-Meier's or Turnbull's, with no prior or loss."
    setup = analysis.selection.used.setup
    said = f"{words.settings(setup)} Loss: {analysis.loss.label}."
    said += " Each reliability is from that group alone."
    if analysis.ratios and setup.has_free_shape:
        said += " The ratios take one shape for all, and are posterior medians."
    return said


def notes(analysis: GroupsAnalysis) -> list[str]:
    """Why any group lacks a figure."""
    concerned: dict[str, list[str]] = {}
    for name, e in analysis.reliabilities.items():
        ratio = analysis.ratios.get(name)
        for note in (*e.notes[:1], *(ratio.notes if ratio else ())):
            concerned.setdefault(note, []).append(quoted(name))
    return [
        f"{', '.join(names[:5])}{f' and {len(names) - 5} more' if names[5:] else ''}: {note}"
        for note, names in concerned.items()
    ]


def fitted_prior(comparison: Comparison) -> str:
    if (prior := comparison.empirical_prior) is None:
        return comparison.why_no_prior
    return (
        f"The {len(comparison.fits)} groups' rates λ look like draws from a gamma law with shape "
        f"{number(prior.shape)} and rate {number(prior.rate)}, which weighs as much as "
        f"{number(prior.shape, 2)} failures. Under it, each group's estimate shrinks toward the "
        "rest, most where its failures are few. The intervals leave out the uncertainty of this "
        "prior, so they are a little narrow."
    )
