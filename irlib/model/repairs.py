"""The repairs of one system, or of a fleet."""

from dataclasses import dataclass, field
from typing import Self

import numpy as np

from irlib.caching import cached_property
from irlib.errors import InputError
from irlib.model.lifetimes import LONGEST, SHORTEST, Caution
from irlib.numerics.arrays import Array
from irlib.text import plural


@dataclass(frozen=True, eq=False)
class RepairLog:
    """Systems that are repaired and go on, as `irlib.read_repairs` returns them.

    Attributes
    ----------
    system, age, count : ndarray
        For each row of repairs: its system's place in `end`, its age, and how many there were.
    end, start : ndarray
        The ages to which, and from which, each system was watched.
    names : tuple of str
        Of the systems.
    systems, repairs : int
        How many there are.
    """

    system: np.ndarray
    age: Array
    count: Array
    end: Array
    start: Array = field(default_factory=lambda: np.empty(0), kw_only=True)
    names: tuple[str, ...] = field(default=(), kw_only=True)
    label: str = field(default="time", kw_only=True)
    notes: tuple[str, ...] = field(default=(), kw_only=True)

    def __post_init__(self) -> None:
        if not self.start.size:
            object.__setattr__(self, "start", np.zeros(len(self.end)))
        if not self.names:
            object.__setattr__(self, "names", tuple(map(str, range(1, len(self.end) + 1))))
        start, end = self.start, self.end
        if not (((start >= 0) & (start <= end) & (end <= LONGEST)).all() and (start < end).any()):
            raise InputError("Each system must be watched from one age to a later one.")
        watched = (start[self.system] <= self.age) & (self.age <= end[self.system])
        if not (watched & (self.age >= SHORTEST) & (start < end)[self.system]).all():
            raise InputError("A repair must come at an age above 0, while its system was watched.")

    def __repr__(self) -> str:
        return (
            f"<RepairLog of {plural(self.repairs, 'repair')} to {plural(self.systems, 'system')}>"
        )

    @property
    def systems(self) -> int:
        return len(self.end)

    @property
    def repairs(self) -> int:
        return round(self.count.sum())

    @property
    def cautions(self) -> list[str]:
        """The notes that cast doubt on the reading."""
        return [note for note in self.notes if isinstance(note, Caution)]

    @cached_property
    def each(self) -> Array:
        """The number of repairs to each system."""
        return np.bincount(self.system, self.count, self.systems).astype(float)

    @cached_property
    def tally(self) -> tuple[Array, Array]:
        """The distinct ages at repair, in order, and the number of repairs at each."""
        ages, index = np.unique(self.age, return_inverse=True)
        return ages, np.bincount(index, self.count, len(ages)).astype(float)

    def since(self, age: float) -> Self:
        """As if no system had been watched before this age."""
        late, start = self.age > age, np.clip(age, self.start, self.end)
        rows = self.system[late], self.age[late], self.count[late]
        return type(self)(*rows, self.end, start=start)

    def watched(self, ages: Array) -> Array:
        """How many systems were being watched at each age."""
        begun = np.searchsorted(np.sort(self.start), ages, "right")
        return (begun - np.searchsorted(np.sort(self.end), ages)).astype(float)
