"""The example data and the templates that ship with irlib."""

from dataclasses import dataclass, replace
from functools import cache
from importlib.resources import files

from irlib.data.reader import read_groups, read_lifetimes
from irlib.data.repairs import read_repairs
from irlib.errors import InputError
from irlib.model.lifetimes import Lifetimes
from irlib.model.repairs import RepairLog
from irlib.text import quoted


@dataclass(frozen=True)
class Example:
    title: str
    unit: str
    credit: str
    mode: str | None = None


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
    "motor-insulation": Example(
        "Motor insulation (four temperatures)", "hours", "Data from Meeker and Escobar (1998)."
    ),
    "pump-modes": Example(
        "Pumps with three failure modes (simulated)",
        "hours",
        "Simulated: Weibull seal leaks, bearing failures and wear, with shapes 0.6, 1 and 4.",
        mode="cause",
    ),
    "weak-share": Example(
        "Boards with a weak share (simulated)",
        "hours",
        "Simulated: 3% of boards are weak, with Weibull lives of shape 1.5 and scale 100 hours.",
    ),
}

TEMPLATES = {
    "Failure times": "hours\n120\n190\n240\n330\n510\n",
    "Times with a status": "hours,status\n120,failed\n190,failed\n240,running\n330,failed\n",
    "Times with counts": "hours,status,count\n120,failed,1\n190,failed,2\n500,running,17\n",
    "Failure modes": (
        "hours,status,cause\n120,failed,leak\n190,failed,wear\n240,running,\n330,failed,leak\n"
    ),
    "Failures and survivors": "failures,survivors\n120,240\n190,500\n330,\n",
    "Inspection intervals": "lower,upper,count\n,100,2\n100,200,5\n200,300,4\n300,,9\n",
    "Service dates": (
        "unit,installed,removed,status\n"
        "P1,2021-02-01,2022-06-20,failed\n"
        "P2,2021-05-10,2023-02-14,failed\n"
        "P3,2021-09-01,2024-01-31,running\n"
    ),
    "Fuzzy trapezoids": "a,b,c,d,count\n80,100,120,150,2\n150,200,200,260,3\n300,400,inf,inf,1\n",
    "Fuzzy triangles": "a,b,c\n80,100,130\n150,200,260\n250,300,400\n",
    "Groups": "hours,status,lot\n120,failed,A\n190,running,A\n240,failed,B\n330,failed,B\n",
}
"""A small file in each layout, to download and fill in."""
REPAIRS_TEMPLATE = "system,days,event\nA,90,repair\nA,210,repair\nA,400,end\nB,350,end\n"


@cache
def example(name: str) -> Lifetimes:
    """Load one of the samples that ship with irlib.

    Parameters
    ----------
    name : str
        Complete samples are "ball-bearings", "relief-times", "carbon-fibre-10mm",
        "carbon-fibre-20mm", "insulating-fluid-34kv" and "bladder-cancer-remission".
        "generator-fans" is right-censored, "cracked-parts" is interval-censored, and
        "fuzzy-reports" holds simulated fuzzy times. "motor-insulation" has a column `celsius`.
        Also simulated are "pump-modes", with three failure modes, and "weak-share", in which
        few units can fail.

    Returns
    -------
    Lifetimes
        The sample. Its `label` is the unit, where known, and its `notes` give the source.

    Raises
    ------
    InputError
        If no example has this name.

    Examples
    --------
    >>> import irlib
    >>> fans = irlib.example("generator-fans")
    >>> fans
    <Lifetimes of 70 units: 12 failed, 58 still running>
    >>> fans.label, fans.notes
    ('hours', ('Data from Nelson (1982).',))
    """
    if name not in EXAMPLES:
        raise InputError(
            f"There is no example called {quoted(name)}. Choose from {', '.join(EXAMPLES)}."
        )
    about, content = EXAMPLES[name], _sample_file(name)
    return _credited(read_lifetimes(content, mode=about.mode), about)


GROUPED_EXAMPLES = {
    "insulating-fluid": Example(
        "Insulating fluid at two voltages", "minutes", "Data from Nelson (1982)."
    ),
    "batches": Example(
        "Eight batches (simulated)",
        "hours",
        "Simulated: inverse Rayleigh lives, whose rates are gamma with shape 4.",
    ),
}


@cache
def grouped_example(name: str) -> dict[str, Lifetimes]:
    """One of the `GROUPED_EXAMPLES`."""
    about, groups = GROUPED_EXAMPLES[name], read_groups(_sample_file(name), by="group")
    return {group: _credited(data, about) for group, data in groups.items()}


def _credited(data: Lifetimes, about: Example) -> Lifetimes:
    """With its source in place of the notes on how its file was read."""
    return replace(data, label=about.unit or "time", notes=(about.credit,), layout="")


VALVE_SEATS = Example(
    "Valve seats of diesel engines",
    "days",
    "Data from Nelson (1995), as given by Meeker and Escobar (1998).",
)


@cache
def valve_seats() -> RepairLog:
    """The example of repairs: 48 replacements of valve seats, in 41 engines."""
    return replace(read_repairs(_sample_file("valve-seats")), notes=(VALVE_SEATS.credit,))


def _sample_file(name: str) -> bytes:
    return (files("irlib.data") / "samples" / f"{name.replace('-', '_')}.csv").read_bytes()
