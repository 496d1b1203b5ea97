"""A comparison of groups in plain sentences. A group's name is the user's text, and is quoted."""

from functools import partial

from irlib.analyses.groups.analysis import GroupsAnalysis
from irlib.analyses.groups.result import Comparison
from irlib.analyses.shared import words
from irlib.model.answer import MODEL_FREE, WEIBAYES, Answer
from irlib.model.marginal import chance_above
from irlib.model.priors import MedianBetween
from irlib.text import as_level, number, p_value, percent, quoted, with_unit

_OUT_OF_REACH = "Its data do not reach this time. Choose an earlier one."
_BOUNDS = {
    MODEL_FREE: "the binomial bound, which holds under any law",
    WEIBAYES: "the least Weibayes bound for Weibull shapes from 1 to 4",
}


def lead(analysis: GroupsAnalysis) -> tuple[str, str]:
    """The headline, and the sentences under it."""
    if analysis.pair is None:
        return "These groups cannot be compared yet", " ".join(notes(analysis)[:2])
    headline, detail = (_ratio if analysis.ratio else _shares)(analysis, *analysis.pair)
    if (count := len(analysis.comparison.fits)) > 2:
        detail += f" It comes first of {count} groups, and picking it out flatters it."
    return headline, detail


def _ratio(analysis: GroupsAnalysis, name: str, other: str) -> tuple[str, str]:
    answer, ratio = analysis.answer, analysis.ratio
    assert answer.interval and ratio and ratio.chance_longer is not None
    span = words.span(*answer.interval, partial(number, digits=3))
    size = f"about {number(answer.value, 3)}" if answer.value else span
    detail = (
        f"{as_level(analysis.level)} credible interval: {span} times. The chance that it lasts "
        f"longer is {percent(ratio.chance_longer)}."
    )
    if answer.interval[0] < 1 < answer.interval[1]:
        detail += " These data do not show which is better."
    if name == analysis.comparison.baseline:
        detail += " It is the baseline, so the table has this ratio the other way up."
    return f"{quoted(name)} lasts {size} times as long as {quoted(other)}", detail


def _shares(analysis: GroupsAnalysis, name: str, other: str) -> tuple[str, str]:
    own, base = analysis.shares[name], analysis.shares[other]
    first, second = (words.share(share).lower() for share in (own, base))
    subject = words.outlasting(analysis.t0, analysis.age, analysis.label)
    headline = f"In {quoted(name)}, {first} {subject}, against {second} in {quoted(other)}"
    if own.interval is None or base.interval is None:
        return headline, "The data are too few for intervals."
    spans = words.span(*own.interval), words.span(*base.interval)
    kind = f"{own.kind} " if own.kind == base.kind else ""
    detail = f"{as_level(analysis.level)} {kind}intervals: {spans[0]}, against {spans[1]}."
    fits = analysis.selection.used.fits
    if own.kind == base.kind == "credible":
        p = chance_above(*(fits[group].marginal(analysis.reliability) for group in (name, other)))
        size = "over 99.9%" if p > 0.999 else "under 0.1%" if p < 0.001 else percent(p)
        detail += f" The chance that the first is higher is {size}."
    elif own.interval[0] < base.interval[1]:
        detail += " At this time the intervals overlap."
        if own.interval[0] < base.interval[0]:
            run = with_unit(analysis.time_run(name), analysis.label)
            detail += f" {quoted(name)} leads at {run}, the time that its units ran."
    return headline, detail


def _only_a_bound(share: Answer | None, failures: int) -> str:
    """Why a group has a lower bound and no estimate, if that is so."""
    if share is None or share.value is not None or share.kind != "confidence" or failures > 1:
        return ""
    how = _BOUNDS.get(share.source, "a bound that takes the law and its shape as known")
    return f"With {'only one failure' if failures else 'no failures'}, its figure is {how}."


def beside(analysis: GroupsAnalysis) -> str:
    """The figure of a named law for which the average stands in."""
    own, name = analysis.comparison, analysis.leader
    if name is None or own.is_average or not analysis.selection.used.is_average:
        return ""
    if analysis.ratio:
        ratio = analysis.ratio_under(own)
        said = f"{number(ratio.bayes, 3)} times" if ratio and ratio.bayes else ""
    else:
        value = analysis.reliabilities_under(own)[name].value
        said = f"{percent(value)} in {quoted(name)}" if value else ""
    return words.would_say(own, said) if said else ""


def source(analysis: GroupsAnalysis) -> str:
    """Where the answer comes from, and why it is no ratio if it is not."""
    used, sentence = analysis.selection.used, words.source(analysis.selection)
    if analysis.selection.none_fits:
        return "No model fits these groups, so they are compared straight from the data."
    if (name := analysis.leader) and not analysis.ratio:
        bound = _only_a_bound(analysis.answer, used.fits[name].data.failures)
        if bound and analysis.answer.source in _BOUNDS:
            sentence = f"{quoted(name)}: {bound} For the rest, t{sentence[1:]}"
        elif bound:
            sentence += f" {quoted(name)}: {bound}"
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
    for name in analysis.comparison.fits:
        for note in _lacks(analysis, name):
            concerned.setdefault(note, []).append(quoted(name))
    return [
        f"{', '.join(names[:5])}{f' and {len(names) - 5} more' if names[5:] else ''}: {note}"
        for note, names in concerned.items()
    ]


def _lacks(analysis: GroupsAnalysis, name: str) -> list[str]:
    fit, share = analysis.selection.used.fits[name], analysis.shares.get(name)
    ratio = analysis.ratios.get(name)
    own = [bound] if (bound := _only_a_bound(share, fit.data.failures)) else []
    if analysis.selection.none_fits:
        return own if share else [_OUT_OF_REACH]
    if not own:
        own += fit.estimate_briefly(analysis.reliability, analysis.loss, analysis.level).notes[:1]
        if share and share.is_model_free:
            own.append("Its reliability comes straight from the data.")
    return [*own, *(ratio.notes if ratio else ())]


def next_median(analysis: GroupsAnalysis, prior: MedianBetween) -> str:
    return (
        f"Under {analysis.selection.used.named}, the spread of the groups' median lives gives a "
        f"90% chance that a new batch's lies between {number(prior.low)} and "
        f"{with_unit(prior.high, analysis.label)}. That can be its prior under any law. A group "
        "with too few failures for a median is left out."
    )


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
