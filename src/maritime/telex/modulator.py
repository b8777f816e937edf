"""Text -> samples."""

import math
from collections.abc import Iterable, Sequence

import numpy as np

from maritime.errors import InvalidValue
from maritime.identity import Mmsi
from maritime.identity._internal import signals_of
from maritime.signals import Samples, frequency_keyed
from maritime.telex import code
from maritime.telex.arq import CYCLE_S, Signals

LEAST_PHASING_PAIRS, CALL_REPEATS = 16, 6
END_S, PAIR_S = 2, 2 * code.SIGNAL_S
LEAD_PAIRS = 2  # by which the RX stream lags
ANSWER_AFTER_S = 0.06  # from the end of the master's signals to the slave's
LOWEST_RATE, MOST_SAMPLES, MOST_CHARACTERS = 4000, 200_000_000, 100_000


def require_sendable(texts: Iterable[str]) -> None:
    if (count := sum(map(len, texts))) > MOST_CHARACTERS:
        raise InvalidValue(f"the text has {count:,} characters, and the limit is {MOST_CHARACTERS:,}")


def slots_of(
    texts: Sequence[str], *, to: Mmsi | str | None = None, phasing_s: float = 0, between_s: float = 0
) -> list[int]:
    """Mode B: DX in the even places, and RX in the odd. Phasing goes before each of the texts."""
    require_sendable(texts)
    flip, direct = code.ALL_B if to else 0, list[int]()
    for number, text in enumerate(texts):
        direct += [code.RQ] * max(LEAST_PHASING_PAIRS, math.ceil((between_s if number else phasing_s) / PAIR_S))
        call = [*(code.AS_LETTER[each] for each in signals_of(to)), code.BETA] * CALL_REPEATS if to else []
        direct += [each ^ flip for each in (*call, *code.Keyboard().signals(f"\n{code.plain(text)}"))]
    direct += [code.ALPHA ^ flip] * math.ceil(END_S / PAIR_S)
    repeats = [code.ALPHA] * LEAD_PAIRS + [code.ALPHA if each == code.RQ else each for each in direct]
    return [signal for pair in zip(direct, repeats, strict=False) for signal in pair]


def keyed(signals: Sequence[int], *, rate: float, amplitude: float = 0.5, iq: bool = False) -> Samples:
    """B is the higher tone."""
    if not (rate >= LOWEST_RATE and (len(signals) + 1) * code.SIGNAL_S * rate <= MOST_SAMPLES and 0 < amplitude <= 1):
        raise InvalidValue(
            f"give a rate from {LOWEST_RATE} Hz, an amplitude up to 1, and at most {MOST_SAMPLES:,} samples"
        )
    units = (np.array(signals)[:, None] >> np.arange(code.UNITS) & 1).ravel()
    tones_hz = (0 if iq else code.CENTRE_HZ) + code.SHIFT_HZ * (units - 0.5)
    cycles, envelope = frequency_keyed(tones_hz, code.BAUD, rate, fade_bits=0.25)
    wave = np.exp(2j * np.pi * cycles) if iq else np.sin(2 * np.pi * cycles)
    return np.asarray(amplitude * envelope * wave, np.complex64 if iq else np.float32)


def modulate(
    text: str, *, to: Mmsi | str | None = None, rate: float = 48_000, amplitude: float = 0.5, iq: bool = False
) -> Samples:
    """In mode B: collective, or selective if it is `to` an MMSI or a number of 4 or 5 digits."""
    return keyed(slots_of([text], to=to), rate=rate, amplitude=amplitude, iq=iq)


def link_audio(cycles: Sequence[tuple[Signals, Signals]], *, rate: float) -> Samples:
    """Both sides of a link in mode A. The master's signals always end at the same place in the cycle."""
    if (count := round((len(cycles) + 2) * CYCLE_S * rate)) > MOST_SAMPLES:
        raise InvalidValue(f"the link is more than the limit of {MOST_SAMPLES:,} samples; lower the rate")
    audio = np.zeros(count, np.float32)
    for number, (masters, slaves) in enumerate(cycles, 1):
        for signals, start_s in ((masters, -len(masters) * code.SIGNAL_S), (slaves, ANSWER_AFTER_S)):
            if signals:
                burst = keyed([each or 0 for each in signals], rate=rate, amplitude=0.4)
                audio[round((number * CYCLE_S + start_s) * rate) :][: len(burst)] += burst.real
    return audio
