"""Exact values, for the infinite shoe and for finite ones."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._arrays import Array, numbers
from ._game import ACTIONS, Game, open_game

_RANKS = 10

# Python can be interrupted only between two calls of the library.
_SHOES_PER_CALL = 128


@dataclass(frozen=True)
class ShoeOracle:
    """Best play from one finite shoe, by every card that the player holds."""

    rules: str
    shoe: tuple[int, ...]
    """Ten counts, in the order A, 2, ..., 10."""
    ev: float
    """The exact winnings of a round, at a bet of 1 and without insurance."""

    def values(self, hand: ArrayLike, upcard: int) -> NDArray[np.float64]:
        """The value of stand, hit, double, split and surrender, and NaN where illegal.

        The hand and the upcard are dealt from the shoe. An ace is 1 or 11.
        """
        cards, dealers = _whole(hand, "hand"), _whole(upcard, "upcard")
        if cards.ndim != 1 or dealers.ndim != 0:
            raise ValueError("Give a list of cards and one upcard, as in [10, 6], 10.")
        values = np.empty(len(ACTIONS), np.float64)
        _native.call(
            "bjc_hand_values",
            open_game(self.rules).number,
            np.array(self.shoe, np.int64),
            cards.astype(np.int32),
            len(cards),
            int(dealers),
            values,
        )
        return values


def oracle(rules: str | None = None, shoe: ArrayLike | None = None) -> Any:
    """The exact solution of these rules: an `Oracle`, or a `ShoeOracle` for a shoe.

    `shoe` is ten counts, in the order A, 2, ..., 10. Under rules with `decks` it is the
    full shoe by default.

    >>> round(oracle("vegas-s17").ev, 6)
    -0.005117
    >>> oracle("single-deck").values([10, 6], 10).round(4).tolist()
    [-0.543, -0.5069, -1.0139, nan, nan]
    """
    game = open_game(rules)
    if shoe is None and not game.finite:
        return game.oracle
    counts = _shoes(game.full_shoe if shoe is None else shoe, game, dimensions=1)
    ev = np.empty(1, np.float64)
    _native.call("bjc_round_value", game.number, counts, ev)
    return ShoeOracle(game.name, tuple(counts.tolist()), float(ev[0]))


def round_ev(shoes: ArrayLike, rules: str | None = None) -> NDArray[np.float64]:
    """The `ShoeOracle.ev` of each row of an (n, 10) array, several times as fast.

    >>> round_ev([[4] * 9 + [16], [24] * 9 + [96]], "vegas-s17").round(6).tolist()
    [0.001819, -0.004029]
    """
    game = open_game(rules)
    counts = _shoes(shoes, game, dimensions=2)
    values = np.empty(len(counts), np.float64)
    for first in range(0, len(counts), _SHOES_PER_CALL):
        part = counts[first : first + _SHOES_PER_CALL]
        _native.call(
            "bjc_round_values", game.number, part, len(part), first, values[first:]
        )
    return values


def _shoes(given: ArrayLike, game: Game, dimensions: int) -> Array:
    if game.gymnasium:
        raise ValueError(f"{game.name} has no finite shoe. Use rules such as six-deck.")
    name, shape = ("shoe", "(10,)") if dimensions == 1 else ("shoes", "(n, 10)")
    counts = _whole(given, name)
    if counts.ndim != dimensions or counts.shape[-1] != _RANKS:
        raise ValueError(
            f"{name} must have shape {shape}, not {counts.shape}. "
            "A shoe is ten counts, in the order A, 2, ..., 10."
        )
    return counts


def _whole(given: ArrayLike, name: str) -> Array:
    array = numbers(given, name).astype(np.float64)
    wrong = ~(np.abs(array) < 2**31) | (array != np.floor(array))
    if wrong.any():
        raise ValueError(
            f"{name} holds {array[wrong][0]:g}, which is no card or count."
        )
    return array.astype(np.int64, order="C")
