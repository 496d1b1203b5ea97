"""Who is in a forecast's fleet, and who is not."""

from collections.abc import Iterator

from irlib.document import Message, Step
from irlib.inference.forecast import members
from irlib.model.lifetimes import Lifetimes
from irlib.text import plural


def counts(data: Lifetimes, fleet: str) -> dict[str, int]:
    """The data's units that are in the fleet, by their state, and the censored ones left out."""
    rows = members(data, fleet)
    return {
        "in_service": int(data.counts[rows & ~data.removed].sum()),
        "out_of_service": int(data.counts[rows & data.removed].sum()),
        "unstarted": data.unstarted,
        "left_out": data.units - data.failures - int(data.counts[rows].sum()),
    }


def is_empty(data: Lifetimes, fleet: str) -> bool:
    """Whether the data give the fleet no unit, so that a forecast needs new ones."""
    return not (data.unstarted or members(data, fleet).any())


def messages(data: Lifetimes, fleet: str) -> Iterator[Message]:
    """Nothing, if the fleet is simply every censored unit."""
    held, said, step = counts(data, fleet), [], None
    if data.unstarted:
        said.append(f"The fleet includes {plural(data.unstarted, 'unit')} with no age yet, as new.")
    if gone := held["out_of_service"]:
        said.append(
            f"As you chose, the fleet includes {plural(gone, 'unit')} no longer in service."
        )
        hint = "Leave out `--fleet` to count only those in service."
        step = Step("Count only those in service", {"fleet": "in-service"}, hint=hint)
    elif held["left_out"] and fleet == "new":
        left = plural(held["left_out"], "censored unit")
        said.append(f"As you chose, the fleet leaves out the data's {left}.")
    elif held["left_out"]:
        said.append(
            f"The fleet leaves out {plural(held['left_out'], 'unit')} no longer in service: "
            "removed, withdrawn, or lost to another cause. The fit takes those as censored."
        )
        hint = "To forecast those too, give `--fleet censored`."
        step = Step("Forecast those too", {"fleet": "censored"}, hint=hint)
    if said:
        yield Message("fleet", " ".join(said), "info", step=step)
