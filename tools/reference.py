"""Writes docs/api.md and docs/commands.md from the code: .venv/bin/python tools/reference.py [FOLDER]"""

import dataclasses
import enum
import inspect
import re
import sys
from importlib import import_module
from pathlib import Path

import click

sys.path.insert(0, str(Path(__file__).parent.parent / "tests"))
import surface

API = """# Python reference

Written by `tools/reference.py`. These names are public and will stay; any other is private. A class shown without
brackets is only ever returned to you. `**reading` stands for the keywords `column`, `sheet`, `roles`, `day_first`,
`encoding`, `mids` and `on_note` of `registry.check`. Units are in the names, but `at`, `end` and `t` are seconds, as
in the records.
"""
COMMANDS = """# Commands

Written by `tools/reference.py`. Results go to standard output, and warnings and progress to standard error. `-` is
standard input or output. The exit status is 0 when done, 1 when the thing checked is at fault, and 2 for bad usage
or unreadable input. `--json` prints JSON Lines.
"""


def one_line(text: str | None) -> str:
    return " ".join((text or "").split())


def described(value: object) -> str:
    text = getattr(value, "__doc__", None) or ""
    is_made_up = text.startswith((f"{getattr(value, '__name__', '')}(", "Alias for field"))
    return "" if is_made_up else one_line(text)


def signature(function: object) -> str:
    bare = [each.replace(annotation=each.empty) for each in surface.parameters(function)]
    return re.sub(r"<([\w.]+): [^>]*>", r"\1", str(inspect.Signature(bare))).replace("<factory>", "...")


def class_entry(name: str, cls: type) -> list[str]:
    if isinstance(cls, enum.EnumType):
        return [f"- `{name}`: {', '.join(each.name for each in cls)}. {described(cls)}"]
    if issubclass(cls, Exception):
        return [f"- `{name}` {described(cls)}"]
    fields = [each.name for each in dataclasses.fields(cls)] if dataclasses.is_dataclass(cls) else []
    returned = name in surface.ONLY_RETURNED
    lines, plain = [f"- `{name}{'' if returned else signature(cls)}` {described(cls)}"], fields * returned
    for each, member in surface.members(cls).items():
        if inspect.isfunction(member) or isinstance(member, classmethod):
            lines.append(f"  - `.{each}{signature(getattr(cls, each))}` {described(getattr(cls, each))}")
        elif hasattr(member, "fget") or hasattr(member, "func"):
            lines += [f"  - `.{each}` {described(member)}"] if described(member) else []
            plain += [] if described(member) else [each]
    plain = [f"`.{each}`" for each in plain if not each.startswith("_")]
    return [*lines, f"  - {', '.join(plain)}"] if plain else lines


def api() -> str:
    modules: dict[str, list[str]] = {}
    shown: dict[int, str] = {}
    for dotted, value in surface.public():
        module, _, name = dotted.rpartition(".")
        if shown.setdefault(id(value), dotted) != dotted:
            entry = [f"- `{name}` is `{shown[id(value)]}`."]
        elif inspect.isclass(value):
            entry = class_entry(name, value)
        else:
            entry = [f"- `{name}{signature(value)}` {described(value)}" if inspect.isfunction(value) else f"- `{name}`"]
        modules.setdefault(module, []).extend(line.rstrip() for line in entry)
    return API + "".join(
        f"\n## {module}\n\n{import_module(module).__doc__.splitlines()[0]}\n\n" + "\n".join(lines) + "\n"
        for module, lines in modules.items()
    )


def option_row(option: click.Option) -> str:
    kind = "/".join(getattr(option.type, "choices", ())) or option.type.name.split()[0].upper()
    value = "" if option.is_flag else f" {option.metavar or kind}"
    names = ", ".join(option.opts + option.secondary_opts) + value.replace("|", "/")
    default = f"Default: {option.default:g}." if type(option.default) in (int, float) else ""
    return f"| `{names}` | {one_line(' '.join([option.help or '', default, 'Required.' * option.required]))} |\n"


def commands() -> str:
    text = COMMANDS
    for path, command in surface.commands():
        arguments = [each.human_readable_name for each in command.params if isinstance(each, click.Argument)]
        text += f"\n## {' '.join([path, *arguments])}\n\n{one_line(f'{command.help} {command.epilog or str()}')}\n"
        if options := [each for each in command.params if isinstance(each, click.Option) and each.name != "as_json"]:
            text += "\n| Option | |\n|---|---|\n" + "".join(map(option_row, options))
    return text


if __name__ == "__main__":
    folder = Path(sys.argv[1]) if sys.argv[1:] else surface.ROOT / "docs"
    (folder / "api.md").write_text(api(), "utf-8")
    (folder / "commands.md").write_text(commands(), "utf-8")
