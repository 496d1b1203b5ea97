"""Each unit's age on entering and on leaving a study.

The lifetime could be the time on study, or the age at exit given survival to the age at entry.
`age_columns` finds the pair for either reading; only the first is a layout.
"""

from dataclasses import replace

from irlib.data.errors import listed
from irlib.data.layouts import dates
from irlib.data.layouts.base import Account, Fit, Layout
from irlib.data.layouts.by_roles import EVERY_ROW
from irlib.data.layouts.evidence import Evidence
from irlib.data.layouts.headers import AGE, ENTERING, LEAVING


def age_columns(evidence: Evidence) -> tuple[str, str] | None:
    """The columns of ages at entry and at exit."""
    ages = evidence.having(lambda p: p.numeric and not p.flags)
    entries = [
        n for n in ages if ENTERING(n) and (AGE(n) or evidence.profiles[n].meaning == "entry")
    ]
    exits = [n for n in ages if LEAVING(n) and n not in entries]
    return (entries[0], exits[0]) if len(entries) == len(exits) == 1 else None


def account(evidence: Evidence) -> Account | None:
    if not (pair := age_columns(evidence)):
        return None
    choices = replace(evidence.choices, time=None, start=pair[0], end=pair[1])
    spanned = replace(evidence, choices=choices)
    sign = (
        f"{listed(pair)} seem to be ages in and out. The lifetime can be the time on study, "
        "between the two; age with late entry is not modelled."
    )
    settled = evidence.sure("time") or evidence.choices.start or not all(map(AGE, pair))
    fit = Fit.POSSIBLE if settled else Fit.LIKELY
    return Account(fit, lambda: dates.read(spanned, spanned.roles()), sign, ("dates", "times"))


LAYOUT = Layout(
    "time-on-study",
    "a list of ages in and out",
    "The lifetime is the time on study: the age at exit less the age at entry.",
    account,
    takes=EVERY_ROW,
)
