"""Finding and running Coq's compiler, which since version 9 is called Rocq."""

import hashlib
import re
import shutil
import subprocess
import tempfile
from collections.abc import Iterable
from functools import cache
from pathlib import Path
from typing import NamedTuple

from verify.errors import InputError, Undecided

LOGICAL_PATH = "CrowKimura"
SECONDS = 1_800

_INSTALL = "On Debian or Ubuntu: apt-get install coq libcoq-bignums. With opam: opam install coq.8.16.1 coq-bignums."


class CoqError(Exception):
    """Coq refused a file. The message is Coq's own."""


class Toolchain(NamedTuple):
    command: tuple[str, ...]
    fingerprint: str  # changes whenever files compiled before might no longer load


def available() -> bool:
    """Whether Coq and its Bignums library are installed."""
    try:
        toolchain()
    except InputError:
        return False
    return True


def toolchain() -> Toolchain:
    command = _command()
    if not (fingerprint := _fingerprint(command)):
        raise InputError(f"{version()} ({command[0]}) cannot load the Bignums library. {_INSTALL}")
    return Toolchain(command, fingerprint)


def _command() -> tuple[str, ...]:
    for program, *arguments in (("coqc",), ("rocq", "compile")):
        if path := shutil.which(program):
            return path, *arguments
    raise InputError(f"Coq is not installed: there is no coqc or rocq on the PATH. {_INSTALL}")


def version() -> str:
    done = subprocess.run([_command()[0], "--version"], stdin=subprocess.DEVNULL, capture_output=True, timeout=SECONDS)
    found = re.search(r"(Coq|Rocq)\b.*version (\S+)", done.stdout.decode(errors="replace"))
    return " ".join(found.groups()) if found else "Coq of an unknown version"


@cache
def _fingerprint(command: tuple[str, ...]) -> str | None:
    """A compiled Coq file records its compiler's version and the digests of all that it loads."""
    with tempfile.TemporaryDirectory() as folder:
        source = Path(folder, "Probe.v")
        source.write_text("Set Printing Width 10000.\nLocate Library Bignums.BigZ.BigZ.\n")
        try:
            found = re.search(r"file\s+(.+\.vo)", compile_file(command, source, []))
            return hashlib.sha256(Path(found[1]).read_bytes()).hexdigest() if found else None
        except (CoqError, OSError):
            return None


def compile_file(command: tuple[str, ...], source: Path, load_path: Iterable[Path]) -> str:
    """Compile a file where it lies, and return what it prints."""
    mapping = [word for folder in (*load_path, ".") for word in ("-Q", str(folder), LOGICAL_PATH)]
    try:
        done = subprocess.run(
            [*command, "-q", "-noglob", "-w", "none", *mapping, source.name],
            cwd=source.parent,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            encoding="utf-8",
            errors="replace",
            timeout=SECONDS,
        )
    except subprocess.TimeoutExpired:
        raise Undecided(f"Coq did not finish within the limit of {SECONDS:,} seconds") from None
    if done.returncode < 0:
        raise Undecided(f"Coq was stopped by signal {-done.returncode}, perhaps for lack of memory")
    if done.returncode:
        message = " ".join(done.stderr.split())
        if exhausted := re.search("stack overflow|out of memory", message, re.IGNORECASE):
            raise Undecided(f"Coq stopped: {exhausted[0].lower()}")
        raise CoqError(message if len(message) <= 600 else f"{message[:300]} ... {message[-300:]}")
    return done.stdout
