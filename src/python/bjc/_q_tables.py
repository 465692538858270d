"""Prepares the tables of agents for Gymnasium's Blackjack-v1 for the native reader.

That reader alone decides what a table plays, so a dict, an array and a file of the same
numbers have the same score. This module only adds what a file could not say.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping
from typing import Any

import numpy as np

from ._arrays import Array
from ._game import Game

# Blackjack-v1's observation space. It has room for busts, and for hands that cannot be.
_SIZES = (32, 11, 2)
_SUMS_TO_21 = 22
_TEN = 10


def is_keyed(table: Mapping[Any, Any], game: Game) -> bool:
    """Whether the keys are Blackjack-v1's own observations."""
    if not game.gymnasium or not all(map(_is_observation, table)):
        return False
    upcards = {key[1] for key in table}
    counts_from_zero = 0 in upcards and _TEN not in upcards
    return not counts_from_zero


def is_indexed(table: Array, game: Game) -> bool:
    """Whether the axes are those of Blackjack-v1's observations, then its actions."""
    axes_fit = table.shape[1:] in (_SIZES[1:], (*_SIZES[1:], game.actions))
    return game.gymnasium and axes_fit and len(table) >= _SUMS_TO_21


def entries(table: Mapping[Any, Any], game: Game, use_default: bool) -> dict[Any, Any]:
    """What the agent would find in each state. The table is left as it is."""
    factory = table.default_factory if isinstance(table, defaultdict) else None
    found = {}
    for state in game.tuples:
        if state in table:
            found[state] = table[state]
        else:
            found[state] = factory() if factory and use_default else None

    # A comparison such as `total < 17` gives its action as a bool.
    return {
        state: int(entry) if isinstance(entry, (bool, np.bool_)) else entry
        for state, entry in found.items()
    }


def without_busts(table: Array) -> Array:
    """The sums up to 21, as floats. The reader takes no bools, and not every length."""
    return table[:_SUMS_TO_21].astype(np.float64)


def _is_observation(key: object) -> bool:
    if not isinstance(key, tuple) or len(key) != len(_SIZES):
        return False
    return all(part in range(size) for part, size in zip(key, _SIZES))
