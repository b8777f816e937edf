"""maritime coverage"""

from pathlib import Path

import click

from maritime._support.untyped import Parsed, Record
from maritime.cli.output import json_option, progress_bar, say, say_json, warn
from maritime.cli.values import POSITION
from maritime.cli.workers import executor_for, jobs_option, scheduler_option
from maritime.errors import InvalidValue

USUAL_HOURS = tuple(range(0, 24, 3))


@click.command()
@click.argument("source", metavar="FILE")
@click.option("--report", type=Path, metavar="OUT.html", help="Write the maps as one page.")
@click.option("--geojson", type=Path, metavar="OUT.geojson")
@click.option("--grid", type=click.IntRange(2, 2000), default=200, help="Cells along each side.")
@click.option(
    "--hour", "hours", type=click.IntRange(0, 23), multiple=True, help="UTC; repeatable. Every third, if none."
)
@click.option(
    "--corners", type=(POSITION, POSITION), metavar="SW NE", help="Of the map. By default, around the stations."
)
@jobs_option
@scheduler_option
@json_option
def coverage(source: str, report: Path | None, geojson: Path | None, as_json: bool, **options: Parsed) -> None:
    """Map where an alert would be heard and acknowledged, by the coast stations of a scenario."""
    from maritime import sim
    from maritime.propagation._internal import land
    from maritime.sim._internal import Chart, coverage_of, save_geojson, save_page

    scenario, chart = sim.load(source), None
    if options["corners"]:
        low, high = options["corners"]
        if low.lat >= high.lat:
            raise InvalidValue("give the south-west corner first, and then the north-east")
        chart = Chart(low.lat, low.lon, high.lat, low.lon + ((high.lon - low.lon) % 360 or 360))
    if not land.is_installed():
        warn(land.why_missing())
    hours = tuple(sorted(set(options["hours"]))) or USUAL_HOURS
    with executor_for(options["jobs"], options["scheduler"]) as executor, progress_bar("Mapping", 1) as advance:
        found = coverage_of(
            scenario, chart=chart, cells=options["grid"], hours_utc=hours, executor=executor, advance=advance
        )
    if report:
        save_page(found, scenario.title, report)
    if geojson:
        save_geojson(found, geojson)
    regions = [about for about, _ in found.regions()]
    if as_json:
        for about in regions:
            say_json(about)
    else:
        _say(regions, hours, found.job.criteria.chance)


def _say(regions: list[Record], hours: tuple[int, ...], chance: float) -> None:
    def of_kind(kind: str) -> list[Record]:
        return [each for each in regions if each["kind"] == kind]

    say("  ".join(f"{each['name']}: {each['km2']:,} km²" for each in of_kind("area")))
    say(
        f"Share of the sea on the map with a chance of {chance:.0%}:",
        "UTC       " + "".join(f"{each:5}" for each in hours),
    )
    rows: dict[str, list[float]] = {}
    for each in of_kind("covered"):
        count = len(hours) if each["hour_utc"] is None else 1
        rows.setdefault(f"{each['class']} on {each['band'].upper()}", []).extend([each["share"]] * count)
    say(*(f"{name:10}" + "".join(f"{share:5.0%}" for share in shares) for name, shares in rows.items()))
    say("Gaps: " + ", ".join(f"class {each['class']} {each['share']:.0%}" for each in of_kind("gap")))
    for station in dict.fromkeys(each["station"] for each in of_kind("loss")):
        lost = [each for each in of_kind("loss") if each["station"] == station]
        losses = ", ".join(f"class {each['class']} {each['km2']:,} km²" for each in lost if each["km2"])
        say(f"Lost without {lost[0]['name'] or station}: {losses or 'nothing'}")
