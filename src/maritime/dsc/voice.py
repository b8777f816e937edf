"""The words that follow a call. Numbers such as 32.13C are those of the Radio Regulations.

Whatever is not known stands in angle brackets, for the speaker to fill in.
"""

from maritime.dsc.calls import Call, DistressCall, GeneralCall
from maritime.dsc.symbols import Ack, Category, Nature, Telecommand
from maritime.dsc.text import words_for
from maritime.identity import Kind, Mmsi
from maritime.spectrum import Band
from maritime.spectrum._internal import is_negative, split_angle

__all__ = ["answer", "script"]

SIGNALS = {Category.URGENCY: "PAN PAN", Category.SAFETY: "SECURITE"}


def script(call: Call, *, name: str | None = None, call_sign: str | None = None) -> list[str]:
    """The lines that the sender of a call says after it; none if no speech follows."""
    name, identity = name or "<name>", f"call sign {call_sign or '<call sign>'}, MMSI {call.sender}"
    this_is = [f"THIS IS {_thrice(name)}", identity]
    if isinstance(call, GeneralCall):
        return _general(call, name, this_is)
    if not isinstance(call, DistressCall) or call.mode is Telecommand.NONE:  # a beacon has no voice
        return []
    if call.kind == "distress_alert":  # 32.13C and 32.13D
        return [_thrice("MAYDAY"), *this_is, *_distress_message(call, f"{name}, {identity}")]
    if call.kind == "distress_relay":  # 32.19E and 32.19F
        return [_thrice("MAYDAY RELAY"), _thrice(_called(call)), *this_is, *_distress_message(call, _casualty(call))]
    if call.kind == "distress_cancel":  # 32.53E
        return [_thrice("ALL STATIONS"), *this_is, "PLEASE CANCEL MY DISTRESS ALERT OF <time of the alert> UTC", "OUT"]
    return _received(f"MMSI {call.to}" if call.to else _casualty(call), name, call_sign)


def answer(call: Call, *, name: str | None = None, call_sign: str | None = None) -> list[str]:
    """The lines with which a station that heard the call answers; none if it should keep silent."""
    name = name or "<name>"
    if isinstance(call, DistressCall) and call.mode is not Telecommand.NONE:
        if call.kind not in ("distress_alert", "distress_relay"):
            return []
        return _received(f"MMSI {call.sender}", name, call_sign, relay=call.kind == "distress_relay")
    if _is_spoken(call) and call.ack is Ack.REQUESTED:  # M.1171-1, 14
        return [f"MMSI {call.sender}", f"THIS IS {name}", "OVER"]
    return []


def _received(caller: str, name: str, call_sign: str | None, *, relay: bool = False) -> list[str]:
    """32.23."""
    this_is = f"THIS IS {name}, call sign {call_sign or '<call sign>'}"
    return ["MAYDAY", caller, this_is, "RECEIVED MAYDAY RELAY" if relay else "RECEIVED MAYDAY"]


def _general(call: GeneralCall, name: str, this_is: list[str]) -> list[str]:
    if not _is_spoken(call) or call.ack is Ack.GIVEN:  # the caller speaks first
        return []
    if call.category in SIGNALS:  # 33.12 and 33.35
        ending = "OVER" if call.ack is Ack.REQUESTED or call.category is Category.URGENCY else "OUT"
        return [_thrice(SIGNALS[call.category]), _thrice(_called(call)), *this_is, "<message>", ending]
    if call.band in (Band.MF, Band.HF) or call.position or hasattr(call.rx, "hz"):  # M.1171-1, 8 1)
        return [_thrice(_called(call)), *this_is, "OVER"]
    return [_called(call), f"THIS IS {name}, {name}", this_is[1], "OVER"]  # 8 2)


def _is_spoken(call: Call) -> bool:
    return call.kind != "auto_service" and getattr(call, "telecommand", None) in (
        Telecommand.TELEPHONY,
        Telecommand.DUPLEX,
    )


def _distress_message(call: DistressCall, who: str) -> list[str]:
    known = call.nature not in (None, Nature.UNDESIGNATED)
    aboard = call.expansion.persons_on_board if call.expansion else None
    return [
        "MAYDAY",
        who,
        _position(call),
        words_for(call.nature) if known else "<nature of the distress>",
        "<assistance required>",
        "<other useful information>" if aboard is None else f"{aboard} persons on board",
        "OVER",
    ]


def _position(call: Call) -> str:
    if not call.position:
        return "position <position>"
    parts = []
    for angle, width, sides in ((call.position.lat, 2, ("NORTH", "SOUTH")), (call.position.lon, 3, ("EAST", "WEST"))):
        degrees, minutes, fraction = split_angle(angle)
        hundredths, side = fraction // 100, sides[1] if is_negative(angle) else sides[0]
        decimals = f".{hundredths:02d}" if call.enhanced_position and hundredths else ""
        parts.append(f"{degrees:0{width}d} degrees {minutes:02d}{decimals} minutes {side}")
    return f"position {', '.join(parts)}" + (f", at {call.fix_time_utc:%H%M} UTC" if call.fix_time_utc else "")


def _casualty(call: DistressCall) -> str:
    return f"MMSI {call.casualty}" if call.casualty else "<the vessel in distress>"


def _called(call: Call) -> str:
    if not isinstance(call.to, Mmsi):
        return "ALL STATIONS"
    return f"{'group' if call.to.kind is Kind.GROUP else 'MMSI'} {call.to}"


def _thrice(words: str) -> str:
    return ", ".join([words] * 3)
