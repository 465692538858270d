"""Which run this process belongs to, and the card streams of its environments."""

from __future__ import annotations

import contextlib
import hashlib
import os
import weakref
from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING, Any

import numpy as np

if TYPE_CHECKING:
    from ._base_env import BaseEnv

# Holds the run's seed and rules, for the processes that the run starts.
_RUN_VARIABLE = "BJC_RUN"

# The phases of a run. Phase 0 is `__init__`, or the whole of a script.
_ASKED_FOR_POLICY, FIRST_GENERATION = 1, 2


def mixed(*numbers: int | None) -> int:
    """A seed that depends on all of these numbers."""
    digest = hashlib.sha256(repr(numbers).encode()).digest()
    return int.from_bytes(digest[:8], "little")


class Streams:
    """Gives every environment of this process's run a numbered stream of cards.

    A number tells the phase (`__init__`, or a generation) and the order within it. So
    a resumed run gives the same numbers, with no count to be saved. Environments that
    were made before the run began, at a module's top level, have negative numbers.
    """

    def __init__(self) -> None:
        self.seed: int | None = None
        self.rules: str | None = None
        self.environments: weakref.WeakValueDictionary[int, BaseEnv]
        self.environments = weakref.WeakValueDictionary()
        self.adopted: weakref.WeakValueDictionary[int, BaseEnv]
        self.adopted = weakref.WeakValueDictionary()
        self._last = 0
        self._last_adopted = 0
        # From a checkpoint: the environments not made yet, and the last number given.
        self._awaited: dict[int, dict[str, Any]] = {}
        self._last_before_checkpoint = 0
        self.is_set_up: Callable[[], bool] = lambda: False
        """Whether a resumed script has reported. What it makes from then on is new."""
        self._is_learner = "BJC_REQUESTS" in os.environ or "BJC_DEBUG" in os.environ

        self.in_helper = _RUN_VARIABLE in os.environ
        """Whether a run started this process. Its hands cannot be counted here."""
        if self.in_helper:
            seed, self.rules = os.environ[_RUN_VARIABLE].split(" ", 1)
            self.seed = int(seed)

    def activate(self, seed: int, rules: str) -> None:
        """Makes this process a run's, with the environments that it already has."""
        self.seed, self.rules, self.in_helper = seed, rules, False
        os.environ[_RUN_VARIABLE] = f"{seed} {rules}"
        for stream, env in list(self.adopted.items()):
            env._join_run(seed, stream)

    def begin(self, phase: int) -> None:
        self._last, self._last_before_checkpoint = phase << 32, 0

    @contextlib.contextmanager
    def aside(self) -> Iterator[None]:
        """Environments that are made within this take no number from training."""
        last, before_checkpoint = self._last, self._last_before_checkpoint
        self.begin(_ASKED_FOR_POLICY)
        try:
            yield
        finally:
            self._last, self._last_before_checkpoint = last, before_checkpoint
            # No checkpoint holds them, even if they have not been freed by then.
            for stream in list(self.environments):
                if stream >> 32 == _ASKED_FOR_POLICY:
                    self.environments.pop(stream, None)

    def save(self, with_the_runs_own: bool) -> tuple[int, dict[int, dict[str, Any]]]:
        """What a checkpoint needs of the environments, to be pickled."""
        living = dict(self.adopted)
        if with_the_runs_own:
            living.update(self.environments)
        last = max(self._last, self._last_before_checkpoint)
        return last, {stream: vars(env) for stream, env in living.items()}

    def restore(self, saved: tuple[int, dict[int, dict[str, Any]]]) -> None:
        """A script may make an environment after it resumes. That is restored then."""
        self._last_before_checkpoint, self._awaited = saved
        for stream, env in {**self.adopted, **self.environments}.items():
            _restore(env, self._awaited.pop(stream, {}))

    def add(self, env: BaseEnv) -> None:
        """Takes in an environment that was made or unpickled just now."""
        if self.seed is None:
            self._last_adopted -= 1
            self.adopted[self._last_adopted] = env
            if self._is_learner:
                # What a script plays while it is imported must repeat too.
                env._join_run(0, self._last_adopted)
        elif not self.in_helper:
            self.join(env, self.seed)

    def join(self, env: BaseEnv, seed: int) -> None:
        if self.is_set_up():
            self._awaited = {}
        if self._last + 1 not in self._awaited:
            self._last = max(self._last, self._last_before_checkpoint)
        self._last += 1
        self.environments[self._last] = env
        env._join_run(seed, self._last)
        _restore(env, self._awaited.pop(self._last, {}))

    def note_fork(self) -> None:
        self.in_helper = self.seed is not None


def _restore(owner: object, attributes: dict[str, Any]) -> None:
    """Keeps each space and generator the object that the learner may have taken."""
    for name, saved in attributes.items():
        live = vars(owner).get(name)
        if isinstance(live, np.random.Generator) and type(live) is type(saved):
            live.bit_generator.state = saved.bit_generator.state
        elif name.endswith("action_space") and type(live) is type(saved):
            _restore(live, vars(saved))
        else:
            vars(owner)[name] = saved


# A process serves one run, and a pickled Run must not take a copy of this along.
streams = Streams()

if hasattr(os, "register_at_fork"):  # Windows has no fork.
    os.register_at_fork(after_in_child=streams.note_fork)
