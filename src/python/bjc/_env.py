"""One table, with Gymnasium's interface."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _gym, _native
from ._arrays import first_non_action, numbers
from ._base_env import BaseEnv, check_options, refuses_illegal
from ._batch import DISABLED, Settings
from ._game import Game
from ._rendering import METADATA, table_texts
from ._streams import streams

_deal = _native.library.bjc_deal
_step = _native.library.bjc_step

# No game has this many actions. The library refuses those that its own lacks.
_SMALL = 64


class Env(BaseEnv, _gym.EnvBase):
    """Blackjack, a decision at a time. An episode is one round.

    A round that a blackjack ends on the deal shows a hard 4 that is no pair, and any
    action ends it. Elsewhere an illegal action stands, and is counted in
    `illegal_moves`, unless `illegal` is "raise".

    On a finite shoe a round starts with its bet, and its whole reward comes at its end.
    The shoe outlives `reset()`, and `reset(seed=...)` starts a new one.

    Inside a run, the rules are the run's by default, the run seeds the cards, and the
    hands count toward its budget unless `count` is False.

    >>> env = Env("vegas-s17")
    >>> observation, info = env.reset(seed=1)
    >>> observation, reward, terminated, truncated, info = env.step(0)
    >>> terminated
    True
    """

    metadata: dict[str, Any] = METADATA

    def __init__(
        self,
        rules: str | None = None,
        illegal: str = "stand",
        *,
        count: bool = True,
        render_mode: str | None = None,
    ) -> None:
        settings = Settings(1, DISABLED, refuses_illegal(illegal), count)
        super().__init__(rules, settings, render_mode)

    def reset(
        self, *, seed: int | None = None, options: dict[str, Any] | None = None
    ) -> tuple[Any, dict[str, Any]]:
        """Deals the next round. A seed starts the cards anew. There are no options."""
        check_options(options)
        if seed is not None or not self._ready:
            self._prepare_reset(seed)
            self._ready = True
        batch = self._batch
        _native.check(_deal(batch.address, batch.first_observation_pointer, None))
        batch.terminated_view[0] = False
        info = {
            "action_mask": batch.first_mask.copy(),
            "cell": batch.cell_view[0],
            "hand_over": False,
        }
        if batch.game.finite:
            info["running_count"] = batch.running_count_view[0]
            info["true_count"] = batch.true_count_view[0]
        elif batch.game.gymnasium:
            return batch.game.tuples[batch.cell_view[0]], info
        return batch.first_observation.copy(), info

    def step(self, action: Any) -> tuple[Any, float, bool, bool, dict[str, Any]]:
        """Returns the observation, reward, terminated, truncated and info.

        The reward is what the hands that this step ends have won. After a round's last
        step, the observation is still that of its last decision. Under Gymnasium's
        rules it shows a bust total, as Blackjack-v1 does. On a finite shoe it shows
        an empty table, and the cards that are unseen once the hole card is turned.
        """
        if not self._ready or streams.in_helper:
            self._check_can_step()
        batch = self._batch
        if not (isinstance(action, (int, np.integer)) and 0 <= action < _SMALL):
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
        if batch.game.finite:
            info["running_count"] = batch.running_count_view[0]
            info["true_count"] = batch.true_count_view[0]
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

    def render(self) -> str | None:
        """The table as text, where `render_mode` is "ansi"."""
        if self.render_mode is None:
            return None
        if not self._ready:
            raise self._not_ready()
        return table_texts(self._batch)[0]

    def _make_spaces(self, game: Game) -> None:
        self.observation_space = _gym.observation_space(game)
        self.action_space = _gym.action_space(game)

    def _seed_action_spaces(self, seed: int) -> None:
        self.action_space.seed(seed)

    def _as_action(self, action: Any) -> int:
        actions = self._batch.game.actions
        if not isinstance(action, int):
            array = numbers(action, "Actions").reshape(-1)
            if array.size != 1:
                raise ValueError(f"Env takes one action, not {array.size}.")
            if first_non_action(array, actions) is None:
                return int(array[0])
        raise ValueError(f"{action} is no action. Use 0 to {actions - 1}.")
