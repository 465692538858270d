"""Makes an ordinary script's chance a function of its run's seed and generation."""

from __future__ import annotations

import hashlib
import random
import sys

import numpy as np


def seed_libraries(seed: int, purpose: str, generation: int) -> None:
    """Seeds the global generators of `random`, NumPy and, if imported, PyTorch."""
    digest = hashlib.sha256(f"{seed} {purpose} {generation}".encode()).digest()
    # `random` and NumPy are the same generator, and must not get the same seed.
    random.seed(digest[:8])
    np.random.seed(np.frombuffer(digest[8:24], "<u4"))
    torch = sys.modules.get("torch")
    if torch is not None:
        torch.manual_seed(int.from_bytes(digest[24:], "little"))
