"""A thousand stations in the Channel, with 10,000 calls a day."""

from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory

from benchmarks.harness import MARITIME, cost_of, heading, row

COAST_STATIONS, SHIPS, CALLS_A_DAY = 10, 990, 10_000
DEEP_SEA_SHIPS, TESTED = 100, ("2187.5k", "4207.5k", "8414.5k")


def scenario(days: float) -> str:
    """The same day over and over, with every ship in range of the coast.

    One call in a hundred is a safety broadcast, one in a thousand a distress, and one in twenty a test on MF or HF.
    """
    chance = Random(0)
    coast = [f"00232{number:04d}" for number in range(1, COAST_STATIONS + 1)]
    ships = [f"232{number:06d}" for number in range(1, SHIPS + 1)]
    lines = [f"duration = {days * 86_400}", 'rescue = "20 min"']
    for number, mmsi in enumerate(coast):
        position = [49.8 + 0.6 * (number % 2), -4.5 + number // 2]
        lines += ["[[station]]", f'mmsi = "{mmsi}"', f"position = {position}", 'bands = ["vhf", "mf", "hf"]']
    for number, mmsi in enumerate(ships):
        lines += [
            "[[station]]",
            f'mmsi = "{mmsi}"',
            f"position = [{chance.uniform(49.5, 50.7)}, {chance.uniform(-5, 0)}]",
        ]
        lines += [f"speed_kn = 0.01\ncourse_deg = {chance.uniform(0, 360)}"]
        lines += ['class = "A"', 'bands = ["vhf", "mf", "hf"]'] if number < DEEP_SEA_SHIPS else []
    for number in range(CALLS_A_DAY):
        sender, to = chance.sample(ships, 2)
        test = f'"call"\nto = "{chance.choice(coast)}"\ntelecommand = "test"'
        action = f'"call"\nto = "{to}"' if number % 2 else test
        if number % 20 == 10:
            sender, action = chance.choice(ships[:DEEP_SEA_SHIPS]), f'{test}\nfrequency = "{chance.choice(TESTED)}"'
        if number % 100 == 0:
            sender = chance.choice(ships[DEEP_SEA_SHIPS:])
            action = '"call"\ncategory = "safety"' if number % 1000 else '"distress"'
        if (at_s := chance.uniform(0, 86_400)) < days * 86_400:
            lines += ["[[action]]", f"at = {at_s}", 'every = "1 d"', f'station = "{sender}"', f"do = {action}"]
    return "\n".join(lines)


def report(effort: float) -> None:
    heading("Simulated", "Calls sent", "Events", "Time", "Events a second", "Memory")
    for days in (effort, 10 * effort):
        with TemporaryDirectory() as folder:
            (path := Path(folder, "channel.toml")).write_text(scenario(days))
            cost = cost_of([MARITIME, "simulate", path, "--json"])
        sent, events = cost.output.count(b'"event": "sent"'), cost.output.count(b"\n")
        row(
            f"{24 * days:g} h",
            f"{sent:,}",
            f"{events:,}",
            f"{cost.cpu_s:.1f} s",
            f"{events / cost.cpu_s:,.0f}",
            f"{cost.peak_mb:.0f} MB",
        )
