"""The promises of docs/hosting.md about visitors' data."""

import gc
import runpy
import weakref

import streamlit as st
from starlette.formparsers import MultiPartParser

import irlib
from irlib.cli.launcher import app_script
from irlib.inference.registry import MODELS


def test_the_largest_upload_stays_in_memory(monkeypatch):
    monkeypatch.setattr(MultiPartParser, "spool_max_size", 2**20)  # fails if Starlette drops it
    monkeypatch.setattr("pages._ui.navigation.run", lambda: None)
    runpy.run_path(str(app_script()))
    assert MultiPartParser.spool_max_size > st.get_option("server.maxUploadSize") * 2**20


def test_no_cache_keeps_a_sample_alive():
    data = irlib.Lifetimes.from_times([120, 190, 240, 330, 410, 600], failed=[1, 1, 1, 1, 1, 0])
    for model in MODELS:
        irlib.fit(data, model=model).estimate(irlib.B10())
    irlib.check(data).summary(t0=200)
    irlib.stress_strength(strength=data, lower=data).answer()
    alive = weakref.ref(data)
    del data
    gc.collect()
    assert alive() is None
