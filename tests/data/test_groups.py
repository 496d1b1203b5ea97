import pandas as pd
import pytest

from irlib import InputError, read_groups, read_lifetimes


def test_names_stay_text_and_a_blank_is_a_group():
    groups = read_groups(b"hours,lot\n5,01\n6,1\n7,\n8,1.0\n9,01\n10,NA\n", by="lot")
    units = {name: data.units for name, data in groups.items()}
    assert units == {"01": 2, "1": 1, "(blank)": 1, "1.0": 1, "NA": 1}


def test_each_group_keeps_its_statuses_counts_and_entries():
    text = b"entry,time,status,count,site\n4,5,failed,2,x\n0,9,running,3,y\n2.5,7,failed,1,y\n"
    x, y = read_groups(text, by="site").values()
    assert (x.units, x.failures, x.late, y.units, y.failures, y.late) == (2, 2, 2, 4, 1, 1)


@pytest.mark.parametrize(("by", "cause"), [("id", "`id` has 300 different"), ("lot", "no column")])
def test_a_column_that_names_no_groups_is_refused_by_name(by, cause):
    text = "id,hours\n" + "".join(f"u{i},{i + 5}\n" for i in range(300))
    with pytest.raises(InputError, match=cause):
        read_groups(text.encode(), by=by)


@pytest.mark.parametrize(
    ("by", "first", "second"), [("status", 1, 0), ("status", "F", "S"), ("x", "failed", "running")]
)
def test_the_status_is_no_group(by, first, second):
    with pytest.raises(InputError, match="says which units failed"):
        read_groups(f"hours,{by}\n5,{first}\n6,{second}\n7,{first}\n".encode(), by=by)


@pytest.mark.parametrize(("first", "second"), [("F", "S"), ("1", "0"), ("left", "right")])
def test_groups_may_be_named_like_status_codes(first, second):
    groups = read_groups(f"hours,site\n5,{first}\n6,{second}\n7,{first}\n".encode(), by="site")
    assert list(groups) == [first, second]


@pytest.mark.parametrize("form", ["text", "frame"])
def test_an_accent_stored_in_two_ways_names_one_group(form):
    frame = pd.DataFrame({"hours": [5, 6, 7], "lot": ["Bj\u00f6rk", "Bjo\u0308rk", "Borg"]})
    source = frame if form == "frame" else frame.to_csv(index=False, sep=";").encode()
    groups = read_groups(source, by="lot")
    assert {name: data.units for name, data in groups.items()} == {"Bj\u00f6rk": 2, "Borg": 1}
    assert groups["Borg"].cautions == []


@pytest.mark.parametrize(
    "content",
    [b"hours,lot\n5,Acme Ltd\n6,ACME LTD\n7,B", b"lot;days\nAcme Ltd;5\nacme  ltd;6\nB;7"],
)
def test_names_that_differ_only_in_case_or_spacing_are_pointed_out(content):
    groups = read_groups(content, by="lot")
    assert len(groups) == 3
    assert "`Acme Ltd` and" in groups["B"].cautions[0]
    assert "Left out" in read_lifetimes(content, where={"lot": "Acme Ltd"}).cautions[0]
