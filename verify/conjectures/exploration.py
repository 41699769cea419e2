"""What a search covered and found."""

import hashlib
import os
from collections import Counter
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from verify.certificate import Certificate, write_atomically
from verify.errors import InputError
from verify.report.terminal import table

OUTCOMES = ("held", "violated", "undecided", "inapplicable")
_SUMMARY = "summary.txt"


def require_folder(folder: str | os.PathLike[str], statement: str) -> None:
    """Refuse a place where this statement's results would replace, or mix with, something else."""
    if not os.fspath(folder) or (os.path.exists(folder) and not os.path.isdir(folder)):
        raise InputError(f"{os.fspath(folder)!r} is not a folder")
    summary = Path(folder, _SUMMARY)
    if summary.is_file() and not summary.read_bytes().startswith(f"Statement ({statement}):".encode()):
        raise InputError(f"{summary} is not from a search of the statement {statement}; choose another folder")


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
class Exploration:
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

    def save(self, folder: str | os.PathLike[str]) -> Path:
        """Write a certificate for each shrunk counterexample, and `summary.txt`."""
        require_folder(folder, self.statement)
        for hit in self.counterexamples:
            hit.certificate.save(Path(folder, hit.file_name))
        write_atomically(Path(folder, _SUMMARY), self.describe(saved=True) + "\n")
        return Path(folder)

    def __repr__(self) -> str:
        return self.describe(saved=False)

    def describe(self, *, saved: bool) -> str:
        """The report. It names the certificates' files only once they are saved."""
        held, violated, _, _ = self.outcomes.values()
        lines = [f"Statement ({self.statement}): {self.wording}."]
        if violated:
            lines.append(f"Refuted: violated in {violated:,} of {held + violated:,} certified cases.")
        elif held:
            lines.append(f"No violation in {held:,} certified cases. This is evidence, not a proof.")
        else:
            lines.append("Undecided: no case was certified either way.")
        for hit in self.counterexamples:
            lines += ["", f"Counterexample: {hit.description}"]
            lines.append(table([("shrunk from", hit.shrunk_from)] + [("certificate", hit.file_name)] * saved))
        rows: list[tuple[str, ...]] = []
        for aspect, groups in self.coverage.items():
            rows += [("",), (aspect, *OUTCOMES)]
            rows += [(f"  {group}", *(f"{counts[name]:,}" for name in OUTCOMES)) for group, counts in groups.items()]
        return "\n".join([*lines, "", f"Covered, with seed {self.seed}:", table(rows[1:])])
