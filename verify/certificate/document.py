"""A certificate: the model, the claim about it, and the witness from which the checker proves the claim."""

import json
import os
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from verify import checker
from verify.certificate.files import holds_other_than, would_be_lost, write_atomically
from verify.certificate.laws import Law
from verify.checker import FORMAT, budget
from verify.checker.reading import NUMBER, rational
from verify.errors import Rejected, Undecided
from verify.numerics.exact import quoted
from verify.numerics.interval import Interval

_OPENING = '{\n  "format": 1,\n  "kind": '
# What to ask `certify` for, to have a field claimed.
_KEYWORDS = {
    "spectral_gap": "gap=True, in the Crow-Kimura model on classes",
    "ancestral_frequencies": "ancestors=True, in the Crow-Kimura model on classes",
    "bulk": 'classes="bulk"',
    **dict.fromkeys(("mean_distance", "distance_variance", "mutation_load"), "summaries=True"),
    "genotypes": 'a table by genotype, and genotypes="all", a number or a list',
    "fittest": 'a table by genotype, and classes="all"',
    **dict.fromkeys(("least", "greatest"), "uncertain values, such as 1±0.01"),
}


@dataclass(frozen=True, repr=False, eq=False)
class Certificate:
    """`model`, `claim` and `witness` are JSON as stored. Each field of the claim is also an attribute.

    As attributes, intervals are `Interval`s, exact numbers are `Fraction`s, and a list of intervals by class is a
    `Law`: a dictionary from the class to its `Interval`.
    """

    kind: str
    model: dict[str, Any]
    claim: Mapping[str, Any]
    witness: Mapping[str, Any]

    def __getattr__(self, name: str) -> Any:
        claim = self.__dict__.get("claim", {})
        if name not in claim:
            advice = f"; `certify` proves it with {_KEYWORDS[name]}" if name in _KEYWORDS else ""
            advice += "; `sweep` draws the mean fitness against mu" * (name == "plot" and self.kind == "threshold")
            advice += "; values that are uncertain give only the mean fitness" * (
                name in _KEYWORDS and "least" in claim
            )
            raise AttributeError(f"this certificate claims no {name!r}{advice}; its claim has: {', '.join(claim)}")
        value = self.__dict__[name] = _typed(claim[name], name, self.kind)
        return value

    def __eq__(self, other: object) -> bool:
        return self.to_json() == other.to_json() if isinstance(other, Certificate) else NotImplemented

    def __dir__(self) -> list[str]:
        return sorted({*super().__dir__(), *self.claim})

    def to_json(self) -> dict[str, Any]:
        return {"format": FORMAT, "kind": self.kind, "model": self.model, "claim": self.claim, "witness": self.witness}

    def dumps(self) -> str:
        """The text of the file: the same bytes for the same request."""
        text = _layout(self.to_json(), "") + "\n"
        if len(text) > budget.FILE_BYTES:
            raise Undecided(f"the certificate's file would be larger than the limit of {budget.FILE_BYTES:,} bytes")
        return text

    def save(self, path: str | os.PathLike[str]) -> Path:
        """Write the file atomically. It may replace a certificate or an empty file, and nothing else."""
        require_replaceable(path)
        return write_atomically(path, self.dumps())

    def __repr__(self) -> str:
        return f"<Certificate {self.kind}: {self._brief_claim()}>"

    def _brief_claim(self) -> str:
        def brief(name: str, value: Any) -> str:
            if isinstance(value, list):
                return f"{name} ({len(value):,})"
            if is_interval(value):
                return f"{name}={getattr(self, name)}"
            word = value.get("verdict") if isinstance(value, dict) else value
            return f"{name}={quoted(word)}" if word else name

        return ", ".join(brief(name, value) for name, value in self.claim.items())


def require_replaceable(path: str | os.PathLike[str]) -> None:
    if holds_other_than(path, _OPENING):
        with suppress(OSError, Rejected):  # another program may have laid a certificate out anew
            if isinstance(document := checker.read(path), dict) and document.keys() >= {"format", "kind", "claim"}:
                return
        raise would_be_lost(path, "a certificate")


def is_interval(value: Any) -> bool:
    return isinstance(value, dict) and value.keys() - {"class", "genotype"} == {"lower", "upper"}


def _typed(value: Any, name: str, kind: str) -> Any:
    if is_interval(value):
        return Interval.from_json(value)
    if isinstance(value, dict):
        return {name: _typed(part, name, kind) for name, part in value.items()}
    if isinstance(value, list):
        if name.endswith("frequencies"):
            classes = (int(rational(entry["class"], "a class")) for entry in value)
            return Law("class", kind, zip(classes, map(Interval.from_json, value), strict=True))
        if name == "genotypes":
            return Law("genotype", kind, ((entry["genotype"], Interval.from_json(entry)) for entry in value))
        return [_typed(part, "", kind) for part in value]
    is_number = isinstance(value, str) and name != "fittest" and NUMBER.fullmatch(value)  # 0110 may be a genotype
    return rational(value, "a claimed number") if is_number else value


def _layout(value: Any, indent: str) -> str:
    """JSON with one line for each interval or list of numbers."""
    parts = value.values() if isinstance(value, dict) else value[:1] if isinstance(value, list) else ()
    if not any(isinstance(part, dict | list) for part in parts):
        return json.dumps(value)
    inner = indent + "  "
    if isinstance(value, dict):
        lines = [f"{inner}{json.dumps(name)}: {_layout(part, inner)}" for name, part in value.items()]
        return "{\n" + ",\n".join(lines) + f"\n{indent}}}"
    return "[\n" + ",\n".join(inner + _layout(part, inner) for part in value) + f"\n{indent}]"
