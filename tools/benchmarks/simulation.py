"""A thousand stations in the Channel, with 10,000 calls a day."""

from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory

from benchmarks.harness import MARITIME, cost_of, heading, row

COAST_STATIONS, SHIPS, CALLS_A_DAY = 10, 990, 10_000


def scenario(days: float) -> str:
    """One call in a hundred is a safety broadcast, and one in a thousand a distress."""
    chance = Random(0)
    coast = [f"00232{number:04d}" for number in range(1, COAST_STATIONS + 1)]
    ships = [f"232{number:06d}" for number in range(1, SHIPS + 1)]
    lines = [f"duration = {days * 86_400}"]
    for mmsi in (*coast, *ships):
        lines += [
            "[[station]]",
            f'mmsi = "{mmsi}"',
            f"position = [{chance.uniform(49.5, 50.7)}, {chance.uniform(-5, 0)}]",
        ]
        course_deg = chance.uniform(0, 360)
        if mmsi in ships:
            lines.append(f"speed_kn = 0.5\ncourse_deg = {course_deg}")
    for number in range(round(days * CALLS_A_DAY)):
        sender, to = chance.sample(ships, 2)
        action = (
            f'"call"\nto = "{to}"' if number % 2 else f'"call"\nto = "{chance.choice(coast)}"\ntelecommand = "test"'
        )
        if number % 100 == 0:
            action = '"call"\ncategory = "safety"' if number % 1000 else '"distress"'
        lines += ["[[action]]", f"at = {chance.uniform(0, days * 86_400)}", f'station = "{sender}"', f"do = {action}"]
    return "\n".join(lines)


def report(effort: float) -> None:
    heading("Simulated", "Calls sent", "Events", "Time", "Memory")
    for days in (effort, 10 * effort):
        with TemporaryDirectory() as folder:
            (path := Path(folder, "channel.toml")).write_text(scenario(days))
            cost = cost_of([MARITIME, "simulate", path, "--json"])
        sent, events = cost.output.count(b'"event": "sent"'), cost.output.count(b"\n")
        row(f"{24 * days:g} h", f"{sent:,}", f"{events:,}", f"{cost.cpu_s:.1f} s", f"{cost.peak_mb:.0f} MB")
