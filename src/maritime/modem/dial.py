"""What a receiver's dial, where a recording of its audio gives it, says about a call."""

from dataclasses import replace

from maritime import dsc
from maritime.modem.fsk import CENTRE_HZ
from maritime.modem.reception import Reception
from maritime.spectrum import Band
from maritime.spectrum._internal import ALL_DSC_HZ, CHANNEL_70_HZ

FM_TOLERANCE_HZ, SIDEBAND_TOLERANCE_HZ = 6000, 200  # less than half the spacing of the channels


def at_dial(heard: Reception, dial_hz: float) -> Reception:
    """The dial tells MF from HF, and may give the frequency. It never decides which tones are looked for."""
    band = Band.of(dial_hz)
    if (band is Band.VHF) != (heard.band is Band.VHF):
        return heard
    if band is Band.VHF:
        return replace(heard, frequency_hz=CHANNEL_70_HZ) if abs(dial_hz - CHANNEL_70_HZ) < FM_TOLERANCE_HZ else heard
    tone_hz = CENTRE_HZ + heard.offset_hz
    signal_hz = dial_hz - tone_hz if heard.inverted else dial_hz + tone_hz
    frequency_hz = next((hz for hz in ALL_DSC_HZ if abs(hz - signal_hz) < SIDEBAND_TOLERANCE_HZ), None)
    call = heard.call
    if isinstance(call, dsc.Call) and band is not heard.band:  # its notes name the band
        frame = dsc.frame(call, band=heard.band)
        call = dsc.decode(frame.symbols + frame.expansion, band=band)
    return replace(heard, call=call, band=band, frequency_hz=frequency_hz)
