import json
import socket
import subprocess
import tracemalloc
from dataclasses import replace
from datetime import date, datetime, time
from functools import reduce
from operator import xor
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pynmeagps import NMEAReader

from maritime import Mmsi, Position, dsc, protocols
from maritime.protocols import Fix, LogReader, Problem, Report, Sentence
from maritime.protocols.tuning import Fsi
from maritime.spectrum import Frequency, VhfChannel

from support import ALERT, COAST, COMMAND, OTHER_SHIP, SHARED, SHIP, TEST_CALL, needs_shared, run, run_json


def line(body):
    return f"${body}*{reduce(xor, body.encode('latin-1')):02X}\r\n".encode("latin-1")


def read(data, kind=Report):
    reader = LogReader()
    return [each for each in reader.feed(data) + reader.flush() if isinstance(each, kind)]


DSC = line("CDDSC,12,2320012340,12,01,00,1502700331,0829,,,S,E")
DSE = line("CDDSE,1,1,A,2320012340,00,64905380")
RMC = line("CDRMC,120000.00,A,5030.1234,N,00115.5678,W,0.0,0.0,150126,,,A")


@needs_shared
def test_every_labelled_case(tmp_path):
    cases = list(map(json.loads, (SHARED / "data/nmea.jsonl").read_text().splitlines()))
    for number, case in enumerate(cases):
        (tmp_path / f"{number}").write_text("\n".join(case["lines"]))
    done = run("decode", "--json", *range(len(cases)), cwd=tmp_path)
    records = {int(record["source"]): record for record in map(json.loads, done.out.splitlines())}
    for number, case in enumerate(cases):
        if "error" in case["expect"]:
            assert number not in records
            assert f"{number}: line 1: CDDSC is damaged: its checksum" in done.err
        else:
            assert {key: records[number][key] for key in case["expect"]} == pytest.approx(case["expect"], abs=1e-6)


def test_what_is_written_follows_the_field_rules():
    assert b"".join(each.to_bytes() for each in protocols.call_sentences(ALERT)) == DSC + DSE
    relay = dsc.relay(replace(ALERT, enhanced_position=False), sender=OTHER_SHIP, to=COAST)
    voice = dsc.IndividualCall(sender=SHIP, to=COAST, rx=Frequency(4_146_000), tx=Frequency(4_149_000))
    assert [protocols.call_sentences(call)[0].to_bytes() for call in (relay, voice)] == [
        line("CDDSC,20,2270056780,12,12,00,1502700331,0829,2320012340,01,R,"),
        line("CDDSC,20,2320012340,00,09,26,041460041490,,,,R,"),
    ]


def test_pynmeagps_reads_what_we_write():
    fixes = protocols.fix_sentences(
        Position(-0.5, 179.25), datetime(2026, 1, 15, 12), types=["RMC", "GGA", "GLL", "GNS", "ZDA"]
    )
    call, expansion, *places, clock = (
        NMEAReader.parse(each.to_bytes()) for each in (*protocols.call_sentences(ALERT), *fixes)
    )
    assert (call.identity, expansion.identity, clock.year) == ("CDDSC", "CDDSE", 2026)
    assert "2320012340" in str(call)
    assert {(each.lat, each.lon) for each in places} == {(-0.5, 179.25)}
    assert {each.position for each in read(b"".join(each.to_bytes() for each in fixes), Fix)} == {
        Position(-0.5, 179.25),
        None,
    }


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        (
            "CVDSC,20,2320012340,00,00,26,900072900072,,,,R",
            {"to": None, "rx": {"vhf_channel": 72}, "addressed": "individual"},
        ),
        ("CTDSC,20,2320012340,00,15,26,41252165,,,,R,,", {"rx": {"hz": 12_521_650}}),
        ("CTDSC,23,2320012340,00,09,26,301221,0012345,,,R,", {"rx": {"hf_channel": 1221}, "number": "0012345"}),
        ("CDDSC,16,2320012340,12,10,00,1502700331,0829,2320012340,01,S,", {"kind": "distress_cancel"}),
        ("CDDSC,20,0023299990,12,12,00,9999999999,8888,,07,B,", {"kind": "distress_relay_ack", "casualty": None}),
        (
            "CDDSC,02,1510040101,08,09,26,021820,,,,S,",
            {"from": None, "area": {"north": 51, "west": -4, "height": 1, "width": 1}},
        ),
        ("CDDSC,14,0232000010,00,00,26,900008,,,,S,", {"from": None, "to": "023200001"}),
        ("AIDSC,2320012340,12,12,05,00,26,S", {"kind": "distress_alert", "nature": "sinking", "lat": None}),
        ("CDDSC,12,2320012340,12,01,00,7502700331,2561,,,S,", {"kind": "distress_alert", "lat": None, "time": None}),
        ("CDDSC,12,2320012340,12,01,00,15027003,0829,,,S,", {"kind": "distress_alert", "lat": None}),
    ],
)
def test_variations(body, expected):
    (report,) = read(line(body))
    assert {key: report.to_record()[key] for key in expected} == expected


