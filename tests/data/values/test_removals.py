"""A censored unit is in the fleet only while it is in service, however a file says so."""

import numpy as np
import pytest

import irlib
from irlib import Lifetimes


def read(text, **options):
    return irlib.read_lifetimes(text.replace("|", "\n").encode(), **options)


D1, D2, D3, D4 = "2021-01-01", "2021-01-11", "2021-01-31", "2021-03-02"
# Each has its options, then the units that failed, that are in service, and that are out of it.
FILES = [
    ("hours,status|5,failed|6,scrapped|7,running|8,Retired", {"failed": "failed"}, (1, 1, 2)),
    ("Zustand;Stunden|verschrottet;6|defekt;5|läuft;7", {"failed": "defekt"}, (1, 1, 1)),
    ("state\tdays|dead\t5|lost to follow-up\t6|alive\t7|alive\t9", {}, (1, 2, 1)),
    ("hours,status|5,failed|6,removed", {"failed": "failed"}, (1, 0, 1)),
    ("hours,status|5,failed|6,humming|7,purring", {"failed": "failed"}, (1, 2, 0)),
    ("hours,status|5,failed|6,removed|7,not removed", {"failed": "failed"}, (1, 1, 1)),
    ("hours,status|5,F|6,S|7,S", {}, (1, 2, 0)),
    ("hours,mode|5,seal|6,bearing|7,running", {"failed": "seal"}, (1, 1, 1)),
    ("cause;km|belt;5|none;6|pump;7|hose;9", {"failed": "belt"}, (1, 1, 2)),
    ("hours,failure mode|5,seal|6,bearing", {"failed": "seal"}, (1, 0, 1)),
    ("hours,why|5,seal|6,gear|7,withdrawn|8,", {"mode": "why"}, (2, 1, 1)),
    ("time,status|5,1|6,2|7,0|8,0", {"failed": "1"}, (1, 2, 1)),
    ("time,status|5,1|6,2|7,2", {"failed": "1"}, (1, 2, 0)),
    ("time,censor|5,0|6,1|7,1", {"failed": "0"}, (1, 2, 0)),
    ("hours,failed,scrapped|5,1,1|6,0,1|7,0,0|8,0,0", {}, (1, 2, 1)),
    (f"installed,removed,failed|{D1},{D2},yes|{D1},{D3},no|{D2},,no", {"as_of": D4}, (1, 1, 1)),
    (f"failed;end;start|1;{D2};{D1}|0;{D3};{D1}|0;;{D2}", {"as_of": D4}, (1, 1, 1)),
    (f"start,end,failed|{D1},{D2},1|{D1},{D3},0|{D2},{D4},0", {}, (1, 2, 0)),
    (f"start,retired,failed|{D1},{D2},1|{D1},{D3},0|{D2},{D4},0|{D1},{D4},0", {}, (1, 2, 1)),
    (f"installed,removed,breakdown|{D1},{D3},{D2}|{D1},{D3},|{D2},,", {"as_of": D4}, (1, 1, 1)),
    ("month,at risk,failed,withdrawn|6,50,3,10|12,37,6,9|18,22,2,5", {}, (11, 15, 24)),
    ("lebend;zensiert;Tote;Tag|7;1;2;5|6;0;1;9|1;2;3;12", {}, (6, 3, 1)),
    ("time\tn.risk\tn.event|5\t10\t2|9\t7\t1|12\t6\t3", {}, (6, 3, 1)),
    ("day,dead,censored|5,3,0|9,1,2|12,0,4", {}, (4, 6, 0)),
    ("withdrawn;hours;failed;running|0;5;3;0|2;9;1;1|4;12;0;5", {}, (4, 6, 6)),
    ("x,R|1.5,2|2.5,0|4.5,3", {"layout": "progressive"}, (3, 0, 5)),
]


@pytest.mark.parametrize(("text", "options", "units"), FILES)
def test_units_out_of_service_are_told_from_those_running(text, options, units):
    data = read(text, **options)
    running = data.kinds["right"] - data.out_of_service
    assert (data.failures, running, data.out_of_service) == units
    assert any("out of service" in note for note in data.notes) == bool(units[2])


def test_groups_keep_their_own_removals_and_new_units():
    text = b"site,hours,status\nA,5,failed\nA,6,scrapped\nB,7,failed\nB,8,running\nB,0,running"
    groups = irlib.read_groups(text + b"\nA,0,scrapped", by="site", failed="failed")
    assert [(g.out_of_service, g.unstarted) for g in groups.values()] == [(1, 0), (0, 1)]
    whole = Lifetimes.joined(list(groups.values()))
    assert np.array_equal(whole.removed, [False, True, False, False])
