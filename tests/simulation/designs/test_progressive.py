"""A progressive plan as a rule, and as a list with repeats."""

import pandas as pd
import pytest

import irlib
from irlib import Estimator, InputError, LifeTest, Study
from irlib.schemes import Progressive, Scheme


def study(scheme, n):
    design = LifeTest(theta=[2], n=n, scheme=Scheme.parse(f"progressive:{scheme}"))
    return Study(design=design, estimators=[Estimator()], replications=50)


@pytest.mark.parametrize(
    ("at", "plans"),
    [
        ("first", {15: "4,0*10", 35: "9,0*25", 80: "20,0*59"}),
        ("last", {2: "1", 10: "0*6,3"}),
        ("even", {1: "0", 8: "0,0,1,0,0,1", 15: "0,0,1,0,0,1,0,0,1,0,1"}),
    ],
)
def test_a_rule_gives_the_digits_of_its_plan_at_each_size(at, plans):
    ruled = study(f"share=0.25,at={at}", list(plans))
    assert irlib.load_study(irlib.dump_study(ruled).encode()) == ruled
    listed = [study(plan, [n]) for n, plan in plans.items()]
    tables = pd.concat([irlib.simulate(each).table for each in listed], ignore_index=True)
    pd.testing.assert_frame_equal(irlib.simulate(ruled).table, tables)
    law = irlib.InverseRayleigh(theta=1)
    for n, each in zip(plans, listed, strict=True):
        ours, theirs = (s.design.scheme.sample(law, n, seed=1) for s in (ruled, each))
        assert ours.corners.tolist() == theirs.corners.tolist()


@pytest.mark.parametrize("text", ["0*9, 5", "(0 * 9, 5)", "removals=0*4,0*5,5"])
def test_a_star_repeats(text):
    assert Scheme.parse(f"progressive:{text}") == Progressive(removals=[0] * 9 + [5])


@pytest.mark.parametrize(
    ("text", "n", "said"),
    [
        ("share=0.25", 10, "first, last or even"),
        ("share=0.25,at=middle", 10, "first, last or even"),
        ("share=25,at=first", 10, "0.25 for 25%"),
        ("share=0,25,at=first", 10, "Cannot read"),
        ("share=0.25,at=first", 10**9, "up to 2,000 failures"),
        ("0*-1,5", 6, "Cannot read"),
        ("0*1.5", 6, "Cannot read"),
        ("0*99999999999", 6, "1 to 2,000"),
    ],
)
def test_a_wrong_plan_is_explained(text, n, said):
    with pytest.raises(InputError, match=said):
        study(text, [n])
