"""Regenerate the repository's folder of certificates: python -m verify.cli.archive certificates"""

import shutil
import sys
import tempfile
from collections.abc import Iterable
from pathlib import Path

import verify
from verify import progress
from verify.api.auditing import Audit

_CONJECTURES = {
    "example-3-3": ("1,2,0...", "1/2"),
    "period-3-refuted": ("1,(0,0,9/10)...", "0.43"),
    "period-3-proved": ("1,(0,0,9/10)...", "0.39"),
    "period-3-at-threshold": ("1,(0,0,9/10)...", "0.4"),
    "plateau-at-threshold": ("1,1,(0,0,9/10)...", "0.4"),
    "plateau": ("1,1,1,0...", "1/2"),
    "flatter-earlier-peak": ("1,0.99,0,0,1,0...", "1/2"),
    "resonance": ("1,6/7,0,1,0...", "1/2"),
}
SEARCHES = {"lemma-3-10": ("lemma-3.10", 300), "decay": ("decay-1/N", 300), "bound": ("remark-3.4-bound", 10_000)}


def generate(folder: Path, audit: Audit, searches: Iterable[str] = SEARCHES) -> None:
    if audit.errors:
        raise SystemExit(f"the audit crashed on {audit.errors[0].id}: {audit.errors[0].error}")
    audit.save(folder)
    for name, (landscape, mu) in _CONJECTURES.items():
        verify.conjecture(landscape, mu, digits=12).save(folder / "open-questions" / f"{name}.json")
    for name in searches:
        statement, cases = SEARCHES[name]
        verify.explore(statement, cases=cases, shrink=1).save(folder / "open-questions" / f"explore-{name}")


def main(arguments: list[str]) -> None:
    if len(arguments) != 1:
        raise SystemExit(__doc__)
    target = Path(arguments[0])
    if target.exists() and not (target / "open-questions").is_dir():
        raise SystemExit(f"{target} was not made by this command, which would replace all that it holds")
    with tempfile.TemporaryDirectory() as scratch, progress.showing():
        generate(Path(scratch, "new"), verify.audit())
        shutil.rmtree(target, ignore_errors=True)
        shutil.copytree(Path(scratch, "new"), target)


if __name__ == "__main__":
    main(sys.argv[1:])
