"""Beside each time, the numbers that failed and that were withdrawn, in any number of columns."""

from dataclasses import replace

import numpy as np

from irlib.data.cells.vocabulary import names_group
from irlib.data.columns.roles import QUESTIONS
from irlib.data.errors import listed
from irlib.data.layouts.base import Account, Layout, Match, Rows
from irlib.data.layouts.evidence import Evidence, Runs, one_of
from irlib.data.layouts.headers import (
    CUMULATIVE,
    LIVING,
    TOTAL,
    says_failed,
    says_running,
    says_share,
)
from irlib.data.layouts.tallies import Tally, tally_readings, time_columns
from irlib.data.values.removals import says_removed
from irlib.model.lifetimes import Caution
from irlib.text import quoted


def account(evidence: Evidence) -> Account | None:
    roles = evidence.usual.columns
    names = evidence.having(
        lambda p: p.numeric and p.whole and p.meaning != "time" and not says_share(p.header)
    )
    failures = [name for name in names if says_failed(name)]
    survivors = [name for name in names if says_running(name)]
    if count := evidence.chosen("count") or (not failures and roles.get("count")):
        failures, survivors = [count], [name for name in survivors if name != count]
    if not any(map(says_failed, failures)) and (found := _unnamed(evidence, failures, survivors)):
        return found
    times = [name for name in evidence.times if name not in (*failures, *survivors)]
    match = _match(evidence, times[0], failures, survivors) if times and failures else None
    if "time" in roles and "failures" in roles and match != Match.SHOWN:
        failures, survivors, match = [roles["failures"]], [roles["survivors"]], Match.USUAL
    if match is None:
        return None
    if evidence.sure("time") in times or match == Match.USUAL:
        times = [roles["time"]]
    sign = f"{listed([*failures, *survivors])} could count the units at each time."

    def read() -> Rows:
        if match == Match.USUAL and evidence.usual.questions:
            raise evidence.usual.questions[0]
        return _read(evidence, one_of(times, "time", QUESTIONS["time"]), failures, survivors)

    return Account(match, read, sign)


def _unknown(evidence: Evidence, *taken: str) -> list[str]:
    """The columns of whole numbers whose headers say nothing."""
    return evidence.having(
        lambda p: (
            p.numeric
            and p.whole
            and p.meaning is None
            and not (p.counting or p.name in taken or says_share(p.header) or names_group(p.header))
        )
    )


def _unnamed(evidence: Evidence, chosen: list[str], survivors: list[str]) -> Account | None:
    """Counts under unknown words. The sign is that the times rise by equal steps."""
    if evidence.sure("status") not in (None, *survivors) or len(evidence.table) < 3:
        return None
    if chosen and not (evidence.chosen("count") and evidence.choices.layout == "counts"):
        return None
    head = evidence.head
    rising = (n for n in evidence.times if (np.diff(head.numbers(n).values) > 0).all())
    if not (time := next(rising, None)) or evidence.usual.columns.keys() & {"lower", "start", "a"}:
        return None
    unknown = _unknown(evidence, time, *chosen, *survivors)
    if not 0 < len(names := [*chosen, *unknown]) <= 2 - bool(survivors):
        return None
    match = _unnamed_match(evidence, time, names, survivors)

    def read() -> Rows:
        failures = one_of(chosen or names, "count", "Which column counts the failures?")
        others = [name for name in names if name != failures]
        rows = _read(evidence, time, [failures], survivors or others)
        cautions = [
            Caution(
                f"Took {quoted(name)} as the units withdrawn at each time. If it counts failures "
                "too, put `failed` in both headers."
            )
            for name in others
        ]
        return replace(rows, notes=[*rows.notes, *cautions])

    return Account(
        match, read, f"{listed([*names, *survivors])} could count the units at each time."
    )


def _unnamed_match(evidence: Evidence, time: str, names: list[str], survivors: list[str]) -> Match:
    profiles, sure = evidence.profiles, evidence.sure("time")
    if all(profiles[name].flags for name in names):
        return Match.POSSIBLE
    if survivors:
        return Match.LIKELY
    steps = np.diff(evidence.head.numbers(time).values)
    regular = np.isclose(steps, np.median(steps)).mean() > 0.6
    zeros = [name for name in names if "0" in profiles[name].codes]
    # A row number also rises by equal steps, but then another column could be the lifetimes.
    rivals = evidence.having(lambda p: p.numeric and p.name not in (time, *zeros))
    if not regular or (profiles[time].counting and not profiles[time].meaning and rivals):
        return Match.POSSIBLE
    return Match.LIKELY if not sure or sure in zeros else Match.MIGHT


