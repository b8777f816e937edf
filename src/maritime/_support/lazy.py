"""Names that load when first used, so that importing their package stays quick."""

from collections.abc import Callable, Mapping, Sequence
from importlib import import_module


def loader(package: str, names: Sequence[str], homes: Mapping[str, str] | None = None) -> Callable[[str], object]:
    """A `__getattr__` for the package. A name is a submodule, unless `homes` gives the submodule that defines it."""

    def load(name: str) -> object:
        if name not in names:
            raise AttributeError(f"module {package!r} has no attribute {name!r}")
        if homes and name in homes:
            return getattr(import_module(f"{package}.{homes[name]}"), name)
        return import_module(f"{package}.{name}")

    return load
