"""The plans for one target under each of the usual Weibull shapes, for when no law is known."""

from contextlib import suppress
from dataclasses import asdict, dataclass, replace

import pandas as pd

from irlib.analyses.plan.result import Plan, rounded_up
from irlib.caching import cached_property
from irlib.errors import InputError
from irlib.inference.nonparametric.bounds import USUAL_SHAPES
from irlib.inference.registry import RAYLEIGH, WEIBULL
from irlib.text import number, plural, sentence_case

USUAL = f"Weibull shapes {number(USUAL_SHAPES[0])} to {number(USUAL_SHAPES[-1])}"


@dataclass(frozen=True)
class ShapeRange:
    """Keeps the `plan`'s target, its failures, and its units or its test time, but not its law."""

    plan: Plan
    units_fixed: bool

    @property
    def matters(self) -> bool:
        return self.units_fixed or self.plan.test_time != self.plan.t0

    @cached_property
    def plans(self) -> list[Plan]:
        """Raises `InputError` if some shape puts the target out of reach."""
        return [self._under(WEIBULL.name, shape) for shape in USUAL_SHAPES]

    @cached_property
    def rayleigh(self) -> Plan | None:
        with suppress(InputError):
            return self._under(RAYLEIGH.name, None)
        return None

    @property
    def safe(self) -> Plan:
        """The largest or longest, whose pass shows the target under every usual shape."""
        return max(self.plans, key=self._found)

    @property
    def ends(self) -> tuple[float, float]:
        return min(map(self._found, self.plans)), self._found(self.safe)

    def needs(self, *plans: Plan) -> str:
        """What these plans ask for, such as “57 to 455 units”."""
        sizes = sorted(map(self._found, plans))
        written = rounded_up if self.units_fixed else "{:,}".format
        span = " to ".join(dict.fromkeys(map(written, (sizes[0], sizes[-1]))))
        if self.units_fixed:
            return f"a time of {span}"
        return plural(1, "unit") if span == "1" else f"{span} units"

    def in_full(self) -> pd.DataFrame:
        return pd.DataFrame([asdict(plan) for plan in self._listed])

    def cells(self) -> pd.DataFrame:
        rows = [
            (sentence_case(plan.assumed), f"{plan.units:,}", rounded_up(plan.test_time))
            for plan in self._listed
        ]
        return pd.DataFrame(rows, columns=["If the lives are", "Units", "Test time"])

    @property
    def _listed(self) -> list[Plan]:
        return [*self.plans, *filter(None, [self.rayleigh])]

    def _found(self, plan: Plan) -> float:
        return plan.test_time if self.units_fixed else plan.units

    def _under(self, model: str, shape: float | None) -> Plan:
        other = replace(self.plan, model=model, shape=shape)
        return other.with_units(other.units) if self.units_fixed else other.lasting(other.test_time)
