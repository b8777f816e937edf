"""Files are written by other programs' libraries, and must all give the same findings."""

import csv
import gzip
import io
import json
import zipfile
from datetime import date

import openpyxl
import pandas as pd
import polars as pl
import pytest
import xlwt
from hypothesis import given, settings
from hypothesis import strategies as st

from maritime import MaritimeError, registry
from maritime.errors import InvalidValue, UnreadableFile
from maritime.registry.sources import delimited, text
from maritime.registry.table import open_register

from support import SHARED, needs_shared, run, run_json

HEADER = ["Name", "IMO", "MMSI"]
ROWS = [["Bj\xf8rn\xf8y", 9164548, 257001234], ["Solent", 9140968, 2320011], ["Am\xe9lie", 9378216, 257001234]]
EXPECTED = [(1, "lost_zeros"), (2, "duplicate"), (2, "different_vessels")]


def table_text(separator=",", end="\n", rows=(HEADER, *ROWS), **options):
    csv.writer(buffer := io.StringIO(), delimiter=separator, lineterminator=end, **options).writerows(rows)
    return buffer.getvalue()


def saved(write):
    write(buffer := io.BytesIO())
    return buffer.getvalue()


def xls(file):
    sheet = (book := xlwt.Workbook()).add_sheet("Ships")
    for row, cells in enumerate([HEADER, *ROWS]):
        for column, cell in enumerate(cells):
            sheet.write(row, column, cell)
    book.save(file)


def zipped(file):
    with zipfile.ZipFile(file, "w") as archive:
        archive.writestr("list.csv", table_text())


FRAME, OBJECTS = pd.DataFrame(ROWS, columns=HEADER), [dict(zip(HEADER, row, strict=True)) for row in ROWS]
FILES = {  # the content, and the first row of data
    "plain.csv": (table_text().encode(), 2),
    "excel.csv": (("sep=;\r\n" + table_text(";", "\r\n")).encode("utf-8-sig"), 3),
    "unicode.txt": (table_text("\t", "\r\n").encode("utf-16"), 2),
    "unmarked.txt": (table_text("\t").encode("utf-16-be"), 2),
    "windows.csv": (table_text("|").encode("cp1252") + b"\x1a", 2),
    "mac.csv": (table_text(end="\r").encode("mac_roman"), 2),
    "quoted.csv": (table_text(quoting=csv.QUOTE_ALL).encode().strip(), 2),
    "padded.csv": (table_text(quoting=csv.QUOTE_ALL).replace(",", ", ").encode(), 2),
    "titled.csv": (("MMSI register,,\nPrinted 2026-01-01,,\n\n" + table_text() + ",,\n\n").encode(), 5),
    "bare.csv": (table_text(rows=ROWS).encode(), 1),
    "spaced.txt": (table_text(" ").replace(" ", "   ").encode(), 2),
    "packed.csv.gz": (gzip.compress(table_text().encode()), 2),
    "packed.zip": (saved(zipped), 2),
    "book.xlsx": (saved(lambda file: FRAME.to_excel(file, index=False, startrow=2, startcol=1)), 4),
    "book.xls": (saved(xls), 2),
    "book.ods": (saved(lambda file: FRAME.to_excel(file, index=False, engine="odf")), 2),
    "table.parquet": (saved(pl.DataFrame(OBJECTS).write_parquet), 1),
    "list.json": (json.dumps(OBJECTS, indent=2).encode(), 1),
    "nested.json": (json.dumps({"features": [{"properties": each} for each in OBJECTS]}).encode(), 1),
    "lines.jsonl": ("".join(json.dumps(each) + "\r\n" for each in OBJECTS).encode("utf-8-sig"), 1),
}


@pytest.fixture
def save(tmp_path):
    def write(content, name="list.csv"):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return tmp_path / name

    return write


def found(path, **options):
    return [(each.row, each.code) for each in registry.check(path, **options)]


