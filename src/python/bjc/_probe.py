"""Shows the worker a learner's insides, to tell whether a checkpoint brought them back.

A policy's greedy moves can agree for long while the values behind them have parted.
"""

from __future__ import annotations

import ast
import collections
import hashlib
import inspect
import linecache
import sys
from typing import Any

import numpy as np

from ._checkpoints import saves_itself
from ._errors import LearnerError
from ._reachable import reachable
from ._run import required_training


def probe(state: object, folder: str) -> dict[str, str]:
    """A text for each thing that an exact resume leaves the same, by its name."""
    from ._base_env import BaseEnv

    seen = {}
    parts = state if isinstance(state, dict) else getattr(state, "__dict__", {})
    for name, part in [("the state", state), *parts.items()]:
        if isinstance(part, np.ndarray) and isinstance(name, str):
            seen[f"the array '{name}'"] = _digest([part])
    if saves_itself(state) and not required_training().is_script:
        # Its `save` may leave out a replay buffer that training draws on only later.
        for name, part in parts.items():
            if not isinstance(part, BaseEnv):
                seen[f"what '{name}' holds"] = _contents(part)
    if torch := sys.modules.get("torch"):
        modules = reachable([state], (torch.nn.Module,))
        weights = [
            weight.detach().cpu().double().numpy()
            for module in modules
            for weight in module.parameters(recurse=False)
            if not torch.nn.parameter.is_lazy(weight)
        ]
        seen["its networks' weights"] = _digest(weights)

    # A script's counter that is no part of its state starts again after a resume.
    frame = inspect.currentframe()
    while frame is not None:
        if frame.f_code.co_filename.startswith(folder):
            if required_training().is_script:
                _refuse_code_after(frame.f_code.co_filename, frame.f_lineno)
            for name, value in frame.f_locals.items():
                if isinstance(value, (int, float, np.number)):
                    seen.setdefault(f"the variable '{name}'", repr(value))
        frame = frame.f_back
    return seen


def _refuse_code_after(path: str, line: int) -> None:
    """A checkpoint is made inside run.report, and a resume starts the loop's next turn.

    What follows the report is skipped that once. No trial would see it if it acts only
    now and then, as in `if episode % 1000 == 0`, so it is found in the source.
    """
    tree = ast.parse("".join(linecache.getlines(path)))
    loops = (node for node in ast.walk(tree) if isinstance(node, (ast.For, ast.While)))
    for node in (inner for loop in loops for inner in ast.walk(loop)):
        for block in getattr(node, "body", None), getattr(node, "orelse", None):
            if isinstance(block, list) and block:
                if block[0].lineno <= line < block[-1].lineno:
                    raise LearnerError(
                        "A resume would skip the code that follows run.report. "
                        "Put the report last in its loop."
                    )


def _contents(part: object) -> str:
    held = reachable([part], (np.ndarray, list, collections.deque))
    arrays = [each for each in held if isinstance(each, np.ndarray)]
    items = sum(len(each) for each in held if not isinstance(each, np.ndarray))
    return f"{items} {_digest(arrays)}"


def _digest(arrays: list[Any]) -> str:
    plain = (array for array in arrays if not array.dtype.hasobject)
    digests = sorted(hashlib.sha256(array.tobytes()).digest() for array in plain)
    return hashlib.sha256(b"".join(digests)).hexdigest()
