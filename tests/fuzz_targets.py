"""Each parser as a function of bytes, with some good inputs. It may raise `MaritimeError`, and nothing else.

`tools/fuzz.py` searches them, and keeps what it finds in tests/fuzzing/found.
"""

import io
import json
import re
from contextlib import suppress
from dataclasses import asdict, replace
from datetime import datetime
from functools import reduce
from itertools import islice
from operator import xor

import numpy as np
import soundfile

from maritime import (
    Band,
    MaritimeError,
    Mmsi,
    beacon,
    dsc,
    modem,
    procedures,
    protocols,
    registry,
    sim,
    spectrum,
    telex,
)
from maritime._support import settings
from maritime._support.files import json_values, to_text
from maritime.beacon import codes
from maritime.cli.navtex import _in_text
from maritime.cli.path import _read_profile
from maritime.drill.exercise import Exercise, load
from maritime.drill.views import Views
from maritime.identity import AtisNumber, Beacon
from maritime.procedures._internal import Log, accounts
from maritime.protocols import can, signalk, tuning
from maritime.protocols.dsc_sentences import report_sentences
from maritime.protocols.reader import EblReader
from maritime.radio.description import describe
from maritime.spectrum import site_files, typed
from maritime.spectrum.emissions import Emission
from maritime.telex.navtex import nrx
from maritime.telex.navtex.messages import geojson_of
from maritime.telex.navtex.store import Store

from captures import LOG_WRITERS, kiwi_wav, sdriq
from support import ALERT, ROOT, TEST_CALL

EXAMPLES = sorted((ROOT / "src/maritime/sim/examples").glob("*.toml"))
TARGETS = {}


def target(seeds):
    def register(function):
        TARGETS[function.__name__] = function, seeds
        return function

    return register


def saved(folder, data, name="input"):
    (folder / name).write_bytes(data)
    return folder / name


def _events():
    return [list(sim.simulate(sim.load(each.stem))) for each in EXAMPLES if each.stem != "crowded"]


def _calls():
    calls = [ALERT, TEST_CALL, *(event.call for events in _events() for event in events if event.call)]
    return {(each.kind, len(dsc.encode(each))): each for each in calls}.values()


@target(lambda: [bytes(dsc.frame(each).symbols + dsc.frame(each).expansion) for each in _calls()])
def symbols(data, folder):
    heard = [None if byte > 127 else byte for byte in data]
    sealed = [*heard[:-1], reduce(xor, (each or 0 for each in heard[1:-1]), 0)]
    for each, band in ((heard, "vhf"), (sealed, "vhf"), (sealed, "hf")):
        call = dsc.decode(each, band=band)
        record, _ = json.loads(json.dumps([dsc.to_record(call), str(call)]))
        if isinstance(call, dsc.Call):
            assert dsc.encode(dsc.from_record(record), band=band) == record["symbols"]
            protocols.call_sentences(call, band=Band(band))
            protocols.to_pgn_129808(call)
    dsc.decode_bits(np.unpackbits(np.frombuffer(data, np.uint8)).tolist())


@target(lambda: [json.dumps(dsc.to_record(each) | {"symbols": None}).encode() for each in _calls()])
def records(data, folder):
    for _, record in json_values(to_text(data)):
        if isinstance(record, dict):
            call = dsc.from_record(record)
            assert dsc.encode(dsc.decode(dsc.encode(call), band=call.band)) == dsc.encode(call)


def _wire_seeds():
    sentences = [each for call in _calls() for each in protocols.call_sentences(call)]
    sentences += [
        *protocols.fix_sentences(ALERT.position, datetime(2026, 1, 1)),
        tuning.Fsi(2_185_800).to_sentence("CT"),
    ]
    payload = protocols.to_pgn_129808(ALERT)
    return [
        *(each.to_bytes({"c": 1_700_000_000}) for each in sentences),
        protocols.datagram(protocols.call_sentences(ALERT)),
        can.ngt1_frame(can.Message(129808, 1, payload)),
        f"2026-01-01T00:00:00.000Z,4,129808,1,255,{len(payload)},{payload.hex(',')}\n".encode(),
        "".join(f"12:00:00.000 R 11FB1001 {each.hex(' ')}\n" for each in can.fast_packets(payload)).encode(),
        *(write(payload) for write in LOG_WRITERS.values()),
        b"$PICOA,08,90,RXF,2.185800*00\r\nget_freq:\nFrequency: 2185800\nRPRT 0\n",
    ]


