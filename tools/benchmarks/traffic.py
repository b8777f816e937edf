"""Random calls, and the channels that the receiver is measured on."""

from dataclasses import dataclass
from datetime import time

import numpy as np

from maritime import Area, Band, Mmsi, Position, dsc
from maritime.modem import impairments
from maritime.modem.fsk import keying_of
from maritime.modem.modulator import modulate
from maritime.signals import Samples
from maritime.spectrum import Frequency, VhfChannel

AMPLITUDE = 0.05  # leaves room for the noise in a 16-bit file
POWER = AMPLITUDE**2 / 2


def random_call(chance: np.random.Generator, band: Band, *, alert: bool = False, expanded: bool = False) -> dsc.Call:
    """An alert, acknowledgement, relay, test, routine or safety call, each as likely."""

    def number(lowest: int, beyond: int) -> int:
        return int(chance.integers(lowest, beyond))

    ship, other = (Mmsi(str(number(200_000_000, 776_000_000))) for _ in range(2))
    coast = Mmsi(f"00{number(2_000_000, 7_760_000)}")
    distress = dsc.DistressAlert(
        sender=ship,
        nature=dsc.Nature(number(100, 111)),
        position=Position(chance.uniform(-80, 80), chance.uniform(-180, 180)),
        fix_time_utc=time(number(0, 24), number(0, 60)),
        enhanced_position=expanded,
    )
    working = VhfChannel(number(6, 15)) if band is Band.VHF else Frequency(100 * number(22_000, 41_000))
    match 0 if alert else number(0, 6):
        case 0:
            return distress
        case 1:
            return dsc.reply(distress, sender=coast)
        case 2:
            return dsc.relay(distress, sender=other, to=coast)
        case 3:
            return dsc.IndividualCall(
                sender=ship, to=coast, category=dsc.Category.SAFETY, telecommand=dsc.Telecommand.TEST
            )
        case 4:
            return dsc.IndividualCall(sender=ship, to=other, rx=working)
    if band is Band.VHF:
        return dsc.AllShipsCall(sender=coast, rx=working)
    area = Area(number(-60, 80), number(-179, 180), number(1, 30), number(1, 30))
    return dsc.AreaCall(sender=coast, to=area, rx=working, tx=working)


def with_phase_jumps(bits: list[int], band: Band, rate: int, chance: np.random.Generator) -> Samples:
    keying = keying_of(band)
    seconds = np.arange(len(bits) * rate // keying.baud) / rate
    bit = (seconds * keying.baud).astype(int)
    tones_hz = np.array(keying.tones_hz())[bits][bit]
    return AMPLITUDE * np.sin(2 * np.pi * (tones_hz * seconds + chance.random(len(bits))[bit]))


@dataclass(frozen=True)
class Channel:
    title: str
    band: Band
    mistune_hz: float = 0
    fading: bool = False
    phase_jumps: bool = False
    attempt: bool = False
    fm: str | None = None  # noise at radio frequency, and the output of `fm_channel` that is taken
    indices: tuple[float, float] = (1.8, 2.2)

    @property
    def rate(self) -> int:
        return 24_000 if self.fm else 8000


@dataclass(frozen=True)
class Sent:
    symbols: tuple[int, ...]
    start_s: float
    end_s: float
    expansion: tuple[int, ...]


def recording(
    channel: Channel, ebn0_db: float, count: int, seed: int, *, rate: int | None = None, gaps: bool = True
) -> tuple[Samples, list[Sent]]:
    chance, band = np.random.default_rng(seed), channel.band
    parts, sent, length, rate = [], [], 0, rate or channel.rate
    for _ in range(count):
        expanded = bool(channel.fm and chance.integers(2))  # half of those that have a position
        frame = dsc.frame(random_call(chance, band, alert=channel.attempt, expanded=expanded), band=band)
        if channel.phase_jumps:
            burst = with_phase_jumps(frame.bits, band, rate, chance)
        else:
            burst = modulate(frame, band=band, rate=rate, attempt=channel.attempt, amplitude=AMPLITUDE)
        if channel.mistune_hz and not channel.fm:
            burst = impairments.mistune(burst, rate=rate, offset_hz=chance.uniform(-1, 1) * channel.mistune_hz)
        if channel.fading:
            burst = impairments.fade(burst, rate=rate, seed=chance)
        gap = np.zeros(int(gaps * chance.uniform(100, 300) * rate / keying_of(band).baud), np.float32)
        sent.append(
            Sent(frame.symbols, (length + len(gap)) / rate, (length + len(gap) + len(burst)) / rate, frame.expansion)
        )
        length += len(gap) + len(burst)
        if channel.fm:
            index, offset_hz = chance.uniform(*channel.indices), chance.uniform(-1, 1) * channel.mistune_hz
            on_air = {"rate": rate, "ebn0_db": ebn0_db, "index": index, "offset_hz": offset_hz, "seed": chance}
            parts.append(impairments.fm_channel(np.r_[gap, burst], output=channel.fm, **on_air))
        else:
            parts += [gap, burst]
    if channel.fm:
        return np.concatenate(parts), sent
    audio = np.concatenate([*parts, gap])
    audio = impairments.add_noise(audio, ebn0_db=ebn0_db, band=band, rate=rate, seed=chance, signal_power=POWER)
    return audio, sent


CHANNELS = {
    "iq": Channel("Channel 70, IQ", Band.VHF, mistune_hz=2000, fm="iq"),
    "discriminator": Channel("Channel 70, a bare discriminator", Band.VHF, mistune_hz=2000, fm="discriminator"),
    "speaker": Channel("Channel 70, a speaker's audio", Band.VHF, mistune_hz=2000, fm="speaker"),
    "iq-attempt": Channel("Channel 70, five-call attempt, IQ", Band.VHF, mistune_hz=2000, attempt=True, fm="iq"),
    "vhf": Channel("VHF, white noise", Band.VHF),
    "hf": Channel("MF/HF, white noise, up to 50 Hz off tune", Band.HF, mistune_hz=50),
    "fading": Channel("MF/HF, fading (2 ms, 1 Hz)", Band.HF, fading=True),
    "vhf-jumps": Channel("VHF, phase jumps at every bit", Band.VHF, phase_jumps=True),
    "hf-jumps": Channel("MF/HF, phase jumps at every bit", Band.HF, phase_jumps=True),
    "vhf-attempt": Channel("VHF, five-call attempt", Band.VHF, attempt=True),
    "hf-attempt": Channel("MF/HF, five-call attempt, up to 50 Hz off tune", Band.HF, mistune_hz=50, attempt=True),
}
