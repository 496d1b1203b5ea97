"""What `record.py` records. A recorded release keeps its own copy, so these lists may change."""

import irlib
from irlib import Estimator, losses, priors

_LAW = " ".join(
    f"{name} log_{name}" for name in ("density", "cdf", "reliability", "hazard", "quantile")
)
_FIT = "mle confidence_interval bayes credible_interval estimate summary law log_likelihood"
_SYSTEM = "irlib.stress_strength(**fibres)"
_STUDY = (
    "irlib.Study(design=irlib.LifeTest(theta=[1], n=[5]), estimators=[irlib.Estimator()], "
    "replications=20)"
)

# The documented methods and attributes of each value.
MEMBERS = {
    "irlib.data": "read_lifetimes AmbiguousDataError BadRowsError",
    "irlib.Lifetimes": "from_times from_intervals from_fuzzy",
    "irlib.InverseRayleigh": "from_rate",
    "irlib.priors.Prior": "parse",
    "irlib.losses.Loss": "parse",
    "irlib.losses.Entropy(2)": "__call__",
    "irlib.schemes.Scheme": "parse",
    "irlib.schemes.Complete()": "sample",
    "data": "units failures kinds describe notes",
    "irlib.fit(data)": _FIT,
    "irlib.fit(data, model='eir')": _FIT,
    "irlib.fit(data).estimate(irlib.B10())": "mle confidence bayes credible hpd notes",
    "irlib.modified_newton(data)": "rates converged",
    "irlib.check(data)": "verdict message test summary",
    "irlib.check(data).test": "name statistic p_value",
    _SYSTEM: "mle bayes credible_interval summary laws checks proportion common_scale_p_value "
    "cautions",
    "irlib.InverseRayleigh(theta=2)": f"{_LAW} moment sample theta rate scale",
    "irlib.ExponentiatedInverseRayleigh(shape=2, scale=3)": f"{_LAW} moment sample shape scale",
    _STUDY: "work split",
    f"irlib.simulate({_STUDY})": "table winners",
}

_EXAMPLES = """ball-bearings relief-times generator-fans cracked-parts fuzzy-reports
carbon-fibre-10mm carbon-fibre-20mm insulating-fluid-34kv bladder-cancer-remission"""
VALUES = [
    *(f"irlib.example('{name}')" for name in _EXAMPLES.split()),
    "irlib.fit(data).summary(t0=4000)",
    "irlib.fit(data, model='eir').summary(t0=4000)",
    "irlib.check(data).summary(t0=4000)",
    f"{_SYSTEM}.summary()",
    f"list(irlib.simulate({_STUDY}).winners[['theta', 'n']].iloc[0])",
    "irlib.schemes.StoppedAfter(failures=5).sample(irlib.InverseRayleigh(theta=2), 20, seed=1)",
]


def _life_test(scheme, *bayes, **settings):
    quantities = [irlib.Reliability(1.5)]
    design = irlib.LifeTest(
        theta=[0.5], n=[10], quantities=quantities, scheme=irlib.schemes.Scheme.parse(scheme)
    )
    return irlib.Study(
        design=design, estimators=[Estimator(), *bayes], replications=100, **settings
    )


_GAMMA = priors.Gamma(shape=2, rate=2)
_DOUBLE = priors.InverseChiSquare(df=4) * priors.Levy(scale=0.6)
STUDIES = {
    "complete": _life_test(
        "complete",
        Estimator(prior=_DOUBLE, loss=losses.Entropy(2), name="Bayes, θ"),
        seed=7,
        risk=losses.Linex(1),
        level=0.9,
        reference="Bayes, θ",
    ),
    "stopped-at": _life_test("stopped-at:time=2", Estimator(prior=_GAMMA, loss=losses.Absolute())),
    "stopped-after": _life_test("stopped-after:failures=6"),
    "inspected": _life_test("inspected:every=0.5,times=6"),
    "fuzzy": _life_test(
        "fuzzy:0,0,1,2;1,2,inf,inf", Estimator(prior=_GAMMA, method="tierney-kadane")
    ),
    "stress-strength": irlib.Study(
        design=irlib.StressTest(shapes=[(0.5, 0.92, 1.3)], n=[(10, 10, 20)]),
        estimators=[Estimator(), Estimator(prior=(_GAMMA, priors.Jeffreys(), _GAMMA))],
        replications=100,
    ),
}

