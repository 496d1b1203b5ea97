"""One complete answer, as the page, the command line and the report all give it."""

from dataclasses import dataclass, replace

from irlib.analyses.life.analysis import MODEL_FREE, Answer, uncertainty
from irlib.analyses.shared import words as answers
from irlib.analyses.shared.warnings import priors_set_aside
from irlib.analyses.stress_strength import words as wording
from irlib.analyses.stress_strength.result import StressStrength
from irlib.analyses.stress_strength.words import ROLES
from irlib.caching import cached_property
from irlib.errors import NoEstimateError
from irlib.inference.estimates import Estimate, notes_of
from irlib.inference.fit import SQUARED
from irlib.inference.registry import EXPONENTIATED
from irlib.model.losses import Loss
from irlib.text import percent


@dataclass(frozen=True, eq=False)
class SystemAnalysis:
    system: StressStrength
    loss: Loss = SQUARED
    level: float = 0.95
    count: bool = False
    """Whether to lead with the model-free figure, where there is one, whatever the verdicts."""

    @cached_property
    def reliability(self) -> Estimate:
        return self.system.reliability(self.loss, self.level)

    @cached_property
    def estimates(self) -> list[Estimate]:
        """The chosen model's, whether or not it fits."""
        try:
            return [self.reliability, *self.system.parameters(self.level)]
        except NoEstimateError as error:
            if not self.system.rejected:
                raise
            return [Estimate("reliability", self.system.label, notes=(str(error),))]

    @property
    def standing(self) -> "SystemAnalysis":
        return self._substitute or self

    @cached_property
    def _substitute(self) -> "SystemAnalysis | None":
        other = self.system.standing
        return None if other is self.system else replace(self, system=other)

    @property
    def tabulated(self) -> list["SystemAnalysis"]:
        """The analyses whose figures are shown: any that stands in, then the chosen one."""
        other = self._substitute
        return [other, self] if other and not other.system.rejected else [self]

    @cached_property
    def answer(self) -> Answer:
        counted = self.system.counted(self.level) if self.count else None
        standing = self.standing
        if counted or standing.system.rejected:
            return counted or self.system.answer(loss=self.loss, level=self.level)
        return Answer(
            standing.system.model, standing.reliability.value, standing.reliability.bounds
        )

    @property
    def is_counted(self) -> bool:
        return self.answer.source == MODEL_FREE

    @property
    def trusted(self) -> bool:
        """Whether the chosen model is plausible for every sample."""
        return not (self.system.rejected or self.system.judged("undecided"))

    @property
    def headline(self) -> str:
        answer, subject = self.answer, wording.subject("upper" in self.system.samples)
        rough = self.system.standing.rejected and not self.is_counted
        return answers.share(answer.reliability, answer.interval, subject, rough=rough)

    @property
    def uncertainty(self) -> str:
        if self.is_counted:
            return answers.uncertainty(self.answer.interval, "confidence", self.level)
        r, share = self.standing.reliability, self.system.proportion
        text = f"{wording.NO_INTERVAL} {answers.BY_LIKELIHOOD}"
        if r.credible:
            text = uncertainty(r, self.level, percent)
        return text if share is None else f"{text} {wording.counted(share)}"

    @property
    def source(self) -> str:
        """Where the answer comes from, in one sentence."""
        system, standing = self.system, self.system.standing
        if standing.rejected:
            unfit = standing.judged("rejected")
            if self.is_counted:
                return wording.from_data(unfit)
            return wording.from_least_bad(standing.title, unfit)
        if self.is_counted:
            return wording.COUNTED_ON_REQUEST
        if cause := system.objection or system.preference:
            return wording.from_rival(standing.title, cause)
        return wording.from_own_model(system.title, system.judged("undecided"))

    @property
    def rejection(self) -> str:
        """What must be said before the chosen model's own figures, if anything."""
        return wording.rejected_figures(self.system.title) if self.system.rejected else ""

    @property
    def verdicts(self) -> list[str]:
        """On each sample: the chosen law's, and that of any that stands in."""
        found = (
            f"{ROLES[role]}: {each.checks[role].headline}"
            for role in self.system.samples
            for each in (self.system, self.system.standing)
        )
        return list(dict.fromkeys(found))

    @cached_property
    def cautions(self) -> list[str]:
        """Warnings about the answer."""
        system, standing = self.system, self.system.standing
        found = standing.cautions()
        if standing is not system and (system.known_scale or standing.priors != system.priors):
            found.append(priors_set_aside(EXPONENTIATED.title))
        if not self.is_counted:
            r = self.standing.reliability
            found += () if r.bayes is not None and r.credible else r.notes
        return found

    @property
    def notes(self) -> list[str]:
        """Warnings about the chosen model alone, and why some of its estimates are missing."""
        found = [*self.system.cautions(), *notes_of(self.estimates)]
        return [note for note in found if note not in self.cautions]

    @property
    def settings(self) -> str:
        priors = {role: prior.label for role, prior in self.system.priors.items()}
        return wording.settings(self.system.title, priors, self.loss.label)

    @property
    def readings(self) -> list[str]:
        """How each sample was read."""
        return [wording.reading(r, d.kinds, d.notes) for r, d in self.system.samples.items()]
