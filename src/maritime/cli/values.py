"""Values of options, as people type them."""

import re
from collections.abc import Callable

import click

from maritime._support import settings
from maritime._support.untyped import Foreign
from maritime.cli.output import together
from maritime.errors import InvalidValue
from maritime.spectrum import Band
from maritime.spectrum._internal import parse_frequency_hz, parse_position, parse_rate


def parse_symbols(text: str) -> list[int | None]:
    words = re.findall(r"[^\s,;+\[\]]+", text)
    for word in words or [""]:
        if not re.fullmatch(r"[0-9]{1,3}|[?_~*-]+|null|None|-1", word):
            raise InvalidValue(f"{word[:20]!r} is not a number from 0 to 127, or ? for a lost symbol")
    return [int(word) if word.isdigit() else None for word in words]


def _named(name: str, parse: Callable[[str], object]) -> Foreign:
    kind = click.types.convert_type(parse)
    kind.name = name
    return kind


BAND = _named("vhf|mf|hf", Band)
RATE = _named("Hz", parse_rate)
FREQUENCY = _named("frequency", parse_frequency_hz)
POSITION = _named("lat,lon", parse_position)
SECONDS = _named("seconds", settings.seconds)
SYMBOLS = _named("symbols", parse_symbols)

recording_options = together(
    click.option("--band", type=BAND, help="Watch only this band."),
    click.option("--rate", type=RATE, help="Of raw samples: 48000, 48k, 2.4M."),
    click.option("--format", type=click.Choice(["s16", "f32", "cu8", "cs8", "cs16", "cf32"]), help="Of raw samples."),
    click.option("--iq/--audio", default=None, help="What two channels are. Both are tried unless you say."),
    click.option("--centre", "--center", "centre_hz", type=FREQUENCY, help="Of the IQ: 156.5M."),
    click.option(
        "--frequency", "frequencies_hz", type=FREQUENCY, multiple=True, help="To pick out of the IQ; repeatable."
    ),
)
clock_options = together(
    click.option("--clock-ppm", type=float, default=0.0, help="How fast the recorder's clock runs."),
    click.option("--clock-uncertainty-ppm", type=float, default=0.0, help="How well that is known."),
)
