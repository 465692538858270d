"""What a learner is told about its run."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar, cast

from ._game import DEFAULT_RULES, open_game
from ._streams import streams as streams
from ._training import NO_GAME, Training

if TYPE_CHECKING:
    from ._base_env import BaseEnv
    from ._env import Env
    from ._vector_env import VectorEnv

_AnyEnv = TypeVar("_AnyEnv", bound="BaseEnv")
_State = TypeVar("_State")

# A process serves one run, and a pickled Run must not take a copy of these along.
_folder: Path | None = None
_training: Any = None


def activate(run: Run, training: Training | None = None) -> None:
    """Makes this process the run's. Call it before the agent is made or loaded."""
    global _folder, _training
    _folder, _training = Path.cwd(), training
    streams.activate(run.seed, DEFAULT_RULES if run.rules == NO_GAME else run.rules)


def active_training() -> Training | None:
    training: Training | None = _training
    return training


def required_training() -> Training:
    training = active_training()
    if training is None:
        raise RuntimeError("This Run was made by hand. Get one from bjc.init().")
    return training


class Run:
    """One seed of one config. `bjc.init` returns it, and `serve` gives it to the agent.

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
        self.rules = NO_GAME if rules == NO_GAME else open_game(rules).name

    def __repr__(self) -> str:
        return f"Run(params={self.params!r}, seed={self.seed}, rules={self.rules!r})"

    @property
    def dir(self) -> Path:
        """The run's working folder. A resumed run has another, so do not keep it."""
        return _folder or Path.cwd()

    @property
    def budget(self) -> int:
        """The entry's `hands` or `steps`, whatever rung the run is at.

        A run that reads it, or `progress`, starts afresh when the budget is changed.
        """
        training = required_training()
        training.has_read_budget = True
        return int(training.start["budget"])

    @property
    def progress(self) -> float:
        """The share of the budget that is used, from 0 to 1."""
        return min(1.0, required_training().done / self.budget)

    @property
    def generation(self) -> int:
        """The reports so far, so `range(run.generation, n)` goes on after a resume."""
        return required_training().generation

    def report(self, policy: Any = None, steps: int = 1, **numbers: Any) -> None:
        """Ends a generation. At the budget, it stops the script.

        `policy` is anything that `bjc.score` takes, and is looked at only now and then.
        `steps` counts only where there is no game. The numbers are plotted.
        """
        (_training or required_training()).report(policy, steps, numbers)

    def resume(self, state: _State) -> _State:
        """Returns `state`, or its saved copy after a resume.

        Without this call a script resumes by replay, from its top. With it, the state
        is saved at checkpoints, with the environments and the global generators.
        """
        training = required_training()
        resumed: _State = training.resume(lambda: state)
        training.begin()
        return resumed

    def env(
        self,
        illegal: str = "stand",
        *,
        count: bool = True,
        render_mode: str | None = None,
        wrap: Callable[[Env], Any] | None = None,
    ) -> Env:
        """A new `Env` under the run's rules. `count=False` makes one for evaluation.

        With `wrap` it is `wrap(env)`, and the observation wrappers also apply to the
        rows that the policy is asked about.
        """
        from ._env import Env

        env = Env(self._game(), illegal, count=count, render_mode=render_mode)
        return self._own(env, wrap, count)

    def vector_env(
        self,
        num_envs: int,
        illegal: str = "stand",
        *,
        autoreset_mode: Any = "SameStep",
        count: bool = True,
        max_episode_steps: int | None = None,
        render_mode: str | None = None,
        wrap: Callable[[VectorEnv], Any] | None = None,
    ) -> VectorEnv:
        """A new `VectorEnv` under the run's rules. `wrap` is as for `env`."""
        from ._vector_env import VectorEnv

        envs = VectorEnv(
            num_envs,
            self._game(),
            illegal,
            autoreset_mode=autoreset_mode,
            count=count,
            max_episode_steps=max_episode_steps,
            render_mode=render_mode,
        )
        return self._own(envs, wrap, count)

    def _game(self) -> str:
        if self.rules == NO_GAME:
            raise ValueError("Under 'rules: none' the run has no game. Make your own.")
        return self.rules

    def _own(self, env: _AnyEnv, wrap: Any, counts: bool) -> _AnyEnv:
        if streams.seed is None:  # This Run was made by hand, outside `serve`.
            streams.join(env, self.seed)
        env._keep_own_cards()
        if wrap is None:
            return env
        wrapped = wrap(env)
        if getattr(wrapped, "unwrapped", None) is not env:
            raise TypeError("wrap must return the environment in Gymnasium's wrappers.")
        if counts and _training is not None:
            _training.note_wrapped(wrapped)
        return cast(_AnyEnv, wrapped)
