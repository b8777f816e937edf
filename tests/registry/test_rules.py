from datetime import date

import numpy as np
import pandas as pd
import polars as pl
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from maritime import Mmsi, registry
from maritime.errors import InvalidMmsi, InvalidValue
from maritime.registry import checking


def codes(source, **options):
    return [(each.row, each.code) for each in registry.check(source, **options)]


def by_mmsi(value):
    try:
        identity = Mmsi(str(value))
    except InvalidMmsi:
        return False, None, None
    return identity.valid, identity.kind, identity.mid


def classified(values):
    found = registry.classify(values)
    return list(zip(found.valid.tolist(), found.kind.tolist(), found.mid.tolist(), strict=True))


nine_digits = st.builds(
    lambda prefix, rest: (prefix + f"{rest:09d}")[:9],
    st.sampled_from(["", "0", "00", "111", "8", "97", "98", "99", "00999"]),
    st.integers(0, 10**9 - 1),
)


@given(st.lists(nine_digits | st.text("0123456789+- .\u0663", max_size=11) | st.integers() | st.none()))
def test_classify_agrees_with_mmsi(values):
    assert classified(values) == list(map(by_mmsi, values))


@given(st.lists(nine_digits.map(int) | st.integers(-(2**63), 2**63 - 1), min_size=1))
def test_and_on_every_kind_of_column(numbers):
    expected = list(map(by_mmsi, numbers))
    for column in (np.array(numbers), pd.Series(numbers), pl.Series(numbers), pd.Series(map(str, numbers))):
        assert classified(column) == expected


def test_and_on_every_start_of_an_identity():
    texts = [f"{start:06d}000" for start in range(0, 10**6, 7)] + ["009990000"]
    assert classified(texts) == list(map(by_mmsi, texts))


@given(st.lists(nine_digits | st.from_regex("[0-9]{1,11}", fullmatch=True), min_size=1, max_size=30))
@example(["0020100000", "2320011"])
def test_check_agrees_with_mmsi_and_its_repairs(texts):
    report = registry.check(texts)
    assert (report.rows, report.valid) == (len(texts), sum(by_mmsi(text)[0] for text in texts))
    assert {each.row for each in report} >= {row for row, text in enumerate(texts, 1) if not by_mmsi(text)[0]}
    for each in (each for each in report if each.suggestion):
        meant = Mmsi.from_dsc_address(each.value) if len(each.value) == 10 else Mmsi.repair(each.value).mmsi
        assert meant.digits == each.suggestion


def test_gaps_in_columns_are_missing():
    for column in (
        pd.Series([232001234, None]),
        pd.Series([232001234, None], dtype="Int64"),
        pl.Series([232001234, None]),
    ):
        assert codes(column) == [(2, "missing")]
        assert registry.classify(column).valid.tolist() == [True, False]
    assert codes(np.array([232001234], np.float32)) == [(1, "lost_precision")]


@pytest.mark.parametrize(
    ("value", "code", "suggestion", "doubtful"),
    [
        (2320011, "lost_zeros", "002320011", False),
        ("2,320,011", "lost_zeros", "002320011", False),
        ("2.320011E+06", "lost_zeros", "002320011", False),
        (23599900, "wrong_length", "023599900", True),
        ("7304314", "wrong_length", "007304314", True),  # an IMO number
        ("9164548", "wrong_length", None, None),
        ("1044362668", "wrong_length", None, None),
        ("2320012340", "wrong_length", "232001234", True),
        ("2.66e+08", "lost_precision", None, None),
        ("2,32001E+08", "lost_precision", None, None),
        ("232OO1234", "not_a_number", "232001234", True),
        ("-232001234", "not_a_number", None, None),
        ("+23200123", "not_a_number", None, None),
        ("232001234.5", "not_a_number", None, None),
        ("", "missing", None, None),
        ("N/A", "missing", None, None),
        ("0", "placeholder", None, None),
        ("123456789", "placeholder", None, None),
        ("111111111", "placeholder", None, None),
        ("555555555", "placeholder", None, None),
        ("1193046", "placeholder", None, None),
        ("942471234", "no_such_form", None, None),
        ("200001140", "unallocated_mid", None, None),
        ("970001234", "test_device", None, None),
        ("023200001", "group_identity", None, None),
        ("002320000", "group_identity", None, None),
    ],
)
def test_each_fault_of_a_value(value, code, suggestion, doubtful):
    (found,) = registry.check(["232005678", "227001234", value])
    assert (found.row, found.code, found.suggestion, found.doubtful) == (3, code, suggestion, doubtful)
    assert found.clause.startswith("M.585-9")


