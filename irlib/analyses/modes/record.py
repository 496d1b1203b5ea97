"""The modes in JSON."""

from typing import Any

from irlib.analyses.life.analysis import Analysis
from irlib.analyses.modes.result import Mode, modes_of
from irlib.analyses.shared import exports
from irlib.inference.estimates import to_record


def record(analysis: Analysis) -> dict[str, Any]:
    """The key `modes`, under the model that was asked for. With no modes it is empty."""
    modes = modes_of(analysis, analysis.fit)
    return {"modes": {mode.name: _of(mode) for mode in modes}} if modes else {}


def _of(mode: Mode) -> dict[str, Any]:
    fit, without, gain = mode.fit, mode.without, mode.gain
    estimates = mode.analysis.estimates(fit).values()
    return {
        "model": fit.model,
        "verdict": fit.verdict,
        "weights": exports.weights(fit),
        "data": exports.counts(fit.data),
        "estimates": to_record(estimates, "mle", "confidence", "bayes", "credible"),
        "incidence": mode.incidence,
        "without": {key: getattr(without, key) for key in ("mle", "bayes", "credible")},
        "gain": {"bayes": gain and gain.value, "credible": gain and gain.interval},
    }
