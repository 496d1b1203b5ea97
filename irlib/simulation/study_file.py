"""Studies as TOML files. The formats are described in docs/studies.md."""

import tomllib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from os import PathLike
from pathlib import Path
from typing import Any

import tomli_w

from irlib.errors import InputError
from irlib.inference.registry import RAYLEIGH
from irlib.model.losses import Loss
from irlib.model.priors import Prior
from irlib.model.quantities import Quantity
from irlib.simulation.designs.life_test import LifeTest
from irlib.simulation.designs.schemes import Hybrid, LowerRecords, Progressive, Scheme
from irlib.simulation.designs.stress_test import StressTest
from irlib.simulation.estimator import Estimator
from irlib.simulation.study import Study
from irlib.text import quoted
from irlib.validation import validate_kind

FORMAT = 2
"""The newest. A file says the oldest format that can hold it."""
_FIRST_METHODS = ("exact", "tierney-kadane")
_KINDS = {dict: "a table", list: "a list", str: "text in quotes", float: "a number"}


def dump_study(study: Study) -> str:
    """Write a study as the text of a study file.

    Parameters
    ----------
    study : Study
        The study to save.

    Returns
    -------
    str
        TOML, which `load_study` reads back.

    Examples
    --------
    >>> import irlib
    >>> design = irlib.LifeTest(theta=[2], n=[10, 20])
    >>> study = irlib.Study(design=design, estimators=[irlib.Estimator()])
    >>> irlib.dump_study(study).splitlines()[:2]
    ['format = 1', 'replications = 1000']
    """
    validate_kind("study", study, Study, "a Study")
    design = study.design
    table: dict[str, Any] = {
        "format": _format(study),
        "replications": study.replications,
        "seed": study.seed,
        "risk": str(study.risk),
        "level": study.level,
        "reference": study.reference,
    }
    if isinstance(design, LifeTest):
        table["life-test"] = {
            "theta": design.theta,
            "n": design.n,
            "quantities": list(map(str, design.quantities)),
            "scheme": str(design.scheme),
        }
        if design.spec is not RAYLEIGH:
            table["life-test"]["model"] = design.model
        if design.shape:
            table["life-test"]["shape"] = design.shape
    else:
        table["stress-strength"] = {"shapes": design.shapes, "n": design.n}
    blocks = [f"\n[[estimators]]\n{tomli_w.dumps(_table(e))}" for e in study.estimators]
    return tomli_w.dumps(table) + "".join(blocks)


def load_study(source: str | PathLike[str] | bytes) -> Study:
    """Read a study file.

    Parameters
    ----------
    source : str, path or bytes
        The file's path, or its content as bytes.

    Returns
    -------
    Study
        The study.

    Raises
    ------
    InputError
        If the file cannot be opened, or a key is unknown, missing or wrong.

    Examples
    --------
    >>> import irlib
    >>> design = irlib.LifeTest(theta=[2], n=[10, 20])
    >>> study = irlib.Study(design=design, estimators=[irlib.Estimator()])
    >>> irlib.load_study(irlib.dump_study(study).encode()) == study
    True
    """
    validate_kind("source", source, str | PathLike | bytes, "a study file's path or its bytes")
    if isinstance(source, str) and "\n" in source:
        raise InputError(
            "Text is taken as a path. To read a study from text, give `text.encode()`."
        )
    try:
        content = source if isinstance(source, bytes) else Path(source).read_bytes()
        utf16 = content.startswith((b"\xff\xfe", b"\xfe\xff"))
        table = tomllib.loads(content.decode("utf-16" if utf16 else "utf-8-sig"))
    except OSError as error:
        raise InputError(
            f"Cannot open {quoted(source)}: {error.strerror}. Check the path."
        ) from None
    except (ValueError, RecursionError) as error:
        raise InputError(
            f"The study file is not valid TOML: {quoted(error, limit=120)}. Correct that line."
        ) from None
    version = table.pop("format", None)
    if isinstance(version, str) and version.strip() in ("1", str(FORMAT)):
        raise InputError(
            "The study file's `format` is text, and must be a number. "
            f"Write `format = {version.strip()}`, with no quotes."
        )
    if version not in (1, FORMAT) or isinstance(version, bool):
        newer = isinstance(version, int) and version > FORMAT
        shown = "missing" if version is None else quoted(version)
        advice = "Upgrade irlib to read it." if newer else "Begin the file with `format = 1`."
        raise InputError(f"The study file's `format` is {shown}. {advice}")
    given = _read(table, _STUDY, required=("estimators",))
    designs = [given.pop(key) for key in ("life-test", "stress-strength") if key in given]
    if len(designs) != 1:
        raise InputError("The study file needs one table, `life-test` or `stress-strength`.")
    return Study(design=designs[0], **given)


