"""Short ways to build a study and to read its results."""

import irlib
from irlib import Estimator, priors, schemes

MLE = Estimator()
JEFFREYS = Estimator(prior=priors.Jeffreys())
INFORMED = Estimator(prior=priors.InverseGamma(shape=3, scale=4))

SCHEMES = [
    schemes.Complete(),
    schemes.StoppedAt(time=2),
    schemes.StoppedAfter(failures=4),
    schemes.Inspected(every=0.5, times=5),
    schemes.FuzzySystem(),
]


def life_study(*estimators, theta=1.0, n=10, quantity=None, scheme=SCHEMES[0], **settings):
    """A study of one cell and one quantity, by default θ."""
    quantities = [quantity or irlib.Theta()]
    design = irlib.LifeTest(theta=[theta], n=[n], quantities=quantities, scheme=scheme)
    return irlib.Study(design=design, estimators=estimators, **settings)


def stress_study(*estimators, shapes, n, **settings):
    design = irlib.StressTest(shapes=[shapes], n=[n])
    return irlib.Study(design=design, estimators=estimators, **settings)


def rows(study, estimator=None):
    """One estimator's results, by default the last one's, by measure and with NaN for none."""
    table = irlib.simulate(study).table
    table = table[table["estimator"] == (estimator or study.estimators[-1]).name]
    return table.astype(dict.fromkeys(["value", "mcse", "exact"], float)).set_index("measure")
