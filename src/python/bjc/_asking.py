"""Asks an agent for its policy as it would be deployed, and leaves it as it was."""

from __future__ import annotations

import collections
import contextlib
import random
import sys
from collections.abc import Iterator
from typing import Any

import numpy as np

from ._reachable import reachable


@contextlib.contextmanager
def undisturbed(policy: object, state: object = None) -> Iterator[None]:
    """Puts the learner's PyTorch modules in eval mode, and undoes what asking changes.

    That is the state of every generator that the policy or its script can reach, the
    mode and the buffers of the modules, and what a look-up adds to a defaultdict.
    """
    torch = sys.modules.get("torch")
    kinds: tuple[type, ...] = np.random.Generator, np.random.RandomState, random.Random
    kinds += (collections.defaultdict,)
    if torch is not None:
        kinds += torch.Generator, torch.nn.Module
    roots = [policy, state, *vars(type(state)).values()]
    roots += getattr(policy, "__globals__", {}).values()
    with contextlib.ExitStack() as undo:
        for part in reachable(roots, kinds):
            if isinstance(part, collections.defaultdict):
                undo.callback(_drop_newest, part, len(part))
            elif isinstance(part, np.random.Generator):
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


def _drop_newest(table: dict[Any, Any], length: int) -> None:
    while len(table) > length:
        table.popitem()
