"""A recipe for an estimate, to be tried on many samples."""

from dataclasses import dataclass

from irlib.errors import InputError
from irlib.inference.fit import SQUARED, validate_method
from irlib.model.losses import Loss, validate_loss
from irlib.model.priors import Prior, validate_prior
from irlib.text import quoted


@dataclass(frozen=True, kw_only=True)
class Estimator:
    """Maximum likelihood if it has no `prior`, otherwise the Bayes estimator under a `loss`.

    Parameters
    ----------
    prior : Prior or tuple of Prior, optional
        In a stress-strength study, a tuple gives a prior for each sample.
    loss : Loss, default Squared()
        The loss that the Bayes estimate minimises.
    method : {"exact", "tierney-kadane"}, default "exact"
        How the Bayes estimate is computed.
    name : str, optional
        Its label in the results. The default describes the prior and the loss.

    Raises
    ------
    InputError
        If a `loss` or `method` is given without a `prior`.

    Examples
    --------
    >>> import irlib
    >>> irlib.Estimator().name
    'MLE'
    >>> irlib.Estimator(prior=irlib.priors.Jeffreys(), loss=irlib.losses.Entropy(1)).name
    'Jeffreys · General entropy (a = 1)'
    """

    prior: Prior | tuple[Prior, ...] | None = None
    loss: Loss = SQUARED
    method: str = "exact"
    name: str = ""

    def __post_init__(self) -> None:
        if isinstance(self.prior, list):
            object.__setattr__(self, "prior", tuple(self.prior))
        if self.prior is not None:
            several = self.prior if isinstance(self.prior, tuple) else ()
            for prior in several or [self.prior]:
                validate_prior("prior", prior)
        validate_loss("loss", self.loss)
        validate_method(self.method)
        if not (isinstance(self.name, str) and self.name.isprintable()):
            raise InputError(f"`name` must be one line of text, not {quoted(self.name)}.")
        if self.prior is None and (self.loss != SQUARED or self.method != "exact"):
            raise InputError("A `loss` or `method` needs a `prior`. For the MLE give none of them.")
        if not self.name:
            object.__setattr__(self, "name", self._describe())

    @property
    def priors(self) -> tuple[Prior, ...]:
        if isinstance(self.prior, Prior):
            return (self.prior,)
        return self.prior or ()

    def _describe(self) -> str:
        if self.prior is None:
            return "MLE"
        approximate = "" if self.method == "exact" else " · Tierney-Kadane"
        return f"{' / '.join(p.label for p in self.priors)} · {self.loss.label}{approximate}"
