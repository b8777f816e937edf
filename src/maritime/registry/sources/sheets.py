"""XLSX, XLS and ODS."""

import re
import shutil
import zipfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path, PurePosixPath
from xml.etree import ElementTree

from maritime._support import extras
from maritime._support.files import replacing
from maritime._support.untyped import Foreign
from maritime.errors import UnreadableFile
from maritime.registry.sources import cells
from maritime.registry.sources.source import Record, Repairs, Source

LARGEST_UNPACKED_BYTES, MOST_CELLS = 512 << 20, 30_000_000


@contextmanager
def _reading() -> Iterator[None]:
    try:
        yield
    except BaseException as problem:  # a fault in the reader comes as a panic, which is no Exception
        if type(problem).__module__.startswith(("python_calamine", "pyo3")) or isinstance(problem, OSError):
            raise UnreadableFile(f"it cannot be read as a spreadsheet: {problem}") from None
        raise


class Sheet(Source):
    def __init__(self, path: Path, book: Foreign, name: str) -> None:
        super().__init__()
        self.name, self._path, self._book, self._sheet = name, path, book, None

    def records(self) -> Iterator[Record]:
        with _reading():
            sheet: Foreign = self._sheet or self._book.get_sheet_by_name(self.name)
            self._sheet = sheet
            for number, row in enumerate(sheet.iter_rows() if sheet.start else (), 1):
                if any(map(str.strip, texts := list(map(cells.as_text, row)))):
                    yield number, [""] * sheet.start[1] + texts

    @property
    def is_xlsx(self) -> bool:
        if not zipfile.is_zipfile(self._path):
            return False
        with zipfile.ZipFile(self._path) as archive:
            return "xl/workbook.xml" in archive.namelist()

    def save_repaired(self, repairs: Mapping["Sheet", Repairs], path: Path) -> None:
        """The whole workbook. Cells are replaced in the XML, as a library that loads and saves one drops some of it."""
        with zipfile.ZipFile(self._path) as old, replacing(path) as draft:
            by_part = {sheet.part_in(old): each for sheet, each in repairs.items() if each}
            with zipfile.ZipFile(draft, "w", zipfile.ZIP_DEFLATED) as new:
                for name in old.namelist():
                    with old.open(name) as source, new.open(name, "w") as target:
                        if name in by_part:
                            target.write(_mended(source.read(), by_part[name]))
                        else:
                            shutil.copyfileobj(source, target)

    def part_in(self, archive: zipfile.ZipFile) -> str:
        sheets = ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet")
        link = next(v for each in sheets if each.get("name") == self.name for k, v in each.items() if k.endswith("}id"))
        links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
        return str(PurePosixPath("/xl", next(e.attrib["Target"] for e in links if e.get("Id") == link)))[1:]


_CELL = re.compile(
    rb'<(?P<ns>(?:\w+:)?)c(?P<attributes>[^>]*?\sr="(?P<letters>[A-Z]+)(?P<row>[0-9]+)"[^>/]*)>'
    rb"(?!\s*<(?P=ns)f\b).*?</(?P=ns)c>",
    re.DOTALL,
)


def _mended(xml: bytes, repairs: Repairs) -> bytes:
    wanted = {(row, column): new for row, each in repairs.items() for column, new in each.items()}

    def mended(cell: re.Match[bytes]) -> bytes:
        if (new := wanted.pop((int(cell["row"]), _column_number(cell["letters"])), None)) is None:
            return cell[0]
        tag, attributes = cell["ns"], re.sub(rb'\st="[^"]*"', b"", cell["attributes"])
        text = b"<%bis><%bt>%b</%bt></%bis>" % (tag, tag, new.encode(), tag, tag)
        return b'<%bc%b t="inlineStr">%b</%bc>' % (tag, attributes, text, tag)

    xml = _CELL.sub(mended, xml)
    if wanted:
        raise UnreadableFile(f"row {min(wanted)[0]} holds a formula, or cannot be found; write a .csv instead")
    return xml


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * int(26**place) for place, letter in enumerate(reversed(letters))) - 1


def require_modest(archive: zipfile.ZipFile) -> None:
    """A sheet is held as a full rectangle, so one far-flung cell in a tiny file could take all the memory."""
    if sum(each.file_size for each in archive.infolist()) > LARGEST_UNPACKED_BYTES:
        raise UnreadableFile(f"it unpacks to more than the limit of {LARGEST_UNPACKED_BYTES >> 20} MB; save it as CSV")
    for name in archive.namelist():
        if name.endswith(".xml") and ("worksheets/" in name or name == "content.xml"):
            data = archive.read(name)
            rows, columns = _ods_extent(data) if name == "content.xml" else _xlsx_extent(data)
            if rows * columns > MOST_CELLS:
                raise UnreadableFile(f"a sheet spans more than the limit of {MOST_CELLS:,} cells; save it as CSV")


def _xlsx_extent(data: bytes) -> tuple[int, int]:
    wide = set(re.findall(rb' r="([A-Z]{2,9})[0-9]+"[^>/]*>', data))
    deep = re.findall(rb' r="[A-Z]+([0-9]{5,18})"[^>/]*>', data)
    return max(map(int, deep), default=1000), max(map(_column_number, wide), default=25) + 1


def _ods_extent(data: bytes) -> tuple[int, int]:
    rows = columns = row = 0
    for line in data.split(b"<table:table-row")[1:]:
        repeated = re.match(rb'[^>]*rows-repeated="([0-9]{1,18})', line)
        row += int(repeated[1]) if repeated else 1
        if (last := line.rfind(b"value-type")) >= 0:
            filled = line[: line.find(b">", last)]
            spans = sum(map(int, re.findall(rb'columns-repeated="([0-9]{1,18})', filled)))
            rows, columns = max(rows, row), max(columns, spans + filled.count(b"<table:table-cell"))
        row *= b"</table:table>" not in line
    return rows, columns


def sheets_of(path: Path) -> list[Sheet]:
    with _reading(), path.open("rb") as file:
        book = extras.load("python_calamine", extra="registry").CalamineWorkbook.from_filelike(file)
    return [Sheet(path, book, each) for each in book.sheet_names]
