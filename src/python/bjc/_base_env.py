"""What Env and VectorEnv share: seeding, counters, closing and copying."""

from __future__ import annotations

import abc
import copy
import os
import warnings
from typing import Any, TypeVar

import numpy as np

from . import _batch, _native
from ._game import Game, open_game
from ._rendering import RENDER_MODES, RenderModeError
from ._streams import mixed, streams

_Self = TypeVar("_Self", bound="BaseEnv")


class BaseEnv(abc.ABC):
    np_random: Any

    def __init__(
        self, rules: str | None, settings: _batch.Settings, render_mode: str | None
    ) -> None:
        if render_mode not in (None, *RENDER_MODES):
            raise RenderModeError(
                f"There is no render mode {render_mode!r}. Use 'ansi', or leave it out."
            )
        if not isinstance(settings.counted, (bool, np.bool_)):
            raise TypeError(f"count must be True or False, not {settings.counted!r}.")
        self.render_mode: str | None = render_mode
        self.closed = False
        self._follows_runs_rules = rules is None
        self._run_seed: int | None = None
        self._stream = 0
        # The stream that a seed starts. All share 0, so equal seeds give equal cards.
        self._seeded_stream = 0
        # The id of the run's helper process in which `reset` was last given a seed.
        self._seeded_in_helper: int | None = None
        self._open(open_game(rules), settings)
        streams.add(self)

    @property
    def rules(self) -> str:
        return self._batch.game.name

    @property
    def hands(self) -> int:
        """Rounds finished since this was made."""
        return int(self._batch.counters[_batch.ROUNDS])

    @property
    def winnings(self) -> float:
        """The summed result of those rounds, where the smallest bet is 1."""
        halves = int(self._batch.counters[_batch.HALVES])
        naturals = int(self._batch.counters[_batch.NATURALS])
        return halves / 2 + naturals * self._batch.game.payout

    @property
    def illegal_moves(self) -> int:
        """The illegal actions so far, which stood, declined insurance or bet 1."""
        return int(self._batch.counters[_batch.ILLEGAL_MOVES])

    def branch(self: _Self) -> _Self:
        """A copy of the round so far, in which every unseen card is drawn afresh.

        It is for planning: a plain copy would deal the real next cards. Its seed comes
        from `np_random`, so each branch differs. In a run its hands count as these do.
        """
        if not self._ready:
            raise self._not_ready()
        seed = int(self.np_random.integers(2**63))
        branch = copy.deepcopy(self)
        branch._take_chance_from(seed, 0)
        return branch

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

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        # A copy from before or outside the run must not give every seed the same cards.
        if streams.seed is None or self._run_seed != streams.seed:
            streams.add(self)

    @abc.abstractmethod
    def _make_spaces(self, game: Game) -> None:
        """Sets the observation and action spaces."""

    @abc.abstractmethod
    def _seed_action_spaces(self, seed: int) -> None:
        """Seeds what `sample` draws."""

    def _open(self, game: Game, settings: _batch.Settings) -> None:
        self._batch = _batch.Batch(game, settings)
        self._make_spaces(game)
        self._seeded = False
        self._ready = False

    def _join_run(self, seed: int, stream: int) -> None:
        """Takes its chance from a run, and its rules too unless it was given some."""
        if self._follows_runs_rules and open_game(None).name != self.rules:
            self._open(open_game(None), self._batch.settings)
        self._run_seed = seed
        self._stream = stream
        self._take_chance_from(seed, stream)

    def _keep_own_cards(self) -> None:
        """Makes a seed give this environment other cards than it gives any other."""
        self._seeded_stream = self._stream

    def _take_chance_from(self, seed: int, stream: int) -> None:
        self._batch.redraw(seed, stream)
        self._seeded = True
        self._seed_np_random(mixed(seed, stream, 0))
        self._seed_action_spaces(mixed(seed, stream, 1))

    def _seed_np_random(self, seed: int) -> None:
        # Gymnasium's `np_random` and `np_random_seed` read these two.
        self._np_random: Any = np.random.default_rng(seed)
        self._np_random_seed: int | None = seed

    def _prepare_reset(self, seed: Any) -> None:
        """Seeds the cards and `np_random` as `reset` was asked to."""
        if self.closed:
            raise self._not_ready()
        if seed is not None:
            seed = self._in_run(checked_seed(seed))
            self._batch.seed(seed, self._seeded_stream)
            self._seed_np_random(seed)
            self._note_seeds_given()
        elif not self._seeded:
            self._batch.seed(int.from_bytes(os.urandom(8), "little"), 0)
        self._seeded = True

    def _in_run(self, seed: int) -> int:
        """Mixes in the run's seed, or else a sweep's seeds would all play alike."""
        run_seed = self._run_seed if streams.seed is None else streams.seed
        if run_seed is None:
            return seed
        return mixed(run_seed, self._seeded_stream, seed, None)

    def _note_seeds_given(self) -> None:
        if streams.in_helper:
            self._seeded_in_helper = os.getpid()

    def _check_can_step(self) -> None:
        """For a step before `reset`, or in a process that a run has started."""
        # A helper process is refused only here. An error while it imports the script
        # or unpickles its task would make a multiprocessing.Pool wait for ever.
        if not self._ready:
            raise self._not_ready()
        if self._batch.settings.counted:
            raise RuntimeError(
                "This process was started by a run, which cannot count the hands that "
                "are played here. Use run.vector_env(n) in the run's own process: it "
                "steps many tables at once, and faster. For evaluation alone, make the "
                "environment with count=False."
            )
        if self._seeded_in_helper != os.getpid():
            raise RuntimeError(
                "This process was started by a run, which cannot give it cards of its "
                "own. Call reset(seed=...) here first, with another seed for each "
                "task, or use run.vector_env(n, count=False) in the run's own process."
            )

    def _not_ready(self) -> RuntimeError:
        if self.closed:
            return RuntimeError("This environment is closed. Make a new one.")
        return RuntimeError("No round has been dealt yet. Call reset() first.")

    def _report(self, status: int) -> None:
        """Acts on a step's status other than 0: an error, or the first illegal move."""
        _native.check(status)
        instead = "stands, declines or bets 1" if self._batch.game.finite else "stands"
        warnings.warn(
            f"{_native.text()} It {instead} instead. Later ones are only counted, "
            "in env.illegal_moves. Choose among info['action_mask'].",
            stacklevel=3,
        )


def refuses_illegal(illegal: object) -> bool:
    if not isinstance(illegal, str) or illegal not in ("stand", "raise"):
        raise ValueError(f"illegal must be 'stand' or 'raise', not {illegal!r}.")
    return illegal == "raise"


def checked_seed(seed: object) -> int:
    if not isinstance(seed, (int, np.integer)):
        raise TypeError(f"seed must be a whole number, not {seed!r}.")
    if not 0 <= int(seed) < 2**64:
        raise ValueError(f"seed must be from 0 to 2**64 - 1, not {seed}.")
    return int(seed)


def check_options(options: object, *known: str) -> None:
    """Refuses the options of `reset` that would have no effect."""
    if options is None:
        return
    if not isinstance(options, dict):
        raise TypeError(f"options must be a dict, not {type(options).__name__}.")
    for name in options:
        if name not in known:
            takes = f"only {', '.join(map(repr, known))}" if known else "none"
            raise ValueError(f"reset has no option {name!r}. It takes {takes}.")
