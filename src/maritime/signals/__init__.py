"""What every modem shares."""

from maritime.signals.arrays import (
    IQ_CHANNELS,
    Audio,
    Bits,
    Channels,
    Flags,
    Floats,
    Indices,
    Iq,
    Likelihoods,
    Phasors,
    Samples,
    Symbols,
)
from maritime.signals.channelizer import Channel, Channelizer
from maritime.signals.filters import CACHED_SAMPLES, Resampler, filter_rows, low_pass
from maritime.signals.fm import at_speaker, discriminated
from maritime.signals.impairments import Seed, add_impulses, add_white_noise, fade, mistune, skew_clock
from maritime.signals.keying import frequency_keyed
from maritime.signals.lanes import Lane, Plan, Splitter, may_be_iq, require_channel_count
from maritime.signals.mixing import Oscillator
from maritime.signals.quantities import Estimate, Quantity, Verdict, judged, overall
from maritime.signals.regression import regress
from maritime.signals.spectra import band_of, power_spectrum
from maritime.signals.tape import Tape
from maritime.signals.watches import Watches

__all__ = [
    "CACHED_SAMPLES",
    "IQ_CHANNELS",
    "Audio",
    "Bits",
    "Channel",
    "Channelizer",
    "Channels",
    "Estimate",
    "Flags",
    "Floats",
    "Indices",
    "Iq",
    "Lane",
    "Likelihoods",
    "Oscillator",
    "Phasors",
    "Plan",
    "Quantity",
    "Resampler",
    "Samples",
    "Seed",
    "Splitter",
    "Symbols",
    "Tape",
    "Verdict",
    "Watches",
    "add_impulses",
    "add_white_noise",
    "at_speaker",
    "band_of",
    "discriminated",
    "fade",
    "filter_rows",
    "frequency_keyed",
    "judged",
    "low_pass",
    "may_be_iq",
    "mistune",
    "overall",
    "power_spectrum",
    "regress",
    "require_channel_count",
    "skew_clock",
]
