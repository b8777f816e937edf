"""What only IQ shows of a transmitter: its carrier, its modulation and its bandwidth."""

from collections.abc import Iterator

import numpy as np

from maritime.identity import Kind
from maritime.modem.fsk import CENTRE_HZ, VHF, Keying, keying_of
from maritime.modem.measure.fitting import Fit
from maritime.modem.reception import Reception
from maritime.signals import Audio, Estimate, Floats, Iq, Quantity, Samples, band_of, judged, power_spectrum
from maritime.spectrum._internal import CHANNEL_70_HZ, PerBand

FM_RATE = 48_000
SPAN_HZ, RESOLUTION_HZ = PerBand(vhf=20_000, mf_hf=9000), PerBand(vhf=100, mf_hf=5)
HIGHEST_AUDIO_HZ = 4000
OFF_CENTRE_HZ = 100  # further off than this, the recorder's tuning is the likelier cause
LEAST_VHF_SPAN_HZ = 10_000  # either side of the carrier, to show all of its bandwidth
WANTED_HZ = 500  # either side of an MF/HF signal's centre
# M.1173-1 Annex 1, 6: from and to this far off the assigned frequency in Hz, at least this many dB down.
SSB_MASK = ((1500, 4500, 31), (4500, 7500, 38), (7500, 9000, 43))


def phase_of(iq: Iq, rate: float, offset_hz: float, on_air: slice) -> tuple[Audio, float, Estimate]:
    """The carrier's phase in radians as audio, its rate, and the carrier's frequency.

    Phase modulation averages out, so the mean step of phase is the carrier; eight parts give its uncertainty.
    """
    centred = iq * np.exp(-2j * np.pi * offset_hz / rate * np.arange(len(iq)))
    narrow, fm_rate = band_of(centred, rate, -12_000, 12_000, FM_RATE)
    steps = np.angle(narrow[1:] * narrow[:-1].conj())
    during = slice(round(on_air.start * fm_rate / rate), round(on_air.stop * fm_rate / rate))
    parts_hz = [
        np.average(part, weights=np.hanning(len(part))) * fm_rate / (2 * np.pi)
        for part in np.array_split(steps[during], 8)
    ]
    present = abs(narrow[1:]) > 0.3 * np.median(abs(narrow[during]))  # the phase of noise would swamp the rest
    phase = np.r_[0, np.cumsum((steps - steps[during].mean()) * present)]
    phase -= np.linspace(0, phase[-1], len(phase))
    return (
        phase,
        fm_rate,
        Estimate(offset_hz + float(np.mean(parts_hz)), 0.1 + 2.4 * float(np.std(parts_hz) / np.sqrt(7))),
    )


def spectrum(samples: Samples, rate: float, keying: Keying) -> tuple[Floats, Floats]:
    """Frequencies, and the power at each."""
    hz, power = power_spectrum(samples, rate, RESOLUTION_HZ.on(keying.band))
    shown = abs(hz) <= SPAN_HZ.on(keying.band) if np.iscomplexobj(samples) else (hz >= 0) & (hz <= HIGHEST_AUDIO_HZ)
    return hz[shown], power[shown]


