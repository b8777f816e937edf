import json
import re
from dataclasses import replace
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from maritime import Area, Position, dsc
from maritime.dsc.symbols import Format
from maritime.dsc.wire.layouts import layouts_of
from maritime.errors import InvalidCall
from maritime.spectrum import Frequency, HfChannel

from support import ALERT, COAST, SHARED, SHIP, TEST_CALL, bits_of, needs_shared, with_ecc


def numbers(text):
    return [None if word == "?" else int(word) for word in text.split()]


def test_m493_annex1_figure_1_interleaving_and_the_expansion():
    call = with_ecc("112 23 20 01 23 40 101 15 02 70 03 31 08 29 100 127")
    dx = [*[125] * 6, *call, 127, 127, 100, 64, 90, 53, 80, 127, 100, 127, 127]
    rx = [*range(111, 103, -1), *call, 126, 126, 100, 64, 90, 53, 80, 127, 100]
    bits = bits_of([symbol for pair in zip(dx, rx, strict=True) for symbol in pair])
    assert dsc.frame(ALERT).bits == bits
    assert dsc.decode_bits(bits[47:]) == ALERT


@pytest.mark.parametrize(
    ("call", "band", "dots"),
    [(ALERT, "vhf", 20), (ALERT, "hf", 200), (TEST_CALL, "hf", 20), (dsc.reply(TEST_CALL), "mf", 20)],
)
def test_m493_annex1_3_4_dot_patterns(call, band, dots):
    assert dsc.frame(call, band=band).dots == dots


def test_m821_every_field():
    more = dsc.Expansion(
        source=dsc.PositionSource.GPS,
        hdop=1.2,
        datum=dsc.Datum.WGS84,
        speed_kn=12.4,
        course_deg=298,
        name="AZ 9",
        area_minutes=(1.5, 2, 30, 59.99),
        persons_on_board=14,
    )
    frame = dsc.frame(replace(ALERT, expansion=more))
    expected = "100 64 90 53 80 101 2 12 0 102 1 24 103 29 80 104 11 36 41 9 105 1 50 2 0 30 0 59 99 126 126 126 126"
    assert list(frame.expansion) == with_ecc(f"{expected} 106 0 14 127")[1:]
    assert dsc.decode(frame.symbols + frame.expansion).expansion == more


@pytest.mark.parametrize(
    ("text", "name", "value"),
    [
        ("112 23 20 01 23 40 107 23 80 81 44 28 88 88 100 127", "position", Position(-38.133333, 144.466667)),
        ("102 22 01 47 06 08 108 00 23 29 99 90 109 126 02 18 20 02 18 20 127", "to", Area(-20, 147, 6, 8)),
        ("120 00 23 29 99 90 100 23 20 01 23 40 115 126 41 23 45 67 40 41 46 00 117", "rx", Frequency(12_345_670)),
        ("120 00 23 29 99 90 100 23 20 01 23 40 109 126 30 12 21 126 126 126 117", "rx", HfChannel(1221)),
        ("120 00 23 29 99 90 108 23 20 01 23 40 121 126 126 126 126 126 126 126 126 126 122", "declined", True),
        ("112 23 20 01 23 40 107 99 99 99 99 99 88 88 113 127", "mode", dsc.Telecommand.FEC),
    ],
)
def test_fields(text, name, value):
    call = dsc.decode(with_ecc(text))
    assert getattr(call, name) == value
    assert dsc.encode(call) == with_ecc(text)


def test_atis():
    assert dsc.decode(numbers("121 121 92 44 03 80 75 127 110")).atis.call_sign("P") == "PC8075"


def test_lost_symbols_are_not_skipped_even_if_the_xor_would_hold():
    call = dsc.decode(numbers("120 120 56 30 4 20 0 108 0 26 30 78 0 118 126 68 ? ? 126 ? 126 122 94"))
    assert isinstance(call, dsc.DamagedCall)
    assert "563004200" in str(call)
    for act in (dsc.reply, dsc.encode):
        with pytest.raises(InvalidCall, match="never"):
            act(call)


def test_good_digits_stay_in_their_places():
    symbols = dsc.encode(ALERT)
    symbols[3] = None
    assert str(dsc.decode(symbols)).startswith("DAMAGED DISTRESS ALERT from 23??01234")