@pytest.mark.parametrize(
    "text",
    [
        *("232 001 234", "232-001-234", "2 3 2 0 0 1 2 3 4", "'232001234", "232,001,234", "232.001.234", "232'001'234"),
        *("232001234.0", "232001234,00", "232,001,234.00", "\xa0232001234\u200b ", '="232001234"', "2.32001234E+08"),
        *("MMSI: 232001234", "232\u202f001\u202f234", "\uff12\uff13\uff12001234"),
    ],
)
def test_a_value_as_people_write_it(text):
    assert codes([text, "232001234"]) == [(2, "duplicate")]


def test_an_imo_check_digit_by_chance_does_not_spoil_a_list_of_coast_stations():
    assert [each.doubtful for each in registry.check([2320011, 2320012, 7304314])] == [False] * 3


def test_duplicates_and_different_vessels():
    table = {
        "MMSI": ["232001234"] * 2 + ["232005678"] * 2 + ["232009999"] * 2 + ["972011234"] * 2,
        "Ship name": ["M/V Sea Star", "SEA-STAR", "Puffin", "Gannet", "Old name", "New name", "a", "b"],
        "IMO No.": ["", "", "", "", "IMO 9164548", "9164548", "", ""],
    }
    assert codes(table) == [(2, "duplicate"), (4, "duplicate"), (4, "different_vessels"), (6, "duplicate")]


def test_a_list_too_long_to_keep_gives_the_same(monkeypatch):
    table = {"mmsi": [232000001 + n * n % 97 for n in range(100)], "name": [f"ship {n % 2}" for n in range(100)]}
    kept = codes(table)
    monkeypatch.setattr(checking, "MOST_KEPT_ROWS", 10)
    assert codes(table) == kept != []


def test_a_log_does_not_drown():
    log = {"mmsi": [232001234, 227001234] * 100, "name": ["Puffin", "Macareux"] * 99 + ["Gannet", "Macareux"]}
    assert codes(log) == [(199, "different_vessels")]
    assert registry.check(log, allow_repeats=False).counts["duplicate"] == 198
    assert codes({"MMSI": [232001234] * 2, "BaseDateTime": ["2026-01-01T00:00:00"] * 2, "LAT": [50, 51]}) == []


@pytest.mark.parametrize(
    ("mmsi", "column", "cell", "code"),
    [
        *(("232001234", "Flag", each, None) for each in ("GB", "gbr", "U.K.", "Isle of Man", "Atlantis", "")),
        *(("232001234", "flag_state", each, "flag_mismatch") for each in ("FR", "NOR", "Russian Federation")),
        ("236001234", "Country", "United Kingdom", None),
        ("306001234", "Flag", "Netherland Antillies", None),
        ("970011234", "Flag", "France", None),
        ("232001234", "Station type", "Coast station", "type_mismatch"),
        ("002320011", "Type", "Cargo", "type_mismatch"),
        ("232001234", "Type", "Buoy tender", None),
        ("232001234", "Type", "Pleasure craft", None),
        ("992321234", "kind", "aid_to_navigation", None),
        ("023200001", "Type", "Group", None),
        ("232001234", "IMO", "IMO9164548", None),
        ("232001234", "IMO", "0", None),
        ("232001234", "IMO number", "9164549", "bad_imo"),
        ("257506153", "Hex ID", "2024F72524FFBFF", None),
        ("257506154", "EPIRB hex ID", "2024F72524FFBFF", "beacon_mismatch"),
        ("366001234", "beacon_id", "ADCD00800440401", "beacon_without_mmsi"),
        ("257506153", "Hex ID", "2024F", "bad_beacon"),
    ],
)
def test_the_other_cells_of_a_row(mmsi, column, cell, code):
    assert codes({"MMSI": [mmsi], column: [cell]}) == [(1, code)] * bool(code)


