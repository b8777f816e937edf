"""Takes static crashes, steady carriers and the rumble of a discriminator's clicks out of the way."""

import numpy as np

from maritime.modem.fsk import WORKING_RATE
from maritime.modem.receive.sync import PER_BIT
from maritime.signals import Audio, Floats, Phasors

BLANKING_SAMPLES = 20
CRASH_POWER = 3.0  # times the usual; noise alone gets there in one block of 100,000
CARRIER_POWER = 25.0  # of a spectral line over its surroundings; keying alone stays below this
CARRIER_BITS = 120  # the time over which a carrier is taken to be steady
STEADINESS = 0.955  # a level's squared mean over its mean square: 0.79 in noise, and up to 0.95 in a call
CARRIER_SHARE = 0.6  # of a bin's energy that lies in one line
MOST_CARRIERS = 3
BELOW_TONES_HZ, ABOVE_TONES_HZ = (300, 700), (2700, 3100)  # of VHF, where it leaves equally little
RUMBLE_POWER = 4.0  # below the tones, over above them
RUMBLE_CORNER_HZ = 800
HISS_POWER = 1.7  # times the call's own, which is measured over QUIETED_SAMPLES
QUIETED_SAMPLES = 400
LEAST_HISS_SAMPLES = 150  # of the call's power, in excess of that, which noise alone never comes to


def without_crashes(audio: Audio) -> Audio:
    """Weight each block of audio by how quiet it is, where it is much louder than usual."""
    blocks = audio.reshape(-1, BLANKING_SAMPLES)
    power = np.einsum("bs,bs->b", blocks, blocks)
    usual = np.partition(power, len(power) * 6 // 10)[len(power) * 6 // 10]
    loud = np.flatnonzero((power > CRASH_POWER * usual) & (usual > 0))
    blocks[loud] *= (usual / power[loud])[:, None] ** 0.75
    return blocks.ravel()


def without_hiss(audio: Audio, signal_from: int) -> Audio:
    """Silence the start, as far as it is louder than what follows `signal_from`: hiss, until a carrier quiets it."""
    power = np.square(audio[: signal_from + QUIETED_SAMPLES])
    usual = power[signal_from:].mean()
    excess = np.cumsum(power[:signal_from] - HISS_POWER * usual)
    if not excess.max() > LEAST_HISS_SAMPLES * usual > 0:
        return audio
    return np.concatenate([np.zeros(excess.argmax() + 1, audio.dtype), audio[excess.argmax() + 1 :]])


def has_rumble(audio: Audio) -> bool:
    """De-emphasis turns each click of a discriminator into a step, most of whose power lies below the VHF tones."""
    power, hz = np.square(abs(np.fft.rfft(audio))), np.fft.rfftfreq(len(audio), 1 / WORKING_RATE)
    below, above = (power[(hz > low) & (hz < high)].mean() for low, high in (BELOW_TONES_HZ, ABOVE_TONES_HZ))
    return bool(below > RUMBLE_POWER * above)


def without_rumble(audio: Audio) -> Audio:
    """A correlator one bit long hears far to either side of its tone. This keeps the steps out, and delays nothing."""
    size = 1 << len(audio).bit_length()
    rising = (np.fft.rfftfreq(size, 1 / WORKING_RATE) / RUMBLE_CORNER_HZ) ** 4
    return np.fft.irfft(np.fft.rfft(audio, size) * (rising / (1 + rising)), size)[: len(audio)].astype(np.float32)


def levels_without_carriers(cells: Phasors) -> Floats:
    """The sizes of the detector's `cells[cell, time, bin]`, less any tone that is steady throughout a cell.

    A carrier no stronger than a call is not steady enough to be noticed here, and does the detector no harm.
    """
    levels: Floats = np.abs(cells)
    count = cells.shape[1]
    means = np.ones(count, np.float32) @ levels / count
    strongest = levels[np.arange(len(cells)), :, means.argmax(axis=1)]
    for cell in np.flatnonzero(np.square(means.max(axis=1)) > STEADINESS * np.square(strongest).mean(axis=1)):
        tones = cells[cell]
        for _ in range(MOST_CARRIERS):
            series = tones[:, levels[cell].sum(axis=0).argmax()]
            spectrum = abs(np.fft.fft(series, 2048))
            if spectrum.max() ** 2 <= CARRIER_SHARE * count * np.vdot(series, series).real:
                break
            phasor = np.exp(2j * np.pi / 2048 * spectrum.argmax() * np.arange(count)).astype(np.complex64)
            for each in (phasor, phasor.conj()):  # a real tone has an image
                tones = tones - np.outer(each, each.conj() @ tones / count)
            levels[cell] = abs(tones)
    return levels


def _strongest_line(fine: Phasors) -> float | None:
    """In cycles per position, if there is one that stands out from the spectrum around it."""
    size = 1 << (len(fine) - 1).bit_length()
    power = np.square(np.abs(np.fft.fft(fine.T, size))).sum(axis=0)
    line, reach = int(power.argmax()), max(size // 64, 24)
    around = np.sort(power.take(np.arange(line - reach, line + reach), mode="wrap"))
    return line / size if power[line] > CARRIER_POWER * around[len(around) * 3 // 4] else None


def without_carriers(fine: Phasors) -> Phasors:
    """Subtract narrow lines from the correlators' outputs, `fine[position, tone]`."""
    for _ in range(MOST_CARRIERS):
        if (
            _strongest_line(fine[:: PER_BIT // 2]) is None or (line := _strongest_line(fine)) is None
        ):  # quick look first
            break
        near = line + np.linspace(-0.5, 0.5, 11) / len(fine)
        phasors = np.exp(2j * np.pi * near[:, None] * np.arange(len(fine)))
        phasor = phasors[(abs(phasors.conj() @ fine) ** 2).sum(axis=1).argmax(), :, None]
        running = np.concatenate([np.zeros((1, 2)), np.cumsum(fine * phasor.conj(), axis=0)])
        reach = CARRIER_BITS * PER_BIT // 2
        first, last = (np.clip(np.arange(len(fine)) + side, 0, len(fine)) for side in (-reach, reach))
        fine = (fine - phasor * (running[last] - running[first]) / (last - first)[:, None]).astype(np.complex64)
    return fine
