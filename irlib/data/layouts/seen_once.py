"""Units that were each inspected once: at each age, how many were seen and how many had failed."""

from dataclasses import replace

import numpy as np

from irlib.data.columns.roles import QUESTIONS
from irlib.data.layouts.base import Account, Layout, Match, Rows
from irlib.data.layouts.by_roles import counted
from irlib.data.layouts.evidence import Evidence, one_of
from irlib.data.layouts.headers import CUMULATIVE, TOTAL, Words, says_failed, says_share
from irlib.data.rows.bad_rows import Violation
from irlib.data.rows.readings import from_times
from irlib.data.values.status import LEFT, RIGHT
from irlib.text import quoted

_SEEN = Words("""inspected examined checked tested sampled screened opened geprüft* untersucht*
    inspecté* examiné* contrôlé* inspeccionad* examinad* ispezionat* провер* 检查数* 検査数*""")
_FOUND = Words("cracked defective faulty bad positive corroded leaking affected gerissen fissuré*")


def account(evidence: Evidence) -> Account | None:
    names = evidence.having(
        lambda p: p.numeric and p.whole and p.meaning != "time" and not says_share(p.header)
    )
    failures = [n for n in names if (says_failed(n) or _FOUND(n)) and not CUMULATIVE(n)]
    sizes = [
        name
        for name in names
        if name not in failures
        and (_SEEN(name) or TOTAL(name) or evidence.profiles[name].meaning in ("count", "count?"))
    ]
    if len(failures) != 1 or len(sizes) != 1:
        return None
    (failed,), (size,) = failures, sizes
    times = [name for name in evidence.times if name not in (failed, size)]
    found, seen = (evidence.head.tally(name) for name in (failed, size))
    if not times or np.mean(found <= seen) < 0.8:
        return None
    coded = evidence.profiles[failed].flags and (not _SEEN(size) or evidence.profiles[size].flags)
    sign = f"{quoted(failed)} could count those found failed among the units in {quoted(size)}."
    return Account(
        Match.POSSIBLE if coded else Match.LIKELY,
        lambda: _read(evidence, one_of(times, "time", QUESTIONS["time"]), size, failed),
        sign,
    )


def _read(evidence: Evidence, time: str, size: str, failed: str) -> Rows:
    (times, *_), notes = evidence.read(time, size, failed)
    found, seen = evidence.tally(failed), evidence.tally(size)
    sound = (found >= 0) & (found <= seen) & (found == np.rint(found))
    readings = [
        counted(from_times(time, times, np.full(len(found), kind)), counts, column)
        for kind, counts, column in ((LEFT, found, failed), (RIGHT, seen - found, size))
    ]
    reason = "those found failed must be a whole number, and no more than those seen"
    readings = [
        replace(r, violations=[Violation(~sound, [size, failed], reason), *r.violations])
        for r in readings
    ]
    used = {time: "the time", size: "the units seen", failed: "those found already failed"}
    note = "Took each unit as seen once: it had failed by then, or was still running."
    return Rows(readings, used, [*notes, note], evidence.label(time))


LAYOUT = Layout(
    "seen-once",
    "a table of units seen once",
    "At each age, how many units were inspected, and how many of those had already failed.",
    account,
    passes_over_rows=True,
)
