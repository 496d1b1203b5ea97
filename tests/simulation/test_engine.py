"""Results depend on the study alone: not on its other parts, nor on where it runs."""

import multiprocessing
import tracemalloc
from concurrent.futures import Executor, Future, ProcessPoolExecutor
from dataclasses import replace

import pytest
from pandas.testing import assert_frame_equal

import irlib
from irlib import Estimator, cancellation, losses, priors, schemes
from irlib.simulation import dispatch, engine
from irlib.simulation.engine import Results
from tests.simulation.helpers import (
    INFORMED,
    JEFFREYS,
    MLE,
    SCHEMES,
    life_study,
    rows,
    stress_study,
)

LARGE = irlib.Study(
    design=irlib.LifeTest(theta=[1, 2], n=[8], quantities=[irlib.Theta(), irlib.Reliability(1)]),
    estimators=[MLE, INFORMED],
    replications=112_345,
    risk=losses.Linex(1),
)
STRESS = irlib.Study(
    design=irlib.StressTest(shapes=[(1, 2), (3, 1)], n=[(5, 9), (20, 20)]),
    estimators=[MLE, JEFFREYS],
    replications=200,
)


def assert_identical(first, second):
    first, second = (frame.reset_index(drop=True) for frame in (first, second))
    assert_frame_equal(first, second, check_exact=True)


def assert_same_results(first, second):
    assert_identical(first.table, second.table)
    assert_identical(first.winners, second.winners)


@pytest.mark.parametrize("scheme", SCHEMES, ids=lambda scheme: scheme.name)
def test_adding_cells_quantities_and_estimators_changes_no_digit(scheme):
    study = life_study(MLE, INFORMED, n=6, scheme=scheme, replications=300)
    absent = Estimator(prior=INFORMED.prior, loss=losses.Linex(-1))
    strong = Estimator(prior=priors.Jeffreys(), loss=losses.Entropy(-9))
    larger = replace(
        study,
        design=replace(study.design, n=[4, 6], quantities=[irlib.Rate(), irlib.Theta()]),
        estimators=[absent, INFORMED, strong, MLE],
    )
    alone, among = irlib.simulate(study).table, irlib.simulate(larger).table
    keys = ["n", "quantity", "estimator", "measure"]
    assert_identical(alone, alone[keys].merge(among)[list(alone)])


def test_seeds_and_cells_have_streams_of_their_own():
    study = life_study(MLE)
    first, other_seed = (rows(replace(study, seed=seed)).loc["mean", "value"] for seed in (1, 2))
    rescaled = rows(life_study(MLE, theta=2)).loc["mean", "value"] / 2
    assert abs(first - other_seed) > 1e-6 and abs(first - rescaled) > 1e-6


@pytest.mark.parametrize("study", [LARGE, STRESS], ids=["life", "stress"])
def test_the_joined_cells_are_the_whole(study):
    parts = [irlib.simulate(cell) for cell in study.split()]
    assert_same_results(Results.join(study, parts), irlib.simulate(study))


def test_the_size_of_a_task_changes_no_digit(monkeypatch):
    whole = irlib.simulate(LARGE)
    monkeypatch.setattr(engine, "TASK", 15_000)
    assert_same_results(irlib.simulate(LARGE), whole)


def test_a_process_pool_gives_the_serial_results():
    with ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as pool:
        for study in (LARGE, STRESS):
            assert_same_results(irlib.simulate(study, executor=pool), irlib.simulate(study))


def test_a_dask_cluster_gives_the_serial_results_even_after_a_stopped_run(monkeypatch):
    distributed = pytest.importorskip("distributed")
    local = {"host": "127.0.0.1", "protocol": "tcp://", "dashboard_address": None}
    quiet = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}
    with (
        distributed.LocalCluster(
            n_workers=2, threads_per_worker=1, processes=False, scheduler_kwargs=quiet, **local
        ) as cluster,
        distributed.Client(cluster) as client,
    ):
        executor, keys = client.get_executor(), []
        submit = client.submit

        def recording(*args, **kwargs):
            future = submit(*args, **kwargs)
            keys.append(future.key)
            return future

        monkeypatch.setattr(client, "submit", recording)
        with pytest.raises(ZeroDivisionError) as kept:
            irlib.simulate(LARGE, executor=executor, progress=lambda count: 1 / 0)
        found = irlib.simulate(LARGE, executor=executor, progress=lambda count: kept)
    assert len(set(keys)) == len(keys) > 2  # so freeing one run cannot cancel another
    assert_same_results(found, irlib.simulate(LARGE))


