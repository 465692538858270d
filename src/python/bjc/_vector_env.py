"""Many tables, stepped in one call."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _batch, _gym, _native
from ._arrays import Array, first_non_action, frozen, numbers
from ._base_env import BaseEnv, check_options, checked_seed, refuses_illegal
from ._game import Game
from ._rendering import METADATA, table_texts
from ._streams import mixed, streams
from ._wrapper_check import refuse_miscounting_wrappers

MOST_ENVS = 1 << 20

_deal = _native.library.bjc_deal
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
    `max_episode_steps` truncates a round, as Gymnasium's `TimeLimit` does.

    >>> envs = VectorEnv(1024)
    >>> observations, info = envs.reset(seed=1)
    >>> observations, rewards, terminated, _, info = envs.step(observations[:, 0] < 17)
    >>> observations.shape, info["action_mask"].shape
    ((1024, 9), (1024, 5))
    """

    def __init__(
        self,
        num_envs: int,
        rules: str | None = None,
        illegal: str = "stand",
        *,
        autoreset_mode: Any = "SameStep",
        count: bool = True,
        max_episode_steps: int | None = None,
        render_mode: str | None = None,
    ) -> None:
        self.num_envs = _whole_number("num_envs", num_envs, MOST_ENVS)
        mode = _mode_name(autoreset_mode)
        settings = _batch.Settings(
            self.num_envs, _AUTORESET[mode], refuses_illegal(illegal), count
        )
        # Gymnasium takes -1 for no limit.
        self._truncates = max_episode_steps not in (None, -1)
        if self._truncates:
            limit = _whole_number("max_episode_steps", max_episode_steps, 2**63 - 1)
            settings = settings._replace(most_steps=limit)
        self._same_step = mode == "SameStep"
        self.metadata = {**METADATA, "autoreset_mode": _gym.AutoresetMode(mode)}
        self._every_slot = frozen(np.ones(self.num_envs, np.bool_))
        super().__init__(rules, settings, render_mode)

    def reset(
        self,
        *,
        seed: int | Sequence[int | None] | None = None,
        options: dict[str, Any] | None = None,
    ) -> tuple[Any, dict[str, Any]]:
        """Deals each slot, or those of `options["reset_mask"]`, its next round.

        With a list of seeds, a slot plays the rounds that an `Env` plays with its seed.
        """
        if self._same_step:
            refuse_miscounting_wrappers()
        chosen = self._chosen_slots(seed, options)
        if isinstance(seed, (list, tuple)):
            self._seed_slots(seed)
        else:
            self._prepare_reset(seed)
        self._ready = True
        batch = self._batch
        rows = np.empty((self.num_envs, len(batch.game.columns)), np.int64)
        _native.call("bjc_deal", batch.address, rows, chosen)
        batch.hand_over[:] = False
        dealt = slice(None) if chosen is None else chosen
        batch.terminated[dealt] = batch.truncated[dealt] = False
        return self._observations(rows), self._info()

    def step(self, actions: Any) -> tuple[Any, Array, Array, Array, dict[str, Any]]:
        """Returns the observations, rewards, terminated, truncated and info.

        No later call changes an array, so it may be kept. If an action is refused, no
        slot moves.
        """
        if not self._ready or streams.in_helper:
            self._check_can_step()
        batch = self._batch
        batch.actions[...] = self._as_actions(actions)
        finite = batch.game.finite
        # After its last step, a round still shows its last decision.
        keeps_last = self._same_step and not finite
        last = (batch.shown_masks.copy(), batch.cells.copy()) if keeps_last else None
        rows = np.empty((self.num_envs, len(batch.game.columns)), np.int64)
        status = _step(batch.address, _native.pointer(rows))
        if status:
            self._report(status)
        if self._same_step and finite:
            rows, info = self._begin_next_rounds(rows)
        else:
            info = self._info()
        if last:
            self._add_final(info, *last)
        return (
            self._observations(rows),
            batch.rewards.copy(),
            batch.terminated.copy(),
            batch.truncated.copy(),
            info,
        )

    def action_masks(self) -> NDArray[np.int8]:
        """For each slot, a 1 for each action that is legal now."""
        if not self._ready:
            raise self._not_ready()
        return self._batch.shown_masks.copy()

    def render(self) -> tuple[str, ...] | None:
        """Each slot's table as text, where `render_mode` is "ansi"."""
        if self.render_mode is None:
            return None
        if not self._ready:
            raise self._not_ready()
        return table_texts(self._batch)

    def _make_spaces(self, game: Game) -> None:
        self.single_observation_space = _gym.observation_space(game)
        self.single_action_space = _gym.action_space(game)
        self.observation_space = _gym.batch_space(
            self.single_observation_space, self.num_envs
        )
        self.action_space = _gym.batch_space(self.single_action_space, self.num_envs)

    def _seed_action_spaces(self, seed: int) -> None:
        self.action_space.seed(seed)
        self.single_action_space.seed(mixed(seed))

    def _seed_slots(self, seeds: Sequence[object]) -> None:
        if len(seeds) != self.num_envs:
            raise ValueError(
                f"Give one seed, or one for each of the {self.num_envs} slots, "
                f"not {len(seeds)}."
            )
        given = {
            slot: self._in_run(checked_seed(seed))
            for slot, seed in enumerate(seeds)
            if seed is not None
        }
        self._prepare_reset(None)
        for slot, seed in given.items():
            self._batch.seed(seed, self._seeded_stream, slot)
        if len(given) == self.num_envs:
            self._seed_np_random(mixed(*given.values()))
            self._note_seeds_given()

    def _observations(self, rows: Array) -> Any:
        """What users get for these rows, which are kept for the next `final_obs`."""
        batch = self._batch
        if not batch.game.gymnasium:
            if not self._same_step or batch.game.finite:
                return rows
            self._shown = rows
            return rows.copy()
        # Gymnasium batches a tuple as a tuple of arrays.
        columns = batch.game.cells.observations.T.take(batch.cells, axis=1)
        if self._same_step:
            self._shown = columns.copy().T
        else:
            np.copyto(columns[0], batch.final_totals, where=batch.terminated)
        return tuple(columns)

    def _info(self, slots: Array | None = None) -> dict[str, Any]:
        batch = self._batch
        slots = self._every_slot if slots is None else slots
        masks, cells = batch.shown_masks.copy(), batch.cells.copy()
        info = _info(masks, cells, batch.hand_over.copy(), slots)
        if batch.game.finite:
            info["running_count"] = batch.running_counts.copy()
            info["true_count"] = batch.true_counts.copy()
            info["_running_count"] = info["_true_count"] = slots
        return info

    def _begin_next_rounds(self, final: Array) -> tuple[Array, dict[str, Any]]:
        """On a finite shoe a step leaves the rounds that it ends as they ended."""
        batch = self._batch
        ended = batch.terminated | batch.truncated
        final_info = self._info(ended)
        rows = np.empty_like(final)
        pointers = _native.pointer(rows), _native.pointer(ended)
        _native.check(_deal(batch.address, *pointers))
        info = self._info()
        info["final_obs"], info["final_info"] = final, final_info
        info["_final_obs"] = info["_final_info"] = ended
        return rows, info

    def _add_final(self, info: dict[str, Any], masks: Array, cells: Array) -> None:
        """Adds what the slots showed before their next rounds were dealt."""
        batch, rows = self._batch, self._shown
        ended = batch.terminated.copy()
        if self._truncates:
            cut = batch.truncated
            ended |= cut
            cells[cut] = batch.truncated_cells[cut]
            masks[cut] = batch.game.cells.masks[cells[cut]]
            rows[cut] = batch.game.cells.observations[cells[cut]]
        if batch.game.gymnasium:
            rows[:, 0] = batch.final_totals
        info["final_obs"] = rows
        info["final_info"] = _info(masks, cells, info["hand_over"], ended)
        info["_final_obs"] = info["_final_info"] = ended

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
            if self._batch.settings.autoreset == _batch.NEXT_STEP:
                ended = self._batch.terminated | self._batch.truncated
                array = np.where(ended, 0, array)
            slot = first_non_action(array, count)
            if slot is not None:
                raise ValueError(
                    f"slot {slot}: {array[slot]} is no action. Use 0 to {count - 1}."
                )
        return array

    def _chosen_slots(self, seed: object, options: Any) -> Array | None:
        check_options(options, "reset_mask")
        if not options:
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


