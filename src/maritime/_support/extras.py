"""Optional dependencies, loaded when a feature needs them."""

import json
from importlib import import_module

from maritime._support.untyped import Foreign
from maritime.errors import MissingExtra


def load(module: str, *, extra: str) -> Foreign:
    try:
        return import_module(module)
    except ModuleNotFoundError as missing:
        raise MissingExtra(f"this needs {missing.name}; {how_to_install(extra)}") from None


def how_to_install(extra: str) -> str:
    """From wherever this copy came (PEP 610). The bare name could fetch a stranger's package."""
    from importlib import metadata

    try:
        origin = json.loads(metadata.distribution("maritime").read_text("direct_url.json") or "{}")
    except metadata.PackageNotFoundError:
        origin = {}
    if repository := origin.get("vcs_info"):
        revision = f"@{repository['requested_revision']}" if "requested_revision" in repository else ""
        return f'run: pip install "maritime[{extra}] @ {repository["vcs"]}+{origin["url"]}{revision}"'
    if "archive_info" in origin:
        return f'run: pip install "maritime[{extra}] @ {origin["url"]}"'
    return f'in the maritime source folder, run: pip install ".[{extra}]"'
