import json
from http.client import HTTPConnection
from urllib.parse import urlsplit

import pytest
from websockets.exceptions import ConnectionClosed, InvalidStatus

from drills import give, served, socket_to, until

YACHT = "232001234"


@pytest.fixture
def link(tmp_path):
    with served("sinking", tmp_path / "log.jsonl") as instructors:
        yield instructors


def status_of(link, **headers):
    parts = urlsplit(link)
    connection = HTTPConnection(parts.netloc, timeout=30)
    connection.request("GET", parts.path, headers=headers)
    return connection.getresponse().status


def test_a_wrong_secret_host_or_origin_is_refused(link):
    assert link.startswith("http://127.0.0.1:")
    assert status_of(link) == 200
    assert status_of(link[:-1]) == 403
    assert status_of(link, Host="elsewhere.example") == 403
    assert status_of(link, Origin="http://elsewhere.example") == 403
    assert status_of(link.split("/seat")[0] + "/page/..%2Fserver.py") == 404
    for address, options in ((link + "x", {}), (link, {"origin": "http://elsewhere.example"})):
        with pytest.raises(InvalidStatus), socket_to(address, **options):
            pass
    assert 429 in [status_of(link + "x") for _ in range(200)]
    assert status_of(link) == 200  # another's guessing does not lock the seat


def test_a_link_controls_only_its_own_seat(link):
    with socket_to(link) as instructor, socket_to(give(instructor, link, YACHT)) as trainee:
        first = until(trainee, lambda each: "welcome" in each)
        assert "002329999" not in json.dumps(first) and "links" not in first["state"]
        for request in ('{"command": "start"}', '{"command": "give", "station": "002329999"}', "[1", "[" * 3000):
            trainee.send(request)
            assert not until(trainee, lambda each: each["errors"])["state"]["is_running"]
        instructor.send(json.dumps({"command": "take_back", "station": YACHT}))
        with pytest.raises(ConnectionClosed):
            until(trainee, lambda each: False)


@pytest.mark.parametrize("requests", [["x" * 5000], ['{"command": "pause"}'] * 300], ids=["size", "rate"])
def test_requests_are_limited(link, requests):
    with socket_to(link) as instructor, pytest.raises(ConnectionClosed):
        for each in requests:
            instructor.send(each)
        until(instructor, lambda each: False)


def test_a_seat_resumes_and_a_stalled_one_holds_nobody_up(link, tmp_path):
    with socket_to(link) as instructor:
        seat = give(instructor, link, "227005678")
        with socket_to(seat, max_queue=1):  # which never reads
            for request in ({"command": "speed", "times": 60}, {"command": "start"}):
                instructor.send(json.dumps(request))
            until(instructor, lambda each: each["state"]["t"] > 60)
        with socket_to(seat) as again:
            assert any("sinking" in each["text"] for each in json.loads(again.recv(30))["events"])
    assert "distress_alert" in (tmp_path / "log.jsonl").read_text()
