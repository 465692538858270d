"""The one form that every policy is brought to."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray


@dataclass(frozen=True)
class Table:
    """A policy as the native library takes it: contiguous, with a row for each cell.

    It holds the agent's own picks. The native library plays an illegal one as a stand.
    """

    moves: NDArray[np.uint8]
    probabilities: NDArray[np.float64] | None = None
    covers_all_cells: bool = True
