"""The house style of every figure, and saving that gives the same bytes each time.

Figures are built without pyplot and with Matplotlib's own defaults, so they neither depend on nor disturb the
settings and the backend of a caller's notebook.
"""

from __future__ import annotations

import io
import os
import re
import sys
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager, suppress
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from verify.certificate.files import would_be_lost, write_atomically
from verify.errors import InputError
from verify.report.paths import require_writable

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# Okabe and Ito's colours, which stay apart under the common kinds of colour blindness.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#666666")
GREY = "#555555"
REFERENCE: dict[str, Any] = {"color": "black", "linestyle": "--", "linewidth": 1.0}

# Dates and version strings are left out of the files. The mark tells a picture that may be replaced.
_MARK = "crow-kimura-verify plot"
_METADATA: dict[str, dict[str, str | None]] = {
    "png": {"Software": _MARK},
    "svg": {"Date": None, "Creator": _MARK},
    "pdf": {"CreationDate": None, "Creator": _MARK, "Producer": None},
}
# Version 1.0 set no mark. Those files are Matplotlib's without the creator that it names by default.
_UNMARKED = {
    "png": rb"(?s)\x89PNG.{8}IHDR.{8}\x08\x06.{11}pHYs(\0\0\x17\x12){2}.{9}IDAT",  # at 150 dpi
    "svg": rb"(?s).{,600}<cc:Work>\s*<dc:type [^>]*>\s*<dc:format>[^<]*</dc:format>\s*</cc:Work>",
    "pdf": rb"(?s)%PDF-1\.4\n%\xac\xdc \xab\xba\n.* obj\n<< +>>\nendobj\nxref\n",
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


def saved(draw: Callable[[], Figure], paths: Sequence[str | os.PathLike[str]]) -> Figure:
    """Every path is tried before anything is drawn."""
    for path in paths:
        require_picture(path)
    drawing = draw()
    for path in paths:
        write_atomically(path, encoded(drawing, _format(path)))
    return drawing


def require_picture(path: str | os.PathLike[str]) -> None:
    """Refuse a name or a place that will not do, or a file that is not one of our plots."""
    unmarked = _UNMARKED[_format(path)]
    require_writable(path)
    if os.path.isfile(path):
        with suppress(OSError):
            if not (content := Path(path).read_bytes()) or _MARK.encode() in content or re.match(unmarked, content):
                return
        raise would_be_lost(path, "a plot from ckverify")


def _format(path: str | os.PathLike[str]) -> str:
    suffix = Path(path).suffix.lower().removeprefix(".")
    if suffix not in _METADATA:
        raise InputError(f"the name of a plot must end in .png, .svg or .pdf, unlike {os.fspath(path)!r}")
    return suffix


@contextmanager
def styled(size: tuple[float, float] = (6.4, 4.0)) -> Iterator[Figure]:
    """A new figure, to be filled inside the block. A notebook displays it, with or without pyplot."""
    with _style():
        from matplotlib.figure import Figure

        drawing = Figure(figsize=size, layout="constrained")
        vars(drawing)["_repr_png_"] = partial(_for_notebook, drawing)
        yield drawing


def _for_notebook(drawing: Figure) -> tuple[bytes, dict[str, int]]:
    return encoded(drawing, "png"), {"width": round(drawing.get_figwidth() * drawing.dpi)}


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


def encoded(drawing: Figure, format: str) -> bytes:
    buffer = io.BytesIO()
    with _style(), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing from")  # a file's name may be in any script
        drawing.savefig(buffer, format=format, metadata=_METADATA[format])
    return buffer.getvalue()
