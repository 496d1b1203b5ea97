"""A study of how one cell's results change with the shape of a loss."""

from dataclasses import replace

from irlib.model.losses import Asymmetric
from irlib.simulation.designs.life_test import LifeTest
from irlib.simulation.estimator import Estimator
from irlib.simulation.study import Study

SHAPES = (-3, -2, -1, 0, 1, 2, 3)


def shape_sweep(cell: Study, quantity: str, family: type[Asymmetric]) -> Study:
    """The cell's priors under each of a range of shapes, beside the MLE, on the same samples."""
    design = cell.design
    if isinstance(design, LifeTest):
        chosen = tuple(q for q in design.quantities if q.label == quantity)
        design = replace(design, quantities=chosen)
    # A LINEX shape has the unit 1/g, so the range is scaled by a round value near that.
    unit = 1.0 if family.relative else float(f"{1 / max(design.truths[quantity], 1e-100):.1g}")
    priors = dict.fromkeys((e.prior, e.model) for e in cell.estimators if e.prior is not None)
    swept = (
        Estimator(prior=prior, loss=family(a * unit), model=model, name=f"{i} {a}")
        for i, (prior, model) in enumerate(priors)
        for a in SHAPES
    )
    mle = Estimator(model=next(iter(priors))[1] if priors else cell.estimators[0].model, name="MLE")
    return replace(cell, design=design, estimators=(mle, *swept), reference="")
