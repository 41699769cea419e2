"""Writing and finding files, so that nothing of a user's is lost or mistaken for ours."""

import os
from pathlib import Path

from verify.errors import InputError


def visible(folder: Path, pattern: str) -> list[Path]:
    """The files that match, without hidden ones such as macOS's ._c.json or a notebook's checkpoints."""
    found = (path for path in folder.glob(pattern) if path.is_file())
    return sorted(path for path in found if not any(part.startswith(".") for part in path.relative_to(folder).parts))


def holds_other_than(path: str | os.PathLike[str], opening: str) -> bool:
    """Whether a file is there that has content, and does not open as ours do."""
    if not os.path.isfile(path):
        return False
    try:
        with open(path, encoding="utf-8", errors="replace") as file:
            return file.read(len(opening)) not in ("", opening)
    except OSError:
        return True


def would_be_lost(path: str | os.PathLike[str], expected: str) -> InputError:
    return InputError(f"{os.fspath(path)} is not {expected}, and would be lost; choose another name or delete it")


def write_atomically(path: str | os.PathLike[str], content: str | bytes) -> Path:
    """An interruption leaves the old file or the new one, never a part."""
    data = content.encode() if isinstance(content, str) else content
    try:
        if os.path.exists(path) and not os.path.isfile(path):
            Path(path).write_bytes(data)  # a pipe or a device must not be replaced
            return Path(path)
        target = Path(os.path.realpath(path))
        target.parent.mkdir(parents=True, exist_ok=True)
        draft = target.with_name(f".{os.urandom(8).hex()}.tmp")
        try:
            with open(draft, "xb") as file:
                file.write(data)
                file.flush()
                os.fsync(file.fileno())
            os.replace(draft, target)
        finally:
            draft.unlink(missing_ok=True)
    except (FileExistsError, NotADirectoryError):
        raise InputError(f"cannot write {os.fspath(path)}: a part of its path is a file, and not a folder") from None
    except OSError as error:
        raise InputError(f"cannot write {os.fspath(path)}: {error.strerror}") from None
    return Path(path)
