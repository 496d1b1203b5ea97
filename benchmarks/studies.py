"""The speed of studies, and how well `Study.work` foretells it."""

import time
from collections.abc import Iterator
from dataclasses import replace

import irlib
from benchmarks.measuring import Row, duration
from irlib import Estimator, Study, losses, priors
from irlib.inference.registry import MODELS
from irlib.schemes import Scheme
from irlib.simulation.methods import METHODS

PROGRESSIVE = "progressive:" + ",".join(["1"] * 15)
SCHEMES = {
    "complete": 30,
    "stopped-at:time=1.5": 30,
    "stopped-after:share=0.8": 30,
    "hybrid:failures=20,time=1.5": 30,
    PROGRESSIVE: 30,
    "lower-records": 8,
    "inspected:every=0.5,times=6": 30,
    "fuzzy": 30,
}
JEFFREYS = priors.Jeffreys()
WORK_A_SECOND = 1e7


def run() -> list[Row]:
    three = JEFFREYS, priors.InverseGamma(shape=3, scale=2), priors.Levy(scale=1)
    bayes = (Estimator(prior=prior, loss=losses.Entropy(1)) for prior in three)
    budgets = {
        "10,000 progressive tests of 30 with 15 stages of removals, three priors": (
            _study(*bayes, scheme=PROGRESSIVE),
            5,
        ),
        "10,000 Weibull MLEs with their intervals, n = 30": (
            _study(Estimator(model="weibull"), model="weibull"),
            1,
        ),
    }
    rows = []
    for what, (study, budget) in budgets.items():
        taken = min(_cpu_seconds(study) for _ in range(2))
        rows.append((what, duration(taken), f"under {duration(budget)}", taken < budget))
    for what, study in _kinds():
        count = min(max(0.3 * WORK_A_SECOND * study.replications / study.work, 20), 100_000)
        sized = replace(study, replications=int(count))
        ratio = sized.work / WORK_A_SECOND / _cpu_seconds(sized)
        rows.append((f"Work over time: {what}", f"{ratio:.2f}", "0.5 to 2", 0.5 <= ratio <= 2))
    return rows


def _kinds() -> Iterator[tuple[str, Study]]:
    """Each scheme, each method and each law."""
    for scheme in SCHEMES:
        name = scheme.partition(":")[0]
        for model in ("ir", "weibull"):
            for title, prior in (("MLE", None), ("Bayes", JEFFREYS)):
                estimator = Estimator(prior=prior, model=model)
                yield f"{name}, {model}, {title}", _study(estimator, scheme=scheme, model=model)
    for name, method in METHODS.items():
        estimator = Estimator(prior=JEFFREYS if method.bayes else None, method=name)
        if name != "exact":
            yield name, _study(estimator)
        if method.bayes:
            yield f"{name}, progressive", _study(estimator, scheme=PROGRESSIVE)
        if method.criterion:
            yield f"{name}, weibull", _study(replace(estimator, model="weibull"))
    for model in list(MODELS)[1:]:
        yield f"{model} lives, ir MLE", _study(Estimator(), model=model)
        if model != "weibull":
            for title, prior in (("MLE", None), ("Bayes", JEFFREYS)):
                yield f"{model}, {title}", _study(Estimator(prior=prior, model=model), model=model)
    inverse = Estimator(prior=JEFFREYS, loss=losses.Entropy(1), model="eir")
    yield "eir, Bayes under entropy loss", _study(inverse, model="eir")


def _study(*estimators: Estimator, scheme: str = "complete", model: str = "ir") -> Study:
    design = irlib.LifeTest(
        theta=(1,),
        n=(SCHEMES[scheme],),
        quantities=(irlib.Theta(), irlib.Reliability(1)),
        scheme=Scheme.parse(scheme),
        model=model,
        shape=() if MODELS[model].shape else (2,),
    )
    return Study(design=design, estimators=estimators, replications=10_000)


def _cpu_seconds(study: Study) -> float:
    start = time.process_time()
    irlib.simulate(study)
    return time.process_time() - start
