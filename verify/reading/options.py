"""How a landscape is to be read, and what came of it."""

from dataclasses import dataclass
from typing import Literal

from verify.model.kinds import AnyModel


@dataclass(frozen=True)
class Options:
    """The keywords of `certify` and `sweep` that bear on reading, not yet checked."""

    model: Literal["crow-kimura", "eigen"] | None = None
    unscaled: bool = False
    encoding: str | None = None
    sheet: str | None = None
    class_column: str | None = None
    fitness_column: str | None = None
    error_column: str | None = None
    replicates: Literal["mean", "range"] | None = None
    missing: Literal["lethal"] | None = None


@dataclass(frozen=True)
class Reading:
    model: AnyModel
    name: str | None = None  # what the user typed, if the model does not show it: a name, or a file
    unscaled: bool = False  # the user thinks in m = N·r
    notes: tuple[str, ...] = ()  # sentences on how a table was read, for the user to confirm
