"""Asks an agent for its policy as it would be deployed, and leaves it as it was."""

from __future__ import annotations

import contextlib
import gc
import itertools
import random
import sys
import types
from collections.abc import Iterator
from typing import Any

import numpy as np

# These hold nothing of the agent's own, or lead on to all that is imported.
_LEAVES = (
    *(type(None), int, float, complex, str, bytes, np.ndarray, np.generic),
    *(type, types.ModuleType, types.CodeType, types.FrameType),
)


@contextlib.contextmanager
def undisturbed(agent: object) -> Iterator[None]:
    """Puts the agent's PyTorch modules in eval mode, and undoes what asking changes.

    That is the state of every generator that the agent can reach, and the mode and the
    buffers of its modules.
    """
    torch = sys.modules.get("torch")
    kinds: tuple[type, ...] = np.random.Generator, np.random.RandomState, random.Random
    leaves: tuple[type, ...] = _LEAVES
    if torch is not None:
        kinds += torch.Generator, torch.nn.Module
        leaves += (torch.Tensor,)
    script = sys.modules.get(type(agent).__module__)
    roots = [agent, *vars(type(agent)).values(), *vars(script or type(agent)).values()]
    with contextlib.ExitStack() as undo:
        for part in _reachable(roots, kinds, leaves):
            if isinstance(part, np.random.Generator):
                source = part.bit_generator
                undo.callback(setattr, source, "state", source.state)
            elif isinstance(part, np.random.RandomState):
                undo.callback(part.set_state, part.get_state(legacy=False))
            elif isinstance(part, random.Random):
                if not isinstance(part, random.SystemRandom):
                    undo.callback(part.setstate, part.getstate())
            elif torch is not None and isinstance(part, torch.Generator):
                undo.callback(part.set_state, part.get_state())
            else:
                _evaluate(part, undo, torch)
        yield


def _evaluate(module: Any, undo: contextlib.ExitStack, torch: Any) -> None:
    if hasattr(module, "training"):
        undo.callback(setattr, module, "training", module.training)
        module.training = False
    for name, buffer in module.named_buffers(recurse=False):
        if not torch.nn.parameter.is_lazy(buffer):
            before = buffer.detach().clone()
            undo.callback(_restore, module, name, buffer, buffer._version, before)


def _restore(module: Any, name: str, buffer: Any, version: int, before: Any) -> None:
    # An expanded buffer cannot be written to, and so cannot have changed.
    if buffer._version != version or all(buffer.stride()):
        buffer.detach().copy_(before)
    if getattr(module, name) is not buffer:
        setattr(module, name, buffer)


def _reachable(
    roots: list[Any], kinds: tuple[type, ...], leaves: tuple[type, ...]
) -> list[Any]:
    """The objects of these kinds, through attributes, containers and closures.

    A replay buffer can hold millions of objects, so each level of the search is
    filtered by type in one pass, without a Python statement for each object.
    """
    found: list[Any] = []
    seen: dict[int, Any] = {}
    level = roots
    while level:
        present = set(map(type, level))
        level = _of_types(level, {t for t in present if not issubclass(t, leaves)})
        by_id = dict(zip(map(id, level), level))
        for known in by_id.keys() & seen.keys():
            del by_id[known]
        seen.update(by_id)
        level = list(by_id.values())
        found += _of_types(level, {t for t in present if issubclass(t, kinds)})

        # A function also refers to its module's globals, which may be a library's.
        functions = _of_types(level, present & {types.FunctionType})
        level = gc.get_referents(*_of_types(level, present - {types.FunctionType}))
        level += [(f.__closure__, f.__defaults__) for f in functions]
    return found


def _of_types(objects: list[Any], wanted: set[Any]) -> list[Any]:
    if not wanted:
        return []
    is_wanted = map(wanted.__contains__, map(type, objects))
    return list(itertools.compress(objects, is_wanted))
