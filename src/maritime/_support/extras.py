"""Optional dependencies, loaded when a feature needs them."""

from importlib import import_module

from maritime._support.untyped import Foreign
from maritime.errors import MissingExtra


def load(module: str, *, extra: str) -> Foreign:
    try:
        return import_module(module)
    except ModuleNotFoundError as missing:
        raise MissingExtra(
            f'this needs {missing.name}; in the maritime source folder, run: pip install ".[{extra}]"'
        ) from None
