"""A drill served by the command, on loopback, and a seat's connection to it."""

import json
import subprocess
import time
from contextlib import contextmanager

from websockets.sync.client import connect

from support import COMMAND


@contextmanager
def served(scenario, log, *options):
    """Yields the instructor's link."""
    with served_links(scenario, log, *options) as links:
        yield next(links)


@contextmanager
def served_links(scenario, log, *options):
    command = [*COMMAND, "drill", str(scenario), "--log", str(log), *options]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            yield map(str.strip, server.stdout)
        finally:
            server.terminate()


def socket_to(link, **options):
    return connect(link.replace("http", "ws", 1), proxy=None, open_timeout=30, **options)


def until(socket, is_wanted, seconds=30):
    deadline = time.monotonic() + seconds
    while not is_wanted(message := json.loads(socket.recv(deadline - time.monotonic()))):
        pass
    return message


def give(instructor, link, mmsi):
    """The trainee's link."""
    instructor.send(json.dumps({"command": "give", "station": mmsi}))
    secret = until(instructor, lambda each: mmsi in each["state"]["links"])["state"]["links"][mmsi]
    return f"{link.rpartition('/')[0]}/{secret}"
