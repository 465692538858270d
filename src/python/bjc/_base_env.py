"""What Env and VectorEnv share: seeding, counters, closing and copying."""

from __future__ import annotations

import copy
import os
import warnings
from typing import Any, TypeVar

import numpy as np

from . import _batch, _native
from ._game import open_game

_Self = TypeVar("_Self", bound="BaseEnv")


class BaseEnv:
    action_space: Any

    def __init__(
        self,
        count: int,
        rules: str,
        illegal: str,
        autoreset: int,
        render_mode: str | None,
    ) -> None:
        if not isinstance(illegal, str) or illegal not in ("stand", "raise"):
            raise ValueError(f"illegal must be 'stand' or 'raise', not {illegal!r}.")
        if render_mode is not None:
            raise ValueError(f"There is no render mode {render_mode!r}. Leave it out.")
        game = open_game(rules)
        self._batch = _batch.Batch(game, count, autoreset, illegal == "raise")
        self._stream = 0
        self._seeded = False
        self._ready = False
        self.closed = False

    @property
    def rules(self) -> str:
        return self._batch.game.name

    @property
    def hands(self) -> int:
        """Rounds finished since this was made, those with no decision included."""
        return int(self._batch.counters[_batch.ROUNDS])

    @property
    def winnings(self) -> float:
        """The summed result of those rounds, in bets."""
        halves = int(self._batch.counters[_batch.HALVES])
        naturals = int(self._batch.counters[_batch.NATURALS])
        return halves / 2 + naturals * self._batch.game.payout

    @property
    def illegal_moves(self) -> int:
        """How many illegal actions were played as a stand."""
        return int(self._batch.counters[_batch.ILLEGAL_MOVES])

    def close(self, **_: object) -> None:
        """Ends play. The counters can still be read."""
        self._ready = False
        self.closed = True

    def __enter__(self: _Self) -> _Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __copy__(self: _Self) -> _Self:
        # Two environments that shared their seats would play each other's hands.
        return copy.deepcopy(self)

    def _join_run(self, seed: int, stream: int) -> None:
        """Takes cards and all other chance from a run, and counts hands for it."""
        self._stream = stream
        self._batch.seed(seed, stream)
        self._batch.count_toward_run()
        self._seeded = True
        own_seed = (seed % 2**64) << 65 | stream << 1
        self._np_random: Any = np.random.default_rng(own_seed)
        self.action_space.seed(own_seed + 1)

    def _prepare_reset(self, seed: Any) -> int | None:
        """Seeds the cards as `reset` was asked to, and returns the seed as an int."""
        if self.closed:
            raise self._not_ready()
        if seed is not None:
            if not isinstance(seed, (int, np.integer)):
                raise TypeError(f"seed must be a whole number, not {seed!r}.")
            seed = int(seed)
            if not 0 <= seed < 2**64:
                raise ValueError(f"seed must be from 0 to 2**64 - 1, not {seed}.")
            self._batch.seed(seed, self._stream)
            self._seeded = True
            return int(seed)
        if not self._seeded:
            self._batch.seed(int.from_bytes(os.urandom(8), "little"), self._stream)
            self._seeded = True
        return None

    def _not_ready(self) -> RuntimeError:
        if self.closed:
            return RuntimeError("This environment is closed. Make a new one.")
        return RuntimeError("No round has been dealt yet. Call reset() first.")

    def _report(self, status: int) -> None:
        """Acts on a step's status other than 0: an error, or the first illegal move."""
        _native.check(status)
        warnings.warn(
            f"{_native.text()} It stands instead. Later ones are only counted, in "
            "env.illegal_moves. Choose among info['action_mask'].",
            stacklevel=3,
        )
