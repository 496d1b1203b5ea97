"""A forecast in plain sentences."""

from collections.abc import Sequence

from irlib.text import as_level, number, percent, plural, with_unit

NOT_REPLACED = "Every unit runs for the whole horizon unless it fails, and none is replaced."
NONE_RUNNING = "No unit in these data is still running, so this forecast is for new units."
VAGUE_AGES = "A running unit whose age is vague counts as the middle of that range."


def fleet(running: int, new: int) -> str:
    if not running:
        return plural(new, "new unit")
    if not new:
        return plural(running, "running unit")
    return f"{running + new:,} units ({running:,} running, {new:,} new)"


def headline(expected: float, units: str, within: float, label: str, *, rough: bool) -> str:
    horizon = f"in the next {with_unit(within, label)}"
    if expected < 0.5:
        return f"{'Perhaps' if rough else 'Probably'} none of {units} will fail {horizon}"
    return f"{'Perhaps' if rough else 'About'} {count(expected)} of {units} will fail {horizon}"


def count(expected: float) -> str:
    return number(expected, 2) if expected < 10 else number(round(expected), 4)


def span(bounds: tuple[int, int]) -> str:
    return " to ".join(f"{end:,}" for end in dict.fromkeys(bounds))


def doubt(bounds: tuple[int, int], chance_of_any: float, level: float) -> str:
    return (
        f"{as_level(level)} prediction interval: {span(bounds)}. "
        f"The chance of any failure is {percent(chance_of_any)}."
    )


def spares(stock: int, chance: float) -> str:
    enough = "No spare is needed" if not stock else f"Keep {plural(stock, 'spare')}"
    return f"{enough} for a {as_level(chance)} chance of not running out."


def plug_in(expected: float, bounds: tuple[int, int]) -> str:
    return (
        f"The usual plug-in forecast is {count(expected)}, with the interval {span(bounds)}. It "
        "takes the maximum likelihood estimate for the truth, and so leaves out its uncertainty."
    )


def far_horizon(reached: float, latest: float) -> str:
    return (
        f"By the horizon the oldest unit would reach {number(reached)}, far past the data, which "
        f"end at {number(latest)}. The forecast rests on the model's tail, and misses any new "
        "cause of failure."
    )


def models_disagree(others: Sequence[tuple[str, float]]) -> str:
    figures = ", ".join(f"the {model} expects {count(value)}" for model, value in others)
    return (
        f"Models that fit about as well forecast outside this interval: {figures}. The interval "
        "does not allow for the choice of model."
    )


def rejected(model: str, expected: float, bounds: tuple[int, int]) -> str:
    return f"The {model} model would say {count(expected)} ({span(bounds)}). Do not rely on that."
