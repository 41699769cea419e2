"""Proved numerical statements about the Crow-Kimura quasispecies model.

The names in `__all__` and in `verify.coq` are public. Other submodules may change in any release.
"""

from importlib import import_module
from typing import TYPE_CHECKING

__version__ = "1.0.0"

if TYPE_CHECKING:
    from verify.auditing.run import audit
    from verify.certificate import Certificate, Interval
    from verify.certificate.checking import check, load
    from verify.conjectures.conjecture import conjecture
    from verify.conjectures.explore import explore
    from verify.enclose.certify import certify
    from verify.errors import InputError, Rejected, Undecided
    from verify.sweeps.run import sweep
    from verify.theory.converge import converge
    from verify.theory.limit import limit
    from verify.theory.series import series

__all__ = [
    "Certificate",
    "InputError",
    "Interval",
    "Rejected",
    "Undecided",
    "audit",
    "certify",
    "check",
    "conjecture",
    "converge",
    "explore",
    "limit",
    "load",
    "series",
    "sweep",
]

# Each name loads on first use: start-up stays quick, and the checker runs where python-flint is not installed.
_HOMES = {
    "Certificate": "certificate",
    "InputError": "errors",
    "Interval": "certificate",
    "Rejected": "errors",
    "Undecided": "errors",
    "audit": "auditing.run",
    "certify": "enclose.certify",
    "check": "certificate.checking",
    "conjecture": "conjectures.conjecture",
    "converge": "theory.converge",
    "explore": "conjectures.explore",
    "limit": "theory.limit",
    "load": "certificate.checking",
    "series": "theory.series",
    "sweep": "sweeps.run",
}


def __getattr__(name: str) -> object:
    if name == "coq":
        return import_module("verify.coq")
    if name not in _HOMES:
        raise AttributeError(f"module 'verify' has no attribute {name!r}")
    return getattr(import_module(f"verify.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
