import pytest
from hypothesis import given
from hypothesis import strategies as st

from maritime import Position
from maritime.errors import InvalidValue
from maritime.spectrum.typed import parse_position


@pytest.mark.parametrize(
    "text",
    [
        "50.45,-3.52",
        "50.45N 3.52W",
        "50.45°N, 3.52°W",
        "50°27'N 003°31.2'W",
        "50° 27.0\u2032 N 3° 31.2\u2032 W",
        "50-27.0N 003-31.2W",
        " 50 27 n 3 31.2 w ",
    ],
)
def test_a_position_as_people_write_it(text):
    position = parse_position(text)
    assert (position.lat, position.lon) == pytest.approx((50.45, -3.52))


@pytest.mark.parametrize(
    "text", ["50-60.0N 3-31W", "50.5 27N 3 31W", "5027N 00331W", "3.52W 50.45N", "-50N 3W", "91N 3W", "50 27 30N 3 31W"]
)
def test_a_position_that_is_wrong_or_could_be_misread_is_refused(text):
    with pytest.raises(InvalidValue):
        parse_position(text)


@given(st.floats(-90, 90), st.floats(-179.9, 179.9))
def test_a_position_is_read_as_it_is_printed(lat, lon):
    position = parse_position(str(Position(lat, lon)))
    assert (position.lat, position.lon) == pytest.approx((lat, lon), abs=1e-5)
