"""The menus of a generic radio. Each is an action of a scenario; the station decides whether it is allowed."""

from maritime import dsc
from maritime._support.untyped import Record
from maritime.sim._internal import Participant
from maritime.spectrum import Band, VhfChannel
from maritime.spectrum._internal import TELEPHONY_BY_DISTRESS_HZ, format_hz

NATURES = [str(each) for each in dict.fromkeys((dsc.Nature.UNDESIGNATED, *dsc.Nature)) if each is not dsc.Nature.EPIRB]
VHF_CHANNELS = (16, 6, 8, 13, 67, 72, 77)


def _field(key: str, label: str, options: list[str] | None = None, *, optional: bool = False) -> Record:
    return {"key": key, "label": label, "options": options, "optional": optional}


def menus_of(station: Participant) -> list[Record]:
    to, casualty = _field("to", "MMSI"), _field("casualty", "Casualty's MMSI", optional=True)
    on_vhf = Band.VHF in station.bands
    menus: list[tuple[str, Record, list[Record]]] = [
        ("Test call", {"do": "call", "telecommand": "test"}, [to]),
        ("Routine call", {"do": "call"}, [to]),
        ("Answer a call", {"do": "reply"}, []),
        ("Acknowledge distress", {"do": "acknowledge"}, [casualty]),
        ("Relay distress", {"do": "relay"}, [casualty, _field("to", "To MMSI", optional=True)]),
        ("Report a distress", {"do": "relay"}, [_field("nature", "Nature", NATURES), _field("position", "Lat, lon")]),
        ("Enter position", {"do": "position"}, [_field("position", "Lat, lon")]),
        ("End procedure", {"do": "dismiss"}, [_field("party", "Its MMSI", optional=True)]),
    ]
    if on_vhf:
        menus.insert(
            2, ("All ships", {"do": "call", "channel": 16}, [_field("category", "Category", ["safety", "urgency"])])
        )
    if station.equipment is dsc.EquipmentClass.M:
        menus = [("Switch off", {"do": "switch_off"}, [])]
    elif not station.is_coast:
        menus += [("Cancel my alert", {"do": "cancel"}, []), ("Resend my alert", {"do": "resend"}, [])]
    return [{"title": title, "fixed": fixed, "fields": fields} for title, fixed, fields in menus]


def channels_of(station: Participant) -> list[Record]:
    vhf = [{"label": str(VhfChannel(each)), "channel": each} for each in VHF_CHANNELS if Band.VHF in station.bands]
    lower = (hz for dsc_hz, hz in TELEPHONY_BY_DISTRESS_HZ.items() if Band.of(dsc_hz) in {*station.bands} - {Band.VHF})
    return [*vhf, *({"label": format_hz(hz), "frequency": hz} for hz in lower)]
