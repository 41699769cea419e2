"""The independent checker: it decides whether a certificate's witness proves its claim.

It uses the standard library alone and imports nothing from the prover, so this folder also runs by itself:
`python -m checker certificate.json`. docs/format.md specifies what it reads.
"""

from importlib import import_module
from os import PathLike
from typing import Any

from . import budget
from .reading import Rejected, brief, fields, parse, require, tag

__all__ = ["FORMAT", "Rejected", "confirm", "read"]

FORMAT = 1
# The module whose `confirm(model, claim, witness)` checks each kind. It is loaded when it is needed.
KINDS = {
    "equilibrium": ".finite.equilibrium",
    "genotypes": ".perron.genotypes",
    "eigen": ".perron.eigen",
    "range": ".monotone.range",
    "threshold": ".monotone.threshold",
    "series": ".asymptotic.series",
    "limit": ".asymptotic.limit",
    "maximum-principle": ".asymptotic.maximum_principle",
    "converge": ".asymptotic.converge",
    "conjecture": ".asymptotic.conjecture",
}


def read(path: str | PathLike[str]) -> Any:
    """The JSON in a file, not yet checked."""
    with open(path, "rb") as file:
        return parse(file.read(budget.FILE_BYTES + 1))


def confirm(document: Any) -> list[str]:
    """The statements that a certificate proves, in plain words. Raises `Rejected` unless it proves its whole claim.

    Running out of memory, or of stack, raises `MemoryError`: it says nothing about the certificate.
    """
    require(isinstance(document, dict) and "format" in document, "this is not a certificate: it has no field 'format'")
    version = document["format"]
    require(type(version) is int and version >= 1, f"the format must be a positive integer, not {brief(version)}")
    require(version <= FORMAT, f"format {brief(version)} is newer than this checker, which reads format {FORMAT}")
    fields(document, "the certificate", ["format", "kind", "model", "claim", "witness"])
    kind = import_module(KINDS[tag(document, "the certificate", "kind", KINDS)], __name__)
    try:
        statements: list[str] = kind.confirm(document["model"], document["claim"], document["witness"])
    except ArithmeticError as error:
        raise Rejected(f"the witness leads to a number that is undefined or out of range ({error})") from None
    except RecursionError:
        raise MemoryError("the stack is exhausted") from None
    return statements
