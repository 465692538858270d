"""Makes the global generators of `random`, NumPy and PyTorch a function of the run."""

from __future__ import annotations

import contextlib
import hashlib
import random
import sys
from collections.abc import Iterator
from types import ModuleType
from typing import Any

import numpy as np

from ._after_import import after_import

_torch_seed: int | None = None


def seed_libraries(seed: int, purpose: str, generation: int) -> None:
    """Seeds the global generators. PyTorch's is seeded once it is imported."""
    global _torch_seed
    digest = hashlib.sha256(f"{seed} {purpose} {generation}".encode()).digest()
    # `random` and NumPy are the same generator, and must not get the same seed.
    random.seed(digest[:8])
    np.random.seed(np.frombuffer(digest[8:24], "<u4"))
    is_first = _torch_seed is None
    _torch_seed = int.from_bytes(digest[24:], "little")
    if is_first or "torch" in sys.modules:
        after_import("torch", _seed_torch)


def generator_states() -> dict[str, Any]:
    states = {"random": random.getstate(), "numpy": np.random.get_state()}
    if torch := sys.modules.get("torch"):
        states["torch"] = torch.get_rng_state()
        if torch.cuda.is_initialized():
            states["cuda"] = torch.cuda.get_rng_state_all()
    return states


def restore_generators(states: dict[str, Any]) -> None:
    random.setstate(states["random"])
    np.random.set_state(states["numpy"])
    if "torch" in states:
        sys.modules["torch"].set_rng_state(states["torch"])
    if "cuda" in states:
        sys.modules["torch"].cuda.set_rng_state_all(states["cuda"])


@contextlib.contextmanager
def generators_set_aside() -> Iterator[None]:
    """Whatever is drawn within this leaves no trace on later draws."""
    states = generator_states()
    try:
        yield
    finally:
        restore_generators(states)


def _seed_torch(torch: ModuleType) -> None:
    # For each kind of GPU, torch.manual_seed formats a stack trace, which takes longer
    # than a short generation. So it is called only where PyTorch can have one.
    builds = (getattr(torch.version, name, None) for name in ("cuda", "hip", "xpu"))
    has_gpus = any(builds) or sys.platform == "darwin"
    (torch if has_gpus else torch.default_generator).manual_seed(_torch_seed)
