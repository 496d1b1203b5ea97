"""What `record.py` records. A recorded release keeps its own copy, so these lists may change.

Each figure needs recording once, so the calls, commands and links are those of the latest release.
"""

import irlib
from irlib import Estimator, priors

_LAW = " ".join(
    f"{name} log_{name}" for name in ("density", "cdf", "reliability", "hazard", "quantile")
)
_FIT = "mle confidence_interval bayes credible_interval estimate summary law log_likelihood "
_FIT += "model forecast"
_RIVALS = ("weibull", "lognormal", "inverse-weibull")
_FORECAST = "irlib.fit(data, model='weibull').forecast(within=2000, new_units=10)"
_GROUPS = "irlib.compare_groups(lots)"
_PLAN = "irlib.plan_test(t0=1000, reliability=0.9, test_time=1500, failures=1)"
_SYSTEM = "irlib.stress_strength(**fibres)"
_STUDY = (
    "irlib.Study(design=irlib.LifeTest(theta=[1], n=[5]), estimators=[irlib.Estimator()], "
    "replications=20)"
)

# The documented methods and attributes of each value.
MEMBERS = {
    "irlib.data": "read_lifetimes AmbiguousDataError BadRowsError",
    "irlib.Lifetimes": "from_times from_intervals from_fuzzy from_records",
    "irlib.InverseRayleigh": "from_rate",
    "irlib.priors.Prior": "parse",
    "irlib.losses.Loss": "parse",
    "irlib.losses.Entropy(2)": "__call__",
    "irlib.schemes.Scheme": "parse",
    "irlib.schemes.Complete()": "sample",
    "data": "units failures late kinds describe notes",
    "irlib.fit(data)": _FIT,
    "irlib.fit(data, model='eir')": _FIT,
    "irlib.fit(data, model='weibull')": _FIT,
    **{f"irlib.fit(data, model='{name}').law": f"{_LAW} sample" for name in _RIVALS},
    _FORECAST: "running expected interval chance_of_any plug_in spares",
    _GROUPS: "ratio summary fits model verdict empirical_prior log_rank equal_lives equal_shapes",
    f"{_GROUPS}.ratio('B')": "mle bayes credible chance_longer",
    _PLAN: "units test_time chance_of_passing assurance",
    "irlib.fit(data).estimate(irlib.B10())": "mle confidence bayes credible hpd notes",
    "irlib.modified_newton(data)": "rates converged",
    "irlib.check(data)": "verdict message test summary",
    "irlib.check(data).test": "name statistic p_value",
    _SYSTEM: "mle bayes credible_interval summary laws checks proportion common_scale_p_value "
    "cautions answer",
    f"{_SYSTEM}.answer()": "source reliability interval",
    "irlib.InverseRayleigh(theta=2)": f"{_LAW} moment sample theta rate scale",
    "irlib.ExponentiatedInverseRayleigh(shape=2, scale=3)": f"{_LAW} moment sample shape scale",
    _STUDY: "work split apply impossible cell_count",
    f"irlib.simulate({_STUDY})": "table winners",
}

VALUES = [
    *(f"irlib.fit(data, model='{name}').summary(t0=4000)" for name in _RIVALS),
    "irlib.fit(data, model='auto').model",
    "irlib.fit(data, model='weibull', shape=2).bayes(irlib.Reliability(1000, age=3000))",
    "irlib.Lifetimes.from_records([9, 4, 2.5, 2])",
    "irlib.Lifetimes.from_times([4, 6, 9, 12], failed=[1, 1, 1, 0], entry=[0, 2, 5, 5])",
    f"[(f := {_FORECAST}).expected, *f.interval, f.chance_of_any, f.plug_in, f.spares(0.9)]",
    f"{_GROUPS}.summary(t0=200)",
    f"[(r := {_GROUPS}.ratio('B')).mle, r.bayes, *r.credible, r.chance_longer]",
    f"[(p := {_PLAN}).units, p.chance_of_passing(0.97), p.assurance(irlib.fit(data))]",
    f"[(a := {_SYSTEM}.answer()).reliability, *a.interval]",
    "irlib.schemes.Scheme.parse('progressive:0,2,0,3').sample("
    "irlib.InverseRayleigh(theta=2), 9, seed=1)",
]


