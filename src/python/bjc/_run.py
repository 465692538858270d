"""What a learner is told about its run."""

from __future__ import annotations

import weakref
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ._game import DEFAULT_RULES, open_game

if TYPE_CHECKING:
    from ._base_env import BaseEnv
    from ._env import Env
    from ._vector_env import VectorEnv


class Streams:
    """Numbers the card streams of the environments that the current run makes.

    A number tells the phase (`__init__`, or a generation) and the order within it. So
    a resumed run gives the same numbers, with no count to be saved.
    """

    def __init__(self) -> None:
        self.last = 0
        self.environments: weakref.WeakValueDictionary[int, BaseEnv]
        self.environments = weakref.WeakValueDictionary()

    def begin(self, phase: int) -> None:
        self.last = phase << 32

    def add(self, env: BaseEnv, seed: int) -> None:
        self.last += 1
        self.environments[self.last] = env
        env._join_run(seed, self.last)


# A process serves one run at a time, and a pickled Run must not take a copy along.
streams = Streams()

_folder: Path | None = None


def activate(run: Run) -> None:
    """Makes this process the run's. Call it before the agent is made or loaded."""
    global _folder
    _folder = Path.cwd()


class Run:
    """One seed of one config. `serve` passes it to the agent's `__init__`.

    Its environments are seeded by it, each with cards of its own, and their hands are
    what the run's budget counts.
    """

    def __init__(
        self,
        params: dict[str, Any] | None = None,
        seed: int = 1,
        rules: str = DEFAULT_RULES,
    ) -> None:
        self.params: dict[str, Any] = {} if params is None else params
        self.seed = seed
        self.rules = open_game(rules).name

    def __repr__(self) -> str:
        return f"Run(params={self.params!r}, seed={self.seed}, rules={self.rules!r})"

    @property
    def dir(self) -> Path:
        """The run's working folder. A resumed run has another, so do not keep it."""
        return _folder or Path.cwd()

    def env(self, illegal: str = "stand") -> Env:
        """A new environment under the run's rules."""
        from ._env import Env

        env = Env(self.rules, illegal)
        streams.add(env, self.seed)
        return env

    def vector_env(
        self, num_envs: int, illegal: str = "stand", *, autoreset_mode: Any = "SameStep"
    ) -> VectorEnv:
        """A new vector environment under the run's rules."""
        from ._vector_env import VectorEnv

        env = VectorEnv(num_envs, self.rules, illegal, autoreset_mode=autoreset_mode)
        streams.add(env, self.seed)
        return env
