"""Saves an agent into a folder, and brings it back."""

from __future__ import annotations

import os
import pickle
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np

from ._run import streams

AGENT_FILE = "agent.pickle"

# Beside the files of an agent that saves itself.
ENVIRONMENTS_FILE = "bjc-environments.pickle"

# Fixed, so that workers with different versions of Python can read each other's files.
_PROTOCOL = 5


class LearnerError(Exception):
    """The script breaks a rule of `serve`. The message is all that its author needs."""


def saves_itself(agent_type: object) -> bool:
    return all(callable(getattr(agent_type, name, None)) for name in ("save", "load"))


def save(agent: Any, folder: str) -> None:
    if saves_itself(agent):
        agent.save(Path(folder))
        states = {stream: vars(env) for stream, env in streams.environments.items()}
        with open(os.path.join(folder, ENVIRONMENTS_FILE), "wb") as file:
            pickle.dump(states, file, _PROTOCOL)
        return
    with open(os.path.join(folder, AGENT_FILE), "wb") as file:
        try:
            pickle.dump(agent, file, _PROTOCOL)
        except (OSError, MemoryError):
            raise
        except Exception as error:
            raise LearnerError(_unpicklable(agent, error)) from None


def load(make_agent: Callable[[], Any], folder: str) -> Any:
    if not os.path.exists(os.path.join(folder, ENVIRONMENTS_FILE)):
        with open(os.path.join(folder, AGENT_FILE), "rb") as file:
            return pickle.load(file)
    agent = make_agent()
    with open(os.path.join(folder, ENVIRONMENTS_FILE), "rb") as file:
        for stream, state in pickle.load(file).items():
            env = streams.environments.get(stream)
            if env is not None:
                _restore(env, state)
    agent.load(Path(folder))
    return agent


def _restore(owner: object, attributes: dict[str, Any]) -> None:
    """Keeps each space and generator the object that `__init__` may have taken."""
    for name, saved in attributes.items():
        live = vars(owner).get(name)
        if isinstance(live, np.random.Generator) and type(live) is type(saved):
            live.bit_generator.state = saved.bit_generator.state
        elif name.endswith("action_space") and type(live) is type(saved):
            _restore(live, vars(saved))
        else:
            vars(owner)[name] = saved


class _Nowhere:
    def write(self, data: object) -> None:
        pass


def _unpicklable(agent: object, error: Exception) -> str:
    return (
        f"The agent cannot be pickled for a checkpoint, because of "
        f"{_culprit(agent, 'self', {id(agent)})}: {error}\n"
        "Replace a lambda or a nested function or class by one at the top of the "
        "module, and keep open files, locks and generators out of the agent. "
        "Or give the agent the methods save(folder) and load(folder)."
    )


def _culprit(owner: object, path: str, seen: set[int]) -> str:
    """The innermost attribute that cannot be pickled."""
    for name, value in getattr(owner, "__dict__", {}).items():
        if id(value) in seen:
            continue
        seen.add(id(value))
        try:
            pickle.dump(value, _Nowhere(), _PROTOCOL)
        except Exception:
            if isinstance(value, (type, type(os))):
                return f"{path}.{name}"
            return _culprit(value, f"{path}.{name}", seen)
    return path