def _match(
    evidence: Evidence, time: str, failures: list[str], survivors: list[str]
) -> Match | None:
    names, status = [*failures, *survivors], evidence.sure("status")
    if status and status not in names:
        return None
    flags = [name for name in names if evidence.profiles[name].codes <= {"0", "1"}]
    if flags == names:
        return Match.POSSIBLE
    head = evidence.head
    if len(names) == 1:
        plain = CUMULATIVE(names[0]) or evidence.choices.tally or _total(head, names)
        ranks = (head.tally(names[0]) == np.arange(1, len(head.table) + 1)).all()
        coded = evidence.profiles[names[0]].flags
        return Match.SHOWN if plain and not (ranks or coded) else Match.POSSIBLE
    failed, running = (sum(map(head.tally, side), 0.0) for side in (failures, survivors))
    if survivors and set(survivors) <= set(flags) and np.all((failed == 0) == (running == 1)):
        return Match.POSSIBLE  # A code for the cause, beside a flag that says the same.
    if (status in flags and not survivors) or not any(head.timelines(time)):
        return Match.MIGHT if survivors else Match.POSSIBLE
    if status in flags and len(names) == 2 and "failures" not in evidence.usual.columns:
        return Match.MIGHT if np.any(failed + running == 0) else Match.LIKELY
    return Match.SHOWN


def _total(evidence: Evidence, names: list[str]) -> str | None:
    """The column that repeats the size of the sample."""
    for name in evidence.having(lambda p: p.whole and len(p.codes) == 1 and TOTAL(p.header)):
        if name not in names and not evidence.profiles[name].gaps:
            return name
    return None


def _read(evidence: Evidence, time: str, failures: list[str], survivors: list[str]) -> Rows:
    runs, _ = next(evidence.timelines(time), (None, None))
    (failed, failures), (running, survivors) = (
        _summed(evidence, names, runs) for names in (failures, survivors)
    )
    used = time_columns(evidence, time) | dict.fromkeys(failures, "the count of failures")
    used |= dict.fromkeys(survivors, "the count of survivors")
    notes: list[str] = [
        f"Took {quoted(name)} as a running total." for name in used if runs and CUMULATIVE(name)
    ]
    total = _total(evidence, list(used))
    if runs and total and runs.last.sum() == 1:
        rest = evidence.tally(total) - failed.sum() - running.sum()
        if rest[0] >= 0:
            running, used[total] = running + runs.last * rest, "the size of the sample"
    if runs and not notes and len(failed) > 3 and failed.max() > 2:
        rises = runs.rises(failed)
        if (rises >= 0).all() and rises.any():
            notes.append(
                Caution(
                    f"{listed(failures)} never falls, but was read as new failures in each row. "
                    "If it is a running total, put `cumulative` in its header."
                )
            )
    notes += _leftover_cautions(evidence, list(used), survivors)
    sides: tuple[Tally, Tally] = (failed, failures[0]), (running, [*survivors, time][0])
    withdrawn, _ = _summed(evidence, list(filter(says_removed, survivors)), runs)
    readings, more = tally_readings(evidence, time, *sides, runs, withdrawn=withdrawn)
    return Rows(readings, used, [*more, *notes], evidence.label(time))


def _leftover_cautions(evidence: Evidence, used: list[str], survivors: list[str]) -> list[str]:
    """Cautions on a column that may count more units, and on a life table that does not add up."""
    cautions: list[str] = []
    if unused := [n for n in _unknown(evidence, *used) if "0" in evidence.profiles[n].codes]:
        cautions.append(
            Caution(
                f"Did not count {listed(unused)}. If there are units in such a column, put "
                "`failed` or `censored` in its header."
            )
        )
    for name in filter(LIVING, survivors):
        steps = np.diff(evidence.tally(name))
        if len(steps) > 1 and (steps < 0).sum() > 2 * (steps > 0).sum() + 1:
            cautions.append(
                Caution(
                    f"{quoted(name)} falls as a count of the living would, but the rows do not "
                    "add up as a life table, so each row's units were counted as new ones. If it "
                    "is a life table, correct its times and counts."
                )
            )
    return cautions


def _summed(
    evidence: Evidence, names: list[str], runs: Runs | None
) -> tuple[np.ndarray, list[str]]:
    """The sum of the columns, leaving out any that only totals the others."""
    if len(names) > 1:
        names = [name for name in names if not (CUMULATIVE(name) or TOTAL(name))] or names[:1]
    evidence.read(*names)  # Asks for the decimal mark, if that is in doubt.
    counts = [evidence.tally(name) for name in names]
    total = sum(counts, np.zeros(len(evidence.table)))
    for name, column in zip(names, counts, strict=True):
        if len(names) > 2 and (2 * column == total).all():
            return column, [name]
    if runs and names and CUMULATIVE(names[0]):
        total = total - runs.before(total)
    return np.where(np.any([c < 0 for c in counts], axis=0), np.nan, total), names


LAYOUT = Layout(
    "counts",
    "a table of counts",
    "Beside each time, the numbers that failed and that were withdrawn; like columns are summed.",
    account,
    takes=("time", "count"),
    tallied=True,
)
