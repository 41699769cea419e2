"""Many certificates in one run of Coq, with no say for Python's checker."""

import copy
import json
import re
from fractions import Fraction
from pathlib import Path

from verify.coq.kinds import translate

FROZEN = Path(__file__).with_name("frozen") / "format-1"


def frozen(name):
    return json.loads((FROZEN / f"{name}.json").read_text(encoding="utf-8"))


def changed(document, path, value):
    """A copy with the field at a path such as "claim.frequencies.0.lower" replaced, or passed through a function."""
    result = place = copy.deepcopy(document)
    *steps, last = (int(step) if step.isdigit() else step for step in path.split("."))
    for step in steps:
        place = place[step]
    place[last] = value(place[last]) if callable(value) else value
    return result


def places(value, path=()):
    """The path of every field and entry, as `changed` takes it."""
    if isinstance(value, dict | list):
        for key in value if isinstance(value, dict) else range(len(value)):
            yield ".".join(deeper := (*path, str(key)))
            yield from places(value[key], deeper)


def nudged(number):
    return str(Fraction(number) + Fraction(1, 10**120))


def missing(document, path):
    """Two copies, in which the interval at this path lies just above and just below the stated one."""

    def moved(sign):
        def move(ends):
            lower, upper = Fraction(ends["lower"]), Fraction(ends["upper"])
            step = sign * (upper - lower + Fraction(1, 10**60))
            return {**ends, "lower": str(lower + step), "upper": str(upper + step)}

        return changed(document, path, move)

    return [moved(1), moved(-1)]


def _without_repeated_imports(text):
    """Importing the real numbers again takes longer than most verdicts."""
    lines, latest = [], None
    for line in text.splitlines(keepends=True):
        if " Require Import " in line:
            if line == latest:
                continue
            latest = line
        lines.append(line)
    return "".join(lines)


def prove_all(run_coq, documents):
    """Have the kernel check each theorem. test_library.py reads the checkers' assumptions."""
    translations = [translate(document) for document in documents]
    text = "".join(
        one.proof_file().replace("Theorem certificate", f"Theorem t{n}").replace("Print Assumptions certificate.", "")
        for n, one in enumerate(translations)
    )
    run_coq(_without_repeated_imports(text), *{name for one in translations for name in one.modules})


def judge(run_coq, documents):
    """Each verdict without its argument. A refusal must be one that the translation can explain."""
    translations = [translate(document) for document in documents]
    text = _without_repeated_imports("".join(one.verdict_file() for one in translations))
    printed = run_coq(text, *{name for one in translations for name in one.modules})
    verdicts = re.findall(r"= \w+\.(\w+)", printed)
    assert all(word in {"Accepted", *one.reasons} for word, one in zip(verdicts, translations, strict=True))
    return verdicts
