"""How soon 30 trainees see what happens, on loopback, beside a server that only echoes."""

import asyncio
import json
import subprocess
import time
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from websockets.asyncio.client import ClientConnection, connect
from websockets.asyncio.server import ServerConnection, broadcast, serve

from benchmarks.harness import MARITIME, heading, row

TRAINEES, SECONDS = 30, 120
SHIPS = [f"2320010{number:02d}" for number in range(TRAINEES)]
SCENARIO = 'duration = "3 h"\n' + "".join(
    f'[[station]]\nmmsi = "{mmsi}"\nclass = "A"\nposition = [50.1, {-3 - number / 200}]\n'
    for number, mmsi in enumerate(SHIPS)
)


async def _drill(link: str, seconds: float) -> list[float]:
    """From the moment that an event is due by the exercise's clock, to its arrival at a seat."""
    address, delays_s = link.replace("http", "ws", 1), []

    async def watch(seat: ClientConnection) -> None:
        async for text in seat:
            delays_s.extend(time.monotonic() - start_s - each["t"] for each in json.loads(text)["events"])

    async with connect(address, proxy=None, max_queue=None) as instructor:
        for mmsi in SHIPS:
            await instructor.send(json.dumps({"command": "give", "station": mmsi}))
        while len(links := json.loads(await instructor.recv())["state"]["links"]) < TRAINEES:
            pass
        seats = [await connect(f"{address.rpartition('/')[0]}/{links[mmsi]}", proxy=None) for mmsi in SHIPS]
        start_s = time.monotonic()
        await instructor.send('{"command": "start"}')
        watching = [asyncio.create_task(watch(each)) for each in seats]
        for count in range(round(seconds / 4)):  # an alert, which all the others hear, and then its cancel
            await asyncio.sleep(4)
            await seats[count // 2].send(json.dumps({"command": "act", "do": "cancel" if count % 2 else "distress"}))
        for each in watching:
            each.cancel()
    return delays_s


async def _echo() -> list[float]:
    async def repeat(connection: ServerConnection) -> None:
        async for text in connection:
            broadcast(server.connections, text)

    async with serve(repeat, "127.0.0.1", 0) as server:
        address, delays_s = f"ws://127.0.0.1:{server.sockets[0].getsockname()[1]}", []
        seats = [await connect(address, proxy=None) for _ in SHIPS]
        for seat in seats:
            start_s = time.monotonic()
            await seat.send("x" * 500)
            for each in seats:
                await each.recv()
                delays_s.append(time.monotonic() - start_s)
    return delays_s


def report(effort: float) -> None:
    with TemporaryDirectory() as folder:
        (path := Path(folder, "class.toml")).write_text(SCENARIO)
        command = [MARITIME, "drill", path, "--log", path.with_suffix(".jsonl")]
        with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as server:
            try:
                delays_s = asyncio.run(_drill(server.stdout.readline().strip(), max(20, SECONDS * effort)))
            finally:
                server.terminate()
    heading("Server", "Events", "Median", "95 % within")
    for name, values in (("drill", delays_s), ("a bare echo", asyncio.run(_echo()))):
        row(name, f"{len(values):,}", *(f"{1000 * each:.0f} ms" for each in np.quantile(values, [0.5, 0.95])))