def test_the_fraction_is_added_before_the_quadrant():
    (report,) = read(line("CDDSC,12,2320012340,12,01,00,3000000000,0829,,,S,E") + DSE)
    assert report.values["position"] == Position(-0.010817, -0.008967)


@pytest.mark.parametrize(
    "between",
    [DSC.replace(b"1502", b"1602"), DSC[:20] + b"\r\n", DSC[9:], line("CDDSE,1,1,A,2270056780,00,11111111"), RMC * 60],
)
def test_a_dse_is_never_applied_to_an_older_call(between):
    assert read(DSC + RMC + DSE)[0].values["position"] == ALERT.position
    assert read(DSC + between + DSE)[0].values["position"] == Position(50.45, -3.516667)


def test_a_call_does_not_wait_for_its_dse_for_ever():
    reader = LogReader()
    assert reader.feed(DSC, now_s=5) == reader.feed(b"", now_s=6.9) == []
    assert reader.feed(b"", now_s=7.1)[0].kind == "distress_alert"


def test_a_long_expansion_takes_several_sentences():
    more = dsc.Expansion(
        name="OSPREY II",
        speed_kn=3.5,
        course_deg=10,
        persons_on_board=4,
        source=dsc.PositionSource.GPS,
        hdop=1,
        datum=dsc.Datum.WGS84,
    )
    lines = [each.to_bytes() for each in protocols.call_sentences(replace(ALERT, expansion=more))]
    assert (len(lines), max(map(len, lines)) <= 82) == (3, True)
    assert read(b"".join(lines))[0].values["expansion"] == more


def test_tag_blocks_datagrams_and_time_stamps():
    sentences = protocols.call_sentences(ALERT)
    assert protocols.datagram(sentences, source="CV0001").startswith(b"UdPbC\0\\s:CV0001,n:1*14\\$CDDSC")
    assert read(protocols.datagram(sentences)) == read(DSC + DSE)
    for stamped in (
        sentences[0].to_bytes({"c": 1768478400000}),
        b"2026-01-15T12:00:00.000Z " + DSC,
        b"1768478400000;N;" + DSC,
    ):
        assert read(stamped)[0].t == 1768478400


def test_a_fix_and_no_fix():
    (fix,) = read(RMC, object)
    assert (fix.position.lat, fix.time_utc, fix.date_utc) == (pytest.approx(50.502057), time(12), date(2026, 1, 15))
    for body in (
        "GPRMC,120000,V,5030.1,N,00115.5,W,,,150126,,",
        "GPGGA,120000,5030.1,N,00115.5,W,0",
        "GPGLL,5030.1,N,00115.5,W,120000,A,E",
    ):
        assert read(line(body), Fix)[0].position is None


def test_fsi():
    assert Fsi.of(read(line("CTFSI,020230,026140,m,5"), Sentence)[0]) == Fsi(2_023_000, 2_614_000, "m", True)
    assert Fsi.of(Sentence("CTFSI", ("300821", ""))) == Fsi(8_255_000, 8_779_000, "", True)
    assert Fsi(12_372_000, 12_372_000, "m").to_sentence("CC").to_bytes() == b"$CCFSI,123720,123720,m,0*01\r\n"


