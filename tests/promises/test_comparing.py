"""The comparison lets additions through, and nothing else."""

import pytest

from tests.promises.comparing import lost

A, B = {"name": "a", "n": 5.0, "value": 1.0}, {"name": "a", "n": 9.0, "value": 2.0}


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ({"mle": 1.0}, {"mle": 1.0001, "added": 2}),
        ({"mle": None}, {"mle": 3.0}),
        ({"notes": ["Some words."]}, {"notes": []}),
        ({"rows": [A, B]}, {"rows": [B | {"added": 1}, A | {"name": "b"}, A]}),
    ],
)
def test_more_is_fine(old, new):
    assert lost(old, new) == []


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ({"mle": 1.0}, {"mle": 1.001}),
        ({"mle": 1.0}, {"mle": None}),
        ({"mle": 1.0}, {"mle": float("nan")}),
        ({"mle": None}, {}),
        ({"notes": []}, {}),
        ({"units": 100_000}, {"units": 100_001}),
        ({"hpd": [1.0, 2.0]}, {"hpd": [1.0]}),
        ({"rows": [A, B]}, {"rows": [A]}),
        ({"rows": [A]}, {"rows": [A | {"name": "b"}]}),
        ({"rows": [A]}, {"rows": [{"name": "a", "n": 5.0}]}),
    ],
)
def test_less_is_not(old, new):
    assert lost(old, new) != []
