"""A demonstration test in plain sentences."""

import math

from irlib.text import as_level, number, percent, plural

NO_LAW_NEEDED = "The test lasts exactly t₀, so it holds under any law."


def headline(units: int, test_time: float, failures: int) -> str:
    allowed = f"at most {plural(failures, 'failure')}" if failures else "no failures"
    return f"Test {plural(units, 'unit')} for a time of {rounded_up(test_time)}, with {allowed}"


def rounded_up(time: float) -> str:
    """A time as typed, or else to four digits. Any shorter test would not show the target."""
    if float(f"{time:.6g}") == time:
        return number(time, 6)
    step = 10.0 ** (math.floor(math.log10(time)) - 3)
    return number(math.ceil(time / step) * step)


def target(t0: float, reliability: float, level: float) -> str:
    return (
        f"A pass shows, with {as_level(level)} confidence, that at least {as_level(reliability)} "
        f"last beyond {number(t0, 6)}."
    )


def good_product(reliability: float, chance: float) -> str:
    return (
        f"A product that fails only a third as often, at {percent(reliability)} reliability, has a "
        f"chance of {percent(chance)} to pass."
    )


def law(title: str, shape: float | None) -> str:
    return f"{title} with shape {number(shape)}" if shape else title


def leaning(ratio: float, assumed: str, worst: str, shown: float) -> str:
    return (
        f"The test lasts {number(ratio, 3)} times t₀, so it leans on the lives being {assumed}. "
        f"Were they {worst}, the reliability that a pass shows would be {percent(shown)}."
    )


def assurance(chance: float, basis: str) -> str:
    return f"By {basis}, the overall chance of passing is {percent(chance)}."
