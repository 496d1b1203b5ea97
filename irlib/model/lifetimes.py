"""Observed lifetimes of every kind, as trapezoids with counts."""

import hashlib
import json
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from irlib.caching import cached_property
from irlib.errors import InputError
from irlib.model.columns import NO_COLUMNS, Columns
from irlib.model.row_rules import (
    LONGEST,
    MOST_UNITS,
    SHORTEST,
    entry_rules,
    record_rules,
    row_rules,
    surely_sound,
)
from irlib.numerics.arrays import Array, Mask
from irlib.text import plural, quoted
from irlib.validation import floats, validate_kind, validate_whole

__all__ = ["LONGEST", "MOST_UNITS", "SHORTEST", "Caution", "Lifetimes", "validate_lifetimes"]

KINDS = {
    "exact": "failed",
    "right": "still running",
    "left": "found already failed",
    "interval": "failed between inspections",
    "fuzzy": "reported vaguely",
}
MOST_GROUPS = 200
_ROWS = ("a", "b", "c", "d", "counts", "entry", "removed")
_NO_FLAGS = np.empty(0, dtype=bool)


class Caution(str):
    """A note that casts doubt on a reading, and so belongs beside any answer."""

    __slots__ = ()


@dataclass(frozen=True, eq=False)
class Lifetimes:
    """A sample of lifetimes. Build one with `from_times`, `from_intervals` or `from_fuzzy`.

    Each row is a trapezoid a ≤ b ≤ c ≤ d: the life surely lies from a to d, and is fully
    plausible from b to c. An exact time has a = d, a unit still running has c = d = ∞, and one
    found already failed has a = b = 0. Samples are immutable, and join with `+`.

    Parameters
    ----------
    a, b, c, d : ndarray
        The corners of each row.
    counts : ndarray
        The number of units in each row.
    entry : ndarray, optional
        The age at which each row's units were first watched, if that was not 0.
    removed : ndarray of bool, optional
        True where a row's units left service without this failure: scrapped, withdrawn, or lost
        to another cause. A fit takes them as censored, and a forecast leaves them out.
    unstarted : int, default 0
        Further units in service that have no age yet. Only a forecast counts them, as new. They
        belong to no row, so `select` drops them.
    columns : mapping of str to ndarray, optional
        Further values for each row, such as a temperature or a supplier: floats, with NaN where
        one is missing, or text, with "".
    mode : str, optional
        The column that names each failure's cause, if the modes are to be fitted apart.
    records : bool, default False
        Whether the rows are lower records, as from `from_records`.
    label : str, default "time"
        What was measured.
    notes : tuple of str, optional
        How a file was read.
    layout : str, optional
        What kind of table the file was taken for, such as "a life table".

    Attributes
    ----------
    units, failures : int
        The number of units, and the number known to have failed.
    kinds : dict
        The number of units that are exact, right, left, interval and fuzzy.

    Raises
    ------
    InputError
        If there are no rows, or a row is not a possible lifetime.

    Examples
    --------
    >>> import irlib
    >>> data = irlib.Lifetimes.from_times([120, 190, 240])
    >>> data + irlib.Lifetimes.from_intervals([100], [200], counts=[2])
    <Lifetimes of 5 units: 3 failed, 2 failed between inspections>
    """

    a: Array
    b: Array
    c: Array
    d: Array
    counts: Array
    entry: Array = field(default_factory=lambda: np.empty(0), kw_only=True)
    removed: Mask = field(default_factory=lambda: _NO_FLAGS, kw_only=True)
    unstarted: int = field(default=0, kw_only=True)
    columns: Columns = field(default_factory=lambda: NO_COLUMNS, kw_only=True)
    mode: str = field(default="", kw_only=True)
    records: bool = field(default=False, kw_only=True)
    label: str = field(default="time", kw_only=True)
    notes: tuple[str, ...] = field(default=(), kw_only=True)
    layout: str = field(default="", kw_only=True)

    def __post_init__(self) -> None:
        arrays = (self.a, self.b, self.c, self.d, self.counts)
        if not all(isinstance(x, np.ndarray) and x.dtype.kind in "fiu" for x in arrays):
            raise InputError(
                "Build a Lifetimes with `from_times`, `from_intervals` or `from_fuzzy`."
            )
        validate_kind("label", self.label, str, "text")
        validate_kind("notes", self.notes, tuple, "a tuple of sentences")
        if any(x.ndim != 1 or x.shape != self.a.shape for x in arrays):
            raise InputError("Times and counts must be flat lists of the same length.")
        numeric = isinstance(self.entry, np.ndarray) and self.entry.dtype.kind in "fiu"
        if not numeric or self.entry.shape not in ((0,), self.a.shape):
            raise InputError(
                "`entry` needs an age for each row, with 0 for a unit watched from new."
            )
        sound = surely_sound(*arrays)
        rules = [] if sound else row_rules(*arrays)
        if sound and not (self.entry.size or self.records):
            object.__setattr__(self, "plain", True)  # which spares a quick fit the `masks`
        if self.entry.size:
            rules += entry_rules(self.entry, *arrays[:4])
        if self.records:
            rules += record_rules(self.a, self.d, self.counts, self.entry)
        for broken, cause in rules:
            if broken.any():
                row = int(broken.argmax())
                shown = ", ".join(dict.fromkeys(f"{x[row]:g}" for x in arrays[:4]))
                entry = f"; entry {self.entry[row]:g}" if self.entry.any() else ""
                raise InputError(
                    f"Row {row + 1} ({shown}; count {self.counts[row]:g}{entry}): {cause}. "
                    "Correct the row or leave it out."
                )
        if not self.a.size:
            raise InputError("There are no data. Give at least one lifetime.")
        if self.columns is not NO_COLUMNS:
            object.__setattr__(self, "columns", Columns.of(self.columns, self.a.size))
        if self.mode != "" and not (isinstance(self.mode, str) and self.mode in self.columns):
            raise InputError(f"`mode` must name one of the `columns`, not {quoted(self.mode)}.")
        if not self.entry.size:
            object.__setattr__(self, "entry", np.broadcast_to(0.0, self.a.shape))
        elif (self.entry > self.a).any():  # a unit cannot have failed before it was first seen
            for name in "ab":
                object.__setattr__(self, name, np.maximum(getattr(self, name), self.entry))
        self._settle_service()
        for name in _ROWS:
            getattr(self, name).setflags(write=False)

    def _settle_service(self) -> None:
        if type(self.unstarted) is not int or self.unstarted:
            whole = validate_whole("`unstarted`", self.unstarted, least=0, most=int(MOST_UNITS))
            object.__setattr__(self, "unstarted", whole)
        removed = np.zeros(self.a.shape, dtype=bool)
        if self.removed is not _NO_FLAGS:
            flags: np.ndarray = np.atleast_1d(self.removed)
            if flags.dtype != bool:
                flags = floats("`removed`", flags)
            if flags.shape != self.a.shape or not ((flags == 0) | (flags == 1)).all():
                raise InputError("`removed` needs a flag for each row: 1 if out of service, or 0.")
            removed = (flags == 1) & (self.d == np.inf)
        object.__setattr__(self, "removed", removed)

    @classmethod
    def from_times(
        cls,
        times: ArrayLike,
        *,
        failed: ArrayLike | None = None,
        counts: ArrayLike | None = None,
        entry: ArrayLike | None = None,
        columns: Any = None,
        mode: str = "",
        removed: ArrayLike | None = None,
    ) -> Self:
        """A sample of exact or right-censored times.

        Parameters
        ----------
        times : array_like
            When each unit failed, or was last seen running.
        failed : array_like of bool, optional
            False where the unit was still running. By default every unit failed.
        counts : array_like, optional
            The number of units in each row. The default is 1.
        entry : array_like, optional
            The age at which each row's units were first watched. The default is 0.
        columns : mapping or DataFrame, optional
            Named columns of numbers or text, with a value for each row.
        mode : str, optional
            The one of the `columns` that names each failure's cause.
        removed : array_like of bool, optional
            True where a unit that had not failed left service then, and so is in no forecast.

        Returns
        -------
        Lifetimes
            The sample.

        Raises
        ------
        InputError
            If a time is not a positive number, or the lengths differ.

        Examples
        --------
        >>> import irlib
        >>> irlib.Lifetimes.from_times([120, 190, 600], failed=[1, 1, 0], counts=[1, 1, 3])
        <Lifetimes of 5 units: 2 failed, 3 still running>
        """
        start = end = np.atleast_1d(floats("`times`", times, copy=True))
        if failed is not None:
            is_mask = type(failed) is np.ndarray and failed.dtype == bool
            flags = np.atleast_1d(failed if is_mask else floats("`failed`", failed))
            if flags.shape != start.shape or not (is_mask or ((flags == 0) | (flags == 1)).all()):
                raise InputError("`failed` needs a flag for each time: 1 if failed, 0 if running.")
            end = np.where(flags, start, np.inf)
        data = cls._counted(start, start, end, end, counts, entry, columns)
        if removed is not None:
            marks: np.ndarray = floats("`removed`", removed)
            data = replace(data, removed=marks)
        return replace(data, mode=mode) if mode else data

    @classmethod
    def from_intervals(
        cls,
        lower: ArrayLike,
        upper: ArrayLike,
        *,
        counts: ArrayLike | None = None,
        entry: ArrayLike | None = None,
        columns: Any = None,
    ) -> Self:
        """A sample of failures that are known to lie between two bounds.

        Parameters
        ----------
        lower, upper : array_like
            The bounds. An open end is 0 below and infinity above.
        counts : array_like, optional
            The number of units in each row. The default is 1.
        entry : array_like, optional
            The age at which each row's units were first watched. The default is 0.
        columns : mapping or DataFrame, optional
            Named columns of numbers or text, with a value for each row.

        Returns
        -------
        Lifetimes
            The sample.

        Raises
        ------
        InputError
            If bounds are negative or out of order, or the lengths differ.

        Examples
        --------
        >>> import irlib
        >>> irlib.Lifetimes.from_intervals([10, 20], [20, float("inf")], counts=[3, 5])
        <Lifetimes of 8 units: 5 still running, 3 failed between inspections>
        """
        start = np.atleast_1d(floats("`lower`", lower, copy=True))
        end = np.atleast_1d(floats("`upper`", upper, copy=True))
        if start.shape != end.shape:
            raise InputError("`lower` and `upper` must be flat lists of the same length.")
        return cls._counted(start, start, end, end, counts, entry, columns)

    @classmethod
    def from_fuzzy(
        cls,
        corners: ArrayLike,
        *,
        counts: ArrayLike | None = None,
        entry: ArrayLike | None = None,
        columns: Any = None,
    ) -> Self:
        """A sample of vague reports, each a fuzzy number.

        Parameters
        ----------
        corners : array_like
            Rows of four corners for trapezoids, or of three for triangles.
        counts : array_like, optional
            The number of units in each row. The default is 1.
        entry : array_like, optional
            The age at which each row's units were first watched. The default is 0.
        columns : mapping or DataFrame, optional
            Named columns of numbers or text, with a value for each row.

        Returns
        -------
        Lifetimes
            The sample.

        Raises
        ------
        InputError
            If corners are negative or out of order, or the lengths differ.

        Examples
        --------
        >>> import irlib
        >>> irlib.Lifetimes.from_fuzzy([(150, 200, 300), (250, 400, 500)])
        <Lifetimes of 2 units: 2 reported vaguely>
        """
        rows = floats("`corners`", corners)
        if rows.ndim != 2 or rows.shape[1] not in (3, 4):
            raise InputError("`corners` needs a row of three or four corners for each lifetime.")
        a, b, c, d = rows.T[[0, 1, -2, -1]]
        return cls._counted(a, b, c, d, counts, entry, columns)

    @classmethod
    def from_records(cls, values: ArrayLike) -> Self:
        """A sample of lower records: from a long series, each value that was below all before it.

        Parameters
        ----------
        values : array_like
            In the order in which they were set, and so decreasing. The first value of the series
            is the first record.

        Returns
        -------
        Lifetimes
            A fit to it describes the whole series, and not the records.

        Raises
        ------
        InputError
            If a value is not below the one before it.

        Examples
        --------
        >>> import irlib
        >>> irlib.Lifetimes.from_records([310, 150, 90, 72])
        <Lifetimes of 4 lower records>
        """
        return replace(cls.from_times(floats("`values`", values)), records=True)

    @classmethod
    def _counted(
        cls,
        a: Array,
        b: Array,
        c: Array,
        d: Array,
        counts: ArrayLike | None,
        entry: ArrayLike | None,
        columns: Any,
    ) -> Self:
        weights = np.ones(a.shape) if counts is None else floats("`counts`", counts, copy=True)
        ages = np.empty(0) if entry is None else floats("`entry`", entry, copy=True)
        ages = np.full(a.shape, ages) if ages.ndim == 0 else ages
        columns = NO_COLUMNS if columns is None else columns
        return cls(a, b, c, d, np.atleast_1d(weights), entry=ages, columns=columns)

    @property
    def cautions(self) -> list[str]:
        """The notes that cast doubt on the reading."""
        return [note for note in self.notes if isinstance(note, Caution)]

    @property
    def corners(self) -> Array:
        """a, b, c and d, as the four rows of one array."""
        return np.array([self.a, self.b, self.c, self.d])

    @cached_property
    def masks(self) -> dict[str, Mask]:
        """For each kind of observation, which rows are of that kind."""
        crisp = (self.a == self.b) & (self.c == self.d)
        exact = self.a == self.d
        right = crisp & (self.d == np.inf)
        left = crisp & (self.a == 0)
        interval = crisp & ~(exact | right | left)
        return dict(zip(KINDS, (exact, right, left, interval, ~crisp), strict=True))

    @cached_property
    def kinds(self) -> dict[str, int]:
        """The number of units of each kind."""
        return {
            kind: int(self.counts @ rows) if rows.any() else 0 for kind, rows in self.masks.items()
        }

    @cached_property
    def units(self) -> int:
        return int(self.counts.sum())

    @cached_property
    def failures(self) -> int:
        """The number of units known to have failed, at whatever time."""
        return int(self.counts @ (self.d < np.inf))

    @cached_property
    def out_of_service(self) -> int:
        """The number of censored units that are no longer in service."""
        return int(self.counts[self.removed].sum())

    @cached_property
    def late(self) -> int:
        """The number of units that were first watched when already old."""
        return int(self.counts @ (self.entry > 0)) if np.count_nonzero(self.entry) else 0

    @property
    def truncated(self) -> bool:
        """Whether some units are in the data only because of how long they lived."""
        return self.records or bool(self.late)

    @cached_property
    def plain(self) -> bool:
        """Whether every unit was watched from new, and failed at a known time or is running."""
        return self.only("exact", "right") and not self.truncated

    def only(self, *kinds: str) -> bool:
        """Whether every unit is of one of these kinds."""
        return sum(np.count_nonzero(self.masks[kind]) for kind in kinds) == len(self.a)

    @cached_property
    def midpoints(self) -> Array:
        """One positive time to stand for each row: the middle of its core, or where it opens."""
        middle = np.where(self.c < np.inf, (self.b + self.c) / 2, self.b)
        return np.where(middle > 0, middle, self.d / 3)  # the centroid of a triangle (0, 0, d)

    @cached_property
    def span(self) -> tuple[float, float]:
        """The earliest and the latest time that any row mentions."""
        corners = [x[(x > 0) & (x < np.inf)] for x in (self.a, self.b, self.c, self.d)]
        return (
            float(min(x.min(initial=np.inf) for x in corners)),
            float(max(x.max(initial=0) for x in corners)),
        )

    @cached_property
    def typical_time(self) -> float:
        """A round time near the middle of the data."""
        middle = np.quantile(self.midpoints, 0.5, weights=self.counts, method="inverted_cdf")
        return float(f"{middle:.2g}")

    @cached_property
    def digest(self) -> str:
        """A fingerprint of the rows and their columns, to key caches on."""
        digest = hashlib.sha256()
        for name in _ROWS:
            digest.update(np.ascontiguousarray(getattr(self, name)).data)
        digest.update(b"records" if self.records else b"")
        digest.update(str(self.unstarted).encode())
        digest.update(self.mode.encode(errors="replace"))
        for name in sorted(self.columns):
            held = [name, self.columns.kind(name), self.columns.text(name).tolist()]
            digest.update(json.dumps(held).encode())
            if self.columns[name].dtype == float:  # the same text has two decimal marks
                digest.update(self.columns[name].tobytes())
        return digest.hexdigest()

    def describe(self) -> str:
        """Count the units of each kind, in words.

        Returns
        -------
        str
            One line.

        Examples
        --------
        >>> import irlib
        >>> irlib.Lifetimes.from_times([120, 600], failed=[1, 0]).describe()
        '2 units: 1 failed, 1 still running'
        """
        if self.records:
            return plural(self.units, "lower record")
        staying = {k: int(self.counts @ (rows & ~self.removed)) for k, rows in self.masks.items()}
        parts = [f"{n:,} {KINDS[kind]}" for kind, n in staying.items() if n]
        parts += [f"{self.out_of_service:,} out of service"] if self.out_of_service else []
        late = f"; {self.late:,} entered late" if self.late else ""
        return f"{plural(self.units, 'unit')}: {', '.join(parts)}{late}"

    def select(self, rows: np.ndarray | slice) -> Self:
        """The sample made of these rows alone."""
        arrays = {name: getattr(self, name)[rows] for name in _ROWS}
        return replace(self, **arrays, unstarted=0, columns=self.columns.select(rows))

    def __add__(self, other: Self) -> Self:
        validate_lifetimes("+", other)
        return replace(self.joined([self, other]), notes=self.notes + other.notes)

    @classmethod
    def joined(cls, samples: Sequence[Self]) -> Self:
        """All the rows as one sample, with the label and the notes of the first."""
        if len(samples) > 1 and any(sample.records for sample in samples):
            raise InputError("A series of records cannot be joined to other data. Fit it alone.")
        rows: dict[str, Any] = {n: np.concatenate([getattr(s, n) for s in samples]) for n in _ROWS}
        columns = Columns.joined([s.columns for s in samples], [s.a.size for s in samples])
        unstarted = sum(sample.unstarted for sample in samples)
        return replace(samples[0], **rows, unstarted=unstarted, columns=columns)

    def __repr__(self) -> str:
        return f"<Lifetimes of {self.describe()}>"


def validate_lifetimes(key: str, value: object) -> None:
    validate_kind(
        key, value, Lifetimes, "a Lifetimes, from `read_lifetimes` or `Lifetimes.from_times`"
    )
