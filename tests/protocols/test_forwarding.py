"""What goes to a chart plotter. Signal K's own schema and parser judge it, where `.ci/run` has installed them."""

import json
import shutil
import socket
import subprocess
import time as clock
from dataclasses import replace

import pytest

from maritime import Mmsi, dsc
from maritime.protocols import LogReader, call_sentences, signalk, to_pgn_129808
from maritime.protocols.dsc_sentences import report_sentences
from maritime.spectrum import VhfChannel

from captures import LOG_WRITERS, NOON
from support import ALERT, COAST, COMMAND, OTHER_SHIP, ROOT, SHIP, TEST_CALL, run

PACKAGES = ROOT / ".venv/signalk/node_modules/@signalk"
needs_signalk = pytest.mark.skipif(not (PACKAGES.is_dir() and shutil.which("node")), reason="Signal K is not installed")
RELAY = dsc.relay(ALERT, sender=COAST)
CALLS = {
    "alert": ALERT,
    "lost": replace(ALERT, position=None, fix_time_utc=None),
    "ack": dsc.reply(ALERT, sender=COAST),
    "cancel": dsc.cancel(ALERT),
    "relay": RELAY,
    "unnamed": replace(RELAY, casualty=None),
    "device": dsc.DistressAlert(sender=Mmsi("972011234"), nature=dsc.Nature.MAN_OVERBOARD, position=ALERT.position),
    "urgency": dsc.AllShipsCall(sender=OTHER_SHIP, category=dsc.Category.URGENCY, rx=VhfChannel(16)),
    "test": TEST_CALL,
}
LOG = b"".join(sentence.to_bytes() for call in CALLS.values() for sentence in call_sentences(call))


@pytest.fixture
def plotter():
    with socket.socket(type=socket.SOCK_DGRAM) as receiver:
        receiver.bind(("127.0.0.1", 0))
        receiver.settimeout(0.3)
        yield receiver


def received(receiver):
    datagrams = []
    try:
        while True:
            datagrams.append(receiver.recv(9999))
    except TimeoutError:
        return datagrams


def test_a_log_is_forwarded_as_it_came_with_a_warning(plotter):
    done = run("decode", "-", "--udp", plotter.getsockname()[1], stdin=LOG)
    assert b"".join(received(plotter)) == LOG
    assert done.err.count("--plotter-safe") == 1


def test_a_radios_port_is_forwarded(plotter):
    with socket.create_server(("127.0.0.1", 0)) as port:
        command = [
            f"socket://127.0.0.1:{port.getsockname()[1]}",
            "--duration",
            "2",
            "--udp",
            str(plotter.getsockname()[1]),
        ]
        with subprocess.Popen([*COMMAND, "monitor", *command]), port.accept()[0] as radio:
            clock.sleep(0.5)  # pyserial discards what comes while it opens
            radio.sendall(LOG)
    assert b"".join(received(plotter)) == LOG


def test_nmea_2000_becomes_the_sentences_that_a_radio_would_give():
    (report,) = LogReader().feed(LOG_WRITERS["n2k ascii"](to_pgn_129808(ALERT)))
    assert report_sentences(report) == call_sentences(ALERT)


def test_plotter_safe_leaves_out_what_is_misread_and_says_so():
    done = run("decode", "-", "--nmea", "--plotter-safe", stdin=LOG)
    assert done.stdout == b"".join(
        each.to_bytes() for name in ("alert", "device") for each in call_sentences(CALLS[name])
    )
    assert done.err.count("not passed on") == len(CALLS) - 2


@needs_signalk
def test_signal_ks_parser_finds_only_true_emergencies_in_what_is_left():
    script = """const parser = new (require(process.argv[1]))()
        for (const line of require("fs").readFileSync(0, "utf8").trim().split("\\r\\n"))
            console.log(JSON.stringify(parser.parse(line) ?? null))"""

    def emergencies(sentences):
        command = ["node", "-e", script, PACKAGES / "nmea0183-signalk"]
        out = subprocess.run(command, input=sentences, capture_output=True, check=True).stdout
        deltas = filter(None, (json.loads(line) for line in out.splitlines() if line[:1] in b"{n"))
        paths = {(each["context"][-9:], value["path"]) for each in deltas for value in each["updates"][0]["values"]}
        return {each for each in paths if each[1].startswith("notifications")}

    true = {(str(SHIP), "notifications.flooding"), ("972011234", "notifications.mob")}
    assert emergencies(run("decode", "-", "--nmea", "--plotter-safe", stdin=LOG).stdout) == true
    assert emergencies(LOG) > true


def values_of(name):
    return {
        (delta["context"].rpartition(":")[2], value["path"]): value["value"]
        for delta in signalk.deltas(CALLS[name])
        for value in delta["updates"][0]["values"]
    }


@pytest.mark.parametrize(
    ("name", "state"), [("alert", "emergency"), ("relay", "emergency"), ("ack", "alarm"), ("cancel", "normal")]
)
def test_a_delta_is_about_the_casualty_and_its_own_distress(name, state):
    values = values_of(name)
    assert values.pop((str(SHIP), "navigation.position")) == {"latitude": 50.460817, "longitude": -3.525633}
    assert {key: value["state"] for key, value in values.items()} == {
        (str(SHIP), "notifications.flooding"): state,
        ("vessels.self", f"notifications.dsc.distress.{SHIP}"): state,
    }


def test_no_position_is_invented_and_no_casualty_either():
    assert not any(path == "navigation.position" for _, path in values_of("lost"))
    assert [context for context, _ in values_of("unnamed")] == ["vessels.self"]


@needs_signalk
def test_the_deltas_sent_fit_the_published_schema(plotter):
    from jsonschema import Draft4Validator
    from referencing import Registry
    from referencing.jsonschema import DRAFT4

    folder = PACKAGES / "signalk-schema/schemas"
    schemas = [json.loads(path.read_text("utf-8")) for path in folder.rglob("*.json")]
    registry = Registry().with_resources((each["id"], DRAFT4.create_resource(each)) for each in schemas if "id" in each)

    def validate(value, where):
        base = json.loads((folder / "delta.json").read_text("utf-8"))["id"].rpartition("/")[0]
        Draft4Validator({"$ref": f"{base}/{where}"}, registry=registry).validate(value)

    stamped = b"".join(b"%d %b" % (NOON, line) for line in LOG.splitlines(keepends=True))
    run("decode", "-", "--signalk", "--udp", plotter.getsockname()[1], stdin=stamped)
    deltas = [json.loads(each) for each in received(plotter)]
    assert len(deltas) == 14
    for delta in deltas:
        validate(delta, "delta.json")
        (update,) = delta["updates"]
        for each in update["values"]:
            whole = {"value": each["value"], "timestamp": update["timestamp"], "$source": "maritime"}
            is_position = each["path"] == "navigation.position"
            validate(
                whole,
                "definitions.json#/definitions/position"
                if is_position
                else "groups/notifications.json#/definitions/notification",
            )
