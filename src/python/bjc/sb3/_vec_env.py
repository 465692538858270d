"""A `VectorEnv` behind Stable-Baselines3's interface for many environments."""

from __future__ import annotations

from typing import Any

import numpy as np
from gymnasium import spaces
from stable_baselines3.common.vec_env import VecEnv

from .._arrays import Array
from .._run import Run
from .._vector_env import VectorEnv


def vec_env(run: Run, n: int, *, one_hot: bool = True, count: bool = True) -> Tables:
    """`n` tables of the run as a `VecEnv`, with `action_masks` for `MaskablePPO`.

    Observations are a `MultiDiscrete`, which the library's networks take one-hot. With
    `one_hot=False` they are a `Box` of the same numbers, as `VecNormalize` needs. On a
    finite shoe they always are.
    `count=False` makes tables for evaluation, whose hands are outside the budget.
    """
    return Tables(run.vector_env(n, count=count), one_hot)


class Tables(VecEnv):  # type: ignore[misc]
    """It also notes each episode's return and length, as a `Monitor` does."""

    def __init__(self, envs: VectorEnv, one_hot: bool) -> None:
        self.envs = envs
        self._returns = np.zeros(envs.num_envs)
        self._lengths = np.zeros(envs.num_envs, np.int64)
        space = envs.single_observation_space
        if isinstance(space, spaces.Tuple):  # The library takes no Tuple.
            space = spaces.MultiDiscrete([part.n for part in space])
        if isinstance(space, spaces.Box):
            space = spaces.Box(0, space.high.astype(np.float32))
        elif not one_hot:
            space = spaces.Box(0, (space.nvec - 1).astype(np.float32))
        super().__init__(envs.num_envs, space, envs.single_action_space)

    def reset(self) -> Array:
        observations, _ = self.envs.reset(seed=self._seeds[0], options=self._options[0])
        self._reset_seeds()
        self._reset_options()
        self._returns[:] = self._lengths[:] = 0
        return self._rows(observations)

    def step_async(self, actions: Array) -> None:
        self._actions = actions

    def step_wait(self) -> tuple[Array, Array, Array, list[dict[str, Any]]]:
        observations, rewards, dones, _, info = self.envs.step(self._actions)
        self._returns += rewards
        self._lengths += 1
        last = self._rows(info["final_obs"])
        infos: list[dict[str, Any]] = [{} for _ in range(self.num_envs)]
        for slot in dones.nonzero()[0].tolist():
            episode = {"r": self._returns.item(slot), "l": self._lengths.item(slot)}
            infos[slot] = {"episode": episode, "terminal_observation": last[slot]}
        self._returns[dones] = self._lengths[dones] = 0
        return self._rows(observations), rewards.astype(np.float32), dones, infos

    def action_masks(self) -> Array:
        return self.envs.action_masks().astype(np.bool_)

    def env_method(
        self, method_name: str, *args: Any, indices: Any = None, **kwargs: Any
    ) -> list[Any]:
        if method_name != "action_masks":
            raise AttributeError(f"The tables cannot each be asked for {method_name}.")
        return list(self.action_masks()[list(self._get_indices(indices))])

    def get_attr(self, attr_name: str, indices: Any = None) -> list[Any]:
        return [getattr(self.envs, attr_name) for _ in self._get_indices(indices)]

    def set_attr(self, attr_name: str, value: Any, indices: Any = None) -> None:
        raise AttributeError(f"The tables cannot each be given {attr_name}.")

    def env_is_wrapped(self, wrapper_class: type, indices: Any = None) -> list[bool]:
        return [wrapper_class.__name__ == "Monitor" for _ in self._get_indices(indices)]

    def close(self) -> None:
        self.envs.close()

    def _rows(self, observations: Any) -> Array:
        if isinstance(observations, tuple):
            observations = np.stack(observations, axis=1)
        return np.asarray(observations, self.observation_space.dtype)
