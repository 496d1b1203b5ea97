"""The best age for a planned change, by the selected model. If none fits, it is a rough guide."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from irlib.analyses.shared import cautions, limited
from irlib.caching import cached_property
from irlib.document import Message
from irlib.errors import InputError
from irlib.inference.estimates import Attempts
from irlib.inference.fit import Fit
from irlib.inference.replacement import NO_DEARER, Replacement
from irlib.inference.selection import Selection, select
from irlib.model.answer import Answer
from irlib.model.quantities import Reliability
from irlib.numerics.arrays import Array

_DEAREST = 10
"""If every age costs this many times running to failure, then failures are as good as free."""


@dataclass(frozen=True, eq=False)
class ReplacementAnalysis:
    fit: Fit
    cost_ratio: float
    level: float = 0.95

    def __post_init__(self) -> None:
        if self.cost_ratio <= 1:  # which no data could change
            raise InputError(NO_DEARER)

    @cached_property
    def selection(self) -> Selection[Fit]:
        return select(self.fit)

    @cached_property
    def replacement(self) -> Replacement:
        """The one to go by."""
        return self._under(self.selection.used)

    @cached_property
    def own(self) -> Replacement | None:
        """That of the model that was asked for, whether or not it fits."""
        return Attempts()(self._under, self.fit) if self.selection.substituted else self.replacement

    def _under(self, fit: Fit) -> Replacement:
        return fit.replacement(cost_ratio=self.cost_ratio, level=self.level)

    @property
    def answer(self) -> Answer:
        """The age, which is None unless replacing is shown to pay."""
        found, selection = self.replacement, self.selection
        age = found.age.bayes if found.pays else None
        return Answer(selection.used.model, age, None, rough=selection.none_fits)

    @cached_property
    def curve(self) -> tuple[Array, Array, Array] | None:
        """The cost over that of running to failure, with its band, unless that costs nothing."""
        curve = self.replacement.curve()
        return curve if np.isfinite(curve).all() and curve[0].min() < _DEAREST else None

    @property
    def cautions(self) -> Iterator[Message]:
        fit = self.selection.used
        yield from cautions.about_reading(fit.data)
        yield from limited.notes(fit, self.fit)
        yield from cautions.about_fit(
            fit, Reliability(self.answer.value or fit.sample.typical_time)
        )
        yield from cautions.unwatched(fit.sample, 0)
        if self.selection.substituted and self.fit.tied_to_model:
            yield cautions.set_aside(self.fit.assessment.candidate.model.title)
