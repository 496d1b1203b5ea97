"""What every stress-strength model answers."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from irlib.analyses.check.result import Check
from irlib.analyses.stress_strength import words as wording
from irlib.analyses.stress_strength.words import ROLES
from irlib.caching import cached_property
from irlib.errors import NoEstimateError
from irlib.inference.cache import Recomputed
from irlib.inference.diagnostics.verdicts import Verdict
from irlib.inference.estimates import Attempts, Estimate, finite, interval, to_frame
from irlib.inference.fit import SQUARED, Fit
from irlib.inference.posterior import WeightedLaws
from irlib.inference.registry import AUTO, AVERAGE
from irlib.inference.selection import select
from irlib.inference.stress_strength import model_free
from irlib.model.answer import MODEL_FREE, Answer
from irlib.model.laws import Law
from irlib.model.lifetimes import Lifetimes
from irlib.model.losses import Loss, validate_loss
from irlib.model.marginal import Marginal
from irlib.model.priors import Prior
from irlib.numerics.arrays import quietly
from irlib.text import unit
from irlib.validation import validate_kind, validate_level


@dataclass(frozen=True, eq=False)
class StressStrength(Recomputed, ABC):
    """Estimates of R, the chance that the strength lies above one stress and below the other.

    Attributes
    ----------
    model : str
        The model's name. It is "auto" only where no one name gives the laws that were chosen.
    laws, checks : dict
        For each of "strength", "lower" and "upper": its law at the maximum likelihood, and
        whether that law fits. The average has no `laws`, and checks its best law.
    weights : dict
        For each sample, each law's share of its posterior.
    proportion : float or None
        The share of all pairs or triples of values that are in order, if all are exact.
    common_scale_p_value : float or None
        The likelihood-ratio test of a common scale, if the model has one.
    """

    samples: dict[str, Lifetimes]
    priors: dict[str, Prior]
    fallback: str = field(default=AUTO, kw_only=True)
    """What stands in if the data reject the model."""

    @property
    @abstractmethod
    def model(self) -> str: ...

    @property
    @abstractmethod
    def title(self) -> str:
        """The model, as a sentence names it."""

    @property
    @abstractmethod
    def laws(self) -> dict[str, Law]: ...

    @property
    @abstractmethod
    def checks(self) -> dict[str, Check]: ...

    @property
    @abstractmethod
    def log_likelihood(self) -> float: ...

    @property
    @abstractmethod
    def marginal(self) -> Marginal:
        """The posterior of R."""

    @abstractmethod
    def under(self, model: str) -> "StressStrength":
        """The same samples, each with its own parameters under another model."""

    @abstractmethod
    def _mle(self) -> float: ...

    @abstractmethod
    def parameters(self, level: float) -> list[Estimate]: ...

    @abstractmethod
    def _own_cautions(self) -> list[str]: ...

    @cached_property
    def fits(self) -> dict[str, Fit]:
        """Each sample's, alone."""
        return {role: check.fit for role, check in self.checks.items()}

    @property
    def weights(self) -> dict[str, dict[str, float]]:
        return {role: fit.weights for role, fit in self.fits.items()}

    @property
    def is_average(self) -> bool:
        return self.model == AVERAGE

    @property
    def pictured(self) -> dict[str, WeightedLaws]:
        """For each sample, the laws whose mean density stands for it."""
        return {role: WeightedLaws.of(law, np.ones(1)) for role, law in self.laws.items()}

    @property
    def common_scale_p_value(self) -> float | None:
        return None

    @property
    def known_scale(self) -> float | None:
        return None

    @property
    def label(self) -> str:
        return "P(T < X < Z)" if "upper" in self.samples else "P(T < X)"

    @property
    def units(self) -> dict[str, str]:
        """The unit of each sample whose label names one."""
        return {role: u for role, data in self.samples.items() if (u := unit(data.label))}

    def judged(self, verdict: str) -> list[str]:
        """The samples whose laws have this verdict."""
        return [role for role, check in self.checks.items() if check.verdict == verdict]

    @property
    def objection(self) -> str:
        """Why the data reject this model, if they do."""
        roles = self.judged("rejected")
        return wording.does_not_fit(self.checks[roles[0]].fit.title, roles) if roles else ""

    @property
    def verdict(self) -> Verdict:
        return (
            "rejected"
            if self.objection
            else "undecided"
            if self.judged("undecided")
            else "plausible"
        )

    @property
    def gives_way(self) -> bool:
        return self.verdict == "rejected" and not self.is_average

    @property
    def automatic(self) -> bool:
        return False

    @property
    def standing(self) -> "StressStrength":
        """The model that answers, by the name that earlier reports' code uses."""
        return select(self).used

    @property
    def preference(self) -> str:
        """Why the automatic choice passed over the inverse Rayleigh, if it did."""
        return ""

    @cached_property
    def proportion(self) -> float | None:
        complete = all(data.only("exact") and not data.truncated for data in self.samples.values())
        return model_free.proportion(self.samples) if complete else None

    def counted(self, level: float = 0.95) -> Answer | None:
        """The answer with no model."""
        if self.proportion is None:
            return None
        bounds = model_free.proportion_interval(self.samples, validate_level(level))
        return Answer(MODEL_FREE, self.proportion, bounds, "confidence")

    def answer(self, *, loss: Loss = SQUARED, level: float = 0.95) -> Answer:
        """The figure to quote: this model's, unless the data reject it.

        It is then the automatic choice's, or the model-free one if no model fits some sample.

        Parameters
        ----------
        loss, level
            As for `bayes` and `credible_interval`.

        Returns
        -------
        Answer
            Its `reliability` and `interval`, and their `source`: a model, or "model-free".

        Raises
        ------
        NoEstimateError
            If the data support no figure at all.

        Examples
        --------
        >>> import irlib
        >>> short, long = (irlib.example(f"carbon-fibre-{mm}mm") for mm in (10, 20))
        >>> system = irlib.stress_strength(strength=short, lower=long)  # no common scale fits
        >>> print(f"{system.bayes():.2f} {system.answer().reliability:.2f}")
        0.72 0.77
        """
        validate_loss("loss", loss)
        selection = select(self)
        if selection.none_fits and (counted := self.counted(level)):
            return counted
        used = selection.used
        return used.reliability(loss, level).answer(used.model, rough=selection.none_fits)

    def mle(self) -> float:
        """The maximum likelihood estimate of R.

        Returns
        -------
        float

        Raises
        ------
        NoEstimateError
            If the likelihood has no peak, or the model is the average.

        Examples
        --------
        >>> import irlib
        >>> short, long = (irlib.example(f"carbon-fibre-{mm}mm") for mm in (10, 20))
        >>> print(f"{irlib.stress_strength(strength=short, lower=long).mle():.3f}")
        0.723
        """
        return self._mle()

    @quietly()
    def bayes(self, loss: Loss = SQUARED) -> float:
        """The estimate of R with the least expected loss.

        Parameters
        ----------
        loss : Loss, default Squared()
            What an error costs.

        Returns
        -------
        float

        Raises
        ------
        NoEstimateError
            If a posterior is improper, or the expected loss is infinite or cannot be measured.

        Examples
        --------
        >>> import irlib
        >>> short, long = (irlib.example(f"carbon-fibre-{mm}mm") for mm in (10, 20))
        >>> print(f"{irlib.stress_strength(strength=short, lower=long).bayes():.3f}")
        0.721
        """
        validate_loss("loss", loss)
        return min(finite(loss.estimate(self.marginal)), 1.0)

    def credible_interval(self, *, level: float = 0.95, hpd: bool = False) -> tuple[float, float]:
        """An interval that holds R with this posterior probability.

        Parameters
        ----------
        level : float, default 0.95
            The probability: at most 0.999 where each sample has its own parameters.
        hpd : bool, default False
            Whether to give the shortest interval, and not the one with equal tails.

        Returns
        -------
        low, high : float

        Raises
        ------
        NoEstimateError
            If a posterior is improper, or the level is too high.

        Examples
        --------
        >>> import irlib
        >>> short, long = (irlib.example(f"carbon-fibre-{mm}mm") for mm in (10, 20))
        >>> system = irlib.stress_strength(strength=short, lower=long)
        >>> print("{:.3f} to {:.3f}".format(*system.credible_interval()))
        0.645 to 0.788
        """
        validate_kind("hpd", hpd, bool | np.bool_ | int, "True or False")
        marginal = self.marginal
        return interval(*(marginal.shortest_interval(level) if hpd else marginal.interval(level)))

    def cautions(self) -> list[str]:
        """Warnings about this model's scale, priors and data.

        Returns
        -------
        list of str

        Examples
        --------
        >>> import irlib
        >>> short, long = (irlib.example(f"carbon-fibre-{mm}mm") for mm in (10, 20))
        >>> irlib.stress_strength(strength=short, lower=long).cautions()[0][:30]
        'The data reject a common scale'
        """
        found = self._own_cautions()
        if len(set(self.units.values())) > 1:
            each = ", ".join(f"`{u}` for the {ROLES[r].lower()}" for r, u in self.units.items())
            found.append(
                f"The columns name different units: {each}. Nothing is converted, so use one."
            )
        return found

    def reliability(self, loss: Loss, level: float) -> Estimate:
        """All the estimates of R. Raises only if there are none."""
        attempt = Attempts()
        mle, bayes = None if self.is_average else attempt(self.mle), attempt(self.bayes, loss)
        credible = attempt(self.credible_interval, level=validate_level(level))
        if mle is None and credible is None:
            raise NoEstimateError(" ".join(attempt.reasons))
        notes = tuple(attempt.reasons)
        return Estimate("reliability", self.label, mle, None, bayes, credible, notes=notes)

    def estimates(self, *, loss: Loss = SQUARED, level: float = 0.95) -> list[Estimate]:
        """R under the loss, then the parameters as posterior medians."""
        return [self.reliability(loss, level), *self.parameters(level)]

    def summary(self, *, loss: Loss = SQUARED, level: float = 0.95) -> pd.DataFrame:
        """A table of R and of the laws' parameters, which get their posterior medians.

        Parameters
        ----------
        loss, level
            As for `bayes` and `credible_interval`.

        Returns
        -------
        DataFrame
            The columns are `mle`, `bayes`, `credible_low`, `credible_high` and `note`.

        Examples
        --------
        >>> import irlib
        >>> short, long = (irlib.example(f"carbon-fibre-{mm}mm") for mm in (10, 20))
        >>> irlib.stress_strength(strength=short, lower=long).summary().index.tolist()
        ['reliability', 'scale', 'strength_shape', 'lower_shape']
        """
        frame = to_frame(self.estimates(loss=loss, level=level))
        return frame[["mle", "bayes", "credible_low", "credible_high", "note"]]
