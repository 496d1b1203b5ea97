"""Values with a name that can be typed, such as `linex:2` or `levy:scale=0.5`.

Priors, losses and quantities are all written this way. Defining a subclass with a `name` is
enough for the command line, study files and the dashboard to offer it.
"""

import math
from dataclasses import MISSING, Field, dataclass, field, fields
from typing import Any, ClassVar, Self

from irlib.errors import InputError
from irlib.text import exactly, number, quoted
from irlib.validation import validate_kind


def parameter(
    help: str, *, typical: float, time_power: int = 0, whole: bool = False, most: float = math.inf
) -> Any:
    """A required field, with what a slider needs: `typical` suits lifetimes near 1, the value
    scales as the time unit to the power `time_power`, and the slider stops at `most`."""
    slider = {"typical": typical, "time_power": time_power, "whole": whole, "most": most}
    return field(metadata={"help": help, **slider})


def optional(help: str, **slider: Any) -> Any:
    """A `parameter` that may be left as None, and is then not written."""
    return field(default=None, metadata=parameter(help, **slider).metadata)


@dataclass(frozen=True)
class Named:
    name: ClassVar[str]
    title: ClassVar[str]
    aliases: ClassVar[tuple[str, ...]] = ()

    @classmethod
    def family(cls) -> dict[str, type[Self]]:
        """Every named subclass, in order of definition."""
        found = {}
        for member in cls.__subclasses__():
            if isinstance(vars(member).get("name"), str):
                found[member.name] = member
            found.update(member.family())
        return found

    @classmethod
    def parse(cls, text: str) -> Self:
        """The value that `text` names: the inverse of `str`.

        Parameters
        ----------
        text : str
            A name, then any parameters after a colon.

        Returns
        -------
        Named
            The loss, scheme or quantity.

        Raises
        ------
        InputError
            If the name is unknown, or its parameters cannot be read.

        Examples
        --------
        >>> from irlib.losses import Loss
        >>> Loss.parse("linex:2")
        Linex(a=2.0)
        """
        validate_kind("text", text, str, "a name as text")
        name, _, arguments = (part.strip() for part in text.lower().partition(":"))
        family = cls.family()
        member = next((m for m in family.values() if name in (m.name, *m.aliases)), None)
        if member is None:
            raise InputError(
                f"There is no {cls.__name__.lower()} called {quoted(name)}. "
                f"Choose from {', '.join(family)}."
            )
        return member(**member._arguments(arguments))

    @classmethod
    def usage(cls) -> str:
        """How to type this one, such as `gamma:shape=…,rate=…`."""
        return f"{cls.name}:{','.join(f'{f.name}=…' for f in cls._fields())}".rstrip(":")

    @classmethod
    def _fields(cls) -> list[Field[Any]]:
        """Those that are always written."""
        return [f for f in fields(cls) if f.repr]

    @classmethod
    def _arguments(cls, text: str) -> dict[str, Any]:
        names = [f.name for f in cls._fields()]
        parts = [part.rpartition("=") for part in text.split(",")] if text else []
        try:
            given = {
                key.strip() or names[i]: float(value) for i, (key, _, value) in enumerate(parts)
            }
        except (ValueError, IndexError):
            given = {}
        required = {f.name for f in fields(cls) if f.default is MISSING}
        if len(given) != len(parts) or not required <= set(given) <= set(names):
            raise InputError(
                f"Cannot read {quoted(f'{cls.name}:{text}'.rstrip(':'))}. "
                f"Write it as `{cls.usage()}`{', with numbers' if names else ''}."
            )
        return given

    def given_fields(self) -> list[Field[Any]]:
        return [f for f in self._fields() if getattr(self, f.name) is not None]

    @property
    def label(self) -> str:
        """The name for people, such as 'Lévy (scale 0.5)'."""
        parts = []
        for f in self.given_fields():
            separator = " = " if len(f.name) == 1 else " "
            parts.append(f.name + separator + number(getattr(self, f.name)))
        return f"{self.title} ({', '.join(parts)})" if parts else self.title

    def __str__(self) -> str:
        parts = []
        for f in self.given_fields():
            value = exactly(getattr(self, f.name))
            parts.append(f"{f.name}={value}" if f.kw_only else value)
        return f"{self.name}:{','.join(parts)}".rstrip(":")
