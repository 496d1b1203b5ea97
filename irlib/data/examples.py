"""The example data that ship with irlib."""

from dataclasses import dataclass, replace
from functools import cache
from importlib.resources import files

from irlib.data import read_lifetimes
from irlib.errors import InputError
from irlib.model.lifetimes import Lifetimes
from irlib.text import quoted


@dataclass(frozen=True)
class Example:
    title: str
    unit: str
    credit: str


EXAMPLES = {
    "ball-bearings": Example(
        "Ball bearings", "million revolutions", "Data from Lieblein and Zelen (1956)."
    ),
    "relief-times": Example("Time to pain relief", "", "Data from Gross and Clark (1975)."),
    "generator-fans": Example("Generator fans (censored)", "hours", "Data from Nelson (1982)."),
    "cracked-parts": Example("Cracked parts (inspected)", "days", "Data from Nelson (1982)."),
    "fuzzy-reports": Example(
        "Vague reports (simulated)", "hours", "Simulated, with a true median life of 2,000 hours."
    ),
    "carbon-fibre-10mm": Example(
        "Carbon fibres, 10 mm", "GPa", "Data from Bader and Priest (1982)."
    ),
    "carbon-fibre-20mm": Example(
        "Carbon fibres, 20 mm", "GPa", "Data from Bader and Priest (1982)."
    ),
    "insulating-fluid-34kv": Example(
        "Insulating fluid at 34 kV", "minutes", "Data from Nelson (1982)."
    ),
    "bladder-cancer-remission": Example(
        "Bladder cancer remission", "months", "Data from Lee and Wang (2003)."
    ),
}


@cache
def example(name: str) -> Lifetimes:
    """A bundled sample, such as "ball-bearings"."""
    if name not in EXAMPLES:
        raise InputError(
            f"There is no example called {quoted(name)}. Choose from {', '.join(EXAMPLES)}."
        )
    content = (files("irlib.data") / "samples" / f"{name.replace('-', '_')}.csv").read_bytes()
    about = EXAMPLES[name]
    return replace(read_lifetimes(content), label=about.unit or "time", notes=(about.credit,))
