"""What every scheme can do, and the scheme that sees everything.

`observe` applies a scheme to lifetimes, as an experimenter would. `replicate` draws many samples
at once, using the fact that the depth -ln F(T) of a life is exponential and so has no memory.
Under the inverse Rayleigh law the depth is λ/T², and `draw` stops at the sums that the likelihood
needs. The two begin with the same random numbers, so they describe the same samples.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np
from numpy.random import Generator

from irlib.errors import InputError
from irlib.inference.engines.rayleigh.likelihood import Likelihood
from irlib.inference.engines.replicated.samples import Samples
from irlib.model.laws import InverseRayleigh, Law
from irlib.model.lifetimes import LONGEST, SHORTEST, Lifetimes
from irlib.model.named import Named
from irlib.numerics.arrays import Array, Real, quietly
from irlib.numerics.special import loglog_complement
from irlib.validation import validate_kind, validate_seed, validate_whole

EACH = slice(None)
"""The index of samples that are all distinct."""


@dataclass(frozen=True)
class Scheme(Named, ABC):
    """The base of all ways to observe a life test.

    Examples
    --------
    >>> from irlib.schemes import Scheme
    >>> Scheme.parse("stopped-at:time=2")
    StoppedAt(time=2.0)
    """

    extremes: ClassVar[tuple[bool, bool]] = (True, True)
    """Whether its samples can show arbitrarily long lives, and arbitrarily short ones."""

    gamma_total: ClassVar[bool] = False
    """Whether all that an inverse Rayleigh sample says lies in one sum S, with λS ~ Gamma(n)."""

    summed: ClassVar[bool] = True
    """Whether `draw` can do without the lives."""

    @abstractmethod
    def observe(self, times: Array, rng: Generator) -> Lifetimes: ...

    @abstractmethod
    def replicate(self, law: Law, n: int, count: int, rng: Generator) -> tuple[Samples, Any]:
        """The distinct samples, and the index that gives one to each replication."""

    def draw(self, rate: float, n: int, count: int, rng: Generator) -> tuple[Likelihood, Any]:
        """The likelihoods of the samples that `replicate` gives under the inverse Rayleigh law."""
        samples, index = self.replicate(InverseRayleigh.from_rate(rate), n, count, rng)
        return samples.rayleigh(), index

    def drawn(self, n: int) -> int:
        """How many lives `replicate` draws for a sample, at most."""
        return n

    def deepest(self, n: int) -> float:
        """A depth -ln F that no life is likely ever to pass."""
        return 30.0

    def _lives(self, law: Law, n: int, rng: Generator) -> Array:
        return law.sample(n, rng=rng)

    def validate_size(self, n: int) -> None:
        """Refuse a sample size that the scheme cannot be applied to."""

    def sample(self, law: Law, n: int, *, seed: int) -> Lifetimes:
        """One simulated sample. A larger n keeps the same first lifetimes.

        Parameters
        ----------
        law : Law
            The law of the lifetimes, such as an `InverseRayleigh` or the `law` of any fit.
        n : int
            The number of units on test, or of records.
        seed : int
            The random seed, from 0.

        Returns
        -------
        Lifetimes
            What the experimenter would record.

        Raises
        ------
        InputError
            If the scheme cannot be applied to `n` units.

        Examples
        --------
        >>> import irlib
        >>> law = irlib.InverseRayleigh(theta=1)
        >>> irlib.schemes.StoppedAfter(failures=5).sample(law, 20, seed=1)
        <Lifetimes of 20 units: 5 failed, 15 still running>
        """
        validate_kind("law", law, Law, "a law, such as `irlib.InverseRayleigh(theta=1)`")
        n, seed = validate_whole("`n`", n), validate_seed(seed)
        if any(np.size(value) > 1 for value in vars(law).values()):
            raise InputError("`law` must have one value of each parameter, not an array.")
        self.validate_size(n)
        lives, reports = np.random.default_rng(seed).spawn(2)
        return self.observe(np.clip(self._lives(law, n, lives), SHORTEST, LONGEST), reports)


@dataclass(frozen=True)
class Complete(Scheme):
    """Every failure time is seen.

    Examples
    --------
    >>> import irlib
    >>> law = irlib.InverseRayleigh(theta=1)
    >>> irlib.schemes.Complete().sample(law, 20, seed=1)
    <Lifetimes of 20 units: 20 failed>
    """

    name, title, gamma_total = "complete", "Complete", True

    def observe(self, times: Array, rng: Generator) -> Lifetimes:
        return Lifetimes.from_times(times)

    def replicate(self, law: Law, n: int, count: int, rng: Generator) -> tuple[Samples, Any]:
        return ended(law, n, 0.0, np.full(count, float(n)), 0, rng), EACH

    def draw(self, rate: float, n: int, count: int, rng: Generator) -> tuple[Likelihood, Any]:
        return Likelihood(float(n), rng.standard_gamma(n, count) / rate), EACH


@quietly()
def time_of(law: Law, depth: Real) -> Array:
    """The time at which -ln F has this value."""
    return law.time_at(loglog_complement(np.log(depth)))


def ended(law: Law, n: int, depth: Real, before: Real, at_end: Real, rng: Generator) -> Samples:
    """Tests that end at a `depth`, with so many failures `before` then and 0 or 1 `at_end`."""
    total = rng.standard_gamma(before)
    rank = np.arange(max(np.max(before + at_end), 1))[:, None]
    shares = rng.standard_exponential((len(rank), len(before))) * (rank < before)
    times = time_of(law, depth + total * shares / np.maximum(shares.sum(axis=0), 1e-300))
    exact = times, 1.0 * (rank < before + at_end)
    if not np.any(depth):
        return Samples(exact)
    end = time_of(law, np.broadcast_to(depth, np.shape(total)))
    return Samples(exact, (end[None], (n - before - at_end)[None]))