@pytest.mark.parametrize("name", FILES)
def test_every_format_gives_the_same(save, tmp_path, name):
    content, first_row = FILES[name]
    report = registry.annotate(save(content, "no-suffix"), tmp_path / "out.csv")
    expected = EXPECTED[:2] if name == "bare.csv" else EXPECTED
    assert ([(each.row - first_row, each.code) for each in report], report.rows, report.valid) == (expected, 3, 2)
    assert "Bj\xf8rn\xf8y" in (tmp_path / "out.csv").read_text("utf-8")


@pytest.mark.parametrize("name", FILES)
def test_fix_mends_only_what_is_certain(save, tmp_path, name):
    (content, first_row), suffix = FILES[name], name.rpartition(".")[2]
    output = tmp_path / f"new.{ {'xls': 'xlsx', 'ods': 'xlsx', 'zip': 'csv'}.get(suffix, suffix) }"
    (fix,) = registry.fix(save(content, name), output)
    assert (fix.row, fix.value, fix.mmsi) == (first_row + 1, "2320011", "002320011")
    assert found(output) == found(tmp_path / name)[1:]
    if suffix in ("csv", "txt"):
        wide = {"unicode.txt": "utf-16-le", "unmarked.txt": "utf-16-be"}.get(name, "ascii")
        assert output.read_bytes() == content.replace("2320011".encode(wide), "002320011".encode(wide))


def test_fix_leaves_doubts_and_the_original_alone(save, tmp_path):
    path = save('note,mmsi\n"two\nlines",232 001 234\n=1+1,23599900\nx,2.66e+08\n')
    assert len(registry.fix(path, tmp_path / "new.csv")) == 1
    assert (tmp_path / "new.csv").read_text() == path.read_text().replace("232 001 234", "232001234")
    with pytest.raises(InvalidValue, match="original"):
        registry.fix(path, path)


def test_fix_finds_its_cell_behind_a_byte_order_mark(save, tmp_path):
    registry.fix(path := save('\ufeff"Solent, UK",2320011\n"Tern",232001234\n'), tmp_path / "new.csv")
    assert (tmp_path / "new.csv").read_bytes() == path.read_bytes().replace(b"2320011", b"002320011")


