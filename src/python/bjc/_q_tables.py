"""Reads the tables that agents for Gymnasium's Blackjack-v1 keep."""

from __future__ import annotations

import enum
from collections import defaultdict
from collections.abc import Mapping
from typing import Any

import numpy as np

from ._arrays import Array, numbers
from ._game import Game

# Blackjack-v1's observation space. It has room for busts, and for hands that cannot be.
_SIZES = (32, 11, 2)
_FEWEST_SUMS = 22
_TEN = 10


def is_keyed(table: Mapping[Any, Any], game: Game) -> bool:
    """Whether the keys are Blackjack-v1's own observations."""
    if not game.gymnasium or not all(map(_is_observation, table)):
        return False
    if not all(map(_is_numbered, table.values())):
        return False
    upcards = {key[1] for key in table}
    counts_from_zero = 0 in upcards and _TEN not in upcards
    return not counts_from_zero


def is_indexed(table: Array, game: Game) -> bool:
    """Whether the axes are those of Blackjack-v1's observations, then its actions."""
    axes_fit = table.shape[1:] in (_SIZES[1:], (*_SIZES[1:], game.actions))
    return game.gymnasium and axes_fit and len(table) >= _FEWEST_SUMS


def actions_of_dict(table: Mapping[Any, Any], game: Game, missing: int | None) -> Array:
    """The action in each cell. The table is left as it is, a defaultdict too."""
    absent = [key for key in game.tuples if key not in table]
    default = _default(table, absent, missing) if absent else None
    entries = [table[key] if key in table else default for key in game.tuples]
    return np.array(list(map(_action, game.tuples, entries)))


def actions_of_array(table: Array, game: Game) -> Array:
    """The action in each cell, from an array of actions or of action values."""
    return np.array([_action(key, table[key]) for key in game.tuples])


def _is_observation(key: object) -> bool:
    if not isinstance(key, tuple) or len(key) != len(_SIZES):
        return False
    return all(part in range(size) for part, size in zip(key, _SIZES))


def _is_numbered(entry: object) -> bool:
    """False for an entry that names its actions, as "hit" does."""
    if isinstance(entry, Mapping):
        return set(entry) == {0, 1}
    return not isinstance(entry, (str, enum.Enum)) or isinstance(entry, int)


def _default(table: Mapping[Any, Any], absent: list[Any], missing: int | None) -> Any:
    if missing is not None:
        return missing
    if isinstance(table, defaultdict) and table.default_factory is not None:
        # It is what the agent itself would find there.
        return table.default_factory()
    raise ValueError(
        f"The policy lacks {len(absent)} of the game's states, such as {absent[0]}. "
        "Pass missing='stand' or missing='hit' for the action to assume there."
    )


def _action(key: tuple[int, ...], entry: Any) -> Any:
    """An entry's action, which the caller checks. A tie of values goes to standing."""
    if isinstance(entry, Mapping) and _is_numbered(entry):
        entry = [entry[0], entry[1]]
    values = numbers(entry, f"The policy's entry for {key}")
    if values.shape == ():
        return values
    if values.shape != (2,) or np.isnan(values).any():
        raise ValueError(
            f"The policy's entry for {key} is {values}. "
            "Give an action, or the values of standing and of hitting."
        )
    return values.argmax()
