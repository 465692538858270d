"""Saves a learner's state into a folder, and brings it back."""

from __future__ import annotations

import os
import pickle
import platform
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

from . import _pickling
from ._errors import LearnerError
from ._seeding import generator_states, restore_generators
from ._streams import streams

AGENT_FILE = "agent.pickle"

# What the package keeps beside the state: environments, generators and versions.
CONTEXT_FILE = "bjc-context.pickle"

_LIBRARIES = "numpy", "torch", "gymnasium", "stable_baselines3"


def saves_itself(agent: object) -> bool:
    return all(callable(getattr(agent, name, None)) for name in ("save", "load"))


def save(state: Any, wrapped: Any, folder: str, is_script: bool) -> None:
    """`wrapped` is the environment through which the policy is asked, or None."""
    by_itself = not is_script and saves_itself(state)
    if by_itself:
        state.save(Path(folder))
    else:
        with open(os.path.join(folder, AGENT_FILE), "wb") as file:
            _pickling.dump(state, file, wrapped)
    context = {
        "by_itself": by_itself,
        # A pickled agent brings its own environments back, but not its module's.
        "streams": streams.save(with_the_runs_own=is_script or by_itself),
        # An agent's class is seeded anew for each generation.
        "generators": generator_states() if is_script else None,
    }
    with open(os.path.join(folder, CONTEXT_FILE), "wb") as file:
        pickle.dump(_versions(), file, _pickling.PROTOCOL)
        pickle.dump(context, file, _pickling.PROTOCOL)


def load(folder: str, make_agent: Callable[[], Any]) -> tuple[Any, Any]:
    """What `save` was given. `make_agent` is called for an agent that loads itself."""
    with open(os.path.join(folder, CONTEXT_FILE), "rb") as file:
        versions = pickle.load(file)
        try:
            return _load(folder, make_agent, pickle.load(file))
        except Exception as error:
            here = _versions()
            made = "" if versions == here else f" It is from {versions}, not {here}."
            raise LearnerError(f"{type(error).__name__}: {error}.{made}") from error


def _load(
    folder: str, make_agent: Callable[[], Any], context: dict[str, Any]
) -> tuple[Any, Any]:
    if context["by_itself"]:
        state, wrapped = make_agent(), None
    else:
        with open(os.path.join(folder, AGENT_FILE), "rb") as file:
            unpickler = pickle.Unpickler(file)
            state, wrapped = unpickler.load(), unpickler.load()
    streams.restore(context["streams"])
    if context["by_itself"]:
        state.load(Path(folder))
    if context["generators"] is not None:
        restore_generators(context["generators"])
    return state, wrapped


def _versions() -> str:
    libraries = [name for name in _LIBRARIES if name in sys.modules]
    versions = [f"{name} {sys.modules[name].__version__}" for name in libraries]
    return ", ".join([f"Python {platform.python_version()}", *versions])