def quantities(
    fit: Fit, heard: Reception, carrier: Estimate | None, density: tuple[Floats, Floats], clock: Estimate
) -> Iterator[tuple[str, Quantity]]:
    on_vhf = keying_of(heard.band) is VHF
    tuned_hz = heard.frequency_hz or (CHANNEL_70_HZ if on_vhf else 0)
    tuner_hz = clock.uncertainty * 1e-6 * tuned_hz
    bias_hz = clock.value * 1e-6 * tuned_hz  # one crystal tunes and samples
    if carrier:
        from_coast = getattr(getattr(heard.call, "sender", None), "kind", None) is Kind.COAST
        limit_hz = (5e-6 if from_coast else 10e-6) * CHANNEL_70_HZ
        error = Estimate(carrier.value + bias_hz, float(np.hypot(carrier.uncertainty, tuner_hz)))
        yield "carrier_error_hz", judged(error, -limit_hz, limit_hz, "M.489-2, 1.2.1")
        yield from _modulation(fit, is_atis=heard.call.kind == "atis")
    else:
        centre_hz = float(np.mean([each.value for each in fit.tones_hz])) - CENTRE_HZ
        error = Estimate(centre_hz + bias_hz, float(np.hypot(max(each.uncertainty for each in fit.tones_hz), tuner_hz)))
        doubt = "the recording is not centred on the assigned frequency" if abs(centre_hz) > OFF_CENTRE_HZ else None
        yield "carrier_error_hz", judged(error, -10, 10, "M.493 Annex 1, 1.3", doubt=doubt)
        yield from _unwanted(density[0] - centre_hz, density[1])
    yield from _bandwidths(*density, on_vhf=on_vhf)


def _modulation(fit: Fit, *, is_atis: bool) -> Iterator[tuple[str, Quantity]]:
    nominal = 1 if is_atis else 2
    worst = max(fit.amplitudes, key=lambda each: abs(each.value - nominal))
    yield "modulation_index", judged(worst, 0.9 * nominal, 1.1 * nominal, "M.493 Annex 1, 1.3")
    peaks = (
        Estimate(index.value * hz.value, index.uncertainty * hz.value)
        for index, hz in zip(fit.amplitudes, fit.tones_hz, strict=True)
    )
    yield "deviation_hz", judged(max(peaks), None, 5000, "M.489-2, 1.1.4")


def _noise(power: Floats) -> float:
    return float(np.quantile(np.convolve(power, np.ones(9) / 9, "valid"), 0.15))


def _bandwidths(hz: Floats, power: Floats, *, on_vhf: bool) -> Iterator[tuple[str, Quantity]]:
    noise, step_hz = _noise(power), hz[1] - hz[0]

    def occupied_hz(floor: float) -> float:
        share = np.maximum.accumulate(np.cumsum(power - floor)) / (power - floor).sum()
        return float(np.ptp(np.interp([0.005, 0.995], share, hz)))

    narrow = "the sample rate is too low to show it" if on_vhf and hz[-1] < LEAST_VHF_SPAN_HZ else None
    width = Estimate(occupied_hz(noise), 2 * step_hz + abs(occupied_hz(0.85 * noise) - occupied_hz(1.15 * noise)))
    yield "bandwidth_99_hz", judged(width, None, 16_000, "M.489-2, 1.1.2", doubt=narrow) if on_vhf else judged(width)
    noisy = "the noise is less than 29 dB down" if noise > power.max() / 800 else narrow
    yield "bandwidth_26db_hz", judged(Estimate(np.ptp(hz[power - noise > power.max() / 400]), 2 * step_hz), doubt=noisy)


def _unwanted(off_hz: Floats, power: Floats) -> Iterator[tuple[str, Quantity]]:
    """How far the strongest unwanted line stands above its limit, in the parts of the mask that were recorded."""
    lines, wanted = np.convolve(power, np.ones(5), "same"), power[abs(off_hz) < WANTED_HZ].sum()
    zones = [
        (lines[zone].max(), down_db)
        for near, far, down_db in SSB_MASK
        if (zone := (abs(off_hz) > near) & (abs(off_hz) <= far)).any()
    ]
    if zones:
        line, down_db = max(zones, key=lambda zone: zone[0] * 10 ** (zone[1] / 10))
        excess_db = 10 * np.log10(line / wanted + 1e-20) + down_db
        doubt = "it may be the recording's own noise" if excess_db > -1 and line < 20 * _noise(power) else None
        yield "unwanted_over_limit_db", judged(Estimate(excess_db, 1), None, 0, "M.1173-1 Annex 1, 6", doubt=doubt)
