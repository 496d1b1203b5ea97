"""Ambiguous files raise a question, bad rows are named, and users' text stays text."""

import argparse
import inspect
import pickle
import re
from dataclasses import fields

import pytest

from irlib.cli.files import add_file_options, file_choices
from irlib.data import (
    ALL,
    NONE,
    AmbiguousDataError,
    BadRowsError,
    Choices,
    guess_roles,
    interpret,
    load_table,
    read_lifetimes,
)
from irlib.errors import InputError

QUESTIONS = [
    ("time,status\n5,1\n6,2", "failed", ["2"], [6]),
    ("time,censor\n5,1\n6,0", "failed", ["0"], [6]),
    ("time,c\n5,1\n6,0", "failed", ["1"], [5]),
    ("time,failure mode\n5,wear\n6,censored\n7,surge", "failed", ["wear", "surge"], [5, 7]),
    ("time,censored\n5,x\n6,", "failed", ["(blank)"], [6]),
    ("failure time,censoring\n5,1\n6,2", "failed", ["1"], [5]),
    ("time,arrest\n5,1\n6,0", "status", NONE, [5, 6]),
    ("hours,failures\n5,3\n6,4", "count", "failures", [5, 6]),
    ("rig a,rig b\n5,7\n6,8", "time", "rig b", [7, 8]),
    ("5.5 7\n6.5 8", "time", ALL, [5.5, 6.5, 7, 8]),
    ("start,stop,event\n0,12,1\n3,19,0", "time", "stop", [12]),
    ("time\n850\n1,200", "decimal", "point", [850, 1200]),
    ("time\n850\n1.200", "decimal", "comma", [850, 1200]),
    ("time;id\n1.200;a\n2.400;b", "decimal", "point", [1.2, 2.4]),
    ("120,5\n190,25", "columns", "one", [120.5, 190.25]),
    ("1 120\n2 190\n3 240", "columns", "several", [120, 190, 240]),
    ("start,end\n01/02/2024,01/03/2024", "date_order", "day-first", [29]),
    ("start,end\n01/02/2024,01/03/2024", "date_order", "month-first", [1]),
    ("start,end\n2024-01-01,2024-01-05\n2024-01-01,", "as_of", "2024-02-01", [4]),
]


@pytest.mark.parametrize(("text", "option", "answer", "failures"), QUESTIONS)
def test_an_ambiguous_file_is_read_once_its_question_is_answered(text, option, answer, failures):
    table = load_table(text.encode())
    guess_roles(table, Choices())
    with pytest.raises(AmbiguousDataError) as asked:
        interpret(table, Choices())
    doubt = pickle.loads(pickle.dumps(asked.value))
    assert doubt.option == option
    assert f"--{option.replace('_', '-')}" in str(doubt)
    assert "--" not in doubt.question
    assert option == "as_of" or set(answer if doubt.multiple else [answer]) <= set(doubt.candidates)
    choices = Choices().answer(option, answer)
    data = interpret(table, choices)
    assert data.a[data.masks["exact"]].tolist() == failures
    assert read_lifetimes(text.encode(), **choices.keywords()).digest == data.digest


def test_a_group_that_holds_only_code_1_of_a_1_2_file_is_still_asked_about():
    with pytest.raises(AmbiguousDataError):
        read_lifetimes(b"time,status,lot\n5,1,A\n6,2,B", where={"lot": "A"})


def test_a_mistyped_failure_code_does_not_make_every_unit_a_survivor():
    with pytest.raises(InputError, match="never holds `waer`"):
        read_lifetimes(b"time,status\n5,wear\n6,ok", failed="waer")


@pytest.mark.parametrize(
    ("row", "shown"),
    [
        *((f"{time},F,1", time) for time in ("0", "-4", "inf", "1O", "1e99", "5+")),
        ("5,??,1", "??"),
        ("5,F,1.5", "1.5"),
        ("5,F,-1", "-1"),
    ],
)
def test_a_bad_row_is_named_as_the_spreadsheet_numbers_it(row, shown):
    content = f"Title\n\ntime,status,count\n12,F,1\n\n{row}\n19,S,1".encode()
    with pytest.raises(BadRowsError, match=f"Row 6 has `{re.escape(shown)}`") as refused:
        read_lifetimes(content)
    assert refused.value.count == 1
    data = read_lifetimes(content, skip_bad_rows=True)
    assert data.a.tolist() == [12, 19]
    assert "Row 6" in " ".join(data.notes)


@pytest.mark.parametrize(
    "text",
    [
        "a,b,c,d\n1,2,3,4\n3,2,4,5",
        "lower,upper\n1,2\n5,3",
        "lower,upper,status\n1,2,interval\n3,4,right",
        "start,end\n2024-01-01,2024-02-01\n2024-03-01,2024-02-01",
        "start,end\n2024-01-01,2024-02-01\n2024-01-01,2024-02-31",
    ],
)
def test_a_row_that_contradicts_itself_is_bad(text):
    with pytest.raises(BadRowsError, match="Row 3"):
        read_lifetimes(text.encode())


def test_blank_times_and_zero_counts_are_skipped_with_a_note():
    data = read_lifetimes(b"time,count\n0,0\n,1\n5,2")
    assert data.units == 2
    assert "Skipped row 3, where the time is blank." in data.notes
    assert "Skipped row 2, where the count is 0." in data.notes


@pytest.mark.parametrize("text", ["**b** <img src=x>", "`[x](http://y)`", "=HYPERLINK(x)"])
def test_users_text_appears_only_in_code_spans(text, tmp_path):
    messages = list(read_lifetimes(f"{text}\ntime,{text}\n5,{text}".encode()).notes)
    for source, options in [
        (tmp_path / text.replace("/", ""), {}),
        (f"{text},{text}\n5,6".encode(), {}),
        (f"time\n5\n6\n{text}".encode(), {}),
        (f"time,status\n5,{text}".encode(), {}),
        (b"time,lot\n5,A", {"time": text}),
        (b"time,lot\n5,A", {"where": {"lot": text}}),
    ]:
        with pytest.raises(InputError) as refused:
            read_lifetimes(source, **options)
        messages.append(str(refused.value))
    for message in messages:
        assert not re.search(r"[*<\[`]|HYPERLINK", re.sub("`[^`]*`", "", message))


def test_flags_keywords_and_choices_are_the_same_options():
    keywords = set(inspect.signature(read_lifetimes).parameters) - {"source"}
    assert keywords == {field.name for field in fields(Choices)}
    parser = argparse.ArgumentParser()
    add_file_options(parser)
    assert file_choices(parser.parse_args([])).keywords() == {}
    args = parser.parse_args(["--failed", "a,b", "--where", "lot=x=1", "--time", "2"])
    assert {file_choices(args)} == {Choices(failed=("a", "b"), where=(("lot", "x=1"),), time="2")}
