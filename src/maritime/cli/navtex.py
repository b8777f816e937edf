"""maritime navtex"""

from __future__ import annotations

import json
import re
import sys
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

import click

from maritime._support import streams
from maritime._support.files import LARGEST_TEXT_BYTES, is_text, json_values, replacing, to_text
from maritime._support.settings import FORMAT_VERSION
from maritime._support.untyped import Parsed, Record
from maritime.cli.file_names import files_named, is_live, is_radio
from maritime.cli.output import json_option, say, say_json, warn
from maritime.cli.radios import RADIO_HELP, dummy_load_option, radio_options
from maritime.cli.streams import DECODE_HELP, each_found, parallel_options, received, stream_options
from maritime.cli.telex import NAVTEX_HZ
from maritime.cli.usage import Group
from maritime.cli.writing import output_options, send_telex, text_of, text_options, write
from maritime.errors import InvalidValue, UnreadableFile

if TYPE_CHECKING:
    from maritime.telex import NavtexMessage

ENOUGH_BYTES = 4096
id_option = click.option(
    "--id", "identity", metavar="ID", help="Station, subject and serial, such as EA39; unless the text has ZCZC."
)


@click.group(cls=Group)
def navtex() -> None:
    """NAVTEX messages, and the positions in them."""


@navtex.command(epilog=f"{DECODE_HELP} Stored text and logs of NRX sentences are read too.")
@click.argument("files", metavar="FILE...", nargs=-1, required=True)
@stream_options
@click.option("--stations", metavar="LETTERS", help="Show only these.")
@click.option("--subjects", metavar="LETTERS", help="Show only these, and A, B, D and L, which cannot be refused.")
@click.option("--all", "every_copy", is_flag=True, help="Show each copy as it came, and combine none.")
@click.option("--geojson", type=Path, metavar="OUT.geojson", help="Save the positions.")
@click.option("--nmea", is_flag=True, help="Print NRX sentences.")
@parallel_options
@json_option
def decode(files: tuple[str, ...], geojson: Path | None, every_copy: bool, **options: Parsed) -> None:
    """Print each message once, as the best copy that its repeats give."""
    from maritime.telex._internal import Store, geojson_of

    names = files_named(files)
    store = Store(**{key: options[key] and options[key].upper() for key in ("stations", "subjects")})
    is_streamed, shown, refused = any(is_live(each) or is_radio(each) for each in names), list["NavtexMessage"](), 0
    try:
        for name, found in each_found(partial(_messages, options), names, options, "NAVTEX message"):
            message = replace(found, source=name)
            if not store.wants(message):
                refused += 1
            elif (best := message if every_copy else store.add(message)) and (is_streamed or every_copy):
                _show(best, len(shown), options)
                shown.append(best)
    finally:
        for number, each in enumerate([] if is_streamed else store.messages):
            _show(each, number, options)
        if refused:
            warn(f"messages left out by the selection: {refused}")
        if geojson:
            with replacing(geojson) as draft:
                draft.write_text(json.dumps(geojson_of(shown if every_copy else store.messages)), "utf-8")


def _messages(
    options: Record, name: str, advance: Callable[[float], None] = lambda share: None
) -> Iterator[NavtexMessage | UnreadableFile]:
    from maritime.telex import Receiver, navtex_messages

    if (text := _stored_text(name, options)) is not None:
        yield from [text] if isinstance(text, UnreadableFile) else _in_text(text, name)
        return
    for each in received(Receiver, NAVTEX_HZ, options, name, advance):
        if isinstance(each, UnreadableFile):
            yield each
        elif found := navtex_messages(each.text):
            yield from (replace(message, at=each.at, frequency_hz=each.frequency_hz) for message in found)
        elif each.mode == "b":  # it was joined after its start, and left before its end
            yield from (replace(message, at=each.at) for message in navtex_messages(f"{each.text}\nNNNN"))


