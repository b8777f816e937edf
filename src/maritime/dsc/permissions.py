"""On which band a call may go, who may send it, who must receive it, and what is odd in one that was heard."""

from collections.abc import Iterator

from maritime.dsc import rules
from maritime.dsc.calls import Call, DistressAlert, DistressCancel, GeneralCall, message_of, outline_of
from maritime.dsc.symbols import Category, EquipmentClass, Telecommand
from maritime.dsc.tables import Message2, matching_rows
from maritime.errors import InvalidCall
from maritime.identity import Kind, Mmsi
from maritime.spectrum import Band


def first_breach(call: Call, band: Band) -> InvalidCall | None:
    return rules.refusal_on(band, outline_of(call))


def likeliest_band(call: Call) -> Band:
    """The first band on which the call may be sent."""
    bands = rules.possible_bands(vars(call))
    return next((band for band in bands if len(bands) == 1 or first_breach(call, band) is None), bands[0])


def may_send(equipment: EquipmentClass | str, call: Call, *, band: Band | None = None) -> bool:
    """Whether equipment of this class is allowed to send the call."""
    equipment, band = EquipmentClass(equipment), band or likeliest_band(call)
    if isinstance(call, DistressAlert | DistressCancel):
        is_voiceless = call.mode is Telecommand.NONE
        if is_voiceless != (equipment is EquipmentClass.M):
            return False
    try:
        return any(equipment in row.senders for row in rules.allowed_rows(outline_of(call), band))
    except InvalidCall:
        return False


def must_receive(equipment: EquipmentClass | str, call: Call, *, band: Band | None = None) -> bool:
    """Whether equipment of this class has to accept the call, if only for the sake of older senders."""
    equipment = EquipmentClass(equipment)
    try:
        rows = matching_rows(outline_of(call).cells, band or likeliest_band(call))
    except InvalidCall:
        return False
    return any(equipment in row.receivers for row in rows)


def remarks(call: Call) -> Iterator[str]:
    """What the tables do not forbid, but a watchkeeper should know."""
    if call.to == call.sender:
        yield "addressed to its own sender"
    if call.fix_time_utc and not call.position:
        yield "a time with no position"
    if call.position and call.position.lat == call.position.lon == 0:
        yield "0°N 0°E may stand for no position"
    gives_position = isinstance(call, GeneralCall) and message_of(call) is Message2.POSITION
    if gives_position and isinstance(call.to, Mmsi) and call.to.kind is Kind.SHIP and call.category is not Category.ACS:
        yield "a position in place of a frequency is meant for a coast station"
