"""Runs take turns, and a slow one says so and can be stopped."""

import threading

import numpy as np
import pytest
from streamlit.delta_generator import DeltaGenerator

import irlib
from irlib import cancellation
from pages._ui import progress, turns
from tests.pages.visiting import text, visit


def later_run():
    thread = threading.Thread(target=turns.give_way)
    thread.start()
    return thread


def test_a_run_waits_for_the_one_before(monkeypatch):
    monkeypatch.setattr(turns, "LONGEST", 60)
    with turns.taken():
        later = later_run()
        later.join(0.05)
        assert later.is_alive()
    later.join(30)
    assert not later.is_alive()


def test_a_long_run_holds_up_nobody():
    with turns.taken():
        later = later_run()
        later.join(30)
        assert not later.is_alive()


def test_a_slow_page_says_so_until_it_has_the_answer(monkeypatch):
    said, info = [], DeltaGenerator.info
    monkeypatch.setattr(cancellation, "INTERVAL", 0)
    monkeypatch.setattr(progress, "PATIENCE", 0)
    monkeypatch.setattr(
        DeltaGenerator, "info", lambda *args, **more: said.append(args[1]) or info(*args, **more)
    )
    at = visit("estimate", {"example": "generator-fans"})
    assert said[0].startswith("Working, for")
    assert "Working" not in text(at)


def test_an_interrupted_verdict_leaves_nothing_half_done(monkeypatch):
    times = np.random.default_rng(1).weibull(2, 40)
    rows = np.outer(times, [0.8, 0.9, 1.1, 1.2])
    data, twin = (irlib.Lifetimes.from_fuzzy(rows) for _ in range(2))
    monkeypatch.setattr(cancellation, "INTERVAL", 0)
    for allowed in (0, 5, 20):
        with pytest.raises(IndexError), cancellation.listening(list(range(allowed)).pop):
            irlib.check(data, model="auto").summary()
    assert (
        irlib.check(data, model="auto").summary().equals(irlib.check(twin, model="auto").summary())
    )
