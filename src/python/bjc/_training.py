"""A run in progress, as the learner's own process sees it."""

from __future__ import annotations

import abc
from collections.abc import Callable
from time import monotonic
from typing import Any, NoReturn

from . import _checkpoints, _pickling, _q_tables, _wrappers
from ._asking import undisturbed
from ._batch import run_meter
from ._errors import LearnerError
from ._game import Game
from ._policies import tabulate, tabulate_wrapped
from ._policy_files import Hints
from ._reported import ReportedNumbers
from ._seeding import generators_set_aside, seed_libraries
from ._streams import streams
from ._table import Table

NO_GAME = "none"

_AS_PLAYED = Hints(illegal="stand", is_in_training=True)
_meter = run_meter.data


class BudgetReached(SystemExit):
    """Stops a script. `except Exception` does not catch it, and `finally` runs."""


class Training(abc.ABC):
    """Counts generations and progress, and pauses where the run has to be looked at.

    `start` is the protocol's request of that name. Progress is in hands, or in steps
    where there is no game.
    """

    is_of_sweep = True
    """False where the script was started by hand, and no file names the rules."""

    def __init__(self, start: dict[str, Any], is_script: bool) -> None:
        self.start = start
        self.is_script = is_script
        self.has_game = start["rules"] != NO_GAME
        self.generation: int = start.get("generation", 0)
        self.policy: Any = None
        self.state: Any = None
        self.has_state = False
        self.has_read_budget = False
        self.is_stopped = False
        self.may_be_stopped_again = False
        # This environment's wrappers apply to the rows that the policy is asked about.
        self._wrapped: Any = None
        self._saves_wrappers = True
        self.numbers = ReportedNumbers()
        # What is added to this process's count of hands, or else all the steps.
        self._base = 0
        self._until = self._last_generation = 0
        self._deadline = 0.0

    @property
    def done(self) -> int:
        """The hands or steps so far."""
        return self._base + _meter[0] if self.has_game else self._base

    def report(self, policy: Any, steps: int, numbers: dict[Any, Any]) -> None:
        """Ends a generation. A script may call this after every episode."""
        if policy is not None:
            self.policy = policy
        try:
            # The usual case is a known name with a float, and takes no further call.
            lists = self.numbers.lists
            for name in numbers:
                value = numbers[name]
                if type(value) is float and name in lists:
                    lists[name].append(value)
                else:
                    self.numbers.add(name, value, among=len(numbers))
            if self.has_game:
                done = self._base + _meter[0]
            else:
                done = self._base = self._base + _whole_steps(steps)
        except LearnerError as error:
            self.fail(error)
        self.generation += 1
        if (
            done >= self._until
            or self.generation >= self._last_generation
            or monotonic() >= self._deadline
        ):
            self.pause()

    def resume(self, make_state: Callable[[], Any]) -> Any:
        """The state to train: a new one, or that of the checkpoint."""
        if self.has_state or self.generation > self.start.get("generation", 0):
            raise LearnerError(
                "Call run.resume once, before the first report. "
                "Give it all the state together, such as a tuple or a dict."
            )
        if self.is_script:
            _pickling.note_fixtures([make_state(), self._wrapped])
            self._saves_wrappers = self._wrapped is not None
        if self.start.get("load") is None:
            self.state = make_state()
        else:
            self.state, wrapped = _checkpoints.load(self.start["load"], make_state)
            self._wrapped = self._wrapped if wrapped is None else wrapped
            self._base = self.start["hands"] - (_meter[0] if self.has_game else 0)
        self.has_state = True
        return self.state

    def save(self, folder: str) -> None:
        """Leaves the folder empty where the run is to resume by replay."""
        if self.has_state:
            wrapped = self._wrapped if self._saves_wrappers else None
            _checkpoints.save(self.state, wrapped, folder, self.is_script)

    def note_wrapped(self, wrapped: Any) -> None:
        """Of the wrapped environments that a run trains in, the first one applies."""
        if self._wrapped is None:
            self.ask_through(wrapped)
        elif _wrappers.kinds(wrapped) != _wrappers.kinds(self._wrapped):
            raise LearnerError(
                "The run has environments whose observations are wrapped differently, "
                "and its policy is asked through only one. Wrap them alike."
            )

    def ask_through(self, wrapped: Any) -> None:
        _wrappers.check(wrapped)
        self._wrapped = wrapped

    def let_script_finish(self) -> None:
        """The stop was caught on purpose, so the next report stops the script again."""
        self.may_be_stopped_again = True

    def go_on(self, until: int, generations: int, seconds: float) -> None:
        """Sets where the next pause is: at the first of these to be reached."""
        self._until = until
        self._last_generation = self.generation + generations
        self._deadline = monotonic() + seconds

    def ask(self, game: Game) -> Table:
        """The policy's answer for every cell. Asking leaves no trace on training."""
        if self.policy is None:
            raise LearnerError(
                "The script has reported no policy. Give run.report what bjc.score "
                "takes, such as the Q-table, or set 'rules: none' in the sweep file."
            )
        before = _meter[0]
        with generators_set_aside(), streams.aside():
            seed_libraries(self.start["seed"], "policy", self.generation)
            with undisturbed(self.policy, self.state):
                table = self._tabulate(game)
        if _meter[0] != before:
            raise LearnerError(
                "The policy played hands as it was asked, which no budget counts. "
                "Play as you train, or make that environment with count=False."
            )
        return table

    def _tabulate(self, game: Game) -> Table:
        if self._wrapped is None or not _wrappers.kinds(self._wrapped):
            best = _q_tables.best_actions(self.policy, game)
            return tabulate(self.policy if best is None else best, game, _AS_PLAYED)
        seen = _wrappers.seen_cells(self._wrapped, game)
        return tabulate_wrapped(self.policy, seen, game, _AS_PLAYED)

    @abc.abstractmethod
    def fail(self, error: BaseException) -> NoReturn:
        """Ends the run, even where the script catches every exception."""

    @abc.abstractmethod
    def begin(self) -> None:
        """Called once the state is made or loaded, before the first generation."""

    @abc.abstractmethod
    def pause(self) -> None:
        """Returns when training is to go on, and raises BudgetReached when not."""


def _whole_steps(steps: Any) -> int:
    try:
        if steps >= 0 and steps == int(steps):
            return int(steps)
    except (TypeError, ValueError, OverflowError):
        pass
    raise LearnerError(f"steps must be a whole number from 0, not {steps!r}.")
