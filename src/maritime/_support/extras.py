"""Optional dependencies, loaded when a feature needs them."""

from importlib import import_module
from typing import Any

from maritime.errors import MissingExtra


def load(module: str, *, extra: str) -> Any:
    try:
        return import_module(module)
    except ModuleNotFoundError as missing:
        raise MissingExtra(
            f'this needs {missing.name}; in the maritime source folder, run: pip install ".[{extra}]"'
        ) from None
