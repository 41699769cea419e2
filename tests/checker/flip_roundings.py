"""Flip each rounding direction in the checker in turn, and list the flips that no test notices.

    python tests/checker/flip_roundings.py [PART OF A FILE'S NAME ...]

It works on a copy of the package, and takes over an hour. docs/development.md explains the survivors.
"""

import io
import multiprocessing
import os
import re
import shutil
import sys
import tempfile
from pathlib import Path

import hypothesis.strategies  # noqa: F401
import mpmath  # noqa: F401
import pytest

ROOT = Path(__file__).parents[2]
TESTS = [
    "bounds",
    "arithmetic",
    "taylor",
    "closures",
    "rounding",
    "asymptotic_rounding",
    "long_chain_forgeries",
    "further_forgeries",
]
FIRST = {"asymptotic": ["asymptotic_rounding"], "finite": ["rounding", "further_forgeries"]}  # the likeliest tests
PATIENCE = 120  # seconds, several times what the tests take
PAIRS = [
    (".down", ".up"),
    (".lower", ".upper"),
    ("LOWER", "UPPER"),
    ("next_minus", "next_plus"),
    ("[end]", "[other]"),
]
ENDS = ("[0]", "[1]")  # of a pair of bounds, in the files that handle them bare
BARE = ("arithmetic.py", "columns.py", "formula.py", "landscapes.py")
NO_ROUNDING = re.compile(r'import |^\s*#|"""|^LOWER|comments are|tree\[|partition')


def flips(path):
    """Each line's number, with its text after one flip."""
    pairs = PAIRS + [ENDS] * (path.name in BARE)
    opposite = dict(pairs) | {b: a for a, b in pairs}
    pattern = re.compile("|".join(re.escape(word) + r"\b" * word[-1].isalpha() for word in opposite))
    for number, line in enumerate(path.read_text(encoding="utf-8").splitlines(keepends=True)):
        for match in () if NO_ROUNDING.search(line) else pattern.finditer(line.partition("  # ")[0]):
            yield number, line[: match.start()] + opposite[match[0]] + line[match.end() :]


def run_tests(copy, files):
    os.chdir(copy)
    sys.path.insert(0, copy)
    sys.dont_write_bytecode, sys.stdout = True, io.StringIO()
    sys.exit(pytest.main(["-x", "--tb=no", "--assert=plain", *files]))


def noticed(copy, path):
    """A fork has the libraries loaded already, and the package not yet."""
    wanted = [part for part in path.parts if part in FIRST]
    names = sorted(
        TESTS + ["checker_kinds", "germs", "tails_forgeries"] * ("asymptotic" in path.parts),
        key=lambda name: (name not in (path.stem, path.parent.name), not any(name in FIRST[part] for part in wanted)),
    )
    files = [str(*Path(copy, "tests").glob(f"*/test_{name}.py")) for name in names]
    if path.parent.name in ("monotone", "perron"):  # no other test reaches these
        files = [str(Path(copy, "tests", path.parent.name))]
    tests = multiprocessing.get_context("fork").Process(target=run_tests, args=(copy, files))
    tests.start()
    tests.join(PATIENCE)
    if tests.is_alive():  # bounds that are too wide can keep a search going
        tests.kill()
        return True
    assert tests.exitcode in (0, 1), "the tests did not run"
    return tests.exitcode == 1


def main(parts):
    tried = survived = 0
    with tempfile.TemporaryDirectory() as copy:
        for name in ("verify", "tests"):
            shutil.copytree(ROOT / name, Path(copy, name), ignore=shutil.ignore_patterns("__pycache__"))
        shutil.copy(ROOT / "pyproject.toml", copy)
        assert not noticed(copy, Path()), "the tests fail without a flip"
        for path in sorted(Path(copy, "verify", "checker").rglob("*.py")):
            name, lines = path.relative_to(copy).as_posix(), path.read_text(encoding="utf-8").splitlines(keepends=True)
            for number, flipped in list(flips(path)) if any(part in name for part in parts or [""]) else ():
                path.write_text("".join([*lines[:number], flipped, *lines[number + 1 :]]), encoding="utf-8")
                tried += 1
                if not noticed(copy, path):
                    survived += 1
                    print(f"{name}:{number + 1}: {flipped.strip()}", flush=True)
            path.write_text("".join(lines), encoding="utf-8")
    print(f"{survived} of {tried} flips survive")


if __name__ == "__main__":
    main(sys.argv[1:])
