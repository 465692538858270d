"""Prepares the tables of agents for Gymnasium's Blackjack-v1 for the native reader.

That reader decides what a table plays, so a dict, an array and a file of the same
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
_TOTALS, _UPCARDS, _ACES = map(range, _SIZES)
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


def best_actions(table: Any, game: Game) -> Array | None:
    """The reader's result for a table of plain action values, or None for any other.

    A run asks for its policy fifty times or more, and the reader takes as long as two
    thousand episodes each time.
    """
    if isinstance(table, Mapping) and is_keyed(table, game):
        found = entries(table, game, use_default=True).values()
        rows = [(0.0, 0.0) if entry is None else entry for entry in found]
        try:
            values = np.array(rows)
        except ValueError:  # The entries are of different lengths.
            return None
    elif isinstance(table, np.ndarray) and is_indexed(table, game):
        values = table[tuple(game.cells.observations.T)]
    else:
        return None
    # Numbers of which none is negative may be probabilities.
    are_values = values.shape == game.cells.masks.shape and values.dtype.kind == "f"
    if are_values and np.isfinite(values).all() and values.min() < 0:
        actions: Array = values.argmax(axis=1)
        return actions
    return None


def without_busts(table: Array) -> Array:
    """The sums up to 21, as floats. The reader takes no bools, and not every length."""
    return table[:_SUMS_TO_21].astype(np.float64)


def _is_observation(key: object) -> bool:
    if not isinstance(key, tuple) or len(key) != len(_SIZES):
        return False
    return key[0] in _TOTALS and key[1] in _UPCARDS and key[2] in _ACES
