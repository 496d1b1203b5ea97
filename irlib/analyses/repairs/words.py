"""What a log of repairs shows, in plain sentences."""

from collections.abc import Iterator

from irlib.analyses.repairs.analysis import RepairsAnalysis
from irlib.analyses.shared import cautions, words
from irlib.document import Message, Step
from irlib.inference.base import JEFFREYS
from irlib.inference.repairs.result import FEWEST, Repairs
from irlib.model.lifetimes import Caution
from irlib.model.repairs import RepairLog
from irlib.text import as_level, count, number, p_value, plural, with_unit

_TRENDS = {
    1: "Repairs are getting more frequent",
    -1: "Repairs are getting less frequent",
    0: "Repairs show no clear trend",
}


def described(log: RepairLog) -> str:
    return f"{plural(log.repairs, 'repair')} to {plural(log.systems, 'system')}"


def trend(repairs: Repairs) -> str:
    if not repairs.log.repairs:
        return "No repairs so far"
    return (
        "Too few repairs to show a trend"
        if repairs.log.repairs < FEWEST
        else _TRENDS[repairs.trend]
    )


def headline(analysis: RepairsAnalysis) -> str:
    answer, when = analysis.answer, words.in_the_next(analysis.within, analysis.log.label)
    assert answer.interval
    if answer.value is None:
        size = f"at most {whole(answer.interval[1])}" if answer.interval[1] else "none"
    else:
        size = f"{'perhaps' if answer.rough else 'about'} {count(answer.value)}"
    return f"{trend(analysis.repairs)}: expect {size} {when}"


def whole(repairs: float) -> str:
    return f"{repairs:,.0f}" if repairs < 1e7 else number(repairs)


def between(ends: tuple[float, float]) -> str:
    return " to ".join(dict.fromkeys(map(whole, ends)))


def detail(analysis: RepairsAnalysis) -> str:
    answer, log, level = analysis.answer, analysis.log, analysis.repairs.level
    assert answer.interval
    everyone = "both" if log.systems == 2 else f"all {log.systems:,}"
    fleet = f", if {everyone} systems keep running" if log.systems > 1 else ""
    if answer.bound:
        return f"That is a one-sided {as_level(level)} prediction bound{fleet}."
    said = f"{as_level(level)} prediction interval: {between(answer.interval)} repairs{fleet}."
    if answer.rough or not analysis.time_between:
        return said
    time = with_unit(analysis.time_between[0], log.label, 3)
    return f"{said} At present the mean time between a system's repairs is about {time}."


def source(analysis: RepairsAnalysis) -> Message:
    """Where the answer comes from. Any caution beside it takes away the green tick."""
    repairs, answer = analysis.repairs, analysis.answer
    test = repairs.lack_of_fit
    if test and answer.rough:
        return Message(
            "source",
            "This is only a rough guide: the power law does not fit these repairs "
            f"({p_value(test.p_value)}).",
            detail="The forecast is from the later repairs alone, with a wider interval. Look in "
            "the chart for an age at which the rate changed.",
        )
    if answer.is_model_free:
        return _at_a_steady_rate(analysis.log)
    law = "This comes from the power-law process"
    if test is None:
        return Message(
            "source", f"{law}, which cannot be checked on so few ages at repair.", "info"
        )
    return Message(
        "source",
        f"{law}, which {words.VERDICTS['plausible']}.",
        "info" if any(doubts(analysis)) else "good",
        f"Its test of fit gives {p_value(test.p_value)}. Under it, a repair makes a system no "
        "younger.",
    )


def _at_a_steady_rate(log: RepairLog) -> Message:
    risk = "If the systems wear out, there will be more."
    if log.repairs < FEWEST:
        said = "This takes the rate as steady, because the repairs are too few to show a change."
        return Message("source", said, detail=risk)
    said = "This takes the rate as steady, because the power law gives no forecast here."
    return Message("source", said, detail=f"{risk} A prior on the shape may let it give one.")


def doubts(analysis: RepairsAnalysis) -> Iterator[Message]:
    repairs, log = analysis.repairs, analysis.log
    yield from (Message("reading", note) for note in log.notes if isinstance(note, Caution))
    if min(log.systems, log.repairs) >= FEWEST and (log.age == log.end[log.system]).all():
        yield Message(
            "lifetimes",
            "No system is seen to run on after a repair, so these look like lifetimes.",
            detail="If a failure ends a unit's life, this forecast of repairs does not apply.",
            step=Step("Estimate the life", page="estimate", hint="Give the file to `irlib fit`."),
        )
    if repairs.dispersion and repairs.systems_differ:
        allowed = (
            " The forecast and the band allow for that. The power law's own intervals do not, and "
            "may be too narrow."
        )
        yield Message(
            "systems-differ",
            f"The systems differ by more than chance ({p_value(repairs.dispersion.p_value)}), so "
            f"one system may be far from the average.{allowed * analysis.has_law}",
        )
    if analysis.within > (longest := float((log.end - log.start).max())):
        yield Message(
            "extrapolation",
            f"No system was watched for more than {with_unit(longest, log.label)}, which is less "
            "than the horizon. The data cannot show that the pattern holds for so long.",
        )
    if repairs.power_law.shape_prior == JEFFREYS:
        return
    if analysis.has_law:
        yield from cautions.about_prior(repairs.power_law.fit)
    else:
        yield Message("prior-unused", "The prior on the shape has no part in this answer.", "info")
