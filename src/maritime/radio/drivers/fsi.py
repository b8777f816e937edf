"""Radios that are tuned by the FSI sentence of NMEA 0183."""

from collections.abc import Callable

from maritime.errors import RadioError
from maritime.protocols import Sentence
from maritime.protocols._internal import Fsi
from maritime.radio.drivers.link import TRIES, Link
from maritime.spectrum import Band


class FsiControl:
    def __init__(self, link: Link) -> None:
        self._link = link

    def tune(self, dial_hz: int) -> None:
        self._link.wire.write(
            Fsi(dial_hz, dial_hz, "d" if Band.of(dial_hz) is Band.VHF else "m").to_sentence("CC").to_bytes()
        )
        if not self._ask(lambda hz: hz == dial_hz):
            raise RadioError(f"the radio would not tune to {dial_hz:,} Hz")

    def dial_hz(self) -> int:
        if not (hz := self._ask(lambda hz: True)):
            raise RadioError("the radio names no frequency, as when it is on DSC watch")
        return hz

    def _ask(self, wanted: Callable[[int], bool]) -> int:
        def answer_of(sentence: Sentence) -> int | None:
            if sentence.type != "FSI" or not (report := Fsi.of(sentence)).is_report:
                return None
            return report.rx_hz if report.rx_hz and wanted(report.rx_hz) else 0

        try:  # radios differ in which of the two questions they understand
            return self._link.ask(Fsi().to_sentence("CC"), answer_of, tries=TRIES // 2)
        except RadioError:
            return self._link.ask(Sentence("CCCTQ", ("FSI",)), answer_of, tries=TRIES // 2)
