"""A law with a fixed shape is not taken for the inverse Rayleigh."""

import numpy as np
import pytest
from pytest import approx

import irlib
from irlib import Estimator, InputError, LifeTest, Study, priors
from irlib.simulation import study_file
from tests.simulation.helpers import rows

N, MEAN = 10, np.log(2) ** -1.5  # θ = 1 puts the median at 1/√ln 2


def study(estimator, quantity=None):
    design = LifeTest(theta=[1], n=[N], quantities=[quantity or irlib.Mean()], model="exponential")
    return Study(design=design, estimators=[estimator], replications=200)


def test_the_true_values_are_the_laws_own():
    assert study(Estimator()).design.truths == approx({"Mean life": MEAN})
    assert study(Estimator(), irlib.Reliability(2)).design.truths["R(2)"] == approx(
        np.exp(-2 / MEAN)
    )


@pytest.mark.parametrize(("prior", "divisor"), [(None, N), (priors.Jeffreys(), N - 1)])
def test_the_estimate_is_the_total_time_over_a_known_divisor(prior, divisor):
    found = rows(study(Estimator(prior=prior, model="exponential")))
    assert found.value["mean"] == approx(MEAN * N / divisor, abs=4 * found.mcse["mean"])
    assert found.value["coverage"] == approx(0.95, abs=4 * found.mcse["coverage"])


def test_the_inverse_rayleigh_is_then_a_wrong_law_with_no_exact_risk():
    found = rows(study(Estimator()))
    assert found.value["coverage"] < 0.5
    assert not np.isfinite(found.exact[["mean", "mse", "coverage"]]).any()


def test_a_study_file_keeps_the_law():
    original = study(Estimator())
    text = study_file.dump_study(original)
    assert "format = 2" in text
    assert study_file.load_study(text.encode()) == original


def test_what_the_law_lacks_is_refused():
    with pytest.raises(InputError, match="has no shape"):
        study(Estimator(), irlib.Shape())
    with pytest.raises(InputError, match="has no θ"):
        study(Estimator(prior=priors.Jeffreys(), model="exponential"), irlib.Theta())
