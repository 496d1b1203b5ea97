"""A return lies within its period, lots stop at the cover's end, and the newest lot is new."""

import numpy as np
import pytest

import irlib
from tests.data.layouts.test_kinds import read, spelled

COVERED = "0-1*7 1-2*9 1+*67 2+*247"


@pytest.mark.parametrize(
    "text",
    [
        "Lot,Shipped,Feb,Mar,Apr,May|Jan,100,1,4,,|Feb,90,,2,3,|Mar,70,,,1,2|Apr,70,,,,3",
        "Los;geliefert;p;q;r;s|D;70;;;;3|C;70;;;1;2|B;90;;2;3;|A;100;1;4;;",
        "lot\tm1\tm2\tm3\tsold|A\t1\t4\t\t100|B\t2\t3\t\t90|C\t1\t2\t\t70|D\t3\t\t\t70",
    ],
)
def test_lots_stop_where_the_cover_ends(text):
    assert spelled(read(text)) == COVERED


def test_blanks_that_may_be_zeros_do_not_end_the_cover():
    data = read("Lot,Shipped,Feb,Mar,Apr,May|Jan,50,1,,2,|Feb,40,,2,,1|Mar,30,,,1,|Apr,20,,,,1")
    assert data.a.max() == 4


@pytest.mark.parametrize(
    "text",
    [
        "Month,Shipped,Feb,Mar|Jan,100,1,4|Feb,90,,2|Mar,70,,",
        "Monat;Verkauft;Feb;Mär|Mär;70;;|Feb;90;;2|Jan;100;1;4",
        "lot\tm1\tm2\tshipped|A\t1\t4\t100|B\t2\t\t90|C\t\t\t70",
        "lot,sold,p,q|A,100,1,4|B,90,0,2|C,30,0,0|D,40,0,0",
        "returns;age;lot;shipped|1;1;A;100|4;2;A;100|2;1;B;90|0;0;C;70",
        "lot,shipped,age,returns|A,100,1,1|A,100,2,4|B,90,1,2|C,70,,",
        "sent,sold,back,claims|Mar,70,,|Jan,100,Feb,1|Jan,100,Mar,4|Feb,90,Mar,2",
    ],
)
def test_a_lot_with_no_age_yet_joins_the_forecast_as_new(text):
    data = read(text)
    assert (spelled(data), data.unstarted) == ("0-1*3 1-2*4 1+*88 2+*95", 70)
    fleet = irlib.fit(data).forecast(within=1).fleet
    assert dict(zip(fleet.ages, fleet.counts, strict=True)) == {0: 70, 1: 88, 2: 95}


@pytest.mark.parametrize(
    ("ages", "sample"),
    [
        ((1, 2, 5), "0-1 1-2*2 4-5*3 5+*44"),
        ((3, 6, 9), "0-3 3-6*2 6-9*3 9+*44"),
        ((1, 3, 12), "0-1 1-3*2 3-12*3 12+*44"),
    ],
)
def test_a_period_is_the_usual_step_or_else_the_gap_between_ages(ages, sample):
    rows = "|".join(f"A,50,{age},{i + 1}" for i, age in enumerate(ages))
    assert spelled(read(f"lot,shipped,age,returns|{rows}")) == sample


@pytest.mark.parametrize(
    "text",
    [
        "Month,Shipped,Feb,Mar|Jan,100,1,4|Feb,90,,2",
        "lot,shipped,age,returns|A,100,1,1|A,100,2,4|B,90,1,2",
        "sent,sold,back,claims|Jan,100,Feb,1|Jan,100,Mar,4|Feb,90,Mar,2",
    ],
)
def test_returns_can_still_be_put_at_the_end_of_their_period(text):
    assert spelled(read(text, tally="at")) == "1*3 1+*88 2*4 2+*95"


def test_a_chart_of_expected_returns_gives_back_its_law_and_its_forecast():
    def cdf(t):
        return -np.expm1(-((np.asarray(t) / 30) ** 1.5))

    size, rows = 10**6, ["Month,Shipped,Feb,Mar,Apr,May,Jun"]
    for lot in range(5):
        returns = np.rint(size * np.diff(cdf(range(6 - lot)))).astype(int)
        rows.append(",".join([f"L{lot}", str(size), *[""] * lot, *map(str, returns)]))
    fit, ages = irlib.fit(read("|".join(rows)), model="weibull"), np.arange(1, 6)
    truth = size * (cdf(ages + 3) - cdf(ages)).sum()
    assert fit.verdict == "plausible"
    assert fit.forecast(within=3).plug_in == pytest.approx(truth, rel=1e-3)


def test_an_older_lot_that_is_listed_with_no_return_has_aged():
    data = read("sent,sold,back,claims|Jan,100,Feb,1|Jan,100,Mar,4|Feb,90,,")
    assert (spelled(data), data.unstarted) == ("0-1 1-2*4 1+*90 2+*95", 0)
