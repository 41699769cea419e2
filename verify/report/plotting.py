"""The house style of every figure, and saving that gives the same bytes each time.

Figures are built without pyplot and with Matplotlib's own defaults, so they neither depend on nor disturb the
settings and the backend of a caller's notebook.
"""

from __future__ import annotations

import io
import os
import sys
import warnings
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, suppress
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from verify.certificate.files import write_atomically
from verify.errors import InputError
from verify.report.paths import require_writable

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

# Okabe and Ito's colours, which stay apart under the common kinds of colour blindness.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#666666")
REFERENCE: dict[str, Any] = {"color": "black", "linestyle": "--", "linewidth": 1.0}
SIZE = (6.4, 4.0)

# Dates and version strings are left out of the files. The mark tells a picture that may be replaced.
_MARK = "crow-kimura-verify plot"
_METADATA: dict[str, dict[str, str | None]] = {
    "png": {"Software": _MARK},
    "svg": {"Date": None, "Creator": _MARK},
    "pdf": {"CreationDate": None, "Creator": _MARK, "Producer": None},
}
_STYLE = {
    "axes.grid": True,
    "axes.spines.right": False,
    "axes.spines.top": False,
    "axes.titlesize": "medium",
    "font.size": 10,
    "grid.color": "#e6e6e6",
    "legend.fontsize": "small",
    "legend.frameon": False,
    "lines.linewidth": 1.4,
    "lines.markersize": 3.5,
    "pdf.fonttype": 42,  # journals refuse Type 3 fonts
    "savefig.dpi": 150,
    "svg.hashsalt": "crow-kimura-verify",  # element ids are random without it
}


def plot_format(path: str | os.PathLike[str]) -> str:
    """The format that a file's name asks for."""
    suffix = Path(path).suffix.lower().removeprefix(".")
    if suffix not in _METADATA:
        raise InputError(f"the name of a plot must end in .png, .svg or .pdf, unlike {os.fspath(path)!r}")
    return suffix


def require_picture(path: str | os.PathLike[str]) -> None:
    """Refuse a name or a place that will not do, or a file that is not one of our plots."""
    plot_format(path)
    require_writable(path)
    if os.path.isfile(path):
        with suppress(OSError):
            if not (content := Path(path).read_bytes()) or _MARK.encode() in content:
                return
        raise InputError(
            f"{os.fspath(path)} is not a plot from ckverify, and would be lost; choose another name or delete it"
        )


def plain(text: str, width: int = 70) -> str:
    """Users' text as a label of one short line, in which nothing is read as mathematics."""
    line = "".join(character if character.isprintable() else " " for character in text)
    if len(line) > width:
        line = line[: width - 1] + "…"
    return line.replace("$", r"\$")


@contextmanager
def figure(
    path: str | Path, rows: int = 1, columns: int = 1, size: tuple[float, float] = SIZE, **subplots: Any
) -> Iterator[tuple[Figure, list[Axes]]]:
    """Give a figure and its axes, row by row, and save it to `path` if the block ends without an error."""
    plot_format(path)
    with styled(size) as drawing:
        yield drawing, list(drawing.subplots(rows, columns, squeeze=False, **subplots).flat)
    save(drawing, path)


def save(drawing: Figure, path: str | os.PathLike[str]) -> None:
    write_atomically(path, _encoded(drawing, plot_format(path)))


def render(draw: Callable[[Figure], None], format: str = "svg", size: tuple[float, float] = SIZE) -> bytes:
    """The file's content for the figure that `draw` fills."""
    with styled(size) as drawing:
        draw(drawing)
    return _encoded(drawing, format)


@contextmanager
def styled(size: tuple[float, float] = SIZE) -> Iterator[Figure]:
    """A new figure, to be filled inside the block. A notebook displays it, with or without pyplot."""
    with _style():
        from matplotlib.figure import Figure

        drawing = Figure(figsize=size, layout="constrained")
        vars(drawing)["_repr_png_"] = partial(_for_notebook, drawing)
        yield drawing


def _for_notebook(drawing: Figure) -> tuple[bytes, dict[str, int]]:
    return _encoded(drawing, "png"), {"width": round(drawing.get_figwidth() * drawing.dpi)}


def _style() -> AbstractContextManager[None]:
    _load_matplotlib()
    from matplotlib import rcsetup, style

    return style.context(["default", {**_STYLE, "axes.prop_cycle": rcsetup.cycler(color=COLOURS)}])


def _load_matplotlib() -> None:
    """Its import fails if MPLBACKEND names an absent backend, as a notebook's may. No figure here needs one."""
    if "matplotlib" not in sys.modules and (backend := os.environ.pop("MPLBACKEND", None)):
        try:
            import matplotlib
        finally:
            os.environ["MPLBACKEND"] = backend
        with suppress(ValueError):
            matplotlib.rcParams["backend"] = backend


def _encoded(drawing: Figure, format: str) -> bytes:
    buffer = io.BytesIO()
    with _style(), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing from")  # a file's name may be in any script
        drawing.savefig(buffer, format=format, metadata=_METADATA[format])
    return buffer.getvalue()
