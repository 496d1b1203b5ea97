import pytest

from irlib import InputError, read_groups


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
