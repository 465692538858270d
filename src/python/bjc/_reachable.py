"""Finds the objects of some kinds that a learner holds, however deep they lie."""

from __future__ import annotations

import gc
import itertools
import sys
import types
from typing import Any

import numpy as np

# These hold nothing of the learner's own, or lead on to all that is imported.
_LEAVES = (
    *(type(None), int, float, complex, str, bytes, np.ndarray, np.generic),
    *(type, types.ModuleType, types.CodeType, types.FrameType),
)


def reachable(roots: list[Any], kinds: tuple[type, ...]) -> list[Any]:
    """Searches attributes, containers and closures, in an order that repeats.

    A replay buffer can hold millions of objects, so each level of the search is
    filtered by type in one pass, without a Python statement for each object.
    """
    torch = sys.modules.get("torch")
    leaves = _LEAVES if torch is None else (*_LEAVES, torch.Tensor)
    found: list[Any] = []
    seen: dict[int, Any] = {}
    level = roots
    while level:
        present = set(map(type, level))
        wanted = {t for t in present if issubclass(t, kinds)}
        inner = {t for t in present if not issubclass(t, leaves)}
        level = _of_types(level, wanted | inner)
        by_id = dict(zip(map(id, level), level))
        for known in by_id.keys() & seen.keys():
            del by_id[known]
        seen.update(by_id)
        level = list(by_id.values())
        found += _of_types(level, wanted)

        # A function also refers to its module's globals, which may be a library's.
        functions = _of_types(level, present & {types.FunctionType})
        level = gc.get_referents(*_of_types(level, inner - {types.FunctionType}))
        level += [(f.__closure__, f.__defaults__) for f in functions]
    return found


def _of_types(objects: list[Any], wanted: set[Any]) -> list[Any]:
    if not wanted:
        return []
    is_wanted = map(wanted.__contains__, map(type, objects))
    return list(itertools.compress(objects, is_wanted))
