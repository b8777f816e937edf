"""A first-generation message as a burst (C/S T.001, 2.2 and 2.3)."""

from typing import NamedTuple

import numpy as np

from maritime.beacon.messages import NORMAL_SYNC, SELF_TEST_SYNC, Message
from maritime.errors import InvalidValue
from maritime.signals import Bits, Iq, Samples, discriminated

BAUD, CARRIER_S, DEVIATION_RAD, RISE_S = 400, 0.16, 1.1, 150e-6
POWER_RISE_S = 0.0005
LOWEST_RATE, HIGHEST_RATE = 8000, 20_000_000
TEN_TO_NINETY = 0.59  # of a raised cosine's whole length


class Shape(NamedTuple):
    baud: float = BAUD
    carrier_s: float = CARRIER_S
    deviation_rad: float = DEVIATION_RAD
    rise_s: float = RISE_S
    late_falls_s: float = 0


def bits_of(digits: str) -> Bits:
    return np.unpackbits(np.frombuffer(bytes.fromhex(digits), np.uint8)).astype(int)


def waveform(bits: Bits, rate: float, shape: Shape = Shape()) -> Iq:  # noqa: B008
    """Biphase-L: a 1 is an advance of phase and then a delay."""
    levels = np.r_[0, np.c_[2 * bits - 1, 1 - 2 * bits].ravel()] * shape.deviation_rad
    seconds = np.arange(round((shape.carrier_s + len(bits) / shape.baud) * rate)) / rate
    edges = np.clip(np.rint((seconds - shape.carrier_s) * 2 * shape.baud).astype(int), 0, len(levels) - 2)
    steps = levels[edges + 1] - levels[edges]
    after_s = seconds - shape.carrier_s - edges / (2 * shape.baud) - shape.late_falls_s * (steps < 0)
    phase = levels[edges] + steps * (1 + np.sin(np.pi * np.clip(after_s * TEN_TO_NINETY / shape.rise_s, -0.5, 0.5))) / 2
    envelope = np.sin(np.pi / 2 * np.minimum(np.minimum(seconds, seconds[-1] - seconds) / POWER_RISE_S, 1)) ** 2
    return np.asarray(envelope * np.exp(1j * phase), np.complex64)


def modulate(message: Message, *, rate: float = 48_000, iq: bool = True, real_alert: bool = False) -> Samples:
    """As IQ, or as a receiver's audio. It is a self-test unless `real_alert`, which on the air would start a rescue."""
    if not (message.hex and message.beacon and message.beacon.protocol != "second_generation"):
        raise InvalidValue("only a sound message of the first generation can be made into a burst")
    if not LOWEST_RATE <= rate <= HIGHEST_RATE:
        raise InvalidValue(f"a burst needs a rate from {LOWEST_RATE:,} to {HIGHEST_RATE:,} Hz")
    burst = waveform(bits_of((NORMAL_SYNC if real_alert else SELF_TEST_SYNC) + message.hex), rate)
    if iq:
        return burst / 2
    audio = discriminated(burst)
    return np.asarray(audio / (2 * abs(audio).max()), np.float32)
