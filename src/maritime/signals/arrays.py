"""What an array holds. The types cannot tell its axes, so each function says them."""

import numpy as np
from numpy.typing import NDArray

# Streams
Audio = NDArray[np.floating]  # [sample], with full scale at 1
Iq = NDArray[np.complexfloating]  # [sample] of a radio signal, moved down to around 0 Hz
Samples = NDArray[np.inexact]  # either of those
Channels = NDArray[np.float32]  # [sample, channel] with full scale at 1; I and Q are two channels

# What is made of them
Phasors = NDArray[np.complexfloating]  # the outputs of correlators, their kernels, and spectra
Floats = NDArray[np.floating]  # in the unit that the name gives
Likelihoods = NDArray[np.floating]  # or their ratios; or their logarithms, where the name says so
Bits = NDArray[np.integer]
Symbols = NDArray[np.integer]
Indices = NDArray[np.integer]
Flags = NDArray[np.bool_]

MOST_CHANNELS = 8
IQ_CHANNELS = 2