@target(_wire_seeds)
def wire(data, folder):
    sealed = re.sub(rb"(?<=[$\\])([^*$\\]*)\*..", lambda m: b"%b*%02X" % (m[1], reduce(xor, m[1], 0)), data)
    for reader in (protocols.LogReader(), protocols.LogReader(ngt1=True), EblReader()):
        for item in reader.feed(sealed[:40]) + reader.feed(sealed[40:]) + reader.flush():
            if isinstance(item, protocols.Report):
                json.dumps([item.to_record(), str(item), signalk.deltas(item, t=item.t)], allow_nan=False)
                report_sentences(item)
            elif isinstance(item, protocols.Sentence):
                tuning.Picoa.of(item)
                tuning.Fsi.of(item)
    tuning.rigctld_answer(data)


@target(lambda: [each.read_bytes() for each in EXAMPLES if each.stem != "crowded"])
def scenario(data, folder):
    read = sim.parse(to_text(data))
    for event in islice(sim.simulate(replace(read, duration_s=min(read.duration_s, 400))), 150):
        json.dumps(event.to_record(), allow_nan=False)


@target(lambda: ["\n".join(json.dumps(e.to_record()) for e in each if e.call)[:4000].encode() for each in _events()])
def log(data, folder):
    entries = [entry for _, entry in json_values(to_text(data)) if not isinstance(entry, ValueError)]
    procedures.check(entries)
    read = Log()
    for entry in entries:
        with suppress(MaritimeError):
            read.add(entry)
    json.dumps([asdict(each) for timeline in read.timelines for each in accounts(timeline)], allow_nan=False)


@target(
    lambda: [
        *(
            b"232001234",
            b"2024F72524FFBFF",
            b"9244123456",
            b"304HF1BCN",
            b"2187.5k",
            b"22A",
            b"50.4,-3.5",
            b"1 h 5 min",
        ),
        b"ic-m802://port?baud=4800&id=08&audio=1&ptt=rts&level=0.5&frequency=8414.5k&mmsi=232001234&class=E&fault=a,b",
        b'driver = "nmea"\nport = "x"\nband = "vhf"\nlead_s = 0.3\ndummy_load = true\nversion = 1\ngpio = 3\nid = 8',
        b"km,m\n0,10\n1.5,40\n3,5\n",
    ]
)
def typed_values(data, folder):
    text, path = to_text(data), saved(folder, data, "radio.toml")
    readers = [Mmsi, Mmsi.repair, AtisNumber, Beacon, Emission.parse, spectrum.channel, settings.seconds]
    readers += [typed.parse_frequency_hz, typed.parse_rate, typed.parse_position]
    readers += [
        lambda _: describe(path),
        lambda _: _read_profile(str(path)),
        lambda url: "://" in url and describe(url),
    ]
    for read in readers:
        with suppress(MaritimeError):
            str(read(text))


def _recording_seeds():
    for format, subtype, channels in [
        *(("WAV", each, 1) for each in ("PCM_U8", "PCM_16", "PCM_24", "FLOAT", "ULAW")),
        ("WAVEX", "PCM_16", 2),
        ("RF64", "PCM_16", 1),
    ]:
        audio = modem.modulate(TEST_CALL, rate=6000)[: None if subtype == "PCM_U8" else 50]
        soundfile.write(file := io.BytesIO(), np.tile(audio[:, None], channels), 6000, subtype, format=format)
        yield file.getvalue()
    yield from (kiwi_wav(np.zeros(600, np.complex64), 12_000), sdriq(np.zeros(50, np.complex64), 48_000, 2e6))
    yield b'{"global": {"core:datatype": "ci16_le", "core:sample_rate": 48e3}, "captures": [{"core:frequency": 4e6}]}'


@target(_recording_seeds)
def recording(data, folder):
    saved(folder, bytes(400), "input.sigmf-data")
    for _ in modem.decode_files([saved(folder, data, "input.sigmf-meta" if data[:1] == b"{" else "input.wav")]):
        pass


@target(
    lambda: [
        b'Title\nMMSI,Name,IMO,Flag,Type\n232001234,"a\nb",9164548,GB,Cargo\n2320011,c,,Norway,\n232001234,d,1,,\n',
        b"mmsi;hex id;parent;assigned;withdrawn\r\n982321234;2024F72524FFBFF;1;2020-01-01;1/2/2021\r\n"
        b"982321234;;;2022-01-01",
        b"232 001 234\n2.66e+08\n",
        b'{"mmsi": 2320011, "a": {"b": [1]}}\n{"mmsi": null}\n',
        b'{"ships": [{"mmsi": 2320011}, 5]}',
    ]
)
def listing(data, folder):
    report = registry.annotate(path := saved(folder, data), folder / "out.csv")
    if registry.fix(path, folder / "fixed"):
        assert registry.check(folder / "fixed").rows >= 1 <= report.rows


