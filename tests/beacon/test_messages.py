"""Messages that real beacons sent or other programs publish, with the meanings given there."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from maritime import Mmsi, Position, beacon
from maritime.errors import InvalidValue
from maritime.identity import Beacon

from support import run, run_json

PUBLISHED = [
    ("FFFED0DDD6AF7252000C8C236CA570017151", "BBAD5EE4A400191", None, (43, 32, 0), (1, 28, 0)),
    ("FFFED090127B92922BC02B4968F50450220B", "2024F72524FFBFF", "257506153", (43, 43, 56), (0, 58, 52)),
    ("FFFED0901A0A804AE001769AC9B4028AA140", "20341500BF81FE0", None, (43, 31, 56), (1, 25, 52)),
    ("FFFE2F8E3E0425A72AC0626AE5B716C2DB8E", "1C7C084B4EFFBFF", None, (42, 39, 16), (2, 57, 8)),
    ("FFFED08E3301E240298056CF99F61503780B", "1C6603C480FFBFF", None, (41, 24, 44), (2, 26, 32)),
    ("FFFE2FD9D4EB28140AA6893F16A2C67282EC", "B3A9D65028154D1", "413123456", (22, 12, 0), (114, 32, 0)),
    ("FFFE2FE0DDAE599508268E4C05E054651307", "C1BB5CB32A104D1", None, (2, 40, 0), (101, 4, 0)),
    ("FFFE2FA0D205F260850F3DC9E0B70B6E4FD7", "41A40BE4C0FFBFF", "525024358", (-4, -57, -8), (121, 59, 16)),
    ("FFFE2F96E61B0CAE7FDFFF0E58B583E0FAA8", "2DCC36195CFFBFF", None, None, None),
    ("FFFE2FA5DC19E1A07FDFFE5C803483E0FCCA", "4BB833C340FFBFF", "605106010", None, None),
    ("FFFE2F9F7B00F9E8EC737E5312378A1802B0", "3EF601F3BF81FE0", None, (-35, -44, -20), (115, 29, 36)),
    ("FFFE2F8F4DCBC01ACD004BB10D4E79C4DD86", "1E9B978035BFDFF", None, (52, 12, 56), (4, 25, 8)),
    ("FFFED096ED09900149D4D467EE0851A3B2E8", "2DDA132002BFDFF", None, (38, 51, 8), (-76, -56, -16)),
    ("FFFE2FCE3000000000000DBD0E4022417500", "9C6000000000001", None, None, None),
]
T018_EXAMPLE = "0039823D32618658622811F0000000000003FFF004030680258492A4FC57A49"


def degrees(parts):
    return parts and pytest.approx(parts[0] + parts[1] / 60 + parts[2] / 3600, abs=2e-6)


@pytest.mark.parametrize(("digits", "hex_id", "mmsi", "lat", "lon"), PUBLISHED)
def test_published_messages(digits, hex_id, mmsi, lat, lon):
    wanted = {"status": "ok", "hex": digits[6:], "hex_id": hex_id, "mmsi": mmsi, "self_test": digits[4] == "D"}
    record = beacon.parse(digits).to_record()
    assert {key: record[key] for key in wanted} == wanted
    assert (record["lat"], record["lon"]) == (degrees(lat), degrees(lon))


def test_the_short_message_of_t001_annex_b():
    assert beacon.parse("56E6804002202009655250").beacon == Beacon("ADCD00800440401")


def test_the_example_of_t018():
    message = beacon.parse(T018_EXAMPLE)
    assert message.ok and message.beacon.hex_id == "9934039823D000000000000"
    assert (message.position.lat, message.position.lon) == pytest.approx((48.79315, 69.00876), abs=1e-4)
    assert not beacon.parse(T018_EXAMPLE.replace("6186", "6187")).ok
    assert "201" in run("mmsi", message.beacon.hex_id).out


def test_it_composes_what_a_beacon_sent():
    made = beacon.compose("maritime_user", mmsi=Mmsi("413123456"), position=Position(22.2, 114 + 32 / 60))
    assert made.beacon.mmsi == Mmsi("413123456") and made.hex[-7:-3] == PUBLISHED[5][0][-7:-3]


@given(st.floats(-90, 90), st.floats(-180, 180), st.sampled_from(["standard_location_mmsi", "return_link"]))
def test_a_position_comes_back_within_two_seconds(lat, lon, protocol):
    read = beacon.parse(beacon.compose(protocol, mmsi=Mmsi("232001234"), position=Position(lat, lon)).hex)
    assert read.beacon.mmsi == Mmsi("232001234") and read.position.distance_km(Position(lat, lon)) < 0.09


@given(st.sampled_from(PUBLISHED[:-1]), st.integers(0, 119))
def test_a_wrong_bit_is_never_ok_and_spares_the_identity_only_in_the_second_field(published, place):
    read = beacon.parse(f"{int(published[0][6:], 16) ^ 1 << place:030X}")
    assert not read.ok and read.hex is None
    assert (read.beacon and read.beacon.hex_id) == (published[1] if place < 38 else None)


@pytest.mark.parametrize("text", ["", "zz", "ABC", "FFFFFF" + PUBLISHED[0][0][6:]])
def test_what_is_no_message(text):
    with pytest.raises(InvalidValue):
        beacon.parse(text)


def test_one_bad_line_does_not_stop_the_rest():
    lines = f"\ufeff{PUBLISHED[1][0].lower()}\r\nnonsense\r\n{PUBLISHED[2][0]}".encode()
    assert len(run_json("beacon", "decode", "--hex", "-", stdin=lines, status=2)) == 2
