"""Tables of a demonstration test."""

from contextlib import suppress
from dataclasses import asdict, replace

import pandas as pd

from irlib.analyses.plan.result import Plan
from irlib.analyses.plan.words import rounded_up
from irlib.errors import InputError
from irlib.text import percent, sentence_case


def plans_in_full(plan: Plan, *, units_fixed: bool) -> pd.DataFrame:
    """The plans that show as much with other numbers of failures allowed."""
    rows = []
    for r in sorted({0, 1, 2, 3, plan.failures}):
        with suppress(InputError):  # more failures than units
            other = replace(plan, failures=r)
            other = other.with_units(plan.units) if units_fixed else other.lasting(plan.test_time)
            rows.append(asdict(other) | {"chance_if_better": other.chance_of_passing(plan.better)})
    return pd.DataFrame(rows).assign(better_reliability=plan.better)


def plans(plan: Plan, *, units_fixed: bool) -> pd.DataFrame:
    full = plans_in_full(plan, units_fixed=units_fixed)
    return pd.DataFrame(
        {
            "Failures allowed": full["failures"].map("{:,}".format),
            "Units": full["units"].map("{:,}".format),
            "Test time": full["test_time"].map(rounded_up),
            f"Chance of passing at {percent(plan.better)}": full["chance_if_better"].map(percent),
        }
    )


def other_laws(plan: Plan) -> pd.DataFrame:
    rows = [(sentence_case(law), percent(r)) for law, r in plan.what_a_pass_shows.items()]
    return pd.DataFrame(rows, columns=["If the lives are", "A pass shows R(t₀) of at least"])
