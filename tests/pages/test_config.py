"""Streamlit only logs an option that it does not know, and may drop a hidden one at any time."""

import tomllib
from pathlib import Path

import pandas as pd
import streamlit as st


def test_streamlit_knows_every_option_in_the_config():
    text = (Path(__file__).parents[2] / ".streamlit" / "config.toml").read_text("utf-8")
    names = list(pd.json_normalize(tomllib.loads(text)))
    assert "runner.postScriptGC" in names
    for name in names:
        st.get_option(name)  # raises for an unknown one
