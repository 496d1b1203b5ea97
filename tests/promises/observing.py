"""What the code gives today, seen through its public interface alone."""

import csv
import inspect
import io
import json
import re
from contextlib import chdir, redirect_stdout
from pathlib import Path
from unittest import mock
from urllib.parse import parse_qsl

import numpy as np
import pandas as pd
import streamlit as st
from streamlit.delta_generator import DeltaGenerator
from streamlit.testing.v1 import AppTest

import irlib
import irlib.cli
import irlib.data

HERE = Path(__file__).parent
ROOT, INPUTS, RELEASES = HERE.parents[1], HERE / "inputs", HERE / "releases"


def evaluate(expression):
    """The value of Python text. `data` is a censored sample, `fibres` a system, `lots` groups."""
    fibres = {"strength": "carbon-fibre-10mm", "lower": "carbon-fibre-20mm"}
    names = {"irlib": irlib, "data": irlib.example("generator-fans")}
    names["fibres"] = {role: irlib.example(name) for role, name in fibres.items()}
    if "lots" in expression:
        names["lots"] = irlib.read_groups(INPUTS / "two_lots.csv", by="lot")
    return eval(expression, names)


def interface(value):
    """How a value may be called, and for a class, which public classes it is a kind of."""
    found = {}
    if isinstance(value, type):
        bases = (ValueError, irlib.IrlibError, irlib.InputError)
        bases += (irlib.priors.Prior, irlib.losses.Loss, irlib.schemes.Scheme)
        found["is a"] = {base.__name__: True for base in bases if issubclass(value, base)}
        if issubclass(value, Exception):
            return found
    if callable(value):
        parameters = inspect.signature(value).parameters.values()
        found["arguments"] = {
            p.name: _argument(p, position)
            for position, p in enumerate(parameters)
            if p.kind not in (p.VAR_POSITIONAL, p.VAR_KEYWORD)
        }
    return found


def _argument(p, position):
    found = {} if p.kind is p.KEYWORD_ONLY else {"position": position}
    found |= {} if p.kind is p.POSITIONAL_ONLY else {"keyword": True}
    return found | ({} if p.default is p.empty else {"default": str(p.default)})


def plain(value):
    """A result as JSON would hold it."""
    if isinstance(value, pd.DataFrame):
        return table(value.to_csv(index=value.index.name is not None))
    if isinstance(value, irlib.Lifetimes):
        fit = irlib.fit(value, model="ir")
        figures = {"median": fit.mle(irlib.Median()), "log_likelihood": fit.log_likelihood}
        return {"units": value.units, "kinds": dict(value.kinds), **figures}
    return np.asarray(value).tolist()


def table(text):
    """CSV text in the form that the commands' JSON gives to a table."""
    rows = csv.DictReader(io.StringIO(text))
    return {"rows": [{column: _cell(cell) for column, cell in row.items()} for row in rows]}


def _cell(text):
    try:
        return float(text)
    except ValueError:
        return text or None


def command(line, folder):
    """What `irlib LINE` prints. It runs among the inputs, and study files are in the folder."""
    words = [str(folder / word) if word.endswith(".toml") else word for word in line.split()]
    with chdir(INPUTS), redirect_stdout(io.StringIO()) as printed:
        status = irlib.cli.main(words)
    assert status == 0, f"`irlib {line}` ended with the status {status}"
    return printed.getvalue()


def flags(name):
    return sorted(set(re.findall(r"(?<![\w-])--[a-z][\w-]*", command(f"{name} --help", HERE))))


def parse(name, text):
    return json.loads(text) if name.endswith(".json") else table(text)


def visit(link):
    """The settings that a link keeps, whether it draws a chart, and its downloads by file name."""
    page, _, query = link.partition("?")
    app, downloads = AppTest.from_file(ROOT / "app.py", default_timeout=120), {}
    app.query_params.update(parse_qsl(query))

    def offer(label, data, file_name=None, *_, **__):  # AppTest cannot fetch a download
        downloads[file_name] = data

    with (
        mock.patch.object(st, "download_button", offer),
        mock.patch.object(DeltaGenerator, "download_button", staticmethod(offer)),
    ):
        app.switch_page(f"pages/{page}.py").run()
    assert not app.exception, app.exception[0].value
    settings = {k: v if isinstance(v, str) else v[0] for k, v in app.query_params.items()}
    return settings, bool(app.get("plotly_chart")), downloads


def fetch(download):
    content = download() if callable(download) else download
    return content.encode() if isinstance(content, str) else content
