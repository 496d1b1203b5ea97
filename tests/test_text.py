import pytest

from irlib.text import with_unit


@pytest.mark.parametrize(
    ("label", "shown"),
    [
        ("Time (hours)", "3 hours"),
        ("HOURS", "3 hours"),
        ("remission_months", "3 months"),
        ("days_to_death", "3 days"),
        ("million_revolutions", "3 million revolutions"),
        ("CyclesToFailure", "3 cycles"),
        ("strength_gpa", "3 GPa"),
        ("GPa", "3 GPa"),
        ("ms", "3 ms"),
        ("Life [kft]", "3 kft"),
        ("Load (mN)", "3 mN"),
        ("time_h", "3 h"),
        ("time", "3"),
        ("n", "3"),
        ("min_life", "3"),
        ("Time (since the last repair)", "3"),
        ("Time (**x**)", "3"),
    ],
)
def test_a_life_gets_the_unit_that_its_column_names(label, shown):
    assert with_unit(3, label) == shown
