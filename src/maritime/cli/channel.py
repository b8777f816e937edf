"""maritime channel"""

from contextlib import suppress
from dataclasses import asdict

import click

from maritime.cli.output import json_option, say, say_json
from maritime.errors import InvalidValue
from maritime.spectrum._internal import parse_frequency_hz, plans


@click.command()
@click.argument("name", required=False)
@click.option("--plan", type=click.Choice(plans.PLANS), help="Look only here. Without a NAME, list it.")
@json_option
def channel(name: str | None, plan: str | None, as_json: bool) -> None:
    """Look up a channel (16, 22A, 821) or a frequency (156.8M, 2187.5k)."""
    if name is None and plan is None:
        raise InvalidValue("give a channel or frequency to look up, or a --plan to list")
    for each in _find(name, plan) if name else [each for each in plans.all_channels().values() if each.plan == plan]:
        if as_json:
            say_json(asdict(each) | {"ship_dial_hz": each.ship_dial_hz, "coast_dial_hz": each.coast_dial_hz})
        else:
            say(_as_line(each))


def _find(name: str, plan: str | None) -> list[plans.Channel]:
    try:
        return [plans.channel(name, plan=plan)]
    except InvalidValue as unknown:
        with suppress(InvalidValue):
            if found := plans.channels_at(parse_frequency_hz(name), plan=plan):
                return found
        raise InvalidValue(f"{unknown}, nor one on such a frequency") from None


def _as_line(channel: plans.Channel) -> str:
    dials_hz = dict.fromkeys(hz for hz in (channel.ship_dial_hz, channel.coast_dial_hz) if hz)
    parts = (
        channel.frequencies if channel.ship_hz == channel.coast_hz else f"{channel.frequencies} (ship/coast)",
        channel.use,
        dials_hz and f"upper-sideband dial {' and '.join(map(plans.format_hz, dials_hz))}",
        channel.telephony_hz and f"telephony on {plans.format_hz(channel.telephony_hz)}",
        not channel.confirmed and "unconfirmed",
    )
    return f"{channel.plan} {channel.name}: {'; '.join(str(part) for part in parts if part)}"
