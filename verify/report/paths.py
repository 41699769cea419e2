"""Refusing an output's path before the work, and not after it."""

import os
from collections.abc import Mapping, Sequence
from pathlib import Path

from verify.certificate.files import holds_other_than, would_be_lost
from verify.errors import InputError


def require_writable(path: str | os.PathLike[str], folder: bool = False) -> None:
    """For a file or a folder, whose parents may be missing. Nothing is left behind."""
    name = os.fspath(path)
    if not folder and (not os.path.basename(name) or os.path.isdir(name)):
        raise InputError(f"{name!r} is a folder, and a file name is needed")
    if not folder and os.path.exists(name) and not os.path.isfile(name):
        return  # a pipe or a device
    try:
        target = Path(os.path.realpath(name))
        nearest = next(place for place in [target] * folder + [*target.parents] if place.exists())
        if not nearest.is_dir():
            raise InputError(f"cannot write {name}: a part of its path is a file, and not a folder")
        target.exists()  # raises if the name is too long
        (trial := nearest / f".{os.urandom(8).hex()}.tmp").touch()  # only trying tells, whatever the permissions say
        trial.unlink()
    except (OSError, ValueError) as error:
        raise InputError(f"cannot write {name}: {getattr(error, 'strerror', error)}") from None


def require_table(path: str | os.PathLike[str], *headers: Sequence[str]) -> None:
    """A CSV file may replace only one with such a header."""
    if path == "-":
        raise InputError("--csv needs the name of a file")
    if os.fspath(path).lower().endswith((".xlsx", ".xls", ".ods")):
        raise InputError(f"the table is written as CSV, so its name must not be a workbook's: {os.fspath(path)}")
    require_writable(path)
    if all(holds_other_than(path, ",".join(header) + "\n") for header in headers):
        raise would_be_lost(path, "such a table of bounds")


def require_distinct(paths: Mapping[str, str | os.PathLike[str] | None]) -> None:
    """The files of one command, by what each is for."""
    seen: dict[str, str] = {}
    for role, path in paths.items():
        if path and (other := seen.setdefault(os.path.normcase(os.path.realpath(path)), role)) != role:
            raise InputError(
                f"{other} and {role} both name {os.fspath(path)}, so one would be lost; choose another name"
            )
