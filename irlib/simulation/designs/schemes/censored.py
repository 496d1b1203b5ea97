"""Tests in which some units are still running when they are last seen."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import chain, groupby, islice, repeat
from typing import Any

import numpy as np
from numpy.random import Generator

from irlib.errors import InputError
from irlib.inference.engines.rayleigh.likelihood import Likelihood
from irlib.inference.engines.replicated.samples import Samples
from irlib.model.laws import Law
from irlib.model.lifetimes import LONGEST, SHORTEST, Lifetimes
from irlib.model.named import optional, parameter
from irlib.numerics.arrays import Array
from irlib.simulation.designs.schemes.base import EACH, Scheme, ended
from irlib.text import exactly, number, quoted
from irlib.validation import validate_between, validate_whole

MOST_STAGES = 2000
WITHDRAWN_AT = {"first": "at the first failure", "last": "at the last failure", "even": "evenly"}
_RULE = "progressive:share=0.25,at=first"


@dataclass(frozen=True, kw_only=True)
class StoppedAt(Scheme):
    """The test ends at a fixed time (type I censoring).

    Parameters
    ----------
    time : float
        When the test ends.

    Raises
    ------
    InputError
        If `time` is not a positive number.

    Examples
    --------
    >>> import irlib
    >>> law = irlib.InverseRayleigh(theta=1)
    >>> irlib.schemes.StoppedAt(time=2).sample(law, 20, seed=1).span[1]
    2.0
    """

    name, title, extremes = "stopped-at", "Stopped at a time", (False, True)
    time: float = parameter("When the test ends.", typical=2, time_power=1)

    def __post_init__(self) -> None:
        time = validate_between("The stopping time", self.time, SHORTEST, LONGEST)
        object.__setattr__(self, "time", time)

    def observe(self, times: Array, rng: Generator) -> Lifetimes:
        return Lifetimes.from_times(np.minimum(times, self.time), failed=times <= self.time)

    def replicate(self, law: Law, n: int, count: int, rng: Generator) -> tuple[Samples, Any]:
        failed = rng.binomial(n, law.cdf(self.time), count).astype(float)
        samples = ended(law, n, -law.log_cdf(self.time), failed, 0, rng)
        return samples.ending_at(self.time), EACH

    def draw(self, rate: float, n: int, count: int, rng: Generator) -> tuple[Likelihood, Any]:
        gap = self.time**-2.0
        failed = rng.binomial(n, np.exp(-rate * gap), count).astype(float)
        total = failed * gap + rng.standard_gamma(failed) / rate
        return Likelihood(failed, total, gaps=np.array([gap]), gap_counts=n - failed[:, None]), EACH


@dataclass(frozen=True, kw_only=True)
class StoppedAfter(Scheme):
    """The test ends at the r-th failure (type II censoring).

    Parameters
    ----------
    failures : int, optional
        r, the failure at which the test ends.
    share : float, optional
        In its place, r as a share of n. It is rounded to the nearest failure, a half upwards, and
        is at least 1.

    Raises
    ------
    InputError
        Unless just one is given: `failures` a whole number from 1, or `share` above 0 and up to 1.

    Examples
    --------
    >>> import irlib
    >>> law = irlib.InverseRayleigh(theta=1)
    >>> irlib.schemes.StoppedAfter(failures=8).sample(law, 20, seed=1)
    <Lifetimes of 20 units: 8 failed, 12 still running>
    >>> irlib.schemes.StoppedAfter(share=0.8).sample(law, 20, seed=1)
    <Lifetimes of 20 units: 16 failed, 4 still running>
    """

    name, title = "stopped-after", "Stopped at the r-th failure"
    failures: float | None = optional("The test ends at this failure.", typical=8, whole=True)
    share: float | None = optional("The test ends when this share has failed.", typical=0.8, most=1)

    def __post_init__(self) -> None:
        if (self.failures is None) == (self.share is None):
            raise InputError(
                "Give either the number of `failures` or their `share` of the units, as in "
                "`stopped-after:failures=8` or `stopped-after:share=0.8`."
            )
        if self.share is None:
            validate_whole("The number of `failures`", self.failures)
        else:
            share = validate_between("The `share` (0.8 for 80%)", self.share, 0, np.nextafter(1, 2))
            object.__setattr__(self, "share", share)

    def drawn(self, n: int) -> int:
        return self.last_failure(n)

    def last_failure(self, n: int) -> int:
        """r, in a test of n units."""
        return int(self.failures or max(round((self.share or 0) * n, 6) + 0.5, 1))

    def validate_size(self, n: int) -> None:
        if self.last_failure(n) > n:
            raise InputError(
                f"A test of {n} units cannot run to failure number {self.failures:g}. "
                "Raise `n` or stop at an earlier failure."
            )

    def observe(self, times: Array, rng: Generator) -> Lifetimes:
        return StoppedAt(time=np.sort(times)[self.last_failure(len(times)) - 1]).observe(times, rng)

    def replicate(self, law: Law, n: int, count: int, rng: Generator) -> tuple[Samples, Any]:
        r = float(self.last_failure(n))
        depth = -np.log(rng.beta(r, n - r + 1, count))
        return ended(law, n, depth, np.full(count, r - 1), 1, rng), EACH

    def draw(self, rate: float, n: int, count: int, rng: Generator) -> tuple[Likelihood, Any]:
        r = float(self.last_failure(n))
        gap = -np.log(rng.beta(r, n - r + 1, count)) / rate
        total = r * gap + rng.standard_gamma(r - 1, count) / rate
        return Likelihood(r, total, gaps=gap[:, None], gap_counts=np.array([n - r])), EACH

    @classmethod
    def usage(cls) -> str:
        return "stopped-after:failures=…"


@dataclass(frozen=True, kw_only=True)
class Hybrid(Scheme):
    """The test ends at the r-th failure or at a fixed time, whichever comes first.

    Parameters
    ----------
    failures : int
        r, the most failures to wait for.
    time : float
        The longest time to wait.

    Raises
    ------
    InputError
        If `failures` is not a whole number from 1, or `time` is not a positive number.

    Examples
    --------
    >>> import irlib
    >>> law = irlib.InverseRayleigh(theta=1)
    >>> irlib.schemes.Hybrid(failures=8, time=2).sample(law, 20, seed=1)
    <Lifetimes of 20 units: 8 failed, 12 still running>
    """

    name, title, extremes, summed = "hybrid", "Hybrid censoring", (False, True), False
    failures: float = parameter("The test ends at this failure, at most.", typical=8, whole=True)
    time: float = parameter("The test ends at this time, at the latest.", typical=2, time_power=1)

    def __post_init__(self) -> None:
        validate_whole("The number of `failures`", self.failures)
        object.__setattr__(self, "time", StoppedAt(time=self.time).time)

    def validate_size(self, n: int) -> None:
        StoppedAfter(failures=self.failures).validate_size(n)

    def drawn(self, n: int) -> int:
        return int(self.failures)

    def observe(self, times: Array, rng: Generator) -> Lifetimes:
        end = min(self.time, np.sort(times)[int(self.failures) - 1])
        return StoppedAt(time=end).observe(times, rng)

    def replicate(self, law: Law, n: int, count: int, rng: Generator) -> tuple[Samples, Any]:
        r, limit = int(self.failures), -law.log_cdf(self.time)
        last = -np.log(rng.beta(r, n - r + 1, count))
        depth = np.maximum(last, limit)
        before = rng.binomial(r - 1, np.exp(last - depth)).astype(float)
        return ended(law, n, depth, before, last >= limit, rng).ending_at(self.time), EACH


@dataclass(frozen=True, kw_only=True)
class Progressive(Scheme):
    """At each failure some survivors are withdrawn at random (progressive type II censoring).

    Parameters
    ----------
    removals : sequence of int, optional
        How many are withdrawn at each failure, for up to 2,000 failures. The sample size must be
        the number of failures plus all the removals, which is `units`.
    share : float, optional
        In its place, the share of any n that is withdrawn. It is rounded to the nearest unit, a
        half upwards, and leaves at least one to fail.
    at : {"first", "last", "even"}, optional
        With a `share`: all go at the first failure, all at the last, or evenly over the failures.

    Raises
    ------
    InputError
        Unless just one is given: `removals` whole numbers from 0, or `share` below 1 with `at`.

    Examples
    --------
    >>> import irlib
    >>> scheme = irlib.schemes.Progressive(removals=[0, 0, 3, 0, 5])
    >>> scheme.sample(irlib.InverseRayleigh(theta=1), scheme.units, seed=1)
    <Lifetimes of 13 units: 5 failed, 8 out of service>
    >>> rule = irlib.schemes.Progressive(share=0.25, at="even")
    >>> rule.sample(irlib.InverseRayleigh(theta=1), 80, seed=1)
    <Lifetimes of 80 units: 60 failed, 20 out of service>
    """

    name, title, summed = "progressive", "Progressive censoring", False
    removals: tuple[int, ...] = ()
    share: float | None = None
    at: str | None = None

    def __post_init__(self) -> None:
        listed = np.iterable(self.removals) and not isinstance(self.removals, str | bytes)
        given = tuple(self.removals) if listed else ()
        if self.share is not None or self.at is not None:
            placed = isinstance(self.at, str) and self.at in WITHDRAWN_AT
            if given or not listed or self.share is None or not placed:
                raise InputError(
                    "Give either the `removals`, or a `share` with `at` as first, last or even, "
                    f"as in `{_RULE}`."
                )
            share = validate_between("The `share` withdrawn (0.25 for 25%)", self.share, 0, 1)
            object.__setattr__(self, "share", share)
        elif not 0 < len(given) <= MOST_STAGES:
            raise InputError(
                f"`removals` must be a list with an entry for each of 1 to {MOST_STAGES:,} "
                f"failures, as in `progressive:0,0,3,0,5`. Or give a rule, as in `{_RULE}`."
            )
        removals = tuple(validate_whole("Each of the `removals`", x, least=0) for x in given)
        object.__setattr__(self, "removals", removals)

    @property
    def units(self) -> int | None:
        """The one sample size that a list of removals fits. A rule fits any, and has None."""
        return len(self.removals) + sum(self.removals) or None

    def drawn(self, n: int) -> int:
        if self.share is None:
            return len(self.removals)
        return max(n - int(round(self.share * n, 6) + 0.5), 1)

    def validate_size(self, n: int) -> None:
        if self.units not in (n, None):
            raise InputError(
                f"This progressive test has {len(self.removals)} failures and {sum(self.removals)} "
                f"removals, so `n` must be {self.units}, not {n}. Change `n` or the removals, or "
                f"give a rule that fits any n, as in `{_RULE}`."
            )
        if self.drawn(n) > MOST_STAGES:
            raise InputError(
                f"A progressive test may have up to {MOST_STAGES:,} failures, and one of {n:,} "
                f"units has {self.drawn(n):,}. Lower `n`, or withdraw a larger share."
            )

    def observe(self, times: Array, rng: Generator) -> Lifetimes:
        running, failures = np.sort(times), []
        for removed in self._plan(len(times)):
            failures.append(running[0])
            withdrawn = rng.choice(len(running) - 1, removed, replace=False)
            running = np.delete(running[1:], withdrawn)
        seen = self._seen(np.array(failures)[:, None], len(times)).lifetimes(0)
        return replace(seen, removed=seen.d == np.inf)

    def replicate(self, law: Law, n: int, count: int, rng: Generator) -> tuple[Samples, Any]:
        at_risk = np.cumsum(np.add(self._plan(n), 1)[::-1])[::-1, None]
        hazards = (rng.standard_exponential((len(at_risk), count)) / at_risk).cumsum(axis=0)
        return self._seen(law.time_at(np.log(hazards)), n), EACH

    def _plan(self, n: int) -> tuple[int, ...]:
        """The removals in a test of n units."""
        if self.share is None:
            return self.removals
        failures = self.drawn(n)
        gone, none = n - failures, (0,) * (failures - 1)
        if self.at == "even":
            return tuple((i + 1) * gone // failures - i * gone // failures for i in range(failures))
        return (gone, *none) if self.at == "first" else (*none, gone)

    def _seen(self, failures: Array, n: int) -> Samples:
        removals, ones = np.array(self._plan(n)), np.ones(failures.shape)
        some = removals > 0
        return Samples((failures, ones), (failures[some], (removals[:, None] * ones)[some]))

    @property
    def label(self) -> str:
        """A long run is shortened, as in "4 of 0"."""
        if self.share and self.at:
            return f"{self.title} ({number(100 * self.share)}% withdrawn {WITHDRAWN_AT[self.at]})"
        runs = [(removed, len(list(run))) for removed, run in groupby(self.removals)]
        parts = (f"{k} of {x}" if k > 3 else ", ".join([str(x)] * k) for x, k in runs)
        return f"{self.title} (removals {', '.join(parts)})"

    @classmethod
    def usage(cls) -> str:
        return "progressive:0,0,3,0,5"

    @classmethod
    def _arguments(cls, text: str) -> dict[str, Any]:
        entries = re.findall(r"[^\s,;()]+", re.sub(r" ?([*=]) ?", r"\1", " ".join(text.split())))
        rule = dict(entry.partition("=")[::2] for entry in entries)
        try:
            if rule.keys() <= {"share", "at"} and "share" in rule and len(rule) == len(entries):
                return rule | {"share": float(rule["share"])}
            runs = (_repeated(entry.removeprefix("removals=")) for entry in entries)
            return {"removals": list(islice(chain.from_iterable(runs), MOST_STAGES + 1))}
        except (ValueError, OverflowError):
            raise InputError(
                f"Cannot read the removals {quoted(text)}. Write a number for each failure, as in "
                f"`{cls.usage()}`, with `0*9` for nine zeros. Or give a rule, as in `{_RULE}`."
            ) from None

    def __str__(self) -> str:
        if self.share:
            return f"progressive:share={exactly(self.share)},at={self.at}"
        return "progressive:" + ",".join(map(str, self.removals))


def _repeated(entry: str) -> Iterator[float]:
    """`0*9` is nine zeros, as papers write it."""
    removed, star, times = entry.partition("*")
    if star and int(times) < 0:
        raise ValueError(entry)
    return repeat(float(removed), int(times) if star else 1)
