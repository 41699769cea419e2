"""What a search covered and found."""

import hashlib
from collections import Counter
from dataclasses import dataclass
from typing import Any

from verify.certificate.document import Certificate

OUTCOMES = ("held", "violated", "undecided", "inapplicable")


@dataclass(frozen=True)
class Counterexample:
    description: str
    shrunk_from: str
    certificate: Certificate

    @property
    def file_name(self) -> str:
        """Named by content, so that a second search into one folder overwrites nothing different."""
        return f"counterexample-{hashlib.sha256(self.certificate.dumps().encode()).hexdigest()[:10]}.json"


@dataclass(frozen=True, repr=False)
class Search:
    """`coverage` counts the outcomes by "family", "phase" and "length", and `outcomes` counts them in all."""

    statement: str
    wording: str
    seed: int
    coverage: dict[str, dict[str, dict[str, int]]]
    counterexamples: tuple[Counterexample, ...]

    @property
    def outcomes(self) -> dict[str, int]:
        totals = sum(map(Counter, self.coverage["family"].values()), Counter[str]())
        return {outcome: totals[outcome] for outcome in OUTCOMES}

    def to_json(self) -> dict[str, Any]:
        found = [
            {"description": hit.description, "shrunk_from": hit.shrunk_from, "certificate": hit.certificate.to_json()}
            for hit in self.counterexamples
        ]
        summary = {"statement": self.statement, "seed": self.seed, "outcomes": self.outcomes}
        return {**summary, "coverage": self.coverage, "counterexamples": found}
