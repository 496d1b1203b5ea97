"""Ambiguous files raise a question."""

import pickle

import pytest

from irlib.data import (
    ALL,
    NONE,
    AmbiguousDataError,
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
    ("tempo;falha\n5;S\n6;N", "failed", ["S"], [5]),
    ("time,censored\n5,1\n6,", "failed", ["(blank)"], [6]),
    ("time,status\n5,*\n6,", "failed", ["(blank)"], [6]),
    ("time,note\n5,\n6,*", "status", NONE, [5, 6]),
    ("time,note\n5,\n6,removed without failure", "status", NONE, [5, 6]),
    ("time,failed\n5,\n6,", "status", NONE, [5, 6]),
    ("survivors\n5\n6", "status", NONE, [5, 6]),
    ("time,frequency (Hz)\n5,50\n6,60", "count", NONE, [5, 6]),
    ("operating hours,failures\n5,3\n6,4", "count", "failures", [5, 6]),
    ("time,failed\n5,3\n6,0", "count", "failed", [5]),
    ("time,a,b,c\n50,4,5,6", "time", "time", [50]),
    ("start,stop,status\n0,12,F\n0,19,S", "time", "stop", [12]),
    ("cycles\n12.000\n15.500", "decimal", "comma", [12000, 15500]),
    ("start,end\n20-01-15,20-01-25", "date_order", "year-first", [10]),
    ("start,end\n2024-01-01,2024-01-05\n2024-01-01,9999-12-31", "as_of", "2024-02-01", [4]),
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


def test_samples_lettered_past_d_are_not_fuzzy_corners():
    with pytest.raises(AmbiguousDataError, match="Which column holds the lifetimes"):
        read_lifetimes(b"A,B,C,D,E\n5,6,7,8,9")


def test_one_remark_deep_in_a_long_file_is_noticed():
    lines = ["time,note", *["5,"] * 1234, "6,still running", *["7,"] * 2000]
    with pytest.raises(AmbiguousDataError, match="still running"):
        read_lifetimes("\n".join(lines).encode())


@pytest.mark.parametrize(
    ("text", "noted"),
    [
        ("1.901\n2.132", False),
        ("strength\n1.901\n2.130", False),
        ("cycles\n1.901\n2.13", False),
        ("cycles\n1.901\n2.132", True),
        ("Stunden\n1.901\n2.132", True),
        ("time\n1.900\n2.500", True),
    ],
)
def test_the_decimal_point_is_remarked_on_only_where_it_could_mark_thousands(text, noted):
    data = read_lifetimes(text.encode())
    assert data.a.max() < 3
    assert any("decimal mark" in note for note in data.notes) == noted


def test_a_mistyped_failure_code_does_not_make_every_unit_a_survivor():
    with pytest.raises(InputError, match="never holds `waer`"):
        read_lifetimes(b"time,status\n5,wear\n6,ok", failed="waer")
