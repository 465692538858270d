"""One table, with Gymnasium's interface."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _gym, _native
from ._arrays import first_non_action, numbers
from ._base_env import BaseEnv
from ._batch import DISABLED
from ._game import DEFAULT_RULES

_deal = _native.library.bjc_deal
_step = _native.library.bjc_step


class Env(BaseEnv, _gym.EnvBase):
    """Blackjack, a decision at a time. An episode is one round that has a decision.

    An illegal action stands, and is counted in `illegal_moves`, unless `illegal` is
    "raise". Rounds that end on the deal are skipped, but count in `hands` and
    `winnings`, so the mean return of episodes is not the EV.

    >>> env = Env("vegas-s17")
    >>> observation, info = env.reset(seed=1)
    >>> observation, reward, terminated, truncated, info = env.step(0)
    >>> terminated
    True
    """

    metadata: dict[str, Any] = {"render_modes": []}

    def __init__(
        self,
        rules: str = DEFAULT_RULES,
        illegal: str = "stand",
        *,
        render_mode: str | None = None,
    ) -> None:
        super().__init__(1, rules, illegal, DISABLED, render_mode)
        self.observation_space = _gym.observation_space(self._batch.game)
        self.action_space = _gym.action_space(self._batch.game)

    def reset(
        self, *, seed: int | None = None, options: dict[str, Any] | None = None
    ) -> tuple[Any, dict[str, Any]]:
        """Deals the next round that has a decision. A seed starts the cards anew."""
        if seed is not None or not self._ready:
            _gym.EnvBase.reset(self, seed=self._prepare_reset(seed))
            self._ready = True
        batch = self._batch
        _native.check(_deal(batch.address, batch.first_observation_pointer, None))
        info = {
            "action_mask": batch.first_mask.copy(),
            "cell": batch.cell_view[0],
            "hand_over": False,
        }
        if batch.game.gymnasium:
            return batch.game.tuples[batch.cell_view[0]], info
        return batch.first_observation.copy(), info

    def step(self, action: Any) -> tuple[Any, float, bool, bool, dict[str, Any]]:
        """Returns the observation, reward, terminated, truncated and info.

        The reward is what the hands that this step ends have won. After a round's last
        step, the observation is still that of its last decision. Under Gymnasium's
        rules it shows a bust total, as Blackjack-v1 does.
        """
        if not self._ready:
            raise self._not_ready()
        batch = self._batch
        if not (isinstance(action, (int, np.integer)) and 0 <= action < 5):
            action = self._as_action(action)
        batch.action_view[0] = action
        status = _step(batch.address, batch.first_observation_pointer)
        if status:
            self._report(status)
        info = {
            "action_mask": batch.first_mask.copy(),
            "cell": batch.cell_view[0],
            "hand_over": batch.hand_over_view[0],
        }
        terminated: Any = batch.terminated_view[0]
        observation: Any
        if batch.game.gymnasium:
            observation = batch.game.tuples[batch.cell_view[0]]
            if terminated:
                observation = (int(batch.final_totals[0]), *observation[1:])
        else:
            observation = batch.first_observation.copy()
        return observation, batch.reward_view[0], terminated, False, info

    def action_masks(self) -> NDArray[np.int8]:
        """A 1 for each action that is legal now."""
        if not self._ready:
            raise self._not_ready()
        mask: NDArray[np.int8] = self._batch.first_mask.copy()
        return mask

    def _as_action(self, action: Any) -> int:
        actions = self._batch.game.actions
        if not isinstance(action, int):
            array = numbers(action, "Actions").reshape(-1)
            if array.size != 1:
                raise ValueError(f"Env takes one action, not {array.size}.")
            if first_non_action(array, actions) is None:
                return int(array[0])
        raise ValueError(f"{action} is no action. Use 0 to {actions - 1}.")
