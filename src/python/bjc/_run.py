"""What a learner is told about its run."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

from ._game import open_game
from ._streams import streams as streams

if TYPE_CHECKING:
    from ._base_env import BaseEnv
    from ._env import Env
    from ._vector_env import VectorEnv

_AnyEnv = TypeVar("_AnyEnv", bound="BaseEnv")

_folder: Path | None = None


def activate(run: Run) -> None:
    """Makes this process the run's. Call it before the agent is made or loaded."""
    global _folder
    _folder = Path.cwd()
    streams.activate(run.seed, run.rules)


class Run:
    """One seed of one config. `serve` passes it to the agent's `__init__`.

    It seeds every environment that is made during the run, each with cards of its own,
    and their hands are what the run's budget counts.
    """

    def __init__(
        self,
        params: dict[str, Any] | None = None,
        seed: int = 1,
        rules: str | None = None,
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

    def env(
        self,
        illegal: str = "stand",
        *,
        count: bool = True,
        render_mode: str | None = None,
    ) -> Env:
        """A new `Env` under the run's rules. `count=False` makes one for evaluation."""
        from ._env import Env

        return self._own(Env(self.rules, illegal, count=count, render_mode=render_mode))

    def vector_env(
        self,
        num_envs: int,
        illegal: str = "stand",
        *,
        autoreset_mode: Any = "SameStep",
        count: bool = True,
        max_episode_steps: int | None = None,
        render_mode: str | None = None,
    ) -> VectorEnv:
        """A new `VectorEnv` under the run's rules."""
        from ._vector_env import VectorEnv

        envs = VectorEnv(
            num_envs,
            self.rules,
            illegal,
            autoreset_mode=autoreset_mode,
            count=count,
            max_episode_steps=max_episode_steps,
            render_mode=render_mode,
        )
        return self._own(envs)

    def _own(self, env: _AnyEnv) -> _AnyEnv:
        if streams.seed is None:  # This Run was made by hand, outside `serve`.
            streams.join(env, self.seed)
        env._keep_own_cards()
        return env
