"""The Coq sources that ship with the package, compiled on demand into the user's cache.

Each module has a cache folder of its own, named by a digest of Coq, of its source and of the modules that it needs. The
folder appears by one rename once it is complete, so builds may be interrupted or run side by side.
"""

import hashlib
import os
import re
import tempfile
from collections.abc import Iterable
from concurrent.futures import Future, ThreadPoolExecutor
from graphlib import TopologicalSorter
from pathlib import Path

from verify import progress
from verify.coq.toolchain import LOGICAL_PATH, CoqError, compile_file, toolchain, version
from verify.errors import InputError

SOURCES = Path(__file__).with_name("theories")
_SIDE_BY_SIDE = 4  # compilers, of half a gigabyte each


def modules() -> list[str]:
    return sorted(path.stem for path in SOURCES.rglob("*.v"))


def source(module: str) -> str:
    return next(SOURCES.rglob(f"{module}.v")).read_text(encoding="utf-8")


def theorems() -> list[str]:
    """The exported theorems, as `Module.name`. Everything else in the library is a `Lemma`."""
    return [f"{module}.{name}" for module in modules() for name in re.findall(r"(?m)^ *Theorem (\w+)", source(module))]


def _needs(module: str) -> list[str]:
    return " ".join(re.findall(rf"From {LOGICAL_PATH} Require (?:Import|Export) ([\w ]+)\.", source(module))).split()


def in_build_order(wanted: Iterable[str]) -> list[str]:
    """These modules and all that they need."""
    graph: dict[str, list[str]] = {}
    waiting = list(wanted)
    while waiting:
        if (module := waiting.pop(0)) not in graph:
            graph[module] = _needs(module)
            waiting += graph[module]
    return list(TopologicalSorter(graph).static_order())


def cache_folder() -> Path:
    from platformdirs import user_cache_path

    return user_cache_path("crow-kimura-verify", appauthor=False).absolute() / "coq"


def build(wanted: Iterable[str]) -> list[Path]:
    """The folders that hold these modules and all that they need, compiled."""
    coq, cache, order = toolchain(), cache_folder(), in_build_order(wanted)
    folders: dict[str, Path] = {}
    closure: dict[str, set[str]] = {}  # all that a module needs
    builds: dict[str, Future[None]] = {}

    def compiled(module: str, load_path: list[Path]) -> None:
        for other in _needs(module):
            builds[other].result()
        try:
            if not (folders[module] / f"{module}.vo").is_file():
                _compile_into(folders[module], coq.command, module, source(module), load_path)
        except OSError as error:
            raise InputError(f"cannot write the Coq cache {cache}: {error.strerror}") from None
        except CoqError as error:
            raise trouble(f"cannot compile {module}.v", error) from None

    pool = ThreadPoolExecutor(min(os.cpu_count() or 1, _SIDE_BY_SIDE))
    try:
        for module in order:  # each waits only for modules that were started before it
            closure[module] = {name for other in _needs(module) for name in (other, *closure[other])}
            inputs = [coq.fingerprint, source(module), *(folders[other].name for other in _needs(module))]
            digest = hashlib.sha256("\0".join(inputs).encode()).hexdigest()
            load_path = [folders[other] for other in closure[module]]
            folders[module] = cache / f"{module}-{digest[:24]}"
            builds[module] = pool.submit(compiled, module, load_path)
        for build in progress.track(builds.values(), "compiling the Coq library (once)", len(order)):
            build.result()
    finally:
        pool.shutdown(cancel_futures=True)
    return list(folders.values())


def _compile_into(folder: Path, command: tuple[str, ...], module: str, text: str, load_path: Iterable[Path]) -> None:
    folder.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(prefix=".draft-", dir=folder.parent) as scratch:
        draft = Path(scratch, module)
        draft.mkdir()
        (draft / f"{module}.v").write_text(text, encoding="utf-8")
        compile_file(command, draft / f"{module}.v", load_path)
        if folder.exists() and not (folder / f"{module}.vo").is_file():
            folder.rename(Path(scratch, "damaged"))
        try:
            draft.rename(folder)
        except OSError:
            if not (folder / f"{module}.vo").is_file():  # otherwise another build came first, and its result stands
                raise


def trouble(what: str, error: object) -> InputError:
    """A failure that says nothing about any certificate."""
    return InputError(
        f"{version()} {what}. The library is written for Coq 8.16; if that is your version, delete {cache_folder()} "
        f"and try again. Coq said: {error}"
    )
