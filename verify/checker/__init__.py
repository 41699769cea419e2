"""The independent checker: it decides whether a certificate's witness proves its claim.

It uses the standard library alone and imports nothing from the prover, so this folder also runs by itself:
`python -m checker certificate.json`. docs/format.md specifies what it reads.
"""

from importlib import import_module
from os import PathLike
from typing import Any

from . import limits
from .reading import Rejected, brief, fields, parse, require, tag

__all__ = ["FORMAT", "Rejected", "confirm", "read"]

FORMAT = 1
KINDS = ("equilibrium", "series", "limit", "maximum-principle", "converge", "conjecture")


def read(path: str | PathLike[str]) -> Any:
    """The JSON in a file, not yet checked."""
    with open(path, "rb") as file:
        return parse(file.read(limits.FILE_BYTES + 1))


def confirm(document: Any) -> list[str]:
    """The statements that a certificate proves, in plain words. Raises `Rejected` unless it proves its whole claim."""
    require(isinstance(document, dict) and "format" in document, "this is not a certificate: it has no field 'format'")
    version = document["format"]
    require(type(version) is int and version >= 1, f"the format must be a positive integer, not {brief(version)}")
    require(version <= FORMAT, f"format {brief(version)} is newer than this checker, which reads format {FORMAT}")
    fields(document, "the certificate", ["format", "kind", "model", "claim", "witness"])
    kind = import_module("." + tag(document, "the certificate", "kind", KINDS).replace("-", "_"), __name__)
    try:
        statements: list[str] = kind.confirm(document["model"], document["claim"], document["witness"])
    except ArithmeticError as error:
        raise Rejected(f"the witness leads to a number that is undefined or out of range ({error})") from None
    except RecursionError:
        raise Rejected("the certificate is too large or too deeply nested for this machine's memory") from None
    return statements
