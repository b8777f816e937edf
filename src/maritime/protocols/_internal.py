"""What the other packages may use of this one, beyond its public names. It is not for users, and may change."""

from maritime.protocols import can, signalk, tuning
from maritime.protocols.dsc_sentences import report_sentences
from maritime.protocols.log_forms import LogForm, log_form, read_log
from maritime.protocols.reader import Item
from maritime.protocols.tuning import ANY_RADIO_ID, COMPUTER_ID, ICOM_IDS, Fsi, Picoa

__all__ = [
    "ANY_RADIO_ID",
    "COMPUTER_ID",
    "ICOM_IDS",
    "Fsi",
    "Item",
    "LogForm",
    "Picoa",
    "can",
    "log_form",
    "read_log",
    "report_sentences",
    "signalk",
    "tuning",
]
