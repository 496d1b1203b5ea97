"""Study files, and the checks on a study however it is built."""

import re
from dataclasses import replace

import numpy as np
import pytest

import irlib
from irlib import Estimator, losses, priors, schemes
from irlib.simulation.published.papers import PAPERS
from tests.simulation.helpers import JEFFREYS, MLE, SCHEMES, life_study, rows, stress_study

# Users keep files like these two. Never edit them: they must always load.
LIFE_TEST = """\
format = 1
replications = 200
seed = 7
risk = "linex:-0.5"
level = 0.9
reference = "double"

[life-test]
theta = [0.5, 2]
n = [10, 30]
quantities = ["theta", "rate", "scale", "median", "b10", "quantile:0.25", "reliability:1.5"]
scheme = "stopped-after:failures=8"

[[estimators]]

[[estimators]]
name = "double"
prior = "inverse-gamma:shape=3,scale=0.5*levy:scale=0.5"
loss = "entropy:2"

[[estimators]]
prior = "jeffreys"
method = "tierney-kadane"
"""
STRESS_STRENGTH = """\
format = 1

[stress-strength]
shapes = [[0.5, 0.92, 1.3]]
n = [[25, 25, 25], [50, 25, 150]]

[[estimators]]
prior = ["gamma:shape=4,rate=2.2", "jeffreys", "jeffreys"]
loss = "quadratic"
"""


def test_a_format_1_life_test_loads():
    double = priors.InverseGamma(shape=3, scale=0.5) * priors.Levy(scale=0.5)
    plain = [irlib.Theta(), irlib.Rate(), irlib.Scale(), irlib.Median(), irlib.B10()]
    assert irlib.load_study(LIFE_TEST.encode()) == irlib.Study(
        design=irlib.LifeTest(
            theta=[0.5, 2],
            n=[10, 30],
            quantities=[*plain, irlib.LifeQuantile(0.25), irlib.Reliability(1.5)],
            scheme=schemes.StoppedAfter(failures=8),
        ),
        estimators=[
            MLE,
            Estimator(prior=double, loss=losses.Entropy(2), name="double"),
            Estimator(prior=priors.Jeffreys(), method="tierney-kadane"),
        ],
        replications=200,
        seed=7,
        risk=losses.Linex(-0.5),
        level=0.9,
        reference="double",
    )


def test_a_format_1_stress_strength_study_loads_with_the_defaults():
    each = [priors.Gamma(shape=4, rate=2.2), priors.Jeffreys(), priors.Jeffreys()]
    assert irlib.load_study(STRESS_STRENGTH.encode()) == irlib.Study(
        design=irlib.StressTest(shapes=[(0.5, 0.92, 1.3)], n=[(25, 25, 25), (50, 25, 150)]),
        estimators=[Estimator(prior=each, loss=losses.Quadratic())],
        replications=1000,
        seed=1,
        risk=losses.Squared(),
        level=0.95,
    )


@pytest.mark.parametrize(
    "study",
    [next(iter(paper.studies.values())) for paper in PAPERS.values()]
    + [life_study(MLE, theta=1 / 3, scheme=scheme, seed=2**63 - 1) for scheme in SCHEMES]
    + [life_study(Estimator(name='a "b" \\ θ'), theta=np.float64(1e-7), n=np.int64(5))],
)
def test_a_saved_study_loads_as_itself(study):
    assert irlib.load_study(irlib.dump_study(study).encode()) == study


def test_a_number_gives_the_same_samples_however_it_is_written():
    assert rows(life_study(MLE, theta=2, n=10.0)).equals(rows(life_study(MLE, theta=2.0, n=10)))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_file_loads_from_a_path_as_windows_saves_it(encoding, tmp_path):
    path = tmp_path / "study.toml"
    path.write_text(LIFE_TEST, encoding=encoding, newline="\r\n")
    assert irlib.load_study(path) == irlib.load_study(LIFE_TEST.encode())


def edited(text, line):
    """The file with one key's first line replaced, or removed if no value is given."""
    key, _, value = line.partition(" = ")
    return re.sub(rf"(?m)^{key} = .*", lambda _: line if value else "", text, count=1).encode()


