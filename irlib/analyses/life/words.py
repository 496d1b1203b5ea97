"""One sample's answer in plain sentences."""

from collections.abc import Callable

from irlib.analyses.check.result import Check
from irlib.analyses.life.analysis import Analysis
from irlib.analyses.shared import words
from irlib.errors import NoEstimateError
from irlib.inference.diagnostics.sensitivity import FAR
from irlib.inference.estimates import Attempts
from irlib.inference.fits.base import NEVER_REACHED
from irlib.inference.nonparametric.model_free import method_for
from irlib.inference.nonparametric.quantiles import life_quantile
from irlib.inference.registry import AUTO
from irlib.model.answer import WEIBAYES
from irlib.model.losses import Absolute
from irlib.model.quantities import B10, Life, Median, Quantity, Reliability, Shape, Share
from irlib.text import number, percent, sentence_case, with_unit


def headline(analysis: Analysis, quantity: Quantity) -> str:
    at = "" if quantity == Shape() else words.condition(analysis.fit)
    return f"{_claim(analysis, quantity)} {at}".rstrip()


def _claim(analysis: Analysis, quantity: Quantity) -> str:
    answer, label = analysis.answer_on(quantity), analysis.fit.data.label
    if isinstance(quantity, Reliability):
        return f"{words.share(answer)} {words.outlasting(quantity.t0, quantity.age, label)}"
    name = analysis.selection.used.label(quantity)
    subject = f"The {name[0].lower()}{name[1:]} is"
    if isinstance(quantity, Life) and not quantity.age:
        subject = f"{number(100 * quantity.fraction)}% of {_units(analysis)} fail by"
    return f"{subject} {words.size(answer, _shown(analysis, quantity))}"


def uncertainty(analysis: Analysis, quantity: Quantity) -> str:
    answer, show = analysis.answer_on(quantity), _shown(analysis, quantity)
    if answer.source != analysis.selection.used.model:
        return words.interval(answer, analysis.level, show)
    e = analysis.estimate(analysis.selection.used, quantity)
    return words.uncertainty(e, analysis.level, show, span=analysis.selection.used.is_average)


def detail(analysis: Analysis) -> str:
    """The sentences under the headline."""
    subject, focus, r = analysis.subject, analysis.focus, analysis.reliability
    found = [uncertainty(analysis, subject)]
    if subject == r:
        found.append(lives(analysis))
    elif said := Attempts()(headline, analysis, r):
        found.append(f"{said}.")
    if focus and focus != subject and focus not in analysis.fit.parameters:
        missing = analysis.estimate(analysis.selection.used, focus)
        found.append(f"{missing.label}: {missing.notes[0]}")
    return " ".join(filter(None, found))


def source(analysis: Analysis) -> str:
    """Where the answer comes from, in one sentence."""
    answer, data = analysis.answer, analysis.fit.data
    few = "With no failures" if not data.failures else "With only one failure"
    if answer.source == WEIBAYES:
        return f"{few}, this is the least Weibayes bound: it holds for Weibull shapes from 1 to 4."
    if answer.is_model_free and analysis.too_few:
        return f"{few}, this is the binomial bound, which holds under any law."
    if answer.is_model_free:
        how = "" if method_for(data) == "Observed" else f" ({method_for(data)})"
        tried = "five models of `auto`" if analysis.fit.fallback == AUTO else "models"
        cause = (
            f"none of the {tried} fits"
            if analysis.selection.none_fits
            else "no law can be fitted to"
        )
        return f"This comes straight from the data{how}, because {cause} them."
    if analysis.selection.none_fits and not analysis.fit.terms:
        return (
            "This is only a rough guide: no model fits, the data alone do not reach this far, and "
            f"it comes from {analysis.selection.used.named}."
        )
    return words.source(analysis.selection)


def beside(analysis: Analysis) -> str:
    """What the inverse Rayleigh says, and any law that was named, where it gives no answer."""
    show, said = _shown(analysis, analysis.subject), []
    for fit in analysis.aside:
        if analysis.subject in analysis.fit.parameters:
            said.append(Check(fit).headline)
            continue
        e = analysis.estimate(fit, analysis.subject)
        figure = words.span(*e.bounds, show) if e.bounds else ""
        if e.value is not None:
            figure = f"{show(e.value)} ({figure})" if figure else show(e.value)
        said.append(words.would_say(fit, figure) if figure else Check(fit).headline)
    return " ".join(said)


def in_brief(analysis: Analysis) -> str:
    """The whole answer in a short paragraph, or why there is none."""
    try:
        r = analysis.reliability
        return f"{headline(analysis, r)}. {uncertainty(analysis, r)} {source(analysis)}"
    except NoEstimateError as error:
        return str(error)


def lives(analysis: Analysis) -> str:
    """The B10 and median lives in a sentence, by the model and the method of the answer."""
    fit, data, wanted = analysis.selection.used, analysis.selection.used.sample, (B10(), Median())
    if analysis.selection.none_fits and fit.terms:
        return ""
    if analysis.selection.none_fits:
        b10, median = (life_quantile(data, q.fraction) for q in wanted)
        return f"{sentence_case(_lives(analysis, b10, median, 'beyond the data'))}." if b10 else ""
    rows, basis = [analysis.estimate(fit, q) for q in wanted], ""
    values = [e.value for e in rows]
    if values[1] is None and NEVER_REACHED in rows[1].notes:
        return _unreached(analysis, values[0])
    if not all(e.credible for e in rows):
        values = [e.mle for e in rows]
    elif None in values:
        values = [Attempts()(fit.bayes, q, Absolute()) for q in wanted]
        basis = "by their posterior medians, "
    if values[0] is None:
        return ""
    b10, median = (life if life and life <= FAR * data.span[1] else None for life in values)
    return f"{sentence_case(basis + _lives(analysis, b10, median, 'far beyond the data'))}."


def _unreached(analysis: Analysis, b10: float | None) -> str:
    share = analysis.estimate(analysis.selection.used, Share()).value
    few = "Too few units" if share is None else f"Only about {percent(share)} of units"
    if b10 is None:
        return f"{few} can ever fail, so the B10, median and mean lives do not exist."
    return (
        f"{few} can ever fail, so the median and mean lives do not exist; 10% of "
        f"{_units(analysis)} fail by {_shown(analysis, B10())(b10)} (the B10 life)."
    )


def _lives(analysis: Analysis, b10: float | None, median: float | None, beyond: str) -> str:
    show = _shown(analysis, B10())
    if b10 is None:
        return f"the B10 and median lives lie {beyond}"
    early = f"10% {'of new units ' if analysis.age else ''}fail by {show(b10)} (the B10 life)"
    if median is None:
        return f"{early}; the median life lies {beyond}"
    return f"{early}, and half by {show(median)}"


def _units(analysis: Analysis) -> str:
    return "new units" if analysis.age else "units"


def _shown(analysis: Analysis, quantity: Quantity) -> Callable[[float], str]:
    label = analysis.fit.data.label if quantity.is_time else ""
    return percent if quantity.bounded else lambda value: with_unit(value, label, 3)
