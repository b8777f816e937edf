"""How far MF and HF reach: ground wave, sky wave, noise, and the chance that a call gets through.

Every function takes numbers or arrays that broadcast together, and works offline.
"""

from maritime.propagation.circuits import COAST, SHIP, Prediction, Terminal, predict
from maritime.propagation.ground_wave import ground_wave_dbuv_m
from maritime.propagation.noise import Surroundings

__all__ = ["COAST", "SHIP", "Prediction", "Surroundings", "Terminal", "ground_wave_dbuv_m", "predict"]