@pytest.mark.parametrize(
    "line",
    [
        *["format", "format = 3", "format = 0", "format = true", 'format = "1"'],
        *["replications = 1", "replications = 2.5", "replications = 1e30", 'replications = "9"'],
        *["seed = -1", "seed = nan", "seed = true", "seed = 2024-01-01"],
        *['risk = "cubic"', 'risk = "linex"', "risk = 2", "level = 95", "level = [0.9]"],
        *['reference = "nobody"', "reference = 1"],
        *["theta", "theta = 1", "theta = []", "theta = [0]", "theta = [1, 1.0]", "theta = [inf]"],
        *["theta = [[1]]", f"theta = [{10**400}]"],
        *["n", "n = [0]", "n = [10.5]", "n = [5]", 'n = ["ten"]'],
        *['quantities = ["shape"]', 'quantities = ["life"]', 'quantities = "theta"'],
        *['quantities = ["reliability:-1"]', 'quantities = ["reliability:1e50"]'],
        *['quantities = ["b10", "quantile:0.1"]'],
        *['scheme = "mixed"', 'scheme = "fuzzy:0,0,1,2"', 'scheme = "fuzzy:1,2;3"'],
        *["name = 5", 'name = "MLE"', 'name = "two\\nlines"'],
        *["prior", "prior = []", 'prior = "flat"', 'prior = "levy:-1"', 'prior = ["jeffreys"]'],
        f'prior = "{"jeffreys*" * 2000}jeffreys"',
        *['loss = "entropy:1e9"', "loss = {a = 2}", 'method = "guess"'],
    ],
    ids=lambda line: line[:40],
)
def test_a_wrong_life_test_names_the_key_at_fault(line):
    with pytest.raises(irlib.InputError, match=f"`{line.split()[0]}`"):
        irlib.load_study(edited(LIFE_TEST, line))


@pytest.mark.parametrize(
    "line",
    [
        *["shapes", "shapes = [1, 2]", "shapes = [[1]]", "shapes = [[1, 2, 0]]", "shapes = []"],
        *["n = [[5, 5]]", "n = [[5, 5, 0.5]]"],
        *['prior = "levy:1"', 'prior = ["jeffreys", "jeffreys"]'],
    ],
)
def test_a_wrong_stress_strength_study_names_the_key_at_fault(line):
    with pytest.raises(irlib.InputError, match=f"`{line.split()[0]}`"):
        irlib.load_study(edited(STRESS_STRENGTH, line))


@pytest.mark.parametrize(
    ("content", "complaint"),
    [
        (LIFE_TEST.replace("seed", "sead"), "`sead` is unknown. Use replications, seed"),
        (LIFE_TEST.replace("loss =", "los ="), "In `estimators`, entry 2: The key `los`"),
        (LIFE_TEST.replace("theta =", "thetas ="), "`thetas` is unknown"),
        (LIFE_TEST.split("[[")[0], "`estimators` is missing"),
        ("format = 1\nestimators = [1]", "In `estimators`, entry 1: Expected a table"),
        ("format = 1\n[[estimators]]", "`life-test` or `stress-strength`"),
        (STRESS_STRENGTH + "[life-test]\ntheta = [1]\nn = [5]", "needs one table"),
        ("format = 3\nnovelty = 1", "Upgrade irlib"),
        ("", "Begin the file with `format = 1`"),
        ("format = 1\nseed = = 2", "line 2"),
        ("a = " + "[" * 5000, "not valid TOML"),
    ],
    ids=lambda text: text[-30:],
)
def test_a_malformed_file_says_what_to_mend(content, complaint):
    with pytest.raises(irlib.InputError, match=complaint):
        irlib.load_study(content.encode())


def test_a_missing_or_binary_file_is_refused(tmp_path):
    with pytest.raises(irlib.InputError, match="Check the path"):
        irlib.load_study(tmp_path / "absent.toml")
    with pytest.raises(irlib.InputError, match="not valid TOML"):
        irlib.load_study(b"PK\x03\x04\xff\x80")


@pytest.mark.parametrize(
    ("key", "build"),
    [
        ("prior", lambda: Estimator(prior="jeffreys")),
        ("prior", lambda: Estimator(prior=priors.Jeffreys)),
        ("prior", lambda: Estimator(prior=())),
        ("loss", lambda: replace(JEFFREYS, loss="squared")),
        ("scheme", lambda: life_study(MLE, scheme="complete")),
        ("quantities", lambda: life_study(MLE, quantity="theta")),
        ("theta", lambda: irlib.LifeTest(theta=1, n=[5])),
        ("estimators", lambda: life_study(priors.Jeffreys())),
        ("risk", lambda: life_study(MLE, risk="squared")),
        ("design", lambda: irlib.Study(design={"theta": [1]}, estimators=[MLE])),
        ("study", lambda: irlib.simulate("study.toml")),
        ("risk", lambda: stress_study(MLE, shapes=(1, 2), n=(5, 5), risk=losses.Entropy(1))),
    ],
)
def test_a_wrong_argument_in_python_is_named(key, build):
    with pytest.raises(irlib.InputError, match=f"`{key}`"):
        build()


def test_more_estimates_than_memory_allows_are_refused():
    design = irlib.LifeTest(theta=[1], n=[5], quantities=map(irlib.Reliability, range(1, 502)))
    with pytest.raises(irlib.InputError, match="several studies"):
        irlib.Study(design=design, estimators=[MLE, JEFFREYS])


@pytest.mark.parametrize("text", [b'format = "1"', b'format = 1\nseed = "3"'])
def test_a_number_in_quotes_is_told_to_lose_them(text):
    with pytest.raises(irlib.InputError, match="with no quotes"):
        irlib.load_study(text)
