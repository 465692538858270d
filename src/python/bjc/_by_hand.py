"""A run that no worker drives: a learner that is started by hand, or by `bjc debug`."""

from __future__ import annotations

import atexit
import json
import os
import sys
from typing import Any, NoReturn

from ._game import DEFAULT_RULES, open_game
from ._scoring import score_answers
from ._streams import streams
from ._training import BudgetReached, Training

_DEFAULT_BUDGET = 1_000_000
_SECONDS_BETWEEN_PAUSES = 1.0


class ByHand(Training):
    """Trains to the budget, and prints the outcome there or as the process ends."""

    def __init__(self, is_script: bool) -> None:
        # `bjc debug` gives the real run's start request in this variable.
        real = os.environ.pop("BJC_DEBUG", None)
        start = {"seed": 1, "rules": DEFAULT_RULES, "budget": _DEFAULT_BUDGET}
        super().__init__({**start, "params": {}, **json.loads(real or "{}")}, is_script)
        self.is_of_sweep = real is not None
        self._last_numbers: dict[str, Any] = {}
        self._rules = self.start["rules"]
        self._process = os.getpid()
        self._has_printed = False
        # In a notebook, the process may have played for an earlier run.
        self._base -= self.done
        self.go_on(self.start["budget"], 1, 0)
        atexit.register(self._print_outcome)

    def fail(self, error: BaseException) -> NoReturn:
        raise error

    def begin(self) -> None:
        pass

    def report(self, policy: Any, steps: int, numbers: dict[Any, Any]) -> None:
        if self.generation == 0 and not self.is_of_sweep:
            # No sweep file names the rules, so they are those that the script plays.
            played = [*streams.adopted.values(), *streams.environments.values()]
            self._rules = played[0].rules if played else self._rules
            has_policy = policy is not None or self.policy is not None
            self.has_game = self.done > 0 or has_policy
            self._base = self._base if self.has_game else 0
        super().report(policy, steps, numbers)

    def pause(self) -> None:
        self._last_numbers.update(self.numbers.take()["metrics"])
        if self.done >= self.start["budget"] or not (
            self.is_script or self.is_of_sweep
        ):
            self._print_outcome()
            self.is_stopped = True
            raise BudgetReached(0)
        self.go_on(self.start["budget"], sys.maxsize, _SECONDS_BETWEEN_PAUSES)

    def _print_outcome(self) -> None:
        has_crashed = hasattr(sys, "last_value") and not hasattr(sys, "ps1")
        if self._has_printed or has_crashed or os.getpid() != self._process:
            return
        if self.generation == 0:
            print("bjc: the script ended without calling run.report.", file=sys.stderr)
            return
        self._has_printed = True
        self._last_numbers.update(self.numbers.take()["metrics"])
        generations = f"{self.generation:,} generations"
        numbers = [f", {k} {float(v):.6g}" for k, v in self._last_numbers.items()]
        print(
            f"{'One generation' if self.generation == 1 else generations}: "
            f"{self.done:,} {'hands' if self.has_game else 'steps'}{''.join(numbers)}."
        )
        if self.has_game and self.policy is not None:
            print(f"\n{score_answers(self.ask, open_game(self._rules))}")
        if not self.is_of_sweep:
            print("\nTo train on, name this script in a sweep file for `bjc run`.")
