"""Short random walks. `walking.py` says how to take long ones."""

import pytest

from tests.pages.walking import walk


@pytest.mark.parametrize("seed", [0, 1])
def test_nothing_is_lost_or_contradicted_on_a_random_walk(seed):
    assert len(walk(seed, steps=12)) == 12