def _format(study: Study) -> int:
    design = study.design
    new = any(e.spec is not RAYLEIGH or e.method not in _FIRST_METHODS for e in study.estimators)
    if isinstance(design, LifeTest):
        scheme = design.scheme
        new |= design.spec is not RAYLEIGH or bool(getattr(scheme, "share", None))
        new |= isinstance(scheme, Hybrid | LowerRecords | Progressive)
    return FORMAT if new else 1


def _table(estimator: Estimator) -> dict[str, Any]:
    table: dict[str, Any] = {"name": estimator.name}
    if estimator.prior is not None:
        several = isinstance(estimator.prior, tuple)
        table["prior"] = list(map(str, estimator.priors)) if several else str(estimator.prior)
        table["loss"] = str(estimator.loss)
    if estimator.spec is not RAYLEIGH:
        table["model"] = estimator.model
    return table if estimator.method == "exact" else table | {"method": estimator.method}


def _read(
    table: Any, readers: dict[str, Callable[[Any], Any]], required: tuple[str, ...] = ()
) -> dict[str, Any]:
    """Convert each key of a table, and name the key in any error."""
    converted = {}
    for key, value in _of(dict)(table).items():
        if key not in readers:
            raise InputError(f"The key {quoted(key)} is unknown. Use {', '.join(readers)}.")
        with _within(f"`{key}`"):
            converted[key] = readers[key](value)
    for key in required:
        if key not in converted:
            raise InputError(f"The key `{key}` is missing. Add it.")
    return converted


class _LocatedError(InputError):
    """An error at a place in the file, such as "`estimators`, entry 2"."""

    def __init__(self, place: str, reason: str) -> None:
        super().__init__(place, reason)
        self.place, self.reason = place, reason

    def __str__(self) -> str:
        return f"In {self.place}: {self.reason}"


@contextmanager
def _within(place: str) -> Iterator[None]:
    try:
        yield
    except _LocatedError as error:
        raise _LocatedError(f"{place}, {error.place}", error.reason) from None
    except InputError as error:
        raise _LocatedError(place, str(error)) from None


def _estimators(tables: list[Any]) -> Iterator[Estimator]:
    for number, table in enumerate(tables, 1):
        with _within(f"entry {number}"):
            yield Estimator(**_read(table, _ESTIMATOR))


def _prior(text: str) -> Prior:
    if text.count("*") >= 20:
        raise InputError("A prior may have 20 factors at most. Use their product instead.")
    return Prior.parse(text)


def _of(kind: type, convert: Callable[[Any], Any] = lambda value: value) -> Callable[[Any], Any]:
    def read(value: Any) -> Any:
        if isinstance(value, bool) or not isinstance(value, int | float if kind is float else kind):
            hint = " Write numbers with no quotes." * (kind is float and isinstance(value, str))
            raise InputError(f"Expected {_KINDS[kind]}, not {quoted(value)}.{hint}")
        return convert(value)

    return read


def _each(read: Callable[[Any], Any]) -> Callable[[Any], Any]:
    return _of(list, lambda values: tuple(map(read, values)))


_NUMBER, _TEXT, _LOSS, _PRIOR = _of(float), _of(str), _of(str, Loss.parse), _of(str, _prior)
_ESTIMATOR = {
    "name": _TEXT,
    "prior": lambda value: (_each(_PRIOR) if isinstance(value, list) and value else _PRIOR)(value),
    "loss": _LOSS,
    "method": _TEXT,
    "model": _TEXT,
}
_LIFE_TEST = {
    "theta": _each(_NUMBER),
    "n": _each(_NUMBER),
    "quantities": _each(_of(str, Quantity.parse)),
    "scheme": _of(str, Scheme.parse),
    "model": _TEXT,
    "shape": _each(_NUMBER),
}
_STRESS_TEST = {"shapes": _each(_each(_NUMBER)), "n": _each(_each(_NUMBER))}
_STUDY = {
    "replications": _NUMBER,
    "seed": _NUMBER,
    "risk": _LOSS,
    "level": _NUMBER,
    "reference": _TEXT,
    "life-test": lambda table: LifeTest(**_read(table, _LIFE_TEST, ("theta", "n"))),
    "stress-strength": lambda table: StressTest(**_read(table, _STRESS_TEST, ("shapes", "n"))),
    "estimators": _of(list, lambda tables: tuple(_estimators(tables))),
}
