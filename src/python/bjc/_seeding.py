"""Makes an ordinary script's chance a function of its run's seed and generation."""

from __future__ import annotations

import contextlib
import hashlib
import random
import sys
from collections.abc import Iterator
from typing import Any

import numpy as np

# From the agent to an environment, to its action space, to that one's generator.
_SEARCH_DEPTH = 4


def seed_libraries(seed: int, purpose: str, generation: int) -> None:
    """Seeds the global generators of `random`, NumPy and, if imported, PyTorch."""
    digest = hashlib.sha256(f"{seed} {purpose} {generation}".encode()).digest()
    # `random` and NumPy are the same generator, and must not get the same seed.
    random.seed(digest[:8])
    np.random.seed(np.frombuffer(digest[8:24], "<u4"))
    torch = sys.modules.get("torch")
    if torch is not None:
        torch.manual_seed(int.from_bytes(digest[24:], "little"))


@contextlib.contextmanager
def undisturbed(agent: object) -> Iterator[None]:
    """Undoes what merely asking an agent tends to change.

    That is the state of the generators among its attributes, and the mode and the
    running statistics of its PyTorch modules.
    """
    torch = sys.modules.get("torch")
    with contextlib.ExitStack() as undo:
        for part in _parts(agent, _SEARCH_DEPTH, set()):
            if isinstance(part, np.random.Generator):
                source = part.bit_generator
                undo.callback(setattr, source, "state", source.state)
            elif isinstance(part, np.random.RandomState):
                undo.callback(part.set_state, part.get_state(legacy=False))
            elif type(part) is random.Random:
                undo.callback(part.setstate, part.getstate())
            elif torch is not None and isinstance(part, torch.Generator):
                undo.callback(part.set_state, part.get_state())
            elif torch is not None and isinstance(part, torch.nn.Module):
                for module in part.modules():
                    undo.callback(setattr, module, "training", module.training)
                for buffer in part.buffers():
                    undo.callback(buffer.detach().copy_, buffer.detach().clone())
        yield


def _parts(owner: Any, depth: int, seen: set[int]) -> Iterator[Any]:
    """An object, its attributes, theirs and so on. Containers are not opened."""
    if id(owner) in seen or isinstance(owner, (type, type(sys))):
        return
    seen.add(id(owner))
    yield owner
    if depth:
        for value in list(getattr(owner, "__dict__", {}).values()):
            yield from _parts(value, depth - 1, seen)