def _stored_text(name: str, options: Record) -> str | UnreadableFile | None:
    """None if it is not text. What is read of a pipe to tell is left for its next reader."""
    from maritime.signals.recordings import FORMAT_BY_SUFFIX, is_recording

    if is_radio(name) or options["rate"] or options["format"]:
        return None
    with suppress(OSError), streams.opened(name) as source:
        source.wait_until(lambda head: len(head) >= ENOUGH_BYTES)
        if is_recording(source) or not is_text(source.head) or source.suffix in FORMAT_BY_SUFFIX:
            streams.hand_on(name, source)
            return None
        data = source.read(LARGEST_TEXT_BYTES + 1)
        return (
            UnreadableFile(f"it is over the limit of {LARGEST_TEXT_BYTES >> 20} MB")
            if len(data) > LARGEST_TEXT_BYTES
            else to_text(data)
        )
    return None


def _in_text(text: str, name: str) -> Iterator[NavtexMessage]:
    from maritime.protocols import LogReader, Problem, Sentence
    from maritime.telex import NavtexMessage, navtex_messages
    from maritime.telex._internal import LONGEST_TEXT, nrx

    if re.search(r"[$!]..NRX,", text):
        reader, assembler = LogReader(), nrx.Assembler()
        for item in (*reader.feed(text.encode("latin-1", "replace")), *reader.flush()):
            if isinstance(item, Problem):
                warn(f"{name}: {item}")
            yield from assembler.add(item) if isinstance(item, Sentence) else ()
        yield from assembler.flush()
    elif re.match(r'\s*\[?\s*\{\s*"', text):
        for line, record in json_values(text):
            if not (isinstance(record, dict) and isinstance(record.get("text"), str)):
                warn(f"{name}, line {line}: it has no text, and is passed over")
            elif record.get("version", FORMAT_VERSION) != FORMAT_VERSION:
                warn(f"{name}, line {line}: it is in a later format, and is passed over; upgrade maritime")
            elif isinstance(record.get("id"), str) and "ZCZC" not in record["text"]:
                yield NavtexMessage(
                    id=record["id"], text=record["text"][:LONGEST_TEXT], complete=record.get("complete") is True
                )
            else:
                yield from navtex_messages(record["text"])
    else:
        yield from navtex_messages(text)


def _show(message: NavtexMessage, number: int, options: Record) -> None:
    from maritime.telex._internal import ALARM_SUBJECT, WORST_SHOWN, nrx

    if options["as_json"]:
        say_json(message.to_record())
    elif options["nmea"]:
        try:
            sys.stdout.writelines(each.to_bytes().decode() for each in nrx.sentences_of(message, sequence=number))
        except InvalidValue as problem:
            warn(str(problem))
    else:
        remarks = (
            message.subject == ALARM_SUBJECT and "ALARM",
            message.copies > 1 and f"from {message.copies} copies",
            not message.complete and "incomplete",
            message.error_rate and f"{message.error_rate:.1%} lost",
            message.error_rate > WORST_SHOWN and "too damaged to trust",
        )
        doubtful = [f"  doubtful position: {each.text}" for each in message.positions if not each.sound]
        say("; ".join([str(message), *map(str, filter(None, remarks))]), *message.text.split("\n"), *doubtful, "")


def _slots(identity: str | None, text: str) -> list[int]:
    from maritime.telex import navtex_messages
    from maritime.telex._internal import broadcast_of

    messages = [(identity, text)] if identity else [(each.id or "", each.text) for each in navtex_messages(text)]
    if not messages:
        raise InvalidValue("give --id, or a text with messages from ZCZC to NNNN")
    return broadcast_of(messages)


@navtex.command()
@text_options
@id_option
@output_options
def encode(identity: str | None, **options: Parsed) -> None:
    """Write a broadcast, with its phasing and its end."""
    from maritime.telex._internal import keyed

    write(partial(keyed, _slots(identity, text_of(options))), options)
    warn("ships would take this for a real message: play it only into a dummy load or a closed cable")


@navtex.command(epilog=RADIO_HELP)
@radio_options
@text_options
@id_option
@dummy_load_option
def send(identity: str | None, **options: Parsed) -> None:
    """Transmit a broadcast, into a dummy load or a closed cable."""
    send_telex(_slots(identity, text_of(options)), options, needs_dummy_load=True)
