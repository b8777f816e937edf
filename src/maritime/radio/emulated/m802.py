"""An emulated Icom IC-M802: a class E radio that can also be tuned and keyed from its serial port."""

from functools import cached_property

from maritime.protocols import Sentence
from maritime.protocols._internal import ANY_RADIO_ID, ICOM_IDS, Fsi, Picoa
from maritime.radio.emulated.emulator import Emulator
from maritime.spectrum._internal import DIAL_OFFSET_HZ

ID = ICOM_IDS["ic-m802"]
SWITCH = ("ON", "OFF")
CHOICES = {
    "MODE": ("USB", "LSB", "AM", "CW", "J2B", "AFS"),
    "TRX": ("RX", "TX"),
    "TXP": ("3", "2", "1"),
    "RFG": tuple("9876543210"),
    "AFG": tuple(map(str, range(256))),
    **dict.fromkeys(("AGC", "SP"), SWITCH),
    **dict.fromkeys(("REMOTE", "NB", "TUNER", "SQLC", "DIM"), SWITCH[::-1]),
}
METERS = {"SQLS": "OPEN", "SIGM": "0", "POM": "0", "ANTM": "0"}
LOWEST_MHZ, HIGHEST_MHZ = {"RXF": 0.5, "TXF": 1.6}, 29.9999


class M802(Emulator):
    """Taking control ends its own DSC watch, as on the real radio."""

    @cached_property
    def settings(self) -> dict[str, str]:
        """They outlast a restart."""
        return {"RXF": "2.182000", "TXF": "2.182000", **METERS} | {name: each[0] for name, each in CHOICES.items()}

    def dsc_hz(self, side: str) -> int | None:
        """The frequency that 1700 Hz of audio stands for, on RXF or TXF."""
        offset_hz = {"USB": DIAL_OFFSET_HZ, "J2B": 0, "AFS": 0}.get(self.settings["MODE"])
        return None if offset_hz is None else round(float(self.settings[side]) * 1e6) + offset_hz

    def obey(self, sentence: Sentence) -> list[Sentence]:
        if sentence.type == "FSI" or (sentence.address.endswith("Q") and sentence.fields == ("FSI",)):
            return self._fsi(Fsi.of(sentence) if sentence.type == "FSI" else Fsi())
        command = Picoa.of(sentence)
        if command is None or command.to not in (ID, ANY_RADIO_ID):
            return []
        if command.value is not None:
            self._set(command.command, command.value)
        names = [name for name in self.settings if command.command in (name, "ALL")]
        return [Picoa(ID, command.sender, name, self.settings[name]).to_sentence() for name in names]

    def _fsi(self, command: Fsi) -> list[Sentence]:
        for name, hz in (("TXF", command.tx_hz), ("RXF", command.rx_hz)):
            self._set(name, str((hz or 0) / 1e6))
        self._set("MODE", {"m": "USB", "o": "AM", "q": "J2B", "w": "J2B", "{": "CW"}.get(command.mode, ""))
        tx_hz, rx_hz = (round(float(self.settings[name]) * 1e4) * 100 for name in ("TXF", "RXF"))
        return [] if command.tx_hz or command.rx_hz else [Fsi(tx_hz, rx_hz, "m", True).to_sentence("CT")]

    def _set(self, name: str, value: str) -> None:
        """A value that is not allowed changes nothing; the answer then shows the old one."""
        if (
            name in LOWEST_MHZ
            and value.replace(".", "", 1).isdecimal()
            and LOWEST_MHZ[name] <= float(value) <= HIGHEST_MHZ
        ):
            self.settings[name], self.is_watching = f"{float(value):.6f}", False
        elif value in CHOICES.get(name, ()):
            self.settings[name] = value
            self.is_watching |= (name, value) == ("REMOTE", "OFF")
            if (name, value) == ("TRX", "RX"):
                self.air.silence(self)
