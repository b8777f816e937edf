"""A registry command says what it understood, and `allocate` holds whatever is in doubt."""

import json
from datetime import date

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from maritime import Mmsi, registry
from maritime.errors import InvalidMmsi, InvalidValue

from support import run, run_json

TODAY = date(2026, 12, 23)


def saved(folder, text, encoding="utf-8", name="list.csv"):
    (folder / name).write_bytes(text.encode(encoding))
    return folder / name


def workbook(folder, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(folder / "book.xlsx")
    return folder / "book.xlsx"


def codes(source, **options):
    return [(each.row, each.code) for each in registry.check(source, **options)]


def proposed(source, count=1, **options):
    return [
        int(each.digits) % 10**6 for each in registry.allocate(source, mid=232, count=count, today=TODAY, **options)
    ]


HEADINGS = [
    "Nom du navire;Indicatif d'appel;N° OMI;Pavillon;Date d'attribution;Date de retrait",
    "Nombre del buque;Distintivo de llamada;Nº OMI;Pabellón;Fecha de alta;Fecha de baja",
    "Nome da embarcação;Indicativo de chamada;Número IMO;Bandeira;Data de atribuição;Data de cancelamento",
    "Schiffsname;Rufzeichen;IMO-Nummer;Flaggenstaat;Zuteilungsdatum;Gelöscht am",
    "Nome della nave;Nominativo internazionale;Numero IMO;Bandiera;Data di rilascio;Data di revoca",
    "Scheepsnaam;Roepnaam;IMO-nummer;Vlag;Datum toekenning;Ingetrokken",
    "Fartøynavn;Kallesignal;IMO nr.;Flaggstat;Tildelt;Slettet dato",
    "Название судна;Позывной;Номер ИМО;Флаг;Дата присвоения;Дата аннулирования",
    "船名;呼号;IMO编号;船旗国;核发日期;注销日期",
    "Name of vessel;IRCS;UVI;Country of Registration;Event Start Date;Event End Date",
]


@pytest.mark.parametrize("headings", HEADINGS)
def test_headings_in_ten_languages(headings, tmp_path):
    rows = "232001234;A;GAAA;9164548;GB;14/03/2015;25/06/2016\n232001234;B;GAAB;9140968;GB;03/02/2017;\n"
    report = registry.check(saved(tmp_path, f"MMSI;{headings}\n{rows}227005678;C;GAAC;9378217;GB;;\n"))
    assert [(each.row, each.code) for each in report] == [(3, "early_reuse"), (4, "flag_mismatch"), (4, "bad_imo")]
    assert set(report.roles[0].values()) == {None, "MMSI", *headings.split(";")}


@pytest.mark.parametrize(
    "flag", ["Espagne", "España", "Espanha", "Spanien", "Spagna", "Spanje", "Spania", "Испания", "西班牙", "E", "ESP"]
)
def test_a_country_in_any_of_them(flag):
    assert codes({"mmsi": ["224001230", "227005678"], "flag": [flag, flag]}) == [(2, "flag_mismatch")]


@pytest.mark.parametrize(
    ("flag", "mid"),
    [
        *(("DR Congo", 676), ("Korea (North)", 445), ("Korea, South", 440), ("Samoa (American)", 559)),
        *(("Dominicana", 327), ("China (Taiwan)", 416), ("Norway (NIS)", 257), ("HOL", 244), ("G", 235), ("SNG", 563)),
    ],
)
def test_a_flag_with_a_qualifier_or_as_an_itu_symbol(flag, mid):
    assert codes({"mmsi": [f"{mid}001234", "227005678"], "flag": [flag, flag]}) == [(2, "flag_mismatch")]


def test_the_best_heading_wins_and_an_option_overrules_it(tmp_path):
    path = saved(tmp_path, "Name,Country,Registration,Vessel name,Flag,MMSI\nOwner,Greece,AB-1,One,Malta,248001230\n")
    assert registry.check(path).roles == [{"sheet": None, "mmsi": "MMSI", "flag": "Flag", "name": "Vessel name"}]
    assert [each["code"] for each in run_json("registry", "check", path, "--role", "flag=Country", status=1)[:-1]] == [
        "flag_mismatch"
    ]
    assert "flag_mismatch" in registry.check(path, roles={"flag": None}).not_run
    with pytest.raises(InvalidValue, match="no column 'Pavillon'"):
        registry.check(path, roles={"flag": "Pavillon"})


def test_what_could_not_be_read_is_counted():
    columns = {"flag": ["Atlantis", "Atlantis", "n/a"], "type": ["FX", "cargo", ""], "withdrawn": ["soon", "", ""]}
    report = registry.check({"mmsi": ["232001234", "232001235", "232001236"], **columns})
    assert (report.unread, len(report.notes)) == ({"flags": 2, "types": 1, "dates": 1}, 3)


@pytest.mark.parametrize(
    "withdrawn", ["25-Jun-10", "25/06/10", "25 de junio de 2010", "25. Juni 2010", "2010年6月25日"]
)
def test_dates_as_offices_write_them(withdrawn):
    rows = {
        "mmsi": ["232001234"] * 2,
        "name": ["Old", "New"],
        "assigned": ["", "2011-01-01"],
        "withdrawn": [withdrawn, ""],
    }
    assert codes(rows) == [(2, "early_reuse")]


@pytest.mark.parametrize(
    ("mmsi", "kind"),
    [
        *(("992351001", each) for each in ("Light Vessel", "Fixed structure off shore", "RACON")),
        *(("982321001", "Rescue boat"), ("982321001", "Life boat"), ("232001230", "Coastal")),
    ],
)
def test_m585_annex1_4_2_and_5_2_types_that_fit(mmsi, kind):
    assert codes({"mmsi": [mmsi, "111232101"], "type": [kind, kind]}) == [(2, "type_mismatch")]


def test_m585_annex1_1_4_a_groups_member_may_fly_any_flag():
    assert codes({"mmsi": ["025701230"], "flag": ["Malta"]}) == [(1, "group_identity")]


def test_one_hull_under_two_live_identities():
    rows = {
        "mmsi": ["232001234", "232001235", "232001236", "982321234"],
        "imo": ["9164548", "9.164548E+06", "9140968", "9164548"],
    }
    rows["call sign"] = ["MAAA1", "MAAA1", "maaa 1", "MAAA1"]
    assert codes(rows) == [(2, "several_identities"), (3, "shared_call_sign")]
    assert codes(rows | {"withdrawn": ["2020-01-01", "", "2020-01-01", ""]}) == []


def test_each_form_cites_its_own_clause():
    report = registry.check(["002320011", "002320011", "992351001", "992351001", "111232000"])
    assert [each.clause.rpartition(" ")[2] for each in report] == ["2.1", "4.1", "3.5"]


def test_a_dsc_address_gets_a_doubtful_suggestion():
    assert [(each.suggestion, each.doubtful) for each in registry.check(["2320012340", "2320012348"])] == [
        ("232001234", True),
        (None, None),
    ]
    with pytest.raises(InvalidMmsi, match="'232001234'"):
        Mmsi("2320012340")


def test_m585_annex1_3_2_a_mid_holds_999_aircraft():
    assert [(each.used, each.capacity) for each in registry.stats(["111232000", "111232101"])] == [(1, 999)]


@pytest.mark.parametrize("encoding", ["gbk", "big5", "cp1251"])
def test_a_guessed_encoding_is_named_and_a_heading_helps_to_guess_it(encoding, tmp_path):
    heading, name = ("Название", "Заря") if encoding == "cp1251" else ("船名", "海星")
    report = registry.annotate(saved(tmp_path, f"{heading},MMSI\n{name},412001230\n", encoding), tmp_path / "out.csv")
    assert ("--encoding" in report.notes[0], name in (tmp_path / "out.csv").read_text("utf-8")) == (True, True)


def test_a_late_key_is_named(tmp_path):
    lines = [json.dumps({"mmsi": 232100000 + number}) for number in range(2001)] + [
        '{"mmsi": 232000009, "was": 232000001}'
    ]
    path = saved(tmp_path, "\n".join(lines))
    assert ("'was'" in registry.check(path).notes[0], proposed(path)) == (True, [2])


def test_fix_leaves_what_the_type_denies_and_notes_formulas(tmp_path):
    notes, path = [], saved(tmp_path, "Name,MMSI,Type\n=1+2,2320012,Fishing vessel\nB,2320011,Coast station\n")
    assert [each.mmsi for each in registry.fix(path, tmp_path / "out.csv", on_note=notes.append)] == ["002320011"]
    assert [word for word in ("'Type' for type", "doubtful", "formulas") if word not in " ".join(notes)] == []


def test_a_workbook_is_one_registry(tmp_path):
    path = workbook(
        tmp_path,
        About=[["Numbers are MMSIs"], ["Keep 232000003 for the new ferry"]],
        Merchant=[["MMSI", "Name"], [232000001, "One"], [2320011, "Shore"]],
        Fishing=[["Nombre", "MMSI"], ["Two", "232 000 002"], ["Three", 232000001]],
    )
    found = [
        (each.sheet, each.row, each.column, each.text) for each in registry.check(path) if each.code == "duplicate"
    ]
    assert found == [("Fishing", 3, "MMSI", "also in row 2 of sheet 'Merchant'")]
    assert proposed(path) == proposed(path, sheet="Merchant") == [4]
    assert registry.check(path, sheet=["Merchant", "Fishing"]).rows == 4
    assert [each.used for each in registry.stats(path)] == [2, 1]
    assert [each.sheet for each in registry.fix(path, tmp_path / "fixed.xlsx")] == ["Merchant", "Fishing"]
    assert registry.diff(path, tmp_path / "fixed.xlsx") == []
    assert "lost_zeros" not in registry.annotate(tmp_path / "fixed.xlsx", tmp_path / "out.xlsx").counts
    assert openpyxl.load_workbook(tmp_path / "out.xlsx")["Fishing"]["D3"].value == "duplicate; different_vessels"


@pytest.mark.parametrize(
    ("cell", "free"),
    [
        *(
            (each, 2)
            for each in ("232000001 (provisional)", "2320000010", "232 000 001", "232OOOOO1", "2.32000001E+08")
        ),
        *((each, 2) for each in ("\uff1232\u200b000001", "232,232000001", "see no.232-000-001/b", "٢٣٢٠٠٠٠٠١")),
        *(("232000001/232000002", 3), ("232000001232000002", 3), ("232000001/2", 3), ("232000001 to 232000009", 10)),
    ],
)
@pytest.mark.parametrize("column", ["MMSI", "Remarks"])
def test_a_number_is_held_in_any_cell_however_untidy(cell, free, column, tmp_path):
    row = f'"{cell}",' if column == "MMSI" else f'232000500,"{cell}"'
    assert proposed(saved(tmp_path, f"MMSI,Remarks\n232000400,\n232000401,\n{row}\n")) == [free]


@given(st.text('0123456789 ,./-Oxé\n\t"', max_size=12), st.text('0123456789 ,./-Oxé\n\t"', max_size=12))
def test_whatever_surrounds_a_number_it_is_held(before, after):
    assert proposed({"mmsi": ["232000400"], "remarks": [f"{before}232000001{after}"]}) != [1]


@pytest.mark.parametrize(
    ("columns", "is_free"),
    [
        ({"Withdrawn": "2020-01-10"}, True),
        ({"Fecha de baja": "03/02/2020"}, True),
        ({"Expiry date": "2020-01-10"}, False),
        ({"Valid until": "2020-01-10"}, False),
        ({"Endorsement date": "2020-01-10"}, False),
        ({"Expiry date": "2020-01-10", "Withdrawn": "2026-11-01"}, False),
        ({"Withdrawn": "1900-01-01"}, False),
        ({"Withdrawn": "25/06/10"}, False),  # which could be 10 June 2025
        ({"Withdrawn": "pending"}, False),
        ({"Withdrawn": "2020-01-10", "Status": "Active"}, False),
        ({"Withdrawn": "2020-01-10", "Issued": "2023-05-05"}, False),
        ({"Withdrawn": "2020-01-10", "Remarks": "232000001 kept for the owner"}, False),
    ],
)
def test_only_a_certain_withdrawal_frees_a_number_and_a_doubt_is_said(columns, is_free):
    notes, rows = [], {"MMSI": ["232000001"]} | {name: [cell] for name, cell in columns.items()}
    assert proposed(rows, on_note=notes.append) == [1 if is_free else 2]
    assert len(notes) == (1 if is_free or "2026-11-01" in columns.values() else 2)


def test_options_settle_such_doubts(tmp_path):
    path = saved(tmp_path, "MMSI,Expiry\n232000001,25/06/10\n")
    options = ["--mid", "232", "--today", "2026-12-23", "--role", "withdrawn=Expiry", "--day-first"]
    done = run("registry", "allocate", path, *options)
    assert (done.out, "'Expiry' for withdrawn" in done.err) == ("232000001\n", True)
