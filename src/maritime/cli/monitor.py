"""maritime monitor"""

from pathlib import Path

import click

from maritime._support.journal import Journal
from maritime._support.untyped import Parsed
from maritime.cli.printing import CallPrinter, printer_options
from maritime.cli.radios import RADIO_HELP, described, radio_options, watch
from maritime.cli.values import SECONDS


@click.command(epilog=RADIO_HELP)
@radio_options
@click.option("--log", type=Path, metavar="FILE", help="Append each call here, as JSON Lines.")
@click.option("--duration", type=SECONDS, help='Stop after this long: 90, "10 min".')
@printer_options
def monitor(source: str, log: Path | None, duration: float | None, **options: Parsed) -> None:
    """Show the calls that a radio hears or reports. It never transmits."""
    from maritime.radio._internal import open_described

    about = described(source, options.pop("band"), options.pop("frequency_hz"))
    journal = Journal(log) if log else None
    with CallPrinter(options) as printer, open_described(about, real_time=duration is None) as radio:
        for heard, more in watch(radio, duration, printer, source):
            if journal:
                journal.append(heard.to_record() | more)
