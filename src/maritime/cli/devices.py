"""maritime devices"""

import click

from maritime.cli.output import json_option, say, say_json, warn
from maritime.errors import MissingExtra


@click.command()
@json_option
def devices(as_json: bool) -> None:
    """List serial ports and sound cards, without opening any."""
    from serial.tools.list_ports import comports

    from maritime.radio._internal import sounddevice

    found = [{"kind": "port", "name": each.device, "about": each.description} for each in sorted(comports())]
    try:
        for card in sounddevice().query_devices():
            host_api = sounddevice().query_hostapis(card["hostapi"])["name"]
            channels = f"{card['max_input_channels']} in, {card['max_output_channels']} out"
            about = f"number {card['index']}, {host_api}, {channels}"
            found.append({"kind": "audio", "name": card["name"], "about": about})
    except MissingExtra as missing:
        warn(f"sound cards are not listed: {missing}")
    for each in found:
        if as_json:
            say_json(each)
        else:
            say(f"{each['kind']:5}  {each['name']}  ({each['about']})")
    if not found:
        warn("no ports or sound cards were found")
