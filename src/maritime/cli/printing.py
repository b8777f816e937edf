"""Calls that were heard: as lines, as JSON, as NMEA sentences or as Signal K deltas."""

from __future__ import annotations

import json
import sys
from contextlib import ExitStack
from typing import TYPE_CHECKING

import click

from maritime._support.untyped import Record
from maritime.cli.output import json_option, say, say_json, together, warn
from maritime.errors import InvalidValue, RadioError

if TYPE_CHECKING:
    from maritime.dsc import Call
    from maritime.modem import Reception
    from maritime.protocols import Report

HEADINGS = {"voice": "The sender says:", "answer": "To answer, say:"}
CLIENT_WAIT_S = 60
voice_options = together(
    click.option("--voice", is_flag=True, help="Add the words to say next."),
    click.option("--name", help="Your station's, for --voice."),
    click.option("--call-sign", help="Yours, for --voice."),
)
printer_options = together(
    voice_options,
    click.option("--nmea", is_flag=True, help="Print the calls as DSC and DSE sentences."),
    click.option("--udp", metavar="[HOST:]PORT", help="Send those sentences here too."),
    click.option("--tcp", metavar="[HOST:]PORT", help="Serve those sentences here too; on loopback by default."),
    click.option("--iec-450", is_flag=True, help="Make the UDP datagrams those of IEC 61162-450."),
    click.option("--plotter-safe", is_flag=True, help="Leave out the sentences that OpenCPN and Signal K misread."),
    click.option("--signalk", is_flag=True, help="Print, send and serve Signal K deltas, in place of sentences."),
    json_option,
)
MISREAD = (
    "OpenCPN and Signal K misread some correct sentences, and can show a false emergency or position; "
    "give --plotter-safe to leave those out, or --signalk"
)


class CallPrinter(ExitStack):
    def __init__(self, options: Record) -> None:
        """Takes its own options out of the dictionary."""
        super().__init__()
        self.as_json, self._nmea, self._signalk = (options.pop(key) for key in ("as_json", "nmea", "signalk"))
        self._voice, self._plotter_safe = options.pop("voice"), options.pop("plotter_safe")
        self._own = {key: options.pop(key) for key in ("name", "call_sign")}
        network = {key: options.pop(key) for key in ("udp", "tcp", "iec_450")}
        if [self.as_json, self._nmea, self._signalk].count(True) > 1:
            raise InvalidValue("give only one of --json, --nmea and --signalk")
        if self._signalk and (network["iec_450"] or self._plotter_safe):
            raise InvalidValue("--iec-450 and --plotter-safe are for sentences, and --signalk sends none")
        self._forwarder, self._has_warned = None, False
        if network["udp"] or network["tcp"]:
            from maritime.radio._internal import Forwarder

            self._forwarder = self.enter_context(Forwarder(**network))

    def announce(self, *, wait: bool = False) -> None:
        """Before the first call. A file is over too soon for a client to catch it, unless it is waited for."""
        if wait:
            self._wait_for_client()
        if self._forwarder and not (self._signalk or self._plotter_safe):
            self._warn_of_plotters()

    def _warn_of_plotters(self) -> None:
        if not self._has_warned:
            warn(MISREAD)
        self._has_warned = True

    def _wait_for_client(self) -> None:
        if self._forwarder and self._forwarder.server:
            warn(f"waiting for a client on {self._forwarder.server.name}")
            if not self._forwarder.wait_for_client(CLIENT_WAIT_S):
                raise RadioError(f"no client came within {CLIENT_WAIT_S} s")

    def reception(self, heard: Reception, more: Record, when: str) -> None:
        if self.as_json:
            self.call(heard.call, heard.to_record() | more)
        elif not (self._nmea or self._signalk):
            where = f"{heard.frequency_hz / 1000:.1f} kHz" if heard.frequency_hz else heard.band.name
            self.call(heard.call, f"{when}  {where:3} {heard.ebn0_db:3.0f} dB  {heard.call}")
        self.pass_on(heard.call, more.get("t"))

    def report(self, report: Report, more: Record, when: str) -> None:
        if not (self._nmea or self._signalk):
            self.call(report, report.to_record() | more if self.as_json else f"{when}  {report}")
        self.pass_on(report, more.get("t", report.t))

    def pass_on(self, call: object, t: float | None = None) -> None:
        """Neither form can mark damage, so only sound calls go. What does not go is said."""
        if not (self._nmea or self._signalk or self._forwarder):
            return
        from maritime import dsc, protocols

        try:
            if not isinstance(call, dsc.Call | protocols.Report):
                warn(f"not passed on: {call}")
            elif self._signalk:
                self._send_deltas(call, t)
            else:
                self._send_sentences(call)
        except BrokenPipeError:
            raise
        except OSError as problem:  # the watch must outlive a network that is down
            warn(f"not passed on ({problem.strerror or problem}): {call}")

    def _send_deltas(self, call: Call | Report, t: float | None) -> None:
        from maritime.protocols._internal import signalk

        if not (deltas := signalk.deltas(call, t=t)):
            warn(f"not passed on, as it has no position and is not urgent: {call}")
        for delta in deltas:
            say_json(delta)
            if self._forwarder:
                self._forwarder.write(json.dumps(delta).encode() + b"\r\n")

    def _send_sentences(self, call: Call | Report) -> None:
        from maritime.protocols import Report, call_sentences
        from maritime.protocols._internal import report_sentences, signalk

        if not signalk.suits_plotters(call):
            if self._plotter_safe:
                warn(f"not passed on, as a plotter would misread it: {call}")
                return
            self._warn_of_plotters()
        sentences = report_sentences(call) if isinstance(call, Report) else call_sentences(call)
        if self._nmea:
            sys.stdout.buffer.write(b"".join(each.to_bytes() for each in sentences))
            sys.stdout.buffer.flush()
        if self._forwarder:
            self._forwarder.send(sentences)

    def symbols(self, call: object, shown: Record | str) -> None:
        if not (self._nmea or self._signalk):
            self.call(call, shown)
        self.pass_on(call)

    def call(self, call: object, shown: Record | str) -> None:
        words = self._words(call) if self._voice else {}
        if isinstance(shown, dict):
            say_json(shown | words)
            return
        say(shown)
        for key, lines in words.items():
            if lines:
                say(f"    {HEADINGS[key]}", *(f"      {line}" for line in lines))

    def _words(self, call: object) -> dict[str, list[str]]:
        from maritime import dsc

        if not isinstance(call, dsc.Call):
            return {}
        return {"voice": dsc.voice.script(call), "answer": dsc.voice.answer(call, **self._own)}
