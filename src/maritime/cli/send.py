"""maritime send"""

import sys
from collections import deque

import click

from maritime._support.untyped import Parsed
from maritime.cli.compose import KINDS_HELP, call_options, calls_from, record_from
from maritime.cli.output import EXIT_USAGE
from maritime.cli.printing import CallPrinter, printer_options
from maritime.cli.radios import RADIO_HELP, described, dummy_load_option, radio_options, warn_of_hazards, watch
from maritime.cli.values import SECONDS
from maritime.errors import InvalidValue


@click.command(epilog=f"{RADIO_HELP} {KINDS_HELP}")
@radio_options
@call_options
@click.option("--attempt", is_flag=True, help="Send a distress alert five times over.")
@click.option("--listen", type=SECONDS, default="0", help="Show what is heard for this long afterwards.")
@dummy_load_option
@printer_options
def send(source: str, from_json: str | None, attempt: bool, listen: float, dummy_load: bool, **options: Parsed) -> None:
    """Transmit one call."""
    from maritime import dsc
    from maritime.radio._internal import open_described

    about = described(source, options.pop("band"), options.pop("frequency_hz"))
    with CallPrinter(options) as printer:
        record = record_from(options)
        if bool(record) == (from_json is not None):
            raise InvalidValue("give either a KIND with its options, or --from-json")
        with open_described(about, dummy_load=dummy_load) as radio:
            calls = list(calls_from(record, from_json, radio.band))
            if None in calls:
                sys.exit(EXIT_USAGE)
            if len(calls) != 1 or not isinstance(call := calls[0], dsc.Call):
                raise InvalidValue("give exactly one DSC call to send")
            warn_of_hazards(radio)
            radio.send(call, attempt=attempt)
            printer.call(call, dsc.to_record(call, band=radio.band) if printer.as_json else f"sent  {call}")
            deque(watch(radio, listen, printer, source), maxlen=0)
