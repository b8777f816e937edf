"""Digital Selective Calling (ITU-R M.493-16, with the expansions of M.821): calls, symbols and records."""

from maritime.dsc import voice
from maritime.dsc.calls import (
    AllShipsCall,
    AreaCall,
    Atis,
    AutoServiceCall,
    Call,
    DamagedCall,
    DistressAck,
    DistressAlert,
    DistressCall,
    DistressCancel,
    DistressRelay,
    DistressRelayAck,
    GroupCall,
    IndividualCall,
)
from maritime.dsc.expansion import Datum, Expansion, ExpansionField, PositionSource
from maritime.dsc.permissions import may_send, must_receive
from maritime.dsc.records import from_record, to_record
from maritime.dsc.replies import cancel, relay, reply
from maritime.dsc.symbols import Ack, Category, EquipmentClass, Nature, Telecommand, Telecommand2
from maritime.dsc.wire.codec import decode_bits, encode, frame
from maritime.dsc.wire.decoding import decode
from maritime.dsc.wire.framing import Frame

__all__ = [
    "Ack",
    "AllShipsCall",
    "AreaCall",
    "Atis",
    "AutoServiceCall",
    "Call",
    "Category",
    "DamagedCall",
    "Datum",
    "DistressAck",
    "DistressAlert",
    "DistressCall",
    "DistressCancel",
    "DistressRelay",
    "DistressRelayAck",
    "EquipmentClass",
    "Expansion",
    "ExpansionField",
    "Frame",
    "GroupCall",
    "IndividualCall",
    "Nature",
    "PositionSource",
    "Telecommand",
    "Telecommand2",
    "cancel",
    "decode",
    "decode_bits",
    "encode",
    "frame",
    "from_record",
    "may_send",
    "must_receive",
    "relay",
    "reply",
    "to_record",
    "voice",
]
