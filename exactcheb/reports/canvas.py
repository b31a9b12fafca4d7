"""Turning a drawing into the bytes of a file: no pyplot, no display, and no setting of the user's."""

import importlib
import io
import os
import textwrap
import warnings
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from exactcheb.errors import InputError

if TYPE_CHECKING:
    from matplotlib.figure import Figure

Drawing = Callable[["Figure"], None]

INSTALL = "pip install matplotlib, or exactcheb's extra `plot`"

# Without its dates and its random salt, a file is the same on every run.
_METADATA: dict[str, dict[str, None]] = {"png": {}, "svg": {"Date": None}, "pdf": {"CreationDate": None}}
_STYLE: dict[Any, Any] = {
    "svg.hashsalt": "exactcheb",
    "pdf.fonttype": 42,
    "font.size": 9,
    "axes.titlesize": 10,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "legend.frameon": False,
    "lines.linewidth": 1.3,
    "lines.markersize": 3.5,
    "savefig.dpi": 150,
}


def has_matplotlib() -> bool:
    try:
        importlib.import_module("matplotlib.figure")
    except ImportError:
        return False
    return True


def file_format(path: str) -> str:
    """Return the format that a file's name asks for, or say why it cannot be drawn."""
    if not has_matplotlib():
        raise InputError(f"plot needs Matplotlib: {INSTALL}")
    extension = os.path.splitext(path)[1].lower().removeprefix(".")
    if extension not in _METADATA:
        raise InputError(f"--out is {path!r}, but must end in .png, .svg or .pdf")
    return extension


def rendered(drawing: Drawing, extension: str, title: str | None = None) -> bytes:
    from matplotlib import style
    from matplotlib.figure import Figure

    file = io.BytesIO()
    with style.context(["default", _STYLE]), warnings.catch_warnings():
        warnings.simplefilter("ignore", UserWarning)  # Such as a letter of a name that the font lacks.
        figure = Figure(layout="constrained")
        drawing(figure)
        if title:
            _add_title(figure, title)
        figure.savefig(file, format=extension, metadata=_METADATA[extension])
    return file.getvalue()


def _add_title(figure: "Figure", title: str) -> None:
    """Wrap the title to the figure's width, and make room for its lines."""
    width, height = figure.get_size_inches()
    lines = [
        piece for line in title.splitlines() for piece in textwrap.wrap(line, int(13.5 * width), break_on_hyphens=False)
    ]
    figure.set_size_inches(width, height + 0.15 * len(lines) + 0.1)
    figure.suptitle("\n".join(lines), fontsize=8, parse_math=False)