_PAPERS = ("linex", "entropy-loss", "double-priors", "stress-strength", "fuzzy")
# The file that keeps each command's output.
COMMANDS = {
    "fit.json": "fit ball_bearings.csv --json",
    "fit-censored.json": "fit generator_fans.csv --prior median-between:low=4000,high=20000 "
    "--loss entropy:2 --t0 3000 --level 0.8 --quantile 0.05 --json",
    "fit-double-prior.json": "fit relief_times.csv --prior inverse-gamma:shape=2,scale=1 "
    "--prior levy:scale=0.6 --loss linex:-1 --json",
    "fit-inspected.json": "fit cracked_parts.csv --loss quadratic --json",
    "fit-fuzzy.json": "fit fuzzy_reports.csv --method tierney-kadane --loss precautionary --json",
    "fit-eir.json": "fit ball_bearings.csv --model eir --prior gamma:shape=2,rate=1 --json",
    "fit-known-scale.json": "fit relief_times.csv --model eir --scale 2 --loss mlinex:1 --json",
    "fit-no-failures.json": "fit no_failures.csv --json",
    "fit-coded.json": "fit coded.csv --time hours --status 2 --failed 2 --where lot=A "
    "--decimal comma --skip-bad-rows --json",
    "fit-dates.json": "fit dates.csv --start in --end out --date-order day-first "
    "--as-of 2024-01-31 --json",
    "check.json": "check generator_fans.csv --t0 5000 --level 0.9 --json",
    "check-eir.json": "check relief_times.csv --model eir --json",
    "two-samples.json": "stress-strength --strength carbon_fibre_10mm.csv "
    "--lower carbon_fibre_20mm.csv --json",
    "three-samples.json": "stress-strength --scale 2 --upper-prior gamma:shape=2,rate=2 "
    "--strength three_samples.csv --strength-column strength --lower three_samples.csv "
    "--lower-column low --upper three_samples.csv --upper-column high --json",
    "simulate.json": "simulate studies/inspected.toml --json",
    **{f"simulate-{name}.csv": f"simulate studies/{name}.toml --csv" for name in STUDIES},
    "reproduce.json": "reproduce linex --json",
    **{f"reproduce-{name}.csv": f"reproduce {name} --csv" for name in _PAPERS},
}
FLAGS_OF = ("fit", "check", "stress-strength", "simulate", "reproduce")

# Each link's downloads are kept in a folder of this name. A link to figures must settle its model.
DOWNLOADS = {
    "estimate-ir": "estimate?example=generator-fans&prior=levy&prior.scale=1e-08&loss=entropy"
    "&loss.a=3&level=0.9&t0=3000&quantity=rate",
    "estimate-eir": "estimate?example=relief-times&model=eir&shape-prior=gamma&t0=1.5",
    "estimate-priors": "estimate?example=relief-times&quantity=rate&view=priors",
    "check": "check?example=cracked-parts&rival=lognormal&plotted=weibull&t0=500",
    "stress-strength": "stress_strength?ss.seed=5&ss.strength=2&ss.strength.n=15&ss.three=off",
    "compare-life": "compare?life.theta=2&life.n=8&life.replications=100&life.seed=3"
    "&life.scheme=stopped-after&life.scheme.failures=4&life.prior.count=1&at.view=intervals",
    "compare-stress": "compare?design=stress&stress.shapes=1, 2&stress.n=10, 10"
    "&stress.replications=100",
    "studies": "studies?paper=linex&table=2&beside=simulated",
}
TEMPLATES = "estimate?source=upload"
# These, those above, and every link in the manual must open with their settings and a chart.
LINKS = [
    "estimate?example=fuzzy-reports&method=tierney-kadane&loss=precautionary&view=fuzzy",
    "estimate?source=simulate&n=25&theta=3&seed=6&scheme=inspected",
    "stress_strength?ss.source=fibres&level=0.9",
    "distribution?law.theta=3&law.n=500&law.seed=4",
]
