"""A transmitter's signal against the limits of M.493-16, M.489-2 and M.1173-1."""

import os
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

from maritime import dsc
from maritime._support import plots
from maritime._support.untyped import Record
from maritime.errors import InvalidValue, UnreadableFile
from maritime.modem.files import Settings, decode_with
from maritime.modem.fsk import CENTRE_HZ, VHF, keying_of
from maritime.modem.measure import emission
from maritime.modem.measure.fitting import FINE_RATE, Fit, Known, audio_band_hz
from maritime.modem.measure.keying_limits import framing_quantities, keying_quantities
from maritime.modem.measure.pooling import advised, allowing_for_coding, pooled
from maritime.modem.receive.receiver import demodulate
from maritime.modem.reception import Reception, best_guess, came_from_iq, was_mirrored
from maritime.signals import (
    Channels,
    Estimate,
    Floats,
    Quantity,
    Samples,
    Verdict,
    band_of,
    may_be_iq,
    overall,
)
from maritime.signals.recordings import Recording, open_recordings
from maritime.spectrum import Band

MOST_SAMPLES, MOST_CALLS, MOST_TRANSMISSIONS = 1 << 25, 6, 12
LONGEST_GAP_BITS, MARGIN_BITS = 1200, 260
LARGEST_CLOCK_PPM = 10_000


@dataclass(frozen=True)
class Measurement:
    """Of one transmitter. With no sound call, there are no quantities."""

    quantities: dict[str, Quantity] = field(default_factory=dict)
    receptions: Sequence[Reception] = ()
    _fit: Fit | None = field(default=None, repr=False)
    _spectrum: tuple[Floats, Floats] | None = field(default=None, repr=False)

    @property
    def verdict(self) -> Verdict:
        return overall(self.quantities)

    def to_record(self) -> Record:
        record: Record = dict.fromkeys(("one_hz", "zero_hz", "baud"))
        record |= {name: round(each.value, 4) for name, each in self.quantities.items()}
        band = str(self.receptions[0].band) if self.receptions else None
        checks = {name: each.to_record() for name, each in self.quantities.items()}
        return record | {"verdict": self.verdict, "band": band, "calls": len(self.receptions), "checks": checks}

    def save_plot(self, path: str | os.PathLike[str]) -> None:
        """The spectrum and the eye diagram."""
        if not (self._fit and self._spectrum):
            raise InvalidValue("there is no call to draw")
        figure = plots.new_figure(10, 3.8)
        spectrum, eye = figure.subplots(1, 2)
        hz, power = self._spectrum
        spectrum.plot(hz, 10 * np.log10(power / power.max() + 1e-12), linewidth=0.8)
        spectrum.set(title="Spectrum", xlabel="Hz", ylabel="dB", ylim=(-70, 3))
        eye.plot(np.linspace(-0.5, 1.5, 41), self._fit.eye().T, color="C0", alpha=0.15, linewidth=0.8)
        eye.set(title="Eye", xlabel="Bits", ylabel="Lower tone less higher")
        plots.save_figure(figure, Path(path))


def spectrum_of(result: Measurement) -> tuple[Floats, Floats] | None:
    """Frequencies, and the power at each."""
    return result._spectrum  # noqa: SLF001


def measure(
    samples: ArrayLike,
    *,
    rate: float,
    band: Band | str | None = None,
    clock_ppm: float = 0,
    clock_uncertainty_ppm: float = 0,
) -> Measurement:
    """Of the longest transmission in audio, or in IQ centred on the channel, with any others by the same station.

    `clock_ppm` is how fast the recorder's clock runs, and `clock_uncertainty_ppm` how well that is known.
    """
    return measure_tuned(np.asarray(samples), rate, band, None, Estimate(clock_ppm, clock_uncertainty_ppm))


