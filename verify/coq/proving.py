"""Having Coq's kernel check a theorem, and reading what its proof rests on."""

import re
import tempfile
from collections.abc import Iterable
from dataclasses import dataclass
from difflib import get_close_matches
from pathlib import Path
from typing import Any

from verify.coq import library
from verify.coq.kinds import translate
from verify.coq.toolchain import LOGICAL_PATH, CoqError, compile_file, toolchain
from verify.coq.translation import Translation
from verify.errors import InputError, Rejected, Undecided

# The standard library's axioms: three for the real numbers, and the specification of machine integers.
_STANDARD = re.compile(
    r"ClassicalDedekindReals\.sig_(forall|not)_dec"
    r"|FunctionalExtensionality\.functional_extensionality_dep"
    r"|(PrimInt63|Uint63|Uint63Axioms)\.\w+"
)


@dataclass(frozen=True)
class CoqProof:
    """A statement that Coq's kernel has checked, and the parts of the certificate's claim that it leaves out."""

    theorem: str
    omitted: tuple[str, ...] = ()


def prove(document: dict[str, Any]) -> CoqProof:
    """Have Coq prove the claim of a certificate, given as parsed JSON. Python's checker has no say in the verdict.

    Raises:
        Rejected: the certificate is malformed, or Coq does not accept it.
        Undecided: Coq does not cover this kind or landscape, or a limit is reached.
        InputError: Coq is missing or does not work.
    """
    translation = translate(document)
    load_path = library.build(translation.modules)
    try:
        printed = _run(translation.proof_file(), load_path)
    except CoqError as error:
        raise _explain(error, translation, load_path) from None
    _require_standard_axioms(printed)
    return CoqProof(translation.theorem, translation.omitted)


def prove_theorem(name: str) -> CoqProof:
    """Have Coq check a theorem of the library, such as "Remark34.remark_3_4", and state it as Coq prints it."""
    _require_known([name])
    module, _, short = name.partition(".")
    text = f"From {LOGICAL_PATH} Require {module}.\nPrint Assumptions {name}.\n"
    text += f"Import {LOGICAL_PATH}.Spec {module}.\nSet Printing Width 110.\nCheck @{short}.\n"
    try:
        printed = _run(text, library.build([module]))
    except CoqError as error:
        raise library.trouble(f"cannot load {name}", error) from None
    assumptions, statement = re.split(rf"(?m)^@?{short}\s+: ", printed)
    _require_standard_axioms(assumptions)
    return CoqProof(f"Theorem {short} :\n  " + statement.rstrip().replace("\n     ", "\n") + ".")


def check_theorems(names: Iterable[str]) -> None:
    """Have Coq confirm that the library proves all these theorems from the standard axioms.

    Print Assumptions walks the whole of a proof, so one run on one term that gathers them costs little more than a run
    on a single theorem.

    Raises:
        InputError: a name is unknown, a proof assumes something else, or Coq is missing or does not work.
    """
    wanted = sorted(set(names))
    _require_known(wanted)
    modules = sorted({name.partition(".")[0] for name in wanted})
    load_path = library.build(modules)
    if not wanted:
        return
    text = f"From {LOGICAL_PATH} Require {' '.join(modules)}.\n"
    text += f"Definition cited := {''.join(f'let _ := @{name} in ' for name in wanted)}tt.\nPrint Assumptions cited.\n"
    try:
        printed = _run(text, load_path)
    except CoqError as error:
        raise library.trouble("cannot load the theorems", error) from None
    _require_standard_axioms(printed)


def _require_known(names: list[str]) -> None:
    known = library.theorems()
    for name in names:
        if name not in known:
            nearest = ", ".join(get_close_matches(name, known, cutoff=0))
            raise InputError(f"the Coq library has no theorem {name!r}; the nearest are {nearest}")


def _run(text: str, load_path: list[Path]) -> str:
    with tempfile.TemporaryDirectory() as folder:
        source = Path(folder, "Request.v")
        source.write_text(text, encoding="utf-8")
        return compile_file(toolchain().command, source, load_path)


def _explain(error: CoqError, translation: Translation, load_path: list[Path]) -> Exception:
    try:
        verdicts = re.findall(r"= (?:\w+\.)*(\w+)\s+(\w*)", _run(translation.verdict_file(), load_path))
    except CoqError:
        verdicts = []
    for part, (word, argument) in zip(translation.parts, verdicts, strict=False):
        if word in part.reasons:
            return Rejected(f"Coq rejects the certificate: {part.reasons[word]} {argument}".rstrip())
        if word in part.doubts:
            return Undecided(part.doubts[word])
    return library.trouble("failed before it could judge the certificate", error)


def _require_standard_axioms(printed: str) -> None:
    """`printed` is the answer to Print Assumptions, where each assumption starts a line and its type is indented.

    An axiom comes from the library or from Coq, and never from a certificate, so it is no ground for a rejection.
    """
    heading, _, listing = printed.strip().partition("\n")
    if heading not in ("Axioms:", "Closed under the global context"):
        raise library.trouble("did not list what the proof assumes", heading)
    if others := [name for name in re.findall(r"(?m)^\S+", listing) if not _STANDARD.fullmatch(name)]:
        raise library.trouble("assumes more than the standard axioms", ", ".join(others))
