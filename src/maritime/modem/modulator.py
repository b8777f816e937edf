"""Calls -> samples."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from maritime import dsc
from maritime.dsc._internal import band_to_send
from maritime.errors import InvalidCall, InvalidValue
from maritime.modem.fsk import CENTRE_HZ, MODULATION_INDEX, VHF, keying_of, require_rate
from maritime.signals import Samples, frequency_keyed
from maritime.spectrum import Band

ALERTS_IN_ATTEMPT = 5  # M.493-16 Annex 1, 11.1
ATIS_MODULATION_INDEX = 1.0
LOWEST_FM_RATE = 16_000  # the width of a VHF channel
MOST_SAMPLES = 200_000_000


def modulate(
    call: dsc.Call | dsc.Atis | dsc.Frame,
    *,
    band: Band | str | None = None,
    rate: float = 48_000,
    attempt: bool = False,
    amplitude: float = 0.5,
    iq: bool = False,
) -> Samples:
    """The call as float32 audio, from its first dot to its last bit.

    `attempt` sends a distress alert five times without a gap. `iq` gives the radio signal instead, as
    complex samples centred on the channel.
    """
    band = band_to_send(call, band)
    index = ATIS_MODULATION_INDEX if isinstance(call, dsc.Atis) else MODULATION_INDEX
    return _waveform(transmission_bits(call, band, attempt=attempt), band, rate, amplitude, index if iq else None)


def modulate_bits(
    bits: Sequence[int], *, band: Band | str, rate: float = 48_000, amplitude: float = 0.5, iq: bool = False
) -> Samples:
    """Any bits at all, for tests of a receiver. `dsc.frame(call).bits` is a place to start."""
    if not len(bits) or not set(bits) <= {0, 1}:
        raise InvalidValue("give at least one bit, and only 0 and 1")
    return _waveform(bits, Band(band), rate, amplitude, MODULATION_INDEX if iq else None)


def transmission_bits(call: dsc.Call | dsc.Atis | dsc.Frame, band: Band, *, attempt: bool = False) -> list[int]:
    frame = call if isinstance(call, dsc.Frame) else dsc.frame(call, band=band)
    if not attempt:
        return frame.bits
    if not isinstance(call, dsc.DistressAlert | dsc.Frame):
        raise InvalidCall("attempt", "only a distress alert is sent five times over")
    return replace(frame, expansion=()).bits * (ALERTS_IN_ATTEMPT - 1) + frame.bits


def _waveform(bits: Sequence[int], band: Band, rate: float, amplitude: float, iq_index: float | None) -> Samples:
    require_rate(rate, iq=iq_index is not None)
    keying = keying_of(band)
    if not 0 < amplitude <= 1:
        raise InvalidValue(f"amplitude {amplitude!r} must be above 0 and at most 1, which is full scale")
    if iq_index and keying is VHF and rate < LOWEST_FM_RATE:
        raise InvalidValue(f"VHF IQ needs at least {LOWEST_FM_RATE:,} samples a second")
    fade_bits = 1.0 if keying is VHF else 0.5
    count = int(np.ceil((len(bits) + fade_bits) * rate / keying.baud))
    if count > MOST_SAMPLES:
        raise InvalidValue(f"that is {count:,} samples, and the limit is {MOST_SAMPLES:,}; lower the rate")
    centre_hz = 0 if iq_index and keying is not VHF else CENTRE_HZ
    cycles, shape = frequency_keyed(
        np.array(keying.tones_hz(centre_hz))[list(bits)], keying.baud, rate, fade_bits=fade_bits
    )
    envelope = amplitude * shape
    if iq_index is None:
        return np.asarray(envelope * np.sin(2 * np.pi * cycles), np.float32)
    phase = iq_index * np.sin(2 * np.pi * cycles) if keying is VHF else 2 * np.pi * cycles
    return np.asarray(envelope * np.exp(1j * phase), np.complex64)