def measure_tuned(
    samples: Samples, rate: float, band: Band | str | None, tuned_hz: int | None, clock: Estimate
) -> Measurement:
    """A tuner's error grows with the frequency that it is tuned to."""
    if samples.ndim != 1:
        raise InvalidValue("give one row of samples: real for audio, complex for IQ")

    def measured(chosen: list[Reception]) -> Measurement:
        first, beyond = _span(chosen, rate)
        return _measured(samples[first:beyond], rate, first / rate, chosen, 0, clock)

    heard = [replace(each, frequency_hz=tuned_hz) for each in demodulate(samples, rate=rate, band=band)]
    return combined([measured(each) for each in _transmissions(heard)])


def measure_file(
    path: str | os.PathLike[str],
    *,
    clock_ppm: float = 0,
    clock_uncertainty_ppm: float = 0,
    band: Band | str | None = None,
    rate: float | None = None,
    format: str | None = None,
    iq: bool | None = None,
    centre_hz: float | None = None,
    frequencies_hz: Sequence[float] = (),
) -> Measurement:
    """As `measure`, with the keywords of `decode_files` that describe a file."""
    settings = Settings(band=band, rate=rate, format=format, iq=iq, centre_hz=centre_hz, frequencies_hz=frequencies_hz)
    if not (transmissions := _transmissions_in(path, settings)):
        return Measurement()
    if (
        iq is None
        and not came_from_iq(transmissions[0][0])
        and may_be_iq(_excerpt(path, settings, transmissions[0])[0])
    ):
        transmissions = _transmissions_in(path, replace(settings, iq=True)) or transmissions
    clock = Estimate(clock_ppm, clock_uncertainty_ppm)
    return combined([_measured_in(path, settings, each, clock) for each in transmissions])


def _measured_in(
    path: str | os.PathLike[str], settings: Settings, chosen: list[Reception], clock: Estimate
) -> Measurement:
    channels, recording, origin_s = _excerpt(path, settings, chosen)
    channel_hz = 0.0
    if came_from_iq(chosen[0]):
        channels = channels[:, 0::2] + 1j * channels[:, 1::2]
        channels = channels.conj() if was_mirrored(chosen[0]) else channels
        channel_hz = (chosen[0].frequency_hz or 0) - (settings.centre_of(recording) or 0)
    samples = channels[:, channels.std(axis=0).argmax()]
    result = _measured(samples, recording.rate, origin_s, chosen, channel_hz, clock)
    return replace(result, quantities=allowing_for_coding(result.quantities)) if recording.is_lossy else result


def combined(results: Sequence[Measurement]) -> Measurement:
    """Of several transmissions by one transmitter."""
    if len(results := [each for each in results if each.quantities]) <= 1:
        return results[0] if results else Measurement()
    receptions = [heard for each in results for heard in each.receptions]
    if len(senders := {"{} on {}".format(*_sender(each)) for each in receptions}) > 1:
        raise InvalidValue(
            f"only one transmitter's calls can be combined, and these are from {', '.join(sorted(senders))}"
        )
    return replace(results[0], quantities=pooled([each.quantities for each in results]), receptions=receptions)


def _sender(heard: Reception) -> tuple[object, Band]:
    return getattr(heard.call, "sender", None), heard.band


def _transmissions_in(path: str | os.PathLike[str], settings: Settings) -> list[list[Reception]]:
    receptions = []
    for _, outcome in decode_with(settings, [os.fspath(path)], None, lambda share: None):
        if isinstance(outcome, UnreadableFile):
            raise UnreadableFile(f"{path}: {outcome}")
        receptions.append(outcome)
    return _transmissions(receptions)


def _excerpt(
    path: str | os.PathLike[str], settings: Settings, chosen: list[Reception]
) -> tuple[Channels, Recording, float]:
    """[sample, channel], the recording that they are from, and when they begin."""
    with open_recordings(Path(path), rate=settings.rate, format=settings.format) as recordings:
        recording = next(each for each in reversed(recordings) if each.start_s <= max(chosen[0].at, 0))
        first, beyond = (
            max(0, each - round(recording.start_s * recording.rate)) for each in _span(chosen, recording.rate)
        )
        parts, count = [], 0
        for block in recording.blocks():
            parts.append(block[max(0, first - count) : beyond - count].copy())
            if (count := count + len(block)) >= beyond:
                break
    return (
        np.nan_to_num(np.concatenate(parts), posinf=0, neginf=0),
        recording,
        recording.start_s + first / recording.rate,
    )


