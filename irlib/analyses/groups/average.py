"""Groups that share one law, where it is not known which."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from irlib.analyses.groups.result import Comparison, RatioEstimate
from irlib.caching import cached_property
from irlib.errors import NoEstimateError
from irlib.inference.diagnostics.verdicts import Assessment, Test
from irlib.inference.engines.mixture import MixtureMarginal
from irlib.inference.estimates import Attempts
from irlib.inference.groups.verdicts import ranked
from irlib.inference.registry import AVERAGED
from irlib.model.losses import Loss

_NEGLIGIBLE = 1e-8
_UNSETTLED = (
    "There is no posterior for the ratio, because the data do not bound the groups' common shape. "
    "Name a law, and give what you know of its shape."
)


@dataclass(frozen=True, eq=False)
class AverageComparison(Comparison):
    """Each law is weighted by how well it predicts all the groups, with one shape among them."""

    @property
    def laws(self) -> dict[str, Comparison]:
        return {model.name: self.under(model.name) for model in AVERAGED}

    @cached_property
    def leading(self) -> Comparison:
        """The law with the lowest summed AIC among those not rejected, or else among all."""
        each = [self.laws[c.name] for c in ranked(self.samples, AVERAGED)]
        return next((law for law in each if law.verdict != "rejected"), each[0])

    @cached_property
    def _log_weights(self) -> list[float] | None:
        """A law with no posterior spoils the average, unless the data reject that law anyway."""
        found = []
        for law, weight in zip(self.laws.values(), AVERAGED.values(), strict=True):
            evidence = Attempts()(getattr, law, "_log_evidence")
            if evidence is None and law.verdict != "rejected":
                return None
            found.append(-np.inf if evidence is None else np.log(weight) + evidence)
        return found if max(found) > -np.inf else None

    @property
    def weights(self) -> dict[str, float]:
        if self._log_weights is None:
            raise NoEstimateError(_UNSETTLED)
        return dict(zip(self.laws, special.softmax(self._log_weights).tolist(), strict=True))

    @cached_property
    def assessment(self) -> Assessment:
        """The average is rejected only if each of its laws is."""
        return self.leading.assessment

    @property
    def gives_way(self) -> bool:
        return False

    @cached_property
    def _tests(self) -> dict[str, tuple[Test | None, list[str]]]:
        return self.leading._tests

    def _ratio(self, name: str, loss: Loss, level: float) -> RatioEstimate:
        attempt = Attempts()
        known = attempt(self.leading._bounded_pair, name)
        if not (weights := attempt(getattr, self, "weights") if known else None):
            return RatioEstimate(None, None, None, None, tuple(attempt.reasons))
        kept = {law: weight for law, weight in weights.items() if weight > _NEGLIGIBLE}
        parts = [self.laws[law]._posterior_ratio(name) for law in kept]
        mixture = MixtureMarginal(parts, np.array(list(kept.values())) / sum(kept.values()))
        return RatioEstimate.of(mixture, loss, level, None, attempt)