class Stalled(Executor):
    """Keeps its tasks, and runs none."""

    def __init__(self):
        self.calls, self.futures = [], []

    def submit(self, *call):
        self.calls.append(call)
        self.futures.append(Future())
        return self.futures[-1]


def stopped(study, executor):
    with pytest.raises(ZeroDivisionError) as kept:
        irlib.simulate(study, executor=executor, progress=lambda count: 1 / 0)
    return kept


def test_few_tasks_are_out_at_once_and_stopping_cancels_them_though_the_traceback_is_kept():
    executor = Stalled()
    kept = stopped(life_study(MLE, replications=10**9), executor)
    assert kept.tb and len(executor.futures) == dispatch.AHEAD
    assert all(future.cancelled() for future in executor.futures)


def test_the_tasks_are_not_listed_first():
    study = life_study(MLE, replications=10**9)
    study = replace(study, design=replace(study.design, theta=range(1, 31)))
    tracemalloc.start()
    try:
        stopped(study, None)
        assert tracemalloc.get_traced_memory()[1] < 5e6
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize("package", ["irlib.simulation.dispatch", "numpy", "scipy"])
def test_a_worker_with_other_versions_is_refused(monkeypatch, package):
    executor = Stalled()
    stopped(life_study(MLE), executor)
    work, *arguments = executor.calls[0]
    monkeypatch.setattr(f"{package}.__version__", "0.0.1")
    with pytest.raises(irlib.InputError, match=r"A worker has .*0\.0\.1.*same versions"):
        work(*arguments)


def test_progress_adds_up_to_every_replication_and_changes_nothing(monkeypatch):
    monkeypatch.setattr(cancellation, "INTERVAL", 0)
    counts = []
    assert_same_results(irlib.simulate(LARGE, progress=counts.append), irlib.simulate(LARGE))
    assert sum(counts) == 2 * LARGE.replications


@pytest.mark.parametrize(
    "study",
    [
        life_study(JEFFREYS, scheme=schemes.StoppedAt(time=1), replications=5000),
        stress_study(JEFFREYS, shapes=(1, 2, 3), n=(9, 9, 9), replications=5000),
    ],
    ids=["life", "stress"],
)
def test_progress_can_stop_a_study_before_its_first_block_ends(study, monkeypatch):
    monkeypatch.setattr(cancellation, "INTERVAL", 0)
    counts = []

    def impatient(count):
        counts.append(count)
        if len(counts) == 30:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        irlib.simulate(study, progress=impatient)
    assert counts == [0] * 30


def peak_megabytes(study):
    tracemalloc.start()
    try:
        irlib.simulate(study)
        return tracemalloc.get_traced_memory()[1] / 1e6
    finally:
        tracemalloc.stop()


def test_memory_does_not_grow_with_the_replications():
    assert peak_megabytes(life_study(MLE, INFORMED, replications=10**6)) < 5


def test_memory_does_not_grow_with_the_priors():
    many = [Estimator(prior=priors.Levy(scale=scale)) for scale in range(1, 7)]
    assert peak_megabytes(life_study(*many, scheme=schemes.StoppedAt(time=1))) < 10


def test_work_grows_with_what_takes_time():
    study = life_study(JEFFREYS, quantity=irlib.Reliability(1), replications=10**5)
    quadrature = replace(study, estimators=[replace(JEFFREYS, loss=losses.Linex(2))])
    censored = replace(study, design=replace(study.design, scheme=schemes.StoppedAt(time=1)))
    wide = replace(study, design=replace(study.design, theta=range(1, 101), n=range(10, 1010)))
    assert 10 * study.work < quadrature.work < censored.work / 10
    assert wide.work == pytest.approx(10**5 * study.work)
