"""Least squares, with uncertainties that allow for errors that come in runs."""

import numpy as np

from maritime.signals.arrays import Floats, Indices


def regress(columns: Floats, values: Floats, blocks: Indices) -> tuple[Floats, Floats]:
    """The coefficients of `columns[value, column]`, and their uncertainties at about 95 %.

    `blocks` numbers the run that each value belongs to. Errors may hang together within a run, so the uncertainty
    comes from how much each run alone pulls the fit.
    """
    from scipy.linalg import pinv

    weights = pinv(columns, rtol=1e-9)
    found = weights @ values
    starts = np.flatnonzero(np.diff(blocks, prepend=-1))
    by_block = np.add.reduceat(weights * (values - columns @ found), starts, axis=1)
    coverage = 2.2 + 6 / max(len(starts) - 1, 1)  # wider than Student's t, as the fit hides some of the scatter
    return found, coverage * np.sqrt(np.square(by_block).sum(axis=1))
