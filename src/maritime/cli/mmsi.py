"""maritime mmsi"""

import re
import sys

import click

from maritime._support.files import read_text
from maritime._support.untyped import Record
from maritime.cli.output import EXIT_AT_FAULT, json_option, say, say_json
from maritime.errors import InvalidMmsi, InvalidValue
from maritime.identity import Beacon, Mmsi
from maritime.identity._internal import MMSI_DIGITS, countries_by_mid, form_of, signals_of

DETAILS = ("kind", "mid", "country", "country_code", "subtype", "maker", "serial")


@click.command()
@click.argument("identities", metavar="ID...", nargs=-1, required=True)
@click.option("--repair", is_flag=True, help="Restore lost leading zeros, where that is certain.")
@json_option
def mmsi(identities: tuple[str, ...], repair: bool, as_json: bool) -> None:
    """Explain identities, and the 15- and 23-digit hex IDs of 406 MHz beacons.

    The exit status is 1 if any is not valid. An ID of - reads one from each line of standard input.
    """
    texts = [line for given in identities for line in (read_text("-").splitlines() if given == "-" else [given])]
    records = [_explain(text.strip(), repair) for text in texts if text.strip() or "-" not in identities]
    for record in records:
        if as_json:
            say_json(record)
        else:
            say(_as_line(record))
    if not all(record["valid"] for record in records):
        sys.exit(EXIT_AT_FAULT)


def _explain(text: str, repair: bool) -> Record:
    record: Record = {"mmsi": text, "valid": False, **dict.fromkeys(DETAILS), "problem": None}
    if re.fullmatch("[0-9A-Fa-f]{15}([0-9A-Fa-f]{8})?", packed := re.sub("[ -]", "", text)):
        try:
            return record | _explain_beacon(Beacon(packed))
        except InvalidValue as problem:
            return record | {"problem": str(problem)}
    digits = re.sub(r"(?<=[0-9])[ \xa0-](?=[0-9])", "", text)
    mended = Mmsi.repair(digits) if len(digits) != MMSI_DIGITS else None
    if mended and mended.certain and repair:
        digits, record["repaired"] = str(mended.mmsi), f"was {text}; {mended.reason}"
    elif mended:
        record |= {"suggestion": str(mended.mmsi), "doubtful": not mended.certain}
    try:
        identity = Mmsi(digits)
    except InvalidMmsi as problem:
        return record | {"problem": str(problem)}
    details = {name: getattr(identity, name) for name in (*DETAILS, "valid", "problem")}
    return record | details | {"mmsi": digits, "telex_signals": signals_of(digits)}


def _explain_beacon(beacon: Beacon) -> Record:
    about = {"beacon": {name: getattr(beacon, name) for name in ("hex_id", "protocol", "call_sign", "number")}}
    if beacon.mmsi:
        return _explain(beacon.mmsi.digits, repair=False) | about
    name, code = (country.name, country.code) if (country := countries_by_mid().get(beacon.mid)) else (None, None)
    problem = None if country else f"as a beacon's hex ID, its country code {beacon.mid} is not an allocated MID"
    holder = {"mid": beacon.mid, "country": name, "country_code": code}
    return {"mmsi": None, "valid": not problem, "problem": problem} | holder | about


def _as_line(record: Record) -> str:
    if beacon := record.get("beacon"):
        if record["mmsi"]:
            carried = f"carrying {_as_line(record | {'beacon': None})}"
        else:
            carried = f"{record['country']} (MID {record['mid']}), {beacon['call_sign'] or 'no MMSI'}"
        about = f"406 MHz beacon, {beacon['protocol'].replace('_', ' ')} protocol, {carried}"
        return f"{beacon['hex_id']}  {about if record['valid'] else 'NOT VALID: ' + record['problem']}"
    form = form_of(record["mmsi"]) if record["valid"] else None
    if form is None:
        return f"{record['mmsi']}  NOT VALID: {record['problem']}"
    parts = (
        form.title,
        record["country"] and f"{record['country']} (MID {record['mid']})",
        record["subtype"] and f"in the block for: {record['subtype'].replace('_', ' ')}",
        record["maker"] is not None and f"maker {record['maker']:02d}{'' if record['maker'] else ' (a test device)'}",
        record["serial"] is not None and f"serial {record['serial']}",
        record.get("repaired"),
    )
    telex = f"; telex {record['telex_signals']}" if record["kind"] in ("ship", "coast", "group") else ""
    return f"{record['mmsi']}  {', '.join(part for part in parts if part)}{telex}"
