import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from maritime import dsc
from maritime.dsc.records import PARSERS
from maritime.errors import InvalidCall

from support import ALERT, COAST, TEST_CALL, with_ecc


def test_the_keys_of_a_record():
    record = dsc.to_record(dsc.relay(ALERT, sender=COAST))
    assert record.items() >= {
        ("kind", "distress_relay"),
        ("category", "distress"),
        ("from", "002329999"),
        ("to", None),
        ("ack", "none"),
        ("casualty", "232001234"),
        ("nature", "flooding"),
        ("lat", 50.460817),
        ("lon", -3.525633),
        ("time", "08:29"),
    }


def test_keys_left_out_take_the_defaults_of_the_standard():
    call = dsc.from_record({"kind": "distress_alert", "from": "232001234"})
    assert dsc.encode(call) == with_ecc("112 23 20 01 23 40 107 99 99 99 99 99 88 88 100 127")


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"natur": "fire"}, "did you mean 'nature'"),
        ({"from": 232001234}, "from: .* not a string"),
        ({"lat": 10}, "symbols: they disagree"),
        ({"lon": None}, "lon:"),
        ({"time": "25:00"}, "time:"),
        ({"status": "damaged"}, "never sent on"),
    ],
)
def test_a_mistake_names_its_key(change, words):
    with pytest.raises(InvalidCall, match=words):
        dsc.from_record(dsc.to_record(ALERT) | change)


JSON = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.text(max_size=9),
    lambda inner: (
        st.lists(inner, max_size=3) | st.dictionaries(st.sampled_from(["hz", "name", "north", "hdop"]), inner)
    ),
    max_leaves=3,
)


@settings(max_examples=500)
@given(st.sampled_from([ALERT, TEST_CALL]), st.sampled_from([*PARSERS, "kind", "symbols"]), JSON)
@example(ALERT, "from_unit", True)
@example(TEST_CALL, "to_unit", 1.0)
def test_any_value_is_refused_or_encodes(call, key, value):
    try:
        symbols = dsc.encode(dsc.from_record(dsc.to_record(call) | {"symbols": None, key: value}))
    except InvalidCall:
        return
    assert not isinstance(dsc.decode(symbols), dsc.DamagedCall)