def _transmissions(receptions: Sequence[Reception]) -> list[list[Reception]]:
    """The longest, and then others of the same transmitter."""
    groups: list[list[Reception]] = []
    for each in (each for each in receptions if each.ok):
        last = groups[-1][-1] if groups else None
        repeats = last and best_guess(last) == best_guess(each) and isinstance(each.call, dsc.DistressAlert)
        if not (last and repeats and each.at - last.end < LONGEST_GAP_BITS / keying_of(each.band).baud):
            groups.append([])
        groups[-1].append(each)
    groups.sort(key=lambda group: (len(group), group[0].ebn0_db), reverse=True)
    firsts = [(_sender(group[0]), group[0].frequency_hz, came_from_iq(group[0])) for group in groups]
    return [group[:MOST_CALLS] for group, first in zip(groups, firsts, strict=True) if first == firsts[0]][
        :MOST_TRANSMISSIONS
    ]


def _span(chosen: list[Reception], rate: float) -> tuple[int, int]:
    margin_s = MARGIN_BITS / keying_of(chosen[0].band).baud
    first, beyond = max(0, round((chosen[0].at - margin_s) * rate)), round((chosen[-1].end + margin_s / 10) * rate)
    if beyond - first > MOST_SAMPLES:
        raise InvalidValue(f"the transmission is more than the limit of {MOST_SAMPLES:,} samples; lower the rate")
    return first, beyond


def _measured(
    samples: Samples, rate: float, origin_s: float, chosen: list[Reception], channel_hz: float, clock: Estimate
) -> Measurement:
    if not (abs(clock.value) <= LARGEST_CLOCK_PPM and 0 <= clock.uncertainty <= LARGEST_CLOCK_PPM):
        raise InvalidValue(f"a clock's error and its uncertainty are limited to {LARGEST_CLOCK_PPM:,} ppm")
    first, scale = chosen[0], 1 + clock.value * 1e-6
    keying, rate, is_iq = keying_of(first.band), rate * scale, np.iscomplexobj(samples)
    samples = np.nan_to_num(samples.astype(complex if is_iq else float), posinf=0, neginf=0)
    frames = [dsc.frame(each.call, band=each.band) for each in chosen if not isinstance(each.call, dsc.DamagedCall)]
    calls = [
        Known(np.array(frame.bits[frame.dots :]), (each.at - origin_s) / scale)
        for each, frame in zip(chosen, frames, strict=True)
    ]
    on_air = slice(max(0, round(calls[0].start_s * rate)), round((chosen[-1].end - origin_s) * rate / scale))
    centre_hz, carrier = CENTRE_HZ + first.offset_hz, None
    if is_iq:
        samples = samples * np.exp(-2j * np.pi * channel_hz / rate * np.arange(len(samples)))
    if is_iq and keying is VHF:
        (audio, audio_rate, carrier), centre_hz = emission.phase_of(samples, rate, first.offset_hz, on_air), CENTRE_HZ
    else:
        audio, audio_rate = samples, rate
    shift_hz = CENTRE_HZ if is_iq and keying is not VHF else 0
    low_hz, high_hz = audio_band_hz(keying, centre_hz - shift_hz)
    signal, fine_rate = band_of(audio, audio_rate, low_hz if shift_hz else max(low_hz, 50), high_hz, FINE_RATE)
    signal *= np.exp(2j * np.pi * shift_hz / fine_rate * np.arange(len(signal)))
    fit = Fit(signal, fine_rate, keying, calls, keying.tones_hz(centre_hz, inverted=first.inverted))

    spectrum = emission.spectrum(samples[on_air], rate, keying)
    quantities = dict(keying_quantities(fit, first, clock)) | dict(framing_quantities(fit, frames[0].dots))
    if is_iq:
        quantities |= emission.quantities(fit, first, carrier, spectrum, clock)
    return Measurement({name: advised(name, each, clock) for name, each in quantities.items()}, chosen, fit, spectrum)
