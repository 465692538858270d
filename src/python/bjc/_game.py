"""A set of rules, with its cells and its oracle."""

from __future__ import annotations

import functools
import json
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._arrays import frozen
from ._streams import streams

_ACE = 11

DEFAULT_RULES = "vegas-s17"
ACTIONS = ("stand", "hit", "double", "split", "surrender")
COLUMNS = (
    "total",
    "upcard",
    "soft",
    "pair",
    "can_double",
    "can_split",
    "can_surrender",
    "from_split",
    "depth",
)


@dataclass(frozen=True, eq=False)
class Cells:
    """Every situation in which the player decides, a row each. Arrays are read-only."""

    observations: NDArray[np.int64]
    masks: NDArray[np.int8]
    """1 for each legal action."""
    reachable: NDArray[np.bool_]
    """Whether the cell can occur in play. Those that can come first."""

    def __len__(self) -> int:
        return len(self.reachable)


@dataclass(frozen=True, eq=False)
class Oracle:
    """Best play, with a row for each of `cells`. Arrays are read-only."""

    ev: float
    """The exact winnings per round."""
    actions: NDArray[np.int64]
    q: NDArray[np.float64]
    """Q* of each action, and NaN where it is illegal."""


class Game:
    """What the native library knows about one set of rules."""

    def __init__(self, rules: str) -> None:
        typed = rules.encode(errors="replace")
        _native.call("bjc_open", typed, len(typed))
        facts = json.loads(_native.text())
        self.number: int = facts["number"]
        self.name: str = facts["name"]
        self.count: int = facts["count"]
        self.reachable: int = facts["reachable"]
        self.payout: float = facts["payout"]
        self.seat_bytes: int = facts["seat_bytes"]
        self.seat_format: str = facts["seat_format"]
        self.actions: int = facts["actions"]
        self.gymnasium: bool = facts["gymnasium"]
        """Whether users see Blackjack-v1's observation and its two actions."""
        self.columns: list[str] = facts["columns"].split(",")
        self.full_shoe: list[int] = facts.get("full_shoe", [])
        self.finite = bool(self.full_shoe)
        self.max_bet: int = facts.get("max_bet", 0)
        self.table: str = facts.get("table", self.name)
        """The name of the same rules of play on the infinite shoe."""

    def __reduce__(self) -> tuple[object, ...]:
        # The number means nothing in another process.
        return open_game, (self.name,)

    @functools.cached_property
    def cells(self) -> Cells:
        observations = np.empty((self.count, len(COLUMNS)), np.int64)
        masks = np.empty((self.count, len(ACTIONS)), np.int8)
        _native.call("bjc_cells", self.number, observations, masks)
        if self.gymnasium:
            observations = observations[:, :3].copy()
            observations[observations[:, 1] == _ACE, 1] = 1
        masks = masks[:, : self.actions].copy()
        reachable = np.arange(self.count) < self.reachable
        return Cells(frozen(observations), frozen(masks), frozen(reachable))

    @functools.cached_property
    def tuples(self) -> list[tuple[int, ...]]:
        """Each cell's observation as a tuple."""
        return [tuple(row) for row in self.cells.observations.tolist()]

    @functools.cached_property
    def oracle(self) -> Oracle:
        ev = np.empty(1, np.float64)
        moves = np.empty(self.count, np.uint8)
        q = np.empty((self.count, len(ACTIONS)), np.float64)
        _native.call("bjc_oracle", self.number, ev, moves, q)
        q = q[:, : self.actions].copy()
        return Oracle(float(ev[0]), frozen(moves.astype(np.int64)), frozen(q))

    def action_name(self, action: int) -> str:
        bets = (f"bet {bet}" for bet in range(1, self.max_bet + 1))
        return (*ACTIONS, "decline insurance", "take insurance", *bets)[action]

    def describe(self, cell: int) -> str:
        _native.call("bjc_describe", self.number, cell)
        return _native.text()


_opened = functools.cache(Game)


def open_game(rules: str | None) -> Game:
    """None stands for the rules of this process's run, or else the default ones."""
    if rules is None:
        rules = streams.rules or DEFAULT_RULES
    if not isinstance(rules, str):
        raise TypeError(
            "rules must be text such as 'vegas-h17' or 'payout=6:5,das=false', "
            f"not {type(rules).__name__}."
        )
    return _opened(rules)


def cells(rules: str | None = None) -> Cells:
    """The cells of these rules. An environment's `info["cell"]` is a row of them.

    >>> table = cells("vegas-s17")
    >>> len(table), int(table.reachable.sum())
    (4600, 2470)
    """
    return open_game(rules).cells
