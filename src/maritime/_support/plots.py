"""Figures, through the optional matplotlib."""

from pathlib import Path

from maritime._support import extras
from maritime._support.files import replacing
from maritime._support.untyped import Foreign
from maritime.errors import InvalidValue

SUFFIXES = (".png", ".svg", ".pdf")


def new_figure(width_in: float, height_in: float) -> Foreign:
    return extras.load("matplotlib.figure", extra="plot").Figure(figsize=(width_in, height_in), layout="constrained")


def require_picture(path: Path) -> None:
    """Fail before the work that the picture is to show, rather than after it."""
    extras.load("matplotlib", extra="plot")
    if path.suffix.lower() not in SUFFIXES:
        raise InvalidValue(f"a plot cannot be saved as '{path.name}'; use {', '.join(SUFFIXES)}")


def save_figure(figure: Foreign, path: Path) -> None:
    require_picture(path)
    with replacing(path) as draft:
        figure.savefig(draft, dpi=110)