def test_the_raw_route_sends_anything():
    assert dsc.Frame.with_ecc([116, 116, 108, 127]).symbols == (116, 116, 108, 127, 103)
    assert dsc.IndividualCall(sender=SHIP, to=COAST, telecommand=dsc.Telecommand.TEST, irregular=True).irregular


def real_sequences():
    text = (SHARED / "reference/dsc-wire-format.md").read_text(encoding="utf-8").partition("## 15. ")[2]
    return re.findall(r"^\| `([0-9 ]+)`(?: \+ `([0-9 ]+)`)? \| (.*?) \|", text, re.MULTILINE)


@needs_shared
def test_real_sequences_mean_what_is_stated_and_encode_again():
    assert len(real_sequences()) == 40
    for symbols, expansion, meaning in real_sequences():
        call = dsc.decode(numbers(f"{symbols} {expansion}"))
        record = json.loads(json.dumps(dsc.to_record(call)))
        again = dsc.frame(dsc.from_record({key: value for key, value in record.items() if key != "symbols"}))
        assert (list(again.symbols), list(again.expansion)) == (numbers(symbols), numbers(expansion)), meaning

        parties = [record["from"], record["to"], record["kind"] != "distress_alert" and record["casualty"]]
        assert [party for party in parties if party] == re.findall(r"\b[0-9]{9}\b", meaning)
        line = re.sub(r"\.[0-9]{4}'", "'", str(call)).lower()
        stated = r"\d\d°\d\d'[ns] \d+°\d\d'[ew]|\d\d:\d\d|ch \d+|[\d.]+ khz|undesignated|epirb|man overboard|relay"
        for fact in re.findall(f"{stated}|routine|safety|urgency|test|polling|acknowledgement", plain(meaning)):
            assert fact in line, meaning


def plain(meaning):
    return meaning.lower().replace("\N{PRIME}", "'")


SAMPLES = [dsc.encode(call) for call in (ALERT, TEST_CALL, dsc.relay(ALERT, sender=COAST, to=SHIP))]
SYMBOL = st.integers(0, 127)


@settings(max_examples=500)
@given(st.sampled_from(SAMPLES), st.lists(st.tuples(st.integers(1, 29), st.lists(SYMBOL, max_size=2)), max_size=4))
def test_whatever_has_a_good_ecc_comes_out_as_sent(sample, edits):
    body = sample[1:-1]
    for place, symbols in edits:
        body[place : place + 1] = symbols
    assert_comes_out_as_sent(body)


def test_and_so_does_every_layout_with_stray_symbols():
    chance = Random(0)
    for layout in [each for format in Format for each in layouts_of(format)] * 5:
        for stray_share in (0.05, 0.15, 0.4):
            alphabets = [range(128) if chance.random() < stray_share else sorted(each) for each in layout.alphabets]
            assert_comes_out_as_sent([layout.format.value, *map(chance.choice, alphabets)])


@pytest.mark.parametrize("sample", SAMPLES)
def test_and_so_does_no_information_in_any_place(sample):
    for place in range(2, len(sample) - 2):
        assert_comes_out_as_sent([*sample[1:place], 126, *sample[place + 1 : -1]])


def assert_comes_out_as_sent(body):
    symbols = with_ecc(" ".join(map(str, body)))
    call = dsc.decode(symbols)
    record = json.loads(json.dumps(dsc.to_record(call)))
    assert str(call).isprintable()
    if not isinstance(call, dsc.DamagedCall):
        assert record["symbols"] == symbols[: len(record["symbols"])] == dsc.encode(dsc.from_record(record))


@given(st.sampled_from(SAMPLES), st.integers(2, 17), st.integers(0, 127))
def test_one_wrong_or_lost_symbol_is_never_a_good_call(sample, place, error):
    symbols = list(sample)
    symbols[place] = symbols[place] ^ error if error else None
    assert isinstance(dsc.decode(symbols), dsc.DamagedCall)


@given(st.lists(st.one_of(SYMBOL, st.none(), st.sampled_from([112, 116, 120, 123, 127])), max_size=45))
def test_any_symbols_decode_to_something_printable(symbols):
    assert json.dumps(dsc.to_record(call := dsc.decode(symbols)))
    assert str(call).isprintable()
