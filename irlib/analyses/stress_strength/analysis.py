"""A system's estimates, and the answer among them."""

from collections.abc import Iterator
from dataclasses import dataclass

from irlib.analyses.shared.cautions import set_aside
from irlib.analyses.stress_strength.result import StressStrength
from irlib.caching import cached_property
from irlib.document import Message
from irlib.errors import NoEstimateError
from irlib.inference.estimates import Estimate
from irlib.inference.fit import SQUARED
from irlib.inference.registry import EXPONENTIATED
from irlib.inference.selection import Selection, select
from irlib.model.answer import Answer
from irlib.model.losses import Loss


@dataclass(frozen=True, eq=False)
class SystemAnalysis:
    system: StressStrength
    loss: Loss = SQUARED
    level: float = 0.95
    count: bool = False
    """Whether to lead with the model-free figure, where there is one, whatever the verdicts."""

    @cached_property
    def selection(self) -> Selection[StressStrength]:
        return select(self.system)

    @cached_property
    def reliability(self) -> Estimate:
        """By the selected model."""
        return self.selection.used.reliability(self.loss, self.level)

    def estimates(self, system: StressStrength) -> list[Estimate]:
        """One model's, whether or not it fits."""
        try:
            return system.estimates(loss=self.loss, level=self.level)
        except NoEstimateError as error:
            if system.verdict != "rejected":
                raise
            return [Estimate("reliability", system.label, notes=(str(error),))]

    @cached_property
    def answer(self) -> Answer:
        none_fits = self.selection.none_fits
        counted = self.system.counted(self.level) if self.count or none_fits else None
        return counted or self.reliability.answer(self.selection.used.model, rough=none_fits)

    @property
    def cautions(self) -> Iterator[Message]:
        asked, used = self.system, self.selection.used
        yield from (Message("system", text) for text in used.cautions())
        if self.selection.substituted and (asked.known_scale or used.priors != asked.priors):
            yield set_aside(EXPONENTIATED.title)
        if not self.answer.is_model_free and None in (
            self.reliability.bayes,
            self.reliability.credible,
        ):
            yield from (Message("no-estimate", note) for note in self.reliability.notes)
