"""Every warning that applies to a fit."""

from contextlib import suppress
from dataclasses import replace

from irlib.analyses.shared import warnings as wording
from irlib.errors import NoEstimateError
from irlib.inference.base import JEFFREYS
from irlib.inference.diagnostics import sensitivity
from irlib.inference.fit import Fit
from irlib.inference.nonparametric.model_free import thin_start
from irlib.model.lifetimes import Lifetimes
from irlib.model.quantities import Median, Reliability


def cautions(fit: Fit, reliability: Reliability) -> list[str]:
    time = reliability.age + reliability.t0
    far = sensitivity.is_far(fit.data, time)
    found = (
        about_prior(fit),
        early_failure(fit, reliability),
        wording.extrapolation(time, fit.data.span) if far else None,
    )
    return [caution for caution in found if caution]


def about_prior(fit: Fit) -> str | None:
    if conflict := sensitivity.prior_conflict(fit):
        label = fit.spec.label(conflict.quantity)
        name = label if label[1].isdigit() else label[0].lower() + label[1:]
        return wording.prior_overrides(name, conflict.median, conflict.allowed)
    if not fit.data.failures and fit.prior != JEFFREYS:
        return wording.prior_decides(fit.prior.label)
    return None


def early_failure(fit: Fit, reliability: Reliability) -> str | None:
    early = sensitivity.early_failure(fit.data) if fit.spec.sensitive_to_minimum else None
    if early:
        fits = replace(fit, data=early.rest), fit
        with suppress(NoEstimateError):
            r, median = ([each.mle(q) for each in fits] for q in (reliability, Median()))
            return wording.early_failure(early.time, early.share, reliability.label, r, median)
    return None


def about_entry(data: Lifetimes, reliability: Reliability) -> list[str]:
    found, first = [], float(data.entry.min())
    if thin := thin_start(data, reliability.age, reliability.age + reliability.t0):
        found.append(wording.thin_start(*thin))
    if first > reliability.age:
        found.append(wording.none_watched_before(first))
    return found
