"""What an array holds. The types cannot tell its axes, so each function says them."""

import numpy as np
from numpy.typing import NDArray

Channels = NDArray[np.float32]  # [sample, channel] with full scale at 1; I and Q are two channels
