"""A recipe for an estimate, to be tried on many samples."""

import unicodedata
from dataclasses import dataclass

from irlib.errors import InputError
from irlib.inference.engines.replicated.plane import Criterion
from irlib.inference.fit import SQUARED
from irlib.inference.registry import RAYLEIGH, Model, model_named
from irlib.model.losses import Absolute, Loss, RelativeLinex, validate_loss
from irlib.model.priors import Prior, validate_prior
from irlib.simulation.methods import METHODS
from irlib.text import quoted

_SPELLING = "\u00ad\u061c\u200b\u200c\u200d\u200e\u200f\u2060"
"""Invisible, but part of ordinary writing: the soft hyphen, joiners and marks of direction."""


@dataclass(frozen=True, kw_only=True)
class Estimator:
    """A classical estimator if it has no `prior`, otherwise the Bayes estimator under a `loss`.

    Parameters
    ----------
    prior : Prior or tuple of Prior, optional
        In a stress-strength study, a tuple gives a prior for each sample.
    loss : Loss, default Squared()
        The loss that the Bayes estimate minimises.
    method : str, default "exact"
        With a prior, how the estimate is computed: "exact", "tierney-kadane" or "lindley". With
        none, "exact" is maximum likelihood, and the others are "spacings", "least-squares" and
        "unbiased".
    model : str, default "ir"
        The law that it fits. The approximations and "unbiased" are for "ir" alone.
    name : str, optional
        Its label in the results. The default describes the estimator.

    Raises
    ------
    InputError
        If the `method` does not go with the `prior`, the `loss` or the `model`.

    Examples
    --------
    >>> import irlib
    >>> irlib.Estimator().name
    'MLE'
    >>> irlib.Estimator(prior=irlib.priors.Jeffreys(), loss=irlib.losses.Entropy(1)).name
    'Jeffreys · General entropy (a = 1)'
    >>> irlib.Estimator(method="spacings", model="weibull").name
    'Maximum spacings · Weibull'
    """

    prior: Prior | tuple[Prior, ...] | None = None
    loss: Loss = SQUARED
    method: str = "exact"
    model: str = RAYLEIGH.name
    name: str = ""

    def __post_init__(self) -> None:
        if isinstance(self.prior, list):
            object.__setattr__(self, "prior", tuple(self.prior))
        if self.prior is not None:
            several = self.prior if isinstance(self.prior, tuple) else ()
            for prior in several or [self.prior]:
                validate_prior("prior", prior)
        validate_loss("loss", self.loss)
        self._validate_method()
        _validate_name(self.name)
        if not self.name:
            object.__setattr__(self, "name", self._describe())

    @property
    def priors(self) -> tuple[Prior, ...]:
        if isinstance(self.prior, Prior):
            return (self.prior,)
        return self.prior or ()

    @property
    def spec(self) -> Model:
        """Its model's row of the registry."""
        return model_named(self.model)

    @property
    def criterion(self) -> Criterion | None:
        return METHODS[self.method].criterion

    @property
    def by_rate(self) -> bool:
        """Whether the inverse Rayleigh likelihood is all that it needs of a sample."""
        return self.spec is RAYLEIGH and self.criterion is None

    def _validate_method(self) -> None:
        if not (isinstance(self.method, str) and self.method in METHODS):
            raise InputError(
                f"There is no `method` called {quoted(self.method)}. "
                f"Choose from {', '.join(METHODS)}."
            )
        method, named = METHODS[self.method], f"The `method` {self.method}"
        if self.prior is None and self.loss != SQUARED:
            raise InputError("A `loss` needs a `prior`. For a classical estimator give neither.")
        if method.bayes and self.prior is None:
            raise InputError(f"{named} approximates a Bayes estimate, so it needs a `prior`.")
        if method.bayes is False and self.prior is not None:
            raise InputError(f"{named} is classical, so it takes no `prior`. Remove one of them.")
        if self.spec is not RAYLEIGH and not method.any_law:
            raise InputError(
                f"{named} is for the {RAYLEIGH.title} law, not the {self.spec.title}. "
                "Change the `model`, or use the exact method."
            )
        if self.method == "lindley" and isinstance(self.loss, Absolute | RelativeLinex):
            raise InputError(
                f"{named} approximates posterior means, and the estimate under the `loss` "
                f"{self.loss.label} is no formula in those. Change it, or use the exact method."
            )

    def _describe(self) -> str:
        parts = [METHODS[self.method].title] if self.prior is None or self.method != "exact" else []
        if self.prior is not None:
            parts = [" / ".join(p.label for p in self.priors), self.loss.label, *parts]
        return " · ".join(parts if self.spec is RAYLEIGH else [*parts, self.spec.short_title])


def _validate_name(name: object) -> None:
    if not isinstance(name, str):
        raise InputError(f"`name` must be one line of text, not {quoted(name)}.")
    for letter in name:
        if not (
            letter.isprintable() or letter in _SPELLING or unicodedata.category(letter) == "Zs"
        ):
            raise InputError(
                f"`name` must be one line of text, but {quoted(name)} holds a line break or "
                f"another control character, U+{ord(letter):04X}. Remove it."
            )
