"""Which run this process belongs to, and the card streams of its environments."""

from __future__ import annotations

import hashlib
import os
import weakref
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ._base_env import BaseEnv

# Holds the run's seed and rules, for the processes that the run starts.
_RUN_VARIABLE = "BJC_RUN"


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
        self._is_learner = "BJC_REQUESTS" in os.environ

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
        self._last = phase << 32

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
        self._last += 1
        self.environments[self._last] = env
        env._join_run(seed, self._last)

    def note_fork(self) -> None:
        self.in_helper = self.seed is not None


# A process serves one run, and a pickled Run must not take a copy of this along.
streams = Streams()

if hasattr(os, "register_at_fork"):  # Windows has no fork.
    os.register_at_fork(after_in_child=streams.note_fork)