def make_vec(
    num_envs: int, *, autoreset_mode: Any = "NextStep", **options: Any
) -> VectorEnv:
    """What `gymnasium.make_vec` calls. Gymnasium's wrappers are made for NextStep."""
    return VectorEnv(num_envs, autoreset_mode=autoreset_mode, **options)


def _info(masks: Array, cells: Array, hand_over: Array, slots: Array) -> dict[str, Any]:
    """As in Gymnasium, "_key" tells which slots have a value for "key"."""
    return {
        "action_mask": masks,
        "_action_mask": slots,
        "cell": cells,
        "_cell": slots,
        "hand_over": hand_over,
        "_hand_over": slots,
    }


def _whole_number(name: str, value: object, most: int) -> int:
    if isinstance(value, bool) or not isinstance(value, (int, np.integer)):
        raise TypeError(f"{name} must be a whole number, not {value!r}.")
    if not 1 <= int(value) <= most:
        raise ValueError(f"{name} must be from 1 to {most}, not {value}.")
    return int(value)


def _mode_name(mode: Any) -> str:
    typed = str(getattr(mode, "value", mode)).lower().replace("_", "").replace("-", "")
    for name in _AUTORESET:
        if name.lower() == typed:
            return name
    raise ValueError(f"autoreset_mode must be one of {list(_AUTORESET)}, not {mode!r}.")
