import numpy as np
import pytest

import irlib
from irlib import InputError, read_groups, read_lifetimes
from irlib.data import AmbiguousDataError
from irlib.data.modes import likely_mode
from pages._ui.state.uploads import Upload, from_link, to_link


def table(header, *cells):
    return "\n".join([header, *(f"{110 + 37 * i},{c}" for i, c in enumerate(cells))]).encode()


def causes(data):
    """Each row's cause, or None for a survivor."""
    labels = data.columns.text(data.mode)
    return [label if end < np.inf else None for label, end in zip(labels, data.d, strict=True)]


BESIDE = table("hours,status,cause", *["failed,leak", "failed,wear", "running,"] * 3)


@pytest.mark.parametrize("word", ["", "running", "Censored", "none", "-", "0", "no failure", "NA"])
def test_causes_alone_are_the_status_too(word):
    data = read_lifetimes(table("hours,why", "leak", word, "Wear", "", "leak"), mode="why")
    assert causes(data) == ["leak", None, "Wear", None, "leak"]


@pytest.mark.parametrize(
    "names", [("1", "2", "3"), ("01", "1.10", "1.1"), ("A", "C", "I"), ("S", "L", "suspension")]
)
def test_codes_and_letters_are_modes_as_typed(names):
    assert causes(read_lifetimes(table("hours,event", *names, "0"), mode=2)) == [*names, None]


def test_beside_a_status_a_blank_is_unknown_and_a_survivor_has_no_cause():
    content = table("hours,status,cause", "failed,leak", "failed,", "running,wear", "failed,none")
    data = read_lifetimes(content, mode="cause")
    assert causes(data) == ["leak", "", None, ""]
    assert "Ignored the cause in row 4" in " ".join(data.notes)
    assert "2 failures with no cause" in " ".join(data.notes)


def test_failed_lists_the_causes_that_count_or_the_codes_of_the_status():
    alone = read_lifetimes(table("hours,why", "a", "sold", "b", ""), mode="why", failed=["a", "b"])
    assert causes(alone) == ["a", None, "b", None]
    beside = table("hours,status,why", "2,a", "1,", "2,b")
    assert causes(read_lifetimes(beside, mode="why", failed=2)) == ["a", None, "b"]


def test_modes_follow_their_rows_through_counts_entry_filters_and_bad_rows():
    rows = "leak,2,10,A", "wear,1,0,B", "leak,x,0,A", ",5,20,A", "wear,3,0,A"
    content = table("hours,cause,count,entry,lot", *rows)
    data = read_lifetimes(content, mode="cause", where={"lot": "A"}, skip_bad_rows=True)
    assert causes(data) == ["leak", None, "wear"]
    assert (data.counts.tolist(), data.entry.tolist()) == ([2, 5, 3], [10, 20, 0])
    assert data.columns.lines.tolist() == [2, 5, 6]


@pytest.mark.parametrize("end", ["removed", "failure date"])
def test_modes_go_with_dates(end):
    rows = "2020-01-01,2020-01-11,leak\n2020-01-01,,\n2020-01-01,2020-01-21,wear"
    content = f"installed,{end},cause\n{rows}".encode()
    data = read_lifetimes(content, mode="cause", as_of="2020-01-31")
    assert (causes(data), data.a.tolist()) == (["leak", None, "wear"], [10, 30, 20])


@pytest.mark.parametrize(
    "cells", [[f"part {i}" for i in range(21)], ["it broke when we ran it hot for a day", ""]]
)
def test_many_modes_and_free_text_are_refused_by_name(cells):
    with pytest.raises(InputError, match=r"remark.*free text"):
        read_lifetimes(table("hours,remark", *cells), mode="remark")


def test_the_time_cannot_be_the_mode():
    with pytest.raises(InputError, match="hours"):
        read_lifetimes(BESIDE, time="hours", mode="hours")


@pytest.mark.parametrize(
    ("header", "cells", "options", "expected"),
    [
        ("status,what", ["failed,leak", "failed,wear", "running,"], {}, "what"),
        ("failure_mode", ["leak", "wear"], {"status": "(none)"}, "failure_mode"),
        ("event", ["1", "2", "0"], {"failed": [1, 2]}, "event"),
        ("status", ["leak", "wear", "running"], {"failed": ["leak", "wear"]}, "status"),
        ("status", ["failed", "Broken", "dead", "running"], {}, None),
        ("status,supplier", ["failed,Acme", "failed,Bolt", "running,"], {}, None),
        ("status,cost", ["failed,120", "failed,75", "running,"], {}, None),
        ("status,mode", ["failed,eco", "failed,sport", "running,eco"], {}, None),
        ("status,cause", ["failed,leak", "running,"], {}, None),
    ],
)
def test_pooled_causes_are_noticed(header, cells, options, expected):
    data = read_lifetimes(table(f"hours,{header}", *cells * 4), **options)
    assert likely_mode(data) == expected


def test_causes_do_not_count_as_a_column_that_matters():
    content = table("hours,cause", *["leak"] * 20, *["wear"] * 20)
    assert not irlib.fit(read_lifetimes(content, status="(none)")).matters
    assert irlib.fit(read_lifetimes(content.replace(b"cause", b"maker"), status="(none)")).matters


RUN_OUTS = table("hours,mode", *["leak", "wear"] * 6) + b"\n900,running" * 8


@pytest.mark.parametrize(
    "content",
    [table("hours,status", "leak", "wear", "running"), table("hours,cause", *"ab" * 3), RUN_OUTS],
)
def test_a_question_on_which_units_failed_mentions_modes(content):
    with pytest.raises(AmbiguousDataError, match="--mode"):
        read_lifetimes(content)


@pytest.mark.parametrize(
    "content",
    [BESIDE, table("hours,cause", "leak", "wear", "running"), table("hours,cause", *"ab" * 3)],
)
def test_causes_are_no_groups(content):
    with pytest.raises(InputError, match=r"only its own failures.*--mode"):
        read_groups(content, by="cause")


def test_causes_are_refused_as_groups_before_any_question():
    with pytest.raises(InputError, match="only its own failures"):
        read_groups(RUN_OUTS, by="mode")


def test_an_upload_offers_its_causes_as_modes_and_never_as_groups():
    rows = "failed,leak,A", "failed,wear,B", "running,,A"
    upload = Upload("pumps.csv", table("hours,status,cause,lot", *rows * 4))
    assert (upload.causes(upload.table()), list(upload.pooled())) == (["cause"], ["lot"])
    upload.choose("mode", "cause")
    assert upload.read().mode == from_link(to_link(upload.wished)).mode == "cause"
    assert [(data.failures, data.mode) for data in upload.read_groups("lot").values()] == [
        (4, "")
    ] * 2
    assert "only its own failures" in str(upload.read_groups("cause"))


def test_groups_take_no_mode():
    with pytest.raises(InputError, match="take no `mode`"):
        read_groups(BESIDE, by="status", mode="cause")


def test_the_pumps_come_with_their_modes():
    assert set(causes(irlib.example("pump-modes"))) == {"seal leak", "bearing", "wear", None}
