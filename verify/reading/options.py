"""How a landscape is to be read, and what came of it."""

from dataclasses import dataclass
from typing import Literal

from verify.errors import InputError
from verify.model.kinds import AnyModel
from verify.numerics.exact import quoted

COLUMNS = ("class_column", "fitness_column", "error_column")
_CHOICES = {"model": ("crow-kimura", "eigen"), "replicates": ("mean", "range"), "missing": ("lethal",)}


@dataclass(frozen=True)
class Options:
    """The keywords of `certify`, `sweep` and `threshold` that bear on reading."""

    model: Literal["crow-kimura", "eigen"] | None = None
    unscaled: bool = False
    encoding: str | None = None
    sheet: str | None = None
    class_column: str | None = None
    fitness_column: str | None = None
    error_column: str | None = None
    replicates: Literal["mean", "range"] | None = None
    missing: Literal["lethal"] | None = None

    def __post_init__(self) -> None:
        for name in (*COLUMNS, *_CHOICES):
            value, choices = getattr(self, name), _CHOICES.get(name)
            if value is not None and not (isinstance(value, str) and (choices is None or value in choices)):
                allowed = " or ".join(choices) if choices else "the name of a column, as text"
                raise InputError(f"{flag(name)} must be {allowed}, not {quoted(value)}")

    def refuse(self, names: tuple[str, ...], reason: str) -> None:
        for name in names:
            if getattr(self, name) is not None:
                raise InputError(f"{flag(name)} {reason}")


def flag(name: str) -> str:
    return "--" + name.replace("_", "-")


@dataclass(frozen=True)
class Reading:
    model: AnyModel
    name: str | None = None  # what the user typed, if the model does not show it: a name, or a file
    unscaled: bool = False  # the user thinks in m = N·r
    notes: tuple[str, ...] = ()  # sentences on how a table was read, for the user to confirm