def test_each_identity_goes_with_its_own_flag():
    table = {"V1 MMSI": [232001234], "V1 flag": ["GBR"], "V2 MMSI": [227001234], "V2 flag": ["GBR"]}
    assert [(each.column, each.code) for each in registry.check(table)] == [("V2 MMSI", "flag_mismatch")]


def test_craft_need_their_parent():
    table = {
        "MMSI": [232001234, 982321231, 982321232, 982321233, 982321234],
        "Parent MMSI": [None, 232001234, None, 232009999, "002320011"],
    }
    assert codes(table) == [(3, "no_parent"), (4, "no_parent"), (5, "no_parent")]


@pytest.mark.parametrize(
    ("withdrawn", "assigned", "name", "expected"),
    [
        ("2020-03-01", "2022-03-01", "Gannet", []),
        ("2020-03-01", "2022-02-28", "Gannet", ["early_reuse"]),
        ("43891", "44620", "Gannet", ["early_reuse"]),
        ("13/03/2020", "01/04/2022", "Gannet", []),
        ("03/13/2020", "01/04/2022", "Gannet", ["early_reuse"]),
        ("1 Mar 2020", "2020-06-01 00:00:00", "Puffin", []),
        ("2020-03-01", "2019-01-01", "Gannet", ["duplicate", "different_vessels"]),
        ("", "2022-03-01", "Gannet", ["duplicate", "different_vessels"]),
    ],
)
def test_reuse(withdrawn, assigned, name, expected):
    table = {
        "mmsi": [232001234] * 2,
        "name": [name, "Puffin"],
        "Date assigned": [assigned, "2010-01-01"],
        "Withdrawn": ["", withdrawn],
    }
    assert codes(table) == [(1, code) for code in expected]


def test_a_newer_mid_table(tmp_path):
    (path := tmp_path / "mids.txt").write_text("MID;Allocated to\n200, 217;Atlantis\n")
    assert codes([200001140, 232001234], mids=path) == codes([200001140], mids={200: "Atlantis"}) == []
    assert registry.stats([200001140], mids=path)[0].country == "Atlantis"


def test_codes_can_be_ignored_but_not_misspelt():
    assert codes(["x", ""], ignore=["missing"]) == [(1, "not_a_number")]
    with pytest.raises(InvalidValue, match="mising"):
        codes([""], ignore=["mising"])


def test_the_warning_comes_above_80_percent():
    usages = registry.stats([f"111232{n:03d}" for n in range(1, 801)] + [f"111227{n:03d}" for n in range(1, 800)] * 2)
    assert [(each.mid, each.used, each.capacity, each.nearly_full) for each in usages] == [
        (227, 799, 999, False),
        (232, 800, 999, True),
    ]


def test_allocation_respects_the_rest_reservations_and_lost_zeros():
    table = {
        "mmsi": ["002320001", "2320002", "002320003", "002320004"],
        "cancelled": ["", "", "2025-01-01", "2024-01-01"],
    }
    free = registry.allocate(
        table,
        ["002320008"],
        mid=232,
        kind="coast",
        count=3,
        reserved=[("002320005", "002320006")],
        today=date(2026, 6, 1),
    )
    assert list(map(str, free)) == ["002320004", "002320007", "002320009"]


def test_allocation_refuses_to_guess():
    with pytest.raises(InvalidValue, match="lost digits"):
        registry.allocate(["2.32e+08"], mid=232)
    with pytest.raises(InvalidValue, match="only 999"):
        registry.allocate([], mid=232, kind="sar_aircraft", count=1000)


def test_two_editions():
    old = {
        "MMSI": [2320011, 232000001, 232000002, 232000003],
        "Name": ["Solent", "Tern", "Puffin", "Skua"],
        "Port": list("abcd"),
    }
    new = {
        "Port": list("xcae"),
        "name": ["Tern", "Gannet", "Solent", "Auk"],
        "mmsi": ["232000001", "232000002", "002320011", "232000004"],
    }
    assert [(each.mmsi, each.change, each.cells) for each in registry.diff(old, new)] == [
        ("232000001", "changed", {"Port": ("b", "x")}),
        ("232000002", "reassigned", {"name": ("Puffin", "Gannet")}),
        ("232000003", "removed", {}),
        ("232000004", "added", {}),
    ]