def test_text_stays_text_in_a_sentence():
    data = Sentence("GPTXT", ("a,b*\r\n$",)).to_bytes()
    assert data == line("GPTXT,a^2Cb^2A^0D^0A^24")
    assert read(data, Sentence)[0].fields == ("a,b*\r\n$",)


def test_the_wrong_baud_rate_is_named_and_loses_no_later_call():
    items = read(bytes(Random(1).choices(b"\x00\x78\x80\xf8\xfe\x1e\n", k=500)) + DSC + DSE, object)
    assert "baud rate" in str(items[0])
    assert items[1].values["position"] == ALERT.position


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_log_as_people_save_it(encoding, tmp_path):
    text = "Skipper's log\r" + (RMC + DSC + DSE).decode().replace("\r\n", "\r")
    (record,) = run_json("decode", "-", stdin=text.encode(encoding))
    assert (record["lat"], record["line"]) == (50.460817, 3)


def test_damaged_lines_lose_no_intact_call_and_no_memory():
    chance, reader, intact, found = Random(2), LogReader(), set(), set()
    for number in range(4000):
        data = bytearray(line(f"CDDSC,20,232{number:06d}0,00,00,26,900072,,,,R,") + RMC)
        if chance.random() < 0.5:
            data[chance.randrange(45)] ^= 1 << chance.randrange(8)
            del data[chance.randrange(len(data) + 50) :]
        else:
            intact.add(Mmsi(f"232{number:06d}"))
        found |= {each.values["sender"] for each in reader.feed(bytes(data)) if isinstance(each, Report)}
    assert intact <= found
    tracemalloc.start()
    for _ in range(200):
        reader.feed(b"$" * 50_000)
    assert tracemalloc.get_traced_memory()[0] < 100_000
    tracemalloc.stop()


FIELD = st.sampled_from(
    ["", "00", "12", "20", "112", "2320012340", "1502700331", "0829", "C10", "x", "9" * 30, "N", "A", "1", "E", "²"]
)


@settings(max_examples=400)
@given(
    st.lists(st.tuples(st.sampled_from([DSC, DSE, RMC]), st.dictionaries(st.integers(1, 12), FIELD, max_size=3))),
    st.integers(1, 90),
)
def test_any_fields_in_blocks_of_any_size(edits, size):
    bodies = (
        [changes.get(n, field) for n, field in enumerate(sample[1:-5].decode().split(","))] for sample, changes in edits
    )
    data, reader = b"".join(line(",".join(body)) for body in bodies), LogReader()
    items = [each for start in range(0, len(data), size) for each in reader.feed(data[start : start + size])]
    assert items + reader.flush() == read(data, object)
    assert all(json.dumps(each.to_record()) and str(each) for each in items if isinstance(each, Report))
    assert all(each.line for each in items if isinstance(each, Problem))


def test_audio_goes_out_as_sentences_on_standard_output_udp_and_tcp(tmp_path):
    records = [
        dsc.to_record(call)
        for call in (ALERT, replace(TEST_CALL, telecommand=dsc.Telecommand.TELEPHONY, rx=VhfChannel(9)))
    ]
    run("encode", "--from-json", "-", "-o", tmp_path / "a.wav", stdin=json.dumps(records).encode())
    with socket.socket(type=socket.SOCK_DGRAM) as udp:
        udp.bind(("127.0.0.1", 0))
        udp.settimeout(30)
        command = [*COMMAND, "decode", tmp_path / "a.wav", "--nmea", "--udp", str(udp.getsockname()[1]), "--tcp", "0"]
        with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
            host, port = process.stderr.readline().decode().strip().rpartition("//")[2].split(":")
            assert host == "127.0.0.1"
            with socket.create_connection((host, int(port)), 30) as tcp:
                served = tcp.makefile("rb").read()
            assert process.stdout.read() == served == DSC + DSE + line("CDDSC,20,2320012340,08,00,26,900009,,,,R,")
        assert [udp.recv(99), udp.recv(99)] == [DSC, DSE]
