"""A folder of Coq files that others can compile without Python."""

import re
from itertools import count
from pathlib import Path
from typing import Any

from verify.certificate.files import write_atomically
from verify.coq import library
from verify.coq.kinds import translate
from verify.coq.toolchain import LOGICAL_PATH
from verify.errors import InputError

_PREFIX = "Certificate_"
_PROJECT_HEADER = f"""\
# Written by crow-kimura-verify, in build order. To check: coq_makefile -f _CoqProject -o Makefile && make
-Q . {LOGICAL_PATH}
"""


def export(document: dict[str, Any], folder: str | Path, name: str) -> list[Path]:
    """Write a certificate's theorem, the modules that it needs and a _CoqProject. Return their paths, its own first.

    This needs no Coq and proves nothing: compiling the files does. Several certificates may share a folder, and no
    file but our own _CoqProject is ever replaced.
    """
    translation, folder = translate(document), Path(folder)
    earlier = [module for module in library.modules() if (folder / f"{module}.v").exists()]
    modules, proof = library.in_build_order([*earlier, *translation.modules]), translation.proof_file()
    files = {folder / f"{module}.v": library.source(module) for module in modules}
    project = folder / "_CoqProject"
    foreign = [path for path, text in files.items() if _content(path) not in (None, text)]
    if (listing := _content(project)) is not None and not listing.startswith(_PROJECT_HEADER):
        foreign.append(project)
    if foreign:
        raise InputError(f"{foreign[0]} exists with other content: export to a new folder")

    stem = _PREFIX + re.sub(r"[^A-Za-z0-9]+", "_", name)[:100]
    candidates = (folder / (f"{stem}.v" if n == 1 else f"{stem}_{n}.v") for n in count(1))
    theorem = next(path for path in candidates if _content(path) in (None, proof))
    for path, text in {**files, theorem: proof}.items():
        if not path.exists():
            write_atomically(path, text)
    listed = [*files, *sorted(folder.glob(f"{_PREFIX}*.v"))]
    write_atomically(project, _PROJECT_HEADER + "".join(f"{path.name}\n" for path in listed))
    return [theorem, *files, project]


def _content(path: Path) -> str | None:
    try:
        return path.read_text(encoding="utf-8", errors="replace")
    except FileNotFoundError:
        return None
    except OSError as error:
        raise InputError(f"cannot export to {path}: {error.strerror}") from None