def test_fix_keeps_the_rest_of_a_workbook(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Read me"])
    sheet = book.create_sheet("Ships")
    for row in (["MMSI", "Sum", "Since"], [2320011, "=1+1", date(2020, 1, 2)], [232001234, 1.5, None]):
        sheet.append(row)
    sheet["A2"].font = openpyxl.styles.Font(bold=True)
    book.save(tmp_path / "old.xlsx")
    registry.fix(tmp_path / "old.xlsx", tmp_path / "new.xlsx")
    new = openpyxl.load_workbook(tmp_path / "new.xlsx")
    assert new.sheetnames == ["Sheet", "Ships"]
    assert [new["Ships"][cell].value for cell in ("A2", "B2", "A3")] == ["002320011", "=1+1", 232001234]
    assert new["Ships"]["A2"].font.bold
    assert new["Ships"]["C2"].is_date


def test_no_cell_becomes_a_formula(save, tmp_path):
    path = save("mmsi,name,lat\n002320011,=cmd|x,-50.5\n@SUM(1),<r>+1</r>,-2+3,extra\n")
    registry.annotate(path, tmp_path / "out.xlsx")
    rows = list(openpyxl.load_workbook(tmp_path / "out.xlsx").active.iter_rows(min_row=2))
    assert {cell.data_type for row in rows for cell in row if cell.value} == {"s"}
    assert [cell.value for row in rows for cell in row[:2]] == ["002320011", "=cmd|x", "@SUM(1)", "<r>+1</r>"]
    registry.annotate(path, tmp_path / "out.csv")
    _, first, second = csv.reader((tmp_path / "out.csv").read_text("utf-8-sig").splitlines())
    assert first[:3] == ["002320011", "'=cmd|x", "-50.5"]
    assert {"'@SUM(1)", "'-2+3", "not_a_number", "extra"} <= set(second)


@pytest.mark.parametrize(
    ("content", "rows", "expected"),
    [
        ('mmsi,name\n232000001,"Open\n1,b\n232000003,Mast 12"\n2,d\n', 4, [(3, "wrong_length"), (5, "wrong_length")]),
        (
            'name,mmsi\n"a\n\nb",1\n\nsay "x",232000002\n"The "Best" One",2\n',
            3,
            [(2, "wrong_length"), (7, "wrong_length")],
        ),
        ("name,mmsi,port\nshort\nlong,232000001,a,b,c\n,,\nlast,,x", 3, [(2, "missing"), (5, "missing")]),
        ("232,001,234\n232,001,235\n\n2,320,011\n", 3, [(4, "lost_zeros")]),
        ("Our fleet\nas of May\n23200123X\n232001234\n227001234\n", 3, [(3, "not_a_number")]),
        ("MMSI\nabc\n232001234\n", 2, [(2, "not_a_number")]),
        (",Tern,x\n232001234,Auk,y\n232001235,Skua,z\n", 3, [(1, "missing")]),
        ("id;lat;lon\n232001234;50,1;-3,2\n232001235;50,2;-3,3\n", 2, []),
        ("mmsi,name\n", 0, []),
        (
            "Station      MMSI\nSolent CG    002320011\nA B C        1\nLyngby       002191000\n",
            3,
            [(3, "wrong_length")],
        ),
        ("232001234, 2320011, 232001236", 1, [(1, "lost_zeros")]),
        ('{"232001234": {"name": "Tern"}, "2320011": "Solent"}', 2, [(2, "lost_zeros")]),
        ("mmsi\n2.66e+08\n2.67e+08\n", 2, [(2, "lost_precision"), (3, "lost_precision")]),
        (
            '{"mmsi": 232001234}\n{"mmsi": 23\n{"name": "x"}\n{"mmsi": 232001235}\n',
            4,
            [(2, "not_a_number"), (3, "missing")],
        ),
        ('["232001234", 2320011, null]', 3, [(2, "lost_zeros"), (3, "missing")]),
    ],
)
def test_no_row_is_lost(save, content, rows, expected):
    assert (registry.check(save(content)).rows, found(save(content))) == (rows, expected)


def test_columns_are_told_apart(save):
    assert registry.check(save("a,b\n7304314,232001234\n6510253,232001235\n")).columns == ["b"]
    assert registry.check(save("SH|2320456|Tern|366001234\nSH|2320457|Auk|366001235\n")).columns == ["4"]
    with pytest.raises(InvalidValue, match="IMO numbers are not"):
        registry.check(save("7304314\n6510253\n9164548\n"))
    with pytest.raises(InvalidValue, match="'from', 'to'"):
        registry.check(path := save("from,to\n232001234,227001234\n"))
    assert registry.check(path, column="TO").columns == registry.check(path, column=2).columns == ["to"]


@pytest.mark.parametrize(
    ("names", "encoding"),
    [
        ("\u0141\xf3d\u017a Gda\u0144sk \u015awinouj\u015bcie", "cp1250"),
        ("\u041c\u0443\u0440\u043c\u0430\u043d\u0441\u043a \u0421\u0435\u0432\u0435\u0440\u043d\u044b\u0439", "cp1251"),
        ("BJ\xd8RN\xd8Y H\xc5KON", "cp1252"),
        ("M\xf6we Espa\xf1a", "mac_roman"),
    ],
)
def test_code_pages(save, tmp_path, names, encoding):
    registry.annotate(save(f"mmsi,name\n232001234,{names}\n".encode(encoding)), tmp_path / "out.csv")
    assert names in (tmp_path / "out.csv").read_text("utf-8")


cells = st.text('ab ,"\n\xe9', max_size=6)


@settings(max_examples=60)
@given(st.lists(st.tuples(cells, cells), min_size=1, max_size=40))
def test_both_readers_agree_with_the_csv_module_across_blocks(tmp_path_factory, pairs):
    rows = [[before, str(232000001 + n), after] for n, (before, after) in enumerate(pairs)]
    (path := tmp_path_factory.mktemp("list") / "x").write_text(table_text(rows=[["a", "mmsi", "b"], *rows]), "utf-8")
    with pytest.MonkeyPatch.context() as patch, open_register(path) as register:
        (table,) = register.tables
        patch.setattr(text, "BLOCK_CHARACTERS", 50)
        patch.setattr(text, "FIRST_BLOCK_CHARACTERS", 50)
        patch.setattr(delimited, "LONGEST_CELL", 25)
        records = list(table.source.records())[1:]
        assert [cells for _, cells in records] == rows
        fast = pl.concat(table.chunks([0, 1, 2])).fill_null("")
        assert [(number, cells) for number, *cells in fast.iter_rows()] == records


@settings(max_examples=150)
@given(st.lists(st.sampled_from([*',;"\n\r \t[]{}:', "mmsi", "232001234", "2320011", "x", "\xe9", "\0"]), max_size=30))
def test_any_text_is_checked_or_refused(tmp_path_factory, parts):
    (path := tmp_path_factory.mktemp("list") / "x").write_bytes("".join(parts).encode("cp1252"))
    try:
        report = registry.annotate(path, path.with_name("out.csv"))
    except MaritimeError:
        return
    with path.with_name("out.csv").open(encoding="utf-8-sig", newline="") as file:
        assert len(list(csv.reader(file))) == report.rows + 1


@pytest.mark.parametrize("name", ["packed.csv.gz", "book.xlsx", "book.xls", "table.parquet", "list.json"])
def test_a_file_cut_short_is_named(save, name):
    with pytest.raises(UnreadableFile, match=name):
        registry.check(save(FILES[name][0][: len(FILES[name][0]) // 2], name))


def test_a_far_flung_cell_is_refused(tmp_path):
    book = openpyxl.Workbook()
    book.active["A1"], book.active["XFD1048576"] = "mmsi", 1
    book.save(tmp_path / "far.xlsx")
    with pytest.raises(UnreadableFile, match="limit"):
        registry.check(tmp_path / "far.xlsx")


def test_the_commands(save, tmp_path):
    *findings, last = run_json("registry", "check", "-", stdin=FILES["book.xlsx"][0], status=1)
    assert (findings[0]["row"], findings[0]["value"], findings[0]["suggestion"]) == (5, "2320011", "002320011")
    assert [last["summary"][key] for key in ("rows", "valid", "column")] == [3, 2, "MMSI"]
    path = save(FILES["plain.csv"][0])
    assert (
        "1 duplicate"
        in run("registry", "check", path, "--ignore", "lost_zeros,different_vessels", "--fail-on", "error").out
    )
    assert "002320011" in run("registry", "fix", path, "-o", tmp_path / "new.csv").out
    assert run_json("registry", "diff", path, tmp_path / "new.csv") == []
    assert [each["used"] for each in run_json("registry", "stats", path)] == [1, 1]
    options = "--mid", 257, "--start", 257001234, "--reserved", "257001235-257001239"
    assert run("registry", "allocate", path, *options).out == "257001240\n"


@needs_shared
def test_the_real_lists():
    coast, seismic, reefers, encounters = (
        registry.check(SHARED / "data/registries" / name)
        for name in ("coast-stations.txt", "seismic-vessels.csv", "reefers.csv", "encounters.xlsx")
    )
    assert (coast.rows, coast.kinds) == (713, {"ship": 28, "coast": 685})
    assert (seismic.rows, seismic.columns, seismic.counts["duplicate"]) == (169, ["MMSI #"], 4)
    assert (reefers.rows, reefers.kinds) == (686, {"ship": 678, "craft": 1})
    assert {each.value for each in reefers if each.severity == "error" and each.value[0] in "18"} == {
        *("111100000", "800022379", "871295000", "872343576")
    }
    assert (encounters.rows, [each.value for each in encounters]) == (8, ["150402944"])
