"""Asks a Stable-Baselines3 model what it does in each cell."""

from __future__ import annotations

import inspect
from typing import Any

import numpy as np
import torch
from stable_baselines3.common import vec_env

from .._arrays import Array
from .._base_env import BaseEnv
from .._errors import LearnerError
from ._vec_env import Tables

_APPLICABLE = vec_env.VecNormalize, vec_env.VecMonitor, vec_env.VecCheckNan


def blackjack_of(model: Any) -> Any:
    """The first of bjc's environments that it plays, with its wrappers, or None."""
    inner = model.env.unwrapped
    if isinstance(inner, Tables):
        return inner.envs
    if isinstance(inner, vec_env.DummyVecEnv):
        return inner.envs[0] if isinstance(inner.envs[0].unwrapped, BaseEnv) else None
    return None


class ModelPolicy:
    """The function that a run grades: an actor's probabilities, or the best action."""

    def __init__(self, model: Any) -> None:
        self._model = model
        distribution = getattr(model.policy, "get_distribution", None)
        # The arguments of an actor's method. A Q-network has no such method.
        self._takes = (
            [*inspect.signature(distribution).parameters] if distribution else []
        )
        refused = [w for w in _vec_wrappers(model.env) if type(w) not in _APPLICABLE]
        if "lstm_states" in self._takes:
            refused.append(model.policy)
        if refused:
            raise LearnerError(
                f"bjc cannot grade a model with {type(refused[0]).__name__}, since the "
                "policy is asked about each cell by itself. Change observations in a "
                "Gymnasium ObservationWrapper, or by VecNormalize."
            )

    def __call__(self, observations: Any, masks: Array) -> Any:
        model = self._model
        observations = _stored(observations, model.env.unwrapped.observation_space)
        for wrapper in _vec_wrappers(model.env):
            if isinstance(wrapper, vec_env.VecNormalize):
                observations = wrapper.normalize_obs(observations)
        if not self._takes:
            return model.predict(observations, deterministic=True)[0]

        actions = model.action_space.n
        inputs = [model.policy.obs_to_tensor(observations)[0]]
        if "action_masks" in self._takes:
            inputs.append(masks[:, :actions])
        with torch.no_grad():
            shares = model.policy.get_distribution(*inputs).distribution.probs
        return np.pad(shares.cpu().numpy(), [(0, 0), (0, masks.shape[1] - actions)])


def _vec_wrappers(env: Any) -> list[Any]:
    """From the innermost."""
    is_wrapper = isinstance(env, vec_env.VecEnvWrapper)
    return [*_vec_wrappers(env.venv), env] if is_wrapper else []


def _stored(observations: Any, space: Any) -> Any:
    """A VecEnv keeps observations in the type of their space, whatever they came in."""
    if isinstance(observations, dict):
        return {key: _stored(rows, space[key]) for key, rows in observations.items()}
    return np.asarray(observations, space.dtype).reshape(-1, *space.shape)
