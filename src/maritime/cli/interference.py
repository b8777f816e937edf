"""maritime interference"""

import sys

import click

from maritime._support.files import read_text
from maritime._support.untyped import Record
from maritime.cli.output import EXIT_AT_FAULT, json_option, say, say_json
from maritime.errors import InvalidValue

HARMLESS_DBM = -115  # 8 dB under the sensitivity of M.489-2
ITEMS = {
    "km": "6  distance (km)",
    "free_space_db": "8  free space",
    "feeders_db": "9  feeders",
    "connectors_db": "10 connectors",
    "polarisation_db": "13 polarisation",
    "obstruction_db": "14 obstruction",
    "separation_db": "15 frequency separation",
    "net_loss_db": "16 net loss, with the gains",
    "interference_dbm": "18 interference (dBm)",
}


@click.command()
@click.argument("name", metavar="FILE")
@click.option("--verbose", "-v", is_flag=True, help="Show the items of each worksheet.")
@json_option
def interference(name: str, verbose: bool, as_json: bool) -> None:
    """Margins between the sites in a TOML file, and their third-order products.

    The exit status is 1 if a margin is negative, or a product that may be heard falls on a watched frequency.
    """
    from maritime.spectrum import site_files

    try:
        places = site_files.read_sites(read_text(name))
    except InvalidValue as problem:
        raise InvalidValue(f"{name}: {problem}") from None
    sheets = list(site_files.margins(places))
    found = [record for each in places for record in site_files.mixing_products(each)]
    for record in (*sheets, *found):
        if as_json:
            say_json(record)
        else:
            say(*_lines(record, verbose))
    if not (found or as_json):
        say("No third-order product falls on a distress or calling frequency.")
    is_heard = any(each["level_dbm"] is None or each["level_dbm"] > HARMLESS_DBM for each in found)
    if is_heard or any((each["margin_db"] or 0) < 0 for each in sheets):
        sys.exit(EXIT_AT_FAULT)


def _lines(record: Record, verbose: bool) -> list[str]:
    if record["kind"] == "intermodulation":
        level = "" if record["level_dbm"] is None else f", at {record['level_dbm']:.0f} dBm"
        return [
            "{site}: {product} = {mhz:.10g} MHz falls on {falls_on} ({channel_mhz:.10g} MHz)".format(**record) + level
        ]
    pair = "{interferer} into {victim}".format(**record)
    if record["margin_db"] is None:
        return [f"{pair}: not assessed, as {record['note']}"]
    items = [f"    {title:30}{record[key]:8.1f}" for key, title in ITEMS.items() if verbose]
    return [f"{pair}: margin {record['margin_db']:.1f} dB{', INTERFERES' if record['margin_db'] < 0 else ''}", *items]
