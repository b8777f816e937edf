"""maritime encode"""

from __future__ import annotations

import sys
from pathlib import Path
from typing import TYPE_CHECKING

import click

from maritime._support.untyped import Parsed
from maritime.cli.compose import KINDS_HELP, call_options, calls_from, record_from
from maritime.cli.output import EXIT_USAGE, json_option, say, say_json, warn
from maritime.cli.printing import voice_options
from maritime.cli.values import BAND, RATE, SYMBOLS
from maritime.errors import InvalidValue
from maritime.spectrum import Band

if TYPE_CHECKING:
    from maritime import dsc

SILENCE_S = 0.25  # either side of each call


@click.command(epilog=KINDS_HELP)
@call_options
@click.option("--symbols", type=SYMBOLS, help="Send exactly these instead, up to the ECC, unchecked.")
@click.option("--output", "-o", type=Path, metavar="OUT.wav", help="Or - for standard output.")
@click.option("--band", type=BAND, help="VHF by default, if the call allows.")
@click.option("--rate", type=RATE, default="48000", show_default=True, help="Samples a second.")
@click.option("--attempt", is_flag=True, help="Send a distress alert five times over.")
@click.option("--iq", is_flag=True, help="Write the radio signal as IQ.")
@voice_options
@json_option
def encode(
    from_json: str | None,
    symbols: Parsed,
    output: Path | None,
    band: Band | None,
    rate: float,
    attempt: bool,
    iq: bool,
    voice: bool,
    name: str | None,
    call_sign: str | None,
    as_json: bool,
    **options: Parsed,
) -> None:
    """Compose calls, and write them as audio or IQ."""
    from maritime import dsc
    from maritime.dsc._internal import LONG_DOTS, SHORT_DOTS, band_to_send

    record = record_from(options)
    if [bool(record), from_json is not None, symbols is not None].count(True) != 1:
        raise InvalidValue("give one of: a KIND with its options, --from-json, or --symbols")
    failed = False
    calls: list[tuple[dsc.Call | dsc.Atis | dsc.Frame, Band]] = []
    if symbols is not None:
        dots = SHORT_DOTS if band in (None, Band.VHF) else LONG_DOTS
        calls.append((dsc.Frame(symbols, dots=dots), band or Band.VHF))
    else:
        for call in calls_from(record, from_json, band):
            failed |= call is None
            calls += [(call, band_to_send(call, band))] if call else []
    if output and calls:
        _write(calls, output, round(rate), attempt, iq)
    if output != Path("-"):
        for sent, its_band in calls:
            shown = dsc.decode(sent.symbols, band=its_band) if isinstance(sent, dsc.Frame) else sent
            words = (
                dsc.voice.script(shown, name=name, call_sign=call_sign) if voice and isinstance(shown, dsc.Call) else []
            )
            if as_json:
                say_json(dsc.to_record(shown, band=its_band) | ({"voice": words} if voice else {}))
            else:
                say(str(shown), *(f"    {line}" for line in words))
    if failed:
        sys.exit(EXIT_USAGE)


def _write(
    calls: list[tuple[dsc.Call | dsc.Atis | dsc.Frame, Band]], output: Path, rate: int, attempt: bool, iq: bool
) -> None:
    import numpy as np

    from maritime import dsc, modem
    from maritime.modem._internal import MOST_SAMPLES
    from maritime.signals.recordings import needs_iq, save, to_bytes

    iq, parts, count = iq or needs_iq(output), [], 0
    for call, band in calls:
        repeated = attempt and (len(calls) == 1 or isinstance(call, dsc.DistressAlert))
        burst = modem.modulate(call, band=band, rate=rate, attempt=repeated, iq=iq)
        parts.append(np.pad(burst, round(SILENCE_S * rate)))
        if (count := count + len(parts[-1])) > MOST_SAMPLES:
            raise InvalidValue(f"the calls come to more than the limit of {MOST_SAMPLES:,} samples; split them up")
    if output == Path("-"):
        sys.stdout.buffer.write(to_bytes(np.concatenate(parts), rate, ".wav"))
    else:
        save(output, np.concatenate(parts), rate=rate)
    if any(isinstance(call, dsc.DistressCall) for call, _ in calls):
        warn("this is a real distress signal: play it only into a dummy load or a closed cable")
