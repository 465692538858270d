"""Many tables, stepped in one call."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _batch, _gym, _native
from ._arrays import Array, first_non_action, numbers
from ._base_env import BaseEnv
from ._game import COLUMNS, DEFAULT_RULES

MOST_ENVS = 1 << 20

_step = _native.library.bjc_step
_AUTORESET = {
    "SameStep": _batch.SAME_STEP,
    "NextStep": _batch.NEXT_STEP,
    "Disabled": _batch.DISABLED,
}


class VectorEnv(BaseEnv, _gym.VectorEnvBase):
    """`Env` on arrays. Slot i plays the same rounds whatever `num_envs` is.

    `autoreset_mode` is one of Gymnasium's, or its value. It says when a slot whose
    round has ended starts the next: in the "SameStep"; in the "NextStep", which ignores
    its action; or, when "Disabled", on `reset(options={"reset_mask": terminated})`.

    >>> envs = VectorEnv(1024)
    >>> observations, info = envs.reset(seed=1)
    >>> observations, rewards, terminated, _, info = envs.step(observations[:, 0] < 17)
    >>> observations.shape, info["action_mask"].shape
    ((1024, 9), (1024, 5))
    """

    def __init__(
        self,
        num_envs: int,
        rules: str = DEFAULT_RULES,
        illegal: str = "stand",
        *,
        autoreset_mode: Any = "SameStep",
        render_mode: str | None = None,
    ) -> None:
        if isinstance(num_envs, bool) or not isinstance(num_envs, (int, np.integer)):
            raise TypeError(f"num_envs must be a whole number, not {num_envs!r}.")
        if not 1 <= num_envs <= MOST_ENVS:
            raise ValueError(f"num_envs must be from 1 to {MOST_ENVS}, not {num_envs}.")
        mode = _mode_name(autoreset_mode)
        self.num_envs = int(num_envs)
        super().__init__(self.num_envs, rules, illegal, _AUTORESET[mode], render_mode)
        self._same_step = mode == "SameStep"
        self.metadata = {"render_modes": [], "autoreset_mode": _gym.AutoresetMode(mode)}
        game = self._batch.game
        self.single_observation_space = _gym.observation_space(game)
        self.single_action_space = _gym.action_space(game)
        self.observation_space = _gym.batch_space(
            self.single_observation_space, self.num_envs
        )
        self.action_space = _gym.batch_space(self.single_action_space, self.num_envs)

    def reset(
        self, *, seed: int | None = None, options: dict[str, Any] | None = None
    ) -> tuple[Any, dict[str, Any]]:
        """Deals each slot, or those of `options["reset_mask"]`, its next round."""
        chosen = self._chosen_slots(seed, options)
        _gym.VectorEnvBase.reset(self, seed=self._prepare_reset(seed))
        self._ready = True
        batch = self._batch
        rows = np.empty((len(batch.cells), len(COLUMNS)), np.int64)
        _native.call("bjc_deal", batch.address, rows, chosen)
        batch.hand_over[:] = False
        batch.terminated[slice(None) if chosen is None else chosen] = False
        return self._observations(rows), self._info()

    def step(self, actions: Any) -> tuple[Any, Array, Array, Array, dict[str, Any]]:
        """Returns the observations, rewards, terminated, truncated and info.

        No later call changes an array, so it may be kept. If an action is refused, no
        slot moves.
        """
        if not self._ready:
            raise self._not_ready()
        batch = self._batch
        batch.actions[:] = self._as_actions(actions)
        rows = np.empty((len(batch.cells), len(COLUMNS)), np.int64)
        status = _step(batch.address, _native.pointer(rows))
        if status:
            self._report(status)
        info = self._info()
        if self._same_step:
            info["final_obs"] = self._shown
            if batch.game.gymnasium:
                self._shown[:, 0] = batch.final_totals
            info["_final_obs"] = batch.terminated.copy()
        terminated = batch.terminated.copy()
        truncated = np.zeros(len(terminated), np.bool_)
        return (
            self._observations(rows),
            batch.rewards.copy(),
            terminated,
            truncated,
            info,
        )

    def action_masks(self) -> NDArray[np.int8]:
        """For each slot, a 1 for each action that is legal now."""
        if not self._ready:
            raise self._not_ready()
        return self._batch.masks[:, : self._batch.game.actions].copy()

    def _join_run(self, seed: int, stream: int) -> None:
        super()._join_run(seed, stream)
        self.single_action_space.seed(int(self.np_random.integers(2**63)))

    def _observations(self, rows: Array) -> Any:
        """What users get for these rows, which are kept for the next `final_obs`."""
        batch = self._batch
        if not batch.game.gymnasium:
            self._shown = rows
            return rows
        self._shown = rows = batch.game.cells.observations.take(batch.cells, axis=0)
        if not self._same_step:
            np.copyto(rows[:, 0], batch.final_totals, where=batch.terminated)
        # Gymnasium batches a tuple as a tuple of arrays.
        return tuple(rows.T.copy())

    def _info(self) -> dict[str, Any]:
        return {
            "action_mask": self.action_masks(),
            "cell": self._batch.cells.copy(),
            "hand_over": self._batch.hand_over.copy(),
        }

    def _as_actions(self, actions: Any) -> Array:
        array = numbers(actions, "Actions")
        expected = self._batch.actions.shape
        if array.shape != expected:
            if array.shape != (*expected, 1):
                raise ValueError(f"Actions need shape {expected}, not {array.shape}.")
            array = array.reshape(expected)
        # The library checks the range of whatever fits its integers unchanged.
        if array.dtype.kind in "fu":
            count = self._batch.game.actions
            slot = first_non_action(array, count)
            if slot is not None:
                raise ValueError(
                    f"slot {slot}: {array[slot]} is no action. Use 0 to {count - 1}."
                )
        return array

    def _chosen_slots(self, seed: object, options: Any) -> Array | None:
        if options is not None and not isinstance(options, dict):
            raise TypeError(f"options must be a dict, not {type(options).__name__}.")
        if not options or "reset_mask" not in options:
            return None
        if not self._ready:
            raise self._not_ready()
        if seed is not None:
            raise ValueError("A seed starts every slot anew, so leave out reset_mask.")
        chosen = numbers(options["reset_mask"], "reset_mask")
        expected = self._batch.actions.shape
        if chosen.dtype != np.bool_ or chosen.shape != expected:
            raise ValueError(f"reset_mask must be booleans of shape {expected}.")
        return np.ascontiguousarray(chosen)


def _mode_name(mode: Any) -> str:
    typed = str(getattr(mode, "value", mode)).lower().replace("_", "").replace("-", "")
    for name in _AUTORESET:
        if name.lower() == typed:
            return name
    raise ValueError(f"autoreset_mode must be one of {list(_AUTORESET)}, not {mode!r}.")
