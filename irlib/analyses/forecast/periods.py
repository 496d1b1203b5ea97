"""A forecast period by period, and the reserve that its failures call for."""

from collections.abc import Iterator
from dataclasses import asdict, dataclass
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from irlib.analyses.shared import words
from irlib.caching import cached_property
from irlib.document import Block, Chart, Message, Notes, Section, Table, style
from irlib.document.style import Figure
from irlib.inference.forecast import Forecast
from irlib.inference.periods import Period
from irlib.text import as_level, count, in_units, number, plural, unit, with_unit
from irlib.validation import validate_between


@dataclass(frozen=True)
class Schedule:
    """So many equal periods, a `cost` for each failure, the age at which `cover` ends, and the
    units `joining` at the start of each period."""

    number: int
    cost: float | None = None
    cover: float | None = None
    joining: int = 0

    def __post_init__(self) -> None:
        if self.cost is not None:
            validate_between("The `cost` of a failure", self.cost, 0, 1e100)


@dataclass(frozen=True, eq=False)
class ByPeriod:
    """`label` is that of the data's times."""

    forecast: Forecast
    schedule: Schedule
    label: str

    @cached_property
    def periods(self) -> list[Period]:
        s = self.schedule
        return self.forecast.periods(s.number, cover=s.cover, joining=s.joining)

    def records(self) -> list[dict[str, Any]]:
        """The reserve is for all the failures up to the period's end."""
        cost = self.schedule.cost
        return [
            {
                "period": place,
                **asdict(p),
                "cost": cost and cost * p.expected,
                "reserve": cost and cost * p.total,
                "reserve_interval": cost and tuple(cost * end for end in p.total_interval),
            }
            for place, p in enumerate(self.periods, 1)
        ]

    def code(self) -> str:
        s = self.schedule
        cover = f", cover={s.cover!r}" if s.cover else ""
        joining = f", joining={s.joining}" if s.joining else ""
        return f"print(forecast.periods({s.number}{cover}{joining}))"


def table(found: ByPeriod, settings: dict[str, Any]) -> Table:
    """`settings` are the columns that tell one download from another."""
    return Table("periods", partial(_cells, found), partial(_in_full, found, settings))


def section(found: ByPeriod, settings: dict[str, Any]) -> Section:
    return Section("periods", "By period", partial(_blocks, found, settings), "tab", True)


def _blocks(found: ByPeriod, settings: dict[str, Any]) -> Iterator[Block]:
    yield Message("periods", _sentence(found), "info")
    yield Chart("periods", partial(chart, found))
    yield table(found, settings)
    if found.schedule.cost:
        yield Table("", partial(_reserves, found.periods, found.schedule.cost))
    yield Notes(
        [
            f"Brackets hold {as_level(found.forecast.level)} prediction intervals. Those of the "
            "periods do not add up to that of the total.",
            "Failed units are not replaced here, so each unit fails at most once.",
        ]
    )


def _sentence(found: ByPeriod) -> str:
    s, last, time = found.schedule, found.periods[-1], partial(with_unit, label=found.label)
    length = time(last.end / s.number, digits=4)
    said = [
        f"Each period {'lasts' if unit(found.label) else 'is a time of'} {length}: the horizon of "
        f"{time(last.end)}, in {plural(s.number, 'equal part')}."
        if s.number > 1
        else f"The one period is the whole horizon of {time(last.end)}.",
        f"Expected failures in all: {_failures(last.total, last.total_interval)}.",
    ]
    if s.cost:
        low, high = (_money(s.cost * end) for end in last.total_interval)
        said.append(
            f"At {number(s.cost, 12)} a failure, the reserve is {_money(s.cost * last.total)}, "
            f"with the {as_level(found.forecast.level)} prediction interval {low} to {high}."
        )
    changes = [
        *(
            [f"leaves out failures after the cover ends at the age {time(s.cover)}"]
            if s.cover
            else []
        ),
        *(
            [f"adds {plural(s.joining, 'new unit')} at the start of each period"]
            if s.joining
            else []
        ),
    ]
    if changes:
        said.append(f"Unlike the headline, this total {words.listed(changes)}.")
    return " ".join(said)


def _failures(expected: float, interval: tuple[int, int]) -> str:
    return f"{count(expected)} ({words.counts(interval)})"


def _money(amount: float) -> str:
    return f"{amount:,.0f}" if 100 <= amount < 1e15 else number(amount)


def _cells(found: ByPeriod) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "Period": str(place),
            in_units("Ends after", unit(found.label)): number(p.end),
            "Failures": _failures(p.expected, p.interval),
            "Total so far": _failures(p.total, p.total_interval),
        }
        for place, p in enumerate(found.periods, 1)
    )


def _reserves(periods: list[Period], cost: float) -> pd.DataFrame:
    rows = []
    for place, p in enumerate(periods, 1):
        span = " to ".join(dict.fromkeys(_money(cost * end) for end in p.total_interval))
        rows.append((str(place), _money(cost * p.expected), f"{_money(cost * p.total)} ({span})"))
    return pd.DataFrame(rows, columns=["Period", "Cost", "Reserve so far"])


def _in_full(found: ByPeriod, settings: dict[str, Any]) -> pd.DataFrame:
    rows, s = found.records(), found.schedule
    for row in rows:
        row["period"] = str(row["period"])  # a name, so that the answer gets a row of its own
        for key in ("interval", "total_interval", "reserve_interval"):
            row[f"{key}_low"], row[f"{key}_high"] = row.pop(key) or (None, None)
    given = {"cost_of_failure": s.cost, "cover": s.cover, "joining": s.joining}
    return pd.DataFrame(rows).assign(**given, running=found.forecast.running, **settings)


def chart(found: ByPeriod) -> Figure:
    periods, level = found.periods, as_level(found.forecast.level)
    places, expected = np.arange(1, len(periods) + 1), np.array([p.expected for p in periods])
    low, high = np.array([p.interval for p in periods], dtype=float).T
    bars = {"type": "bar", "x": places, "y": expected, "name": "Expected"}
    spans = style.segments(places, places), style.segments(low, high)
    top = max(high.max(), expected.max(), 1)
    x = style.axis(f"Period, each of {with_unit(periods[0].end, found.label, 4)}")
    return style.figure(
        [
            bars | {"marker": {"color": style.faint(style.BAYES, 0.6)}},
            style.line(*spans, f"{level} interval", style.DATA, width=2),
        ],
        title="How many fail in each period?",
        x=x | {"dtick": 1} if len(periods) <= 12 else x,
        y=style.axis("Failures", (0, 1.05 * top)),
        bargap=0.15,
    )
