"""The air as audio: what one station's receiver puts out."""

from collections.abc import Iterable

import numpy as np

from maritime import dsc, modem
from maritime.modem._internal import keying_of
from maritime.signals import Samples, fade
from maritime.sim.air import Burst
from maritime.sim.strengths import NOTHING_DB
from maritime.spectrum import Band

RATE = 8000
NOISE = 0.02  # standard deviation
LOUDEST_DB = 24  # as an automatic gain control would hold it


def render(
    bursts: Iterable[Burst], receiver: int, start_s: float, end_s: float, chance: np.random.Generator
) -> Samples:
    audio = NOISE * chance.standard_normal(round((end_s - start_s) * RATE), np.float32)
    heard = [each for each in bursts if each.ebn0_db[receiver] > NOTHING_DB]
    for burst in heard:
        rivals = (each for each in heard if each.start_s < burst.end_s and each.end_s > burst.start_s)
        excess_db = max(0, *(each.ebn0_db[receiver] - LOUDEST_DB for each in rivals))
        band, ebn0 = Band.of(burst.frequency_hz), 10 ** ((burst.ebn0_db[receiver] - excess_db) / 10)
        wave = modem.modulate(burst.call, band=band, rate=RATE, amplitude=1)
        if burst.ebn0_db.fades_at(receiver):
            wave = fade(wave, rate=RATE, seed=chance)
        first = round((burst.start_s - start_s) * RATE)
        part = wave[max(0, -first) : max(0, len(audio) - first)]
        audio[max(0, first) :][: len(part)] += 2 * NOISE * np.sqrt(ebn0 * keying_of(band).baud / RATE) * part
    return audio


def receive(burst: Burst, around: list[Burst], receiver: int, chance: np.random.Generator) -> modem.Reception | None:
    """The earlier alerts of an attempt are heard too, so that the receiver can add them up."""
    band = Band.of(burst.frequency_hz)
    start_s, margin_s = burst.began_s - 0.1, 100 / keying_of(band).baud
    same = [each for each in around if each.frequency_hz == burst.frequency_hz and each.start_s < burst.end_s - 1e-6]
    receptions = modem.demodulate(render(same, receiver, start_s, burst.end_s + margin_s, chance), rate=RATE, band=band)
    dots_s = dsc.frame(burst.call, band=band).dots / keying_of(band).baud
    return next((each for each in receptions if abs(start_s + each.at - burst.start_s - dots_s) < margin_s / 10), None)