def _navtex_seeds():
    text = "ZCZC EA39\nWRECK IN 50-12.3N 004-56.7W, 5012.3N 00456,7W AND 50 12'18 N 4*56.7W. QTH?\nNNNN\n"
    [message] = telex.navtex_messages(text)
    sentences = b"".join(each.to_bytes() for each in nrx.sentences_of(message))
    return [(text + text.replace("12.3", "1*.3")).encode(), json.dumps(message.to_record()).encode(), sentences]


@target(_navtex_seeds)
def navtex_text(data, folder):
    store, sealed = Store(), re.sub(rb"(?<=\$)([^*$]*)\*..", lambda m: b"%b*%02X" % (m[1], reduce(xor, m[1], 0)), data)
    telex.explain(to_text(data))
    for message in _in_text(to_text(sealed), "input"):
        store.add(message)
    for each in store.messages:
        json.dumps([each.to_record(), str(each), geojson_of([each])], allow_nan=False)
        nrx.sentences_of(each)


@target(
    lambda: [
        b"FFFED090127B92922BC02B4968F50450220B",
        b"56E6804002202009655250",
        b"0039823D32618658622811F0000000000003FFF004030680258492A4FC57A49",
        b"00E608F4C986196188A047C000000000000FFFC0100C1A00960",
    ]
)
def beacon_hex(data, folder):
    """Any bytes also make a message whose error checks hold, to reach every layout."""
    first, second = (int.from_bytes(part.ljust(8)) for part in (data[:8], data[8:16]))
    first, second = first >> 3, second >> 38
    sealed = (first << 21 | codes.FIRST.check_bits(first)) << 38 | second << 12 | codes.SECOND.check_bits(second)
    for text in (f"{sealed:030X}", data[:26].hex()[:51], to_text(data)):
        with suppress(MaritimeError):
            json.dumps([(message := beacon.parse(text)).to_record(), str(message)], allow_nan=False)


@target(lambda: [(ROOT / "tests/release/samples/sites-1.toml").read_bytes()])
def sites(data, folder):
    places = site_files.read_sites(to_text(data))
    products = [record for each in places for record in site_files.mixing_products(each)]
    json.dumps([*site_files.margins(places), *products], allow_nan=False)


@target(
    lambda: [
        b'{"command": "act", "do": "distress", "nature": "fire"}\n{"command": "act", "do": "say", "phrase": "mayday"}',
        b'{"command": "act", "do": "call", "to": "002329999", "channel": 72}\n{"command": "tune", "channel": 16}',
        b'{"command": "act", "do": "position", "position": "50,-3", "time": "12:00"}\n{"command": "end"}',
        b'{"command": "act", "do": "relay", "area": [51, -4, 2, 2], "casualty": "227005678", "frequency": "2187.5k"}',
        b'{"command": "inject", "what": "fault", "station": "227005678", "seconds": 5}',
        b'{"command": "speed", "times": 2}\n{"command": "prompts", "shown": false}',
        b'{"command": "give", "station": "002329999"}\n{"command": "take_back", "station": "002329999"}',
    ]
)
def drill_requests(data, folder):
    exercise = Exercise(load("sinking"))
    seats, views = (exercise.instructor, exercise.give(exercise.world.members[0])), Views(exercise)
    exercise.obey(exercise.instructor, {"command": "start"})
    for _, request in islice(json_values(to_text(data)), 10):
        for seat in seats:
            with suppress(MaritimeError):
                exercise.obey(seat, request)
        exercise.tick(5)
    json.dumps([(views.state(each), views.news(each, 0), views.ending(each)) for each in seats], allow_nan=False)


@target(lambda: [bytes([0, 80, 40, 9]), bytes([1, 200, 3, 0]), bytes([2, 80, 255, 90, 1])])
def other_modems(data, folder):
    """The bytes choose a signal, its rate, how it is cut, and values to write into it."""
    kind, rate, cut, *values = data.ljust(3)
    signals = (telex.modulate("RY", rate=8000), beacon.modulate(beacon.parse("56E6804002202009655250"), rate=8000))
    samples = signals[kind % 2][: 20 * cut**2].copy()
    samples = samples.real if kind & 2 else samples
    for place, value in enumerate(values if len(samples) else []):
        samples[place * 997 % len(samples) :][:value] = [0, 1, 1e30, np.nan, np.inf, 1e-30][value % 6]
    for package in (telex, beacon):
        for each in package.demodulate(samples, rate=100 * rate):
            json.dumps(each.to_record(), allow_nan=False)
