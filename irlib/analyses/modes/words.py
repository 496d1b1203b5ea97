"""The modes in plain sentences."""

from collections.abc import Iterator

from irlib.analyses.life import words as life
from irlib.analyses.life.analysis import Analysis
from irlib.analyses.modes.result import Mode, modes_of, ranked
from irlib.analyses.shared import words
from irlib.inference.modes import FEWEST_FOR_A_MODE, OTHER, UNKNOWN, causes
from irlib.inference.registry import EXPONENTIAL
from irlib.text import as_level, number, percent, plural, quoted

INDEPENDENCE = "The modes are taken as independent, which such data cannot test."
_NEGLIGIBLE = 1e-7


def headline(analysis: Analysis) -> str:
    (first, *others), whole = ranked(analysis), life.headline(analysis, analysis.reliability)
    if not others and first.name == OTHER:
        return f"{whole}, and no mode has failures enough to stand alone"
    return f"{whole}, and {quoted(first.name)} {'matters most' if others else 'is the only mode'}"


def detail(analysis: Analysis) -> str:
    (first, *others), said = ranked(analysis), [life.uncertainty(analysis, analysis.reliability)]
    if others and analysis.answer.source != first.whole.model:
        if first.incidence is not None and not analysis.age:
            said.append(f"By then {percent(first.incidence)} had failed by {quoted(first.name)}.")
    elif others and first.gain and (first.gain.value or 0) < _NEGLIGIBLE:
        said.append("At that time, designing out any one mode would gain next to nothing.")
    elif others and (gain := first.gain) and gain.interval and (r := first.without.value):
        said.append(
            f"Designing {quoted(first.name)} out would make it {percent(r)}, a gain of "
            f"{_points(gain.value or 0)} percentage points ({as_level(analysis.level)} interval: "
            f"{words.span(*gain.interval, _points)})."
        )
        if (rival := others[0].gain) and rival.interval and rival.interval[1] > gain.interval[0]:
            said.append(f"That overlaps the interval for {quoted(others[0].name)}.")
    return " ".join(said)


def _points(share: float) -> str:
    return number(100 * share, 2) if share < 0.995 else "100"


def notes(analysis: Analysis) -> Iterator[str]:
    """On modes that are pooled, unknown, too rare for a shape, or badly fitted."""
    for mode in modes_of(analysis):
        yield from _about(mode, causes(mode.whole.data)[mode.name])


def _about(mode: Mode, labels: list[str]) -> Iterator[str]:
    name, failures = quoted(mode.name), plural(mode.fit.data.failures, "failure")
    if mode.name == UNKNOWN and "" in labels:
        yield f"Failures with no cause given are a mode of their own, {name}."
    elif pooled := [quoted(label) for label in labels if label != mode.name]:
        few = f"under {FEWEST_FOR_A_MODE} failures"
        yield f"{name} holds the modes with {few}: {words.listed(pooled)}."
    if mode.fit.model == EXPONENTIAL.name != mode.whole.model:
        yield (
            f"{name} has {failures}, from which no shape can be told, so it is given a constant "
            "failure rate (the exponential law)."
        )
    if mode.fit.verdict == "rejected":
        yield f"For {name}, {mode.fit.named} {words.VERDICTS['rejected']}."
