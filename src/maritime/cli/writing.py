"""What the commands that write or send a signal share."""

from __future__ import annotations

import sys
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

import click

from maritime._support.files import read_text
from maritime._support.untyped import Record
from maritime.cli.output import together
from maritime.cli.values import RATE
from maritime.errors import InvalidValue

if TYPE_CHECKING:
    from maritime.signals import Samples

SILENCE_S = 0.25  # either side

output_options = together(
    click.option("--output", "-o", type=Path, metavar="OUT.wav", required=True, help="Or - for standard output."),
    click.option("--rate", type=RATE, default="48000", show_default=True, help="Samples a second."),
    click.option("--iq", is_flag=True, help="Write the radio signal as IQ."),
)
text_options = together(
    click.argument("text", required=False),
    click.option("--file", metavar="FILE", help="Take the text from here, or - for standard input."),
)


def text_of(options: Record) -> str:
    if (options["text"] is None) == (options["file"] is None):
        raise InvalidValue("give either the TEXT, or --file")
    return read_text(options["file"] or "-") if options["text"] in (None, "-") else str(options["text"])


def write(make: Callable[..., Samples], options: Record) -> None:
    """`make` takes `rate` and `iq`."""
    import numpy as np

    from maritime.signals.recordings import needs_iq, save, to_bytes

    output, rate = options["output"], round(options["rate"])
    samples = np.pad(make(rate=rate, iq=options["iq"] or needs_iq(output)), round(SILENCE_S * rate))
    if output == Path("-"):
        sys.stdout.buffer.write(to_bytes(samples, rate, ".wav"))
    else:
        save(output, samples, rate=rate)


def send_telex(slots: list[int], options: Record, *, needs_dummy_load: bool) -> None:
    from maritime.cli.radios import described, warn_of_hazards
    from maritime.radio._internal import broadcast, open_described
    from maritime.telex._internal import keyed

    about = described(options["source"], options["band"], options["frequency_hz"])
    with open_described(about, dummy_load=options["dummy_load"]) as radio:
        if needs_dummy_load:
            radio.require_dummy_load()
        warn_of_hazards(radio)
        broadcast(radio, keyed(slots, rate=radio.rate))
