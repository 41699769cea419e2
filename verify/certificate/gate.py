"""The one place where a certificate is made: nothing becomes one until the checker has confirmed it."""

from collections.abc import Mapping
from typing import Any, TypeVar

from verify import checker
from verify.certificate.document import Certificate
from verify.certificate.kinds import KINDS
from verify.errors import Rejected, Undecided

Kind = TypeVar("Kind", bound=Certificate)


def admit(document: Any) -> Certificate:
    """The gate. Raises `Rejected` unless the checker confirms the whole claim."""
    checker.confirm(document)
    return KINDS[document["kind"]](document["kind"], document["model"], document["claim"], document["witness"])


def issue(
    result: type[Kind], kind: str, model: dict[str, Any], claim: Mapping[str, object], witness: Mapping[str, object]
) -> Kind:
    """A prover's result as a certificate. A refusal says nothing against the claim, which stays undecided."""
    document = {"format": checker.FORMAT, "kind": kind, "model": model, "claim": claim, "witness": witness}
    try:
        certificate = admit(document)
    except Rejected as reason:
        raise Undecided(f"the checker cannot follow the proof that was found: {reason}") from None
    assert isinstance(certificate, result)
    return certificate
