"""The edges at which a type is known only as the program runs. Ruff bans `Any` everywhere else."""

from typing import Any, TypeAlias

Foreign: TypeAlias = Any
"""An object of a library that has no types, or that is an optional extra."""

Parsed: TypeAlias = Any
"""A value as json, tomllib, click or Polars hands it over."""

Record: TypeAlias = dict[str, Parsed]
"""A JSON object, or the options of a command."""

Named: TypeAlias = Any
"""A value that is held under the name of a field, as a layout reads it. The constructor that takes it checks it."""

Keywords: TypeAlias = dict[str, Named]