def _life_test(scheme, *estimators, **design):
    scheme = irlib.schemes.Scheme.parse(scheme)
    design = irlib.LifeTest(theta=[0.5], n=[12], scheme=scheme, **design)
    return irlib.Study(design=design, estimators=[Estimator(), *estimators], replications=100)


_LINDLEY = Estimator(prior=priors.Gamma(shape=2, rate=2), method="lindley")
STUDIES = {
    "progressive": _life_test("progressive:0,0,3,0,4", _LINDLEY),
    "hybrid": _life_test("hybrid:failures=8,time=2"),
    "stopped-after-share": _life_test("stopped-after:share=0.75"),
    "lower-records": _life_test("lower-records", Estimator(prior=priors.Jeffreys())),
    "weibull": _life_test(
        "complete",
        Estimator(model="weibull"),
        Estimator(method="spacings"),
        model="weibull",
        shape=[2],
        quantities=[irlib.B10()],
    ),
}

_FIBRES = "stress-strength --strength carbon_fibre_10mm.csv --lower carbon_fibre_20mm.csv"
_AGED = (
    "fit generator_fans.csv --model weibull --prior life-between:p=0.1,low=1000,high=9000 "
    "--shape-prior shape-between:low=1,high=3 --age 2000 --t0 3000"
)
# The file that keeps each command's output.
COMMANDS = {
    "fit-auto.json": "fit generator_fans.csv --model auto --t0 8000 --quantile 0.01 --json",
    "fit-weibull.json": f"{_AGED} --json",
    "fit-lognormal.json": "fit cracked_parts.csv --model lognormal --json",
    "fit-known-shape.json": "fit relief_times.csv --model inverse-weibull --shape 3 --json",
    "fit-late-entry.json": "fit late_entry.csv --entry entry --json",
    "check.json": "check ball_bearings.csv --model lognormal --json",
    "groups.json": "groups two_lots.csv --by lot --t0 200 --json",
    "groups-weibull.json": "groups two_lots.csv --by lot --baseline B --model weibull "
    "--loss entropy:2 --level 0.9 --json",
    "forecast.json": "forecast generator_fans.csv --within 2000 --json",
    "forecast-weibull.json": "forecast generator_fans.csv --within 300 --model weibull "
    "--new-units 50 --level 0.9 --json",
    "plan-units.json": "plan --t0 1000 --reliability 0.99 --test-time 2000 --json",
    "plan-time.json": "plan --t0 1000 --reliability 0.9 --units 12 --failures 1 --model weibull "
    "--shape 2 --prior median-between:low=2000,high=9000 --json",
    "stress-strength-auto.json": f"{_FIBRES} --model auto --json",
    "stress-strength-weibull.json": f"{_FIBRES} --model weibull --json",
    "simulate.json": "simulate studies/hybrid.toml --json",
    **{f"simulate-{name}.csv": f"simulate studies/{name}.toml --csv" for name in STUDIES},
}
FLAGS_OF = (
    "fit",
    "check",
    "groups",
    "forecast",
    "plan",
    "stress-strength",
    "simulate",
    "reproduce",
)
# The code in each of these commands' reports is kept, and so is that in the reports of DOWNLOADS.
REPORTS = {
    "lifetime": _AGED,
    "groups": "groups two_lots.csv --by lot --age 50",
    "forecast": "forecast generator_fans.csv --within 300 --model weibull --new-units 50",
    "stress-strength": f"{_FIBRES} --model ir",  # rejected, so another law stands in
}

# Each link's downloads are kept in a folder of this name. A link to figures must name its model.
DOWNLOADS = {
    "estimate-weibull": "estimate?example=generator-fans&model=weibull&t0=4000&quantity=b10"
    "&age.given=on&age=2000&shape-prior=shape-between&shape-prior.low=1&shape-prior.high=3",
    "groups": "groups?model=weibull&level=0.9",
    "forecast": "forecast?example=generator-fans&model=lognormal&within=3000&cover=0.9"
    "&new.given=on&new=20",
    "plan": "plan?plan.t0=500&plan.reliability=0.95&plan.time=800&plan.failures=1"
    "&plan.model=weibull&plan.shape=1.5",
    "stress-strength": "stress_strength?ss.source=fibres&ss.model=weibull",
}
TEMPLATES = "estimate?source=upload"
# These, those above, and every link in the manual must open with their settings and a chart.
LINKS = [
    "groups?groups.view=probability",
    "plan?plan.given=units&plan.units=12&plan.belief=prior",
]
