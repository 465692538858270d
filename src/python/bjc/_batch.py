"""The memory that the native library plays in. NumPy owns all of it."""

from __future__ import annotations

import ctypes
from typing import Any, NamedTuple

import numpy as np

from . import _native
from ._arrays import Array
from ._game import ACTIONS, Game

SAME_STEP, NEXT_STEP, DISABLED = range(3)
ROUNDS, HALVES, NATURALS, ILLEGAL_MOVES = range(4)

# Rounds finished in this process: those that count toward a budget, and all others.
run_meter = np.zeros(1, np.int64)
_other_meter = np.zeros(1, np.int64)

_ARRAYS = (
    "seats",
    "actions",
    "masks",
    "cells",
    "rewards",
    "terminated",
    "truncated",
    "hand_over",
    "final_totals",
    "truncated_cells",
    "running_counts",
    "true_counts",
)


class _Header(ctypes.Structure):
    """Batch.cs declares the same fields."""

    _fields_ = [
        ("game", ctypes.c_int),
        ("count", ctypes.c_int),
        ("autoreset", ctypes.c_int),
        ("refuses_illegal", ctypes.c_int),
        ("most_steps", ctypes.c_int64),
        ("counters", ctypes.c_void_p),
        ("meter", ctypes.c_void_p),
        *((name, ctypes.c_void_p) for name in _ARRAYS),
    ]


class Settings(NamedTuple):
    slots: int
    autoreset: int
    refuses_illegal: bool
    counted: bool
    most_steps: int = 2**63 - 1


class Batch:
    """Some seats, and the input and output of their last step.

    The library holds no state and keeps no pointer, so there is nothing to free, and a
    copy of these arrays is a copy of the game.
    """

    def __init__(self, game: Game, settings: Settings) -> None:
        self.game = game
        self.settings = settings
        count = settings.slots
        self.counters = np.zeros(4, np.int64)
        self.seats = np.zeros((count, game.seat_bytes // 8), np.int64)
        self.actions = np.zeros(count, np.int64)
        self.masks = np.zeros((count, max(len(ACTIONS), game.actions)), np.int8)
        self.cells = np.zeros(count, np.int64)
        self.rewards = np.zeros(count, np.float64)
        self.terminated = np.zeros(count, np.bool_)
        self.truncated = np.zeros(count, np.bool_)
        self.hand_over = np.zeros(count, np.bool_)
        self.final_totals = np.zeros(count, np.int64)
        self.truncated_cells = np.zeros(count, np.int64)
        self.running_counts = np.zeros(count, np.int64)
        self.true_counts = np.zeros(count, np.float64)
        self.shown_masks = self.masks[:, : game.actions]

        # The first seat's rows, in the forms that Python reads and writes fastest.
        self.first_observation = np.zeros(len(game.columns), np.int64)
        self.first_observation_pointer = _native.pointer(self.first_observation)
        self.first_mask = self.masks[0, : game.actions]
        self.action_view = self.actions.data
        self.cell_view = self.cells.data
        self.reward_view = self.rewards.data
        self.terminated_view = self.terminated.data
        self.hand_over_view = self.hand_over.data
        self.running_count_view = self.running_counts.data
        self.true_count_view = self.true_counts.data

        self._header = _Header(
            game.number,
            count,
            settings.autoreset,
            settings.refuses_illegal,
            settings.most_steps,
            self.counters.ctypes.data,
            (run_meter if settings.counted else _other_meter).ctypes.data,
            *(getattr(self, name).ctypes.data for name in _ARRAYS),
        )
        self.address = ctypes.c_void_p(ctypes.addressof(self._header))

    def seed(self, seed: int, stream: int, slot: int | None = None) -> None:
        """Starts the cards anew at every seat, or at one as if it were the only one."""
        first, count = (0, self.settings.slots) if slot is None else (slot, 1)
        _native.call("bjc_seed", self.address, seed, stream, first, count)

    def redraw(self, seed: int, stream: int) -> None:
        """Seeds every seat, but keeps what it has seen of its round."""
        _native.call("bjc_redraw", self.address, seed, stream)

    def observations(self) -> Array:
        """What each seat shows. Dealing to no seat changes nothing."""
        rows = np.empty((self.settings.slots, len(self.game.columns)), np.int64)
        _native.call("bjc_deal", self.address, rows, np.zeros(len(rows), np.bool_))
        return rows

    def __reduce__(self) -> tuple[Any, ...]:
        state = {
            "format": self.game.seat_format,
            "arrays": {name: getattr(self, name) for name in ("counters", *_ARRAYS)},
        }
        return Batch, (self.game, self.settings), state

    def __setstate__(self, state: dict[str, Any]) -> None:
        if state["format"] != self.game.seat_format:
            raise ValueError(
                "This environment was pickled by a version of bjc that deals or stores "
                "rounds in another way. Load it with that version."
            )
        for name, array in state["arrays"].items():
            np.copyto(getattr(self, name), array)
