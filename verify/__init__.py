"""Proved numerical statements about the Crow-Kimura quasispecies model.

The names in `__all__` and in `verify.coq` are public. Other submodules may change in any release.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from verify.version import __version__ as __version__

if TYPE_CHECKING:
    from verify import coq as coq
    from verify.api.asymptotic import converge, limit, series
    from verify.api.auditing import audit
    from verify.api.checking import check, load
    from verify.api.conjectures import conjecture, explore
    from verify.api.finite import certify
    from verify.api.sweeps import sweep
    from verify.api.threshold import threshold
    from verify.certificate.document import Certificate
    from verify.errors import InputError, Rejected, Undecided
    from verify.numerics.interval import Interval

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
    "threshold",
]

# Each name loads on first use: start-up stays quick, and the checker runs where python-flint is not installed.
_HOMES = {
    "api.asymptotic": ("converge", "limit", "series"),
    "api.auditing": ("audit",),
    "api.checking": ("check", "load"),
    "api.conjectures": ("conjecture", "explore"),
    "api.finite": ("certify",),
    "api.sweeps": ("sweep",),
    "api.threshold": ("threshold",),
    "certificate.document": ("Certificate",),
    "errors": ("InputError", "Rejected", "Undecided"),
    "numerics.interval": ("Interval",),
}

if not TYPE_CHECKING:  # or a type checker would accept any name

    def __getattr__(name):
        if name == "coq":
            return import_module("verify.coq")
        for home, names in _HOMES.items():
            if name in names:
                return getattr(import_module(f"verify.{home}"), name)
        raise AttributeError(f"module 'verify' has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
