"""The library and the command line take the same options."""

import argparse
import inspect
from dataclasses import fields

from irlib.cli.files import add_file_options, file_choices
from irlib.data import Choices, read_lifetimes


def test_flags_keywords_and_choices_are_the_same_options():
    keywords = set(inspect.signature(read_lifetimes).parameters) - {"source"}
    assert keywords == {field.name for field in fields(Choices)}
    parser = argparse.ArgumentParser()
    add_file_options(parser)
    assert file_choices(parser.parse_args([])).keywords() == {}
    args = parser.parse_args(["--failed", "a,b", "--where", "lot=x=1", "--time", "2"])
    assert {file_choices(args)} == {Choices(failed=("a", "b"), where=(("lot", "x=1"),), time="2")}
