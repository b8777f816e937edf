"""A picture of a recording, with its calls marked."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from maritime._support.plots import new_figure, save_figure
from maritime.modem.fsk import CENTRE_HZ, keying_of
from maritime.modem.reception import Reception, was_mirrored
from maritime.signals import Floats
from maritime.signals.recordings import Recording
from maritime.spectrum import Band

MOST_COLUMNS = 2048
MOST_LABELS = 24
HIGHEST_AUDIO_HZ = 4000


def _spectra(recording: Recording, size: int, iq: bool) -> tuple[Floats, float]:
    """[column, frequency] power, and the duration. Columns merge in pairs as needed, so memory stays flat."""
    columns: list[Floats] = []
    pending = np.zeros(0, np.complex64)
    per_column, count, hop, window = 1, 0, size // 2, np.hanning(size)
    for block in recording.blocks():
        pending = np.concatenate(
            [pending, block[:, 0] + 1j * block[:, 1] if iq else block[:, block.std(axis=0).argmax()]]
        )
        for start in range(0, len(pending) - size + 1, hop):
            power = abs(np.fft.fft(np.nan_to_num(pending[start : start + size]) * window)) ** 2
            if count % per_column == 0 and len(columns) == MOST_COLUMNS:
                columns, per_column = (
                    [a + b for a, b in zip(columns[::2], columns[1::2], strict=True)],
                    2 * per_column,
                )
            if count % per_column:
                columns[-1] += power
            else:
                columns.append(power)
            count += 1
        pending = pending[max(0, (len(pending) - size) // hop + 1) * hop :]
    return np.array(columns or [np.zeros(size)]), max(len(columns), 1) * per_column * hop / recording.rate


def draw(
    recording: Recording, receptions: Sequence[Reception], out: Path, *, title: str, iq: bool, centre_hz: float | None
) -> None:
    figure = new_figure(12, 5)
    on_hf = any(reception.band is not Band.VHF for reception in receptions)
    size = min(4096, 1 << round(np.log2(recording.rate / (30 if on_hf else 120))))
    power, duration_s = _spectra(recording, size, iq)
    frequencies_hz = np.fft.fftshift(np.fft.fftfreq(size, 1 / recording.rate))
    shown = np.ones(size, bool) if iq else (frequencies_hz >= 0) & (frequencies_hz <= HIGHEST_AUDIO_HZ)
    levels_db = 10 * np.log10(np.fft.fftshift(power, axes=1)[:, shown].T + 1e-20)
    top_db = np.percentile(levels_db, 99.9)

    axes = figure.subplots()
    extent = (0, duration_s, frequencies_hz[shown][0], frequencies_hz[shown][-1])
    floor_db = min(max(np.percentile(levels_db, 30), top_db - 60), top_db - 10)
    axes.imshow(levels_db, origin="lower", aspect="auto", extent=extent, vmin=floor_db, vmax=top_db, cmap="magma")
    for index, reception in enumerate(receptions):
        keying = keying_of(reception.band)
        middle_hz, half_hz = CENTRE_HZ + reception.offset_hz, keying.shift_hz / 2 + 0.7 * keying.baud
        if iq:
            middle_hz = reception.offset_hz + (
                reception.frequency_hz - centre_hz if reception.frequency_hz and centre_hz else 0
            )
            middle_hz = -middle_hz if was_mirrored(reception) else middle_hz
            half_hz = 7000 if reception.band is Band.VHF else half_hz
        colour = "#5ff0a0" if reception.ok else "#ffd24d"
        axes.broken_barh(
            [(reception.at, reception.end - reception.at)],
            (middle_hz - half_hz, 2 * half_hz),
            facecolor="none",
            edgecolor=colour,
        )
        if len(receptions) <= MOST_LABELS:
            record = reception.to_record()
            label = f"{record['kind'] or 'call'} {record['from'] or ''}{'' if reception.ok else ' (damaged)'}"
            place = {"xytext": (0, 4 + 13 * (index % 3)), "textcoords": "offset points", "fontsize": 8, "color": colour}
            axes.annotate(label, (max(reception.at, 0), middle_hz + half_hz), bbox={"fc": "black", "pad": 1}, **place)
    axes.set(xlim=extent[:2], ylim=extent[2:], xlabel="seconds", ylabel="Hz from the centre" if iq else "Hz")
    axes.set_title(title, parse_math=False)
    save_figure(figure, out)
