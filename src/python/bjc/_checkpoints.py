"""Saves an agent into a folder, and brings it back."""

from __future__ import annotations

import copyreg
import os
import pickle
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np

from ._params import Params, for_checkpoint
from ._run import streams

AGENT_FILE = "agent.pickle"

# The environments that are no part of a pickled agent.
ENVIRONMENTS_FILE = "bjc-environments.pickle"

# Fixed, so that workers with different versions of Python can read each other's files.
_PROTOCOL = 5


class LearnerError(Exception):
    """The script breaks a rule of `serve`. The message is all that its author needs."""


def saves_itself(agent_type: object) -> bool:
    return all(callable(getattr(agent_type, name, None)) for name in ("save", "load"))


def save(agent: Any, folder: str) -> None:
    # No pickle of the agent brings back an environment that the script's module holds.
    environments = dict(streams.adopted)
    if saves_itself(agent):
        agent.save(Path(folder))
        environments.update(streams.environments)
    else:
        _pickle(agent, os.path.join(folder, AGENT_FILE))
    if saves_itself(agent) or environments:
        states = {stream: vars(env) for stream, env in environments.items()}
        with open(os.path.join(folder, ENVIRONMENTS_FILE), "wb") as file:
            pickle.dump((saves_itself(agent), states), file, _PROTOCOL)


def load(make_agent: Callable[[], Any], folder: str) -> Any:
    loads_itself, states = False, {}
    if os.path.exists(os.path.join(folder, ENVIRONMENTS_FILE)):
        with open(os.path.join(folder, ENVIRONMENTS_FILE), "rb") as file:
            loads_itself, states = pickle.load(file)
    if loads_itself:
        agent = make_agent()
    else:
        with open(os.path.join(folder, AGENT_FILE), "rb") as file:
            agent = pickle.load(file)
    for stream, env in {**streams.environments, **streams.adopted}.items():
        _restore(env, states.get(stream, {}))
    if loads_itself:
        agent.load(Path(folder))
    return agent


def _pickle(agent: Any, path: str) -> None:
    with open(path, "wb") as file:
        pickler = pickle.Pickler(file, _PROTOCOL)
        pickler.dispatch_table = {**copyreg.dispatch_table, Params: for_checkpoint}
        try:
            pickler.dump(agent)
        except (OSError, MemoryError):
            raise
        except Exception as error:
            raise LearnerError(_unpicklable(agent, error)) from None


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
