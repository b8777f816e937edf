"""What the names on a command line stand for: files, folders, pipes and radios."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from maritime.cli.output import warn
from maritime.errors import UnreadableFile

HOUSEKEEPING = ("thumbs.db", "desktop.ini", "__macosx")  # that systems leave in folders, as well as hidden files


def is_live(name: str) -> bool:
    path = Path(name)
    return name == "-" or path.is_fifo() or path.is_char_device()


def is_radio(name: str) -> bool:
    return "://" in name or name.lower().endswith(".toml")


def files_named(names: Sequence[str]) -> list[str]:
    """A folder stands for the files in it, at any depth. A SigMF recording is two files; naming both means it once."""
    files = [each for name in names for each in (_in_folder(Path(name)) if name and Path(name).is_dir() else [name])]
    metadata = {name.removesuffix("meta") for name in files if name.endswith(".sigmf-meta")}
    if names and not files:
        raise UnreadableFile(f"{', '.join(names)}: there are no files to read in it")
    return [name for name in files if not (name.endswith(".sigmf-data") and name.removesuffix("data") in metadata)]


def _in_folder(folder: Path) -> Iterator[str]:
    """Nothing is opened as a radio or a pipe unless it was named, and a link to a folder might lead in a circle."""
    try:
        paths = sorted(folder.iterdir())
    except OSError:
        yield str(folder)  # its reader names the fault, and goes on to the next
        return
    for path in paths:
        if path.name.startswith(".") or path.name.lower() in HOUSEKEEPING:
            continue
        if path.is_dir() and not path.is_symlink():
            yield from _in_folder(path)
        elif path.is_dir() or is_live(str(path)) or is_radio(str(path)):
            warn(f"{path}: passed over; name it if it is to be read")
        else:
            yield str(path)
