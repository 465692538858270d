"""Drives one run of a user's agent, so that it is the same wherever it is resumed."""

from __future__ import annotations

import copy
import math
import sys
from collections.abc import Callable, Mapping
from typing import Any

from . import _checkpoints
from ._batch import run_meter
from ._checkpoints import LearnerError
from ._game import open_game
from ._policies import tabulate
from ._run import Run, streams
from ._seeding import seed_libraries, undisturbed
from ._table import Table

MOST_METRICS = 32

# Phases of `Streams`. Generation g is phase _FIRST_GENERATION + g.
_INIT, _ASIDE, _FIRST_GENERATION = range(3)


class Learner:
    """An agent, with the generations and hands that it has behind it."""

    def __init__(self, make_agent: Callable[[Run], Any], run: Run) -> None:
        self._make_agent = make_agent
        self._run = run
        self.agent: Any = None
        self.generation = 0
        self.hands = 0

    def start(self) -> None:
        self.agent = self._new_agent()

    def resume(self, folder: str, generation: int, hands: int) -> None:
        streams.environments.clear()
        self.agent = _checkpoints.load(self._new_agent, folder)
        self.generation = generation
        self.hands = hands

    def train(self, generation: int) -> dict[str, float | None]:
        """Runs one generation, and returns the numbers that it reported."""
        self._enter("train", _FIRST_GENERATION + generation, generation)
        before = int(run_meter[0])
        reported = self.agent.train()
        dealt = int(run_meter[0]) - before
        if dealt == 0:
            raise LearnerError(
                "train() finished no hand, so the run would never end. Play at least "
                "one round in each call, in an environment from run.env() or "
                "run.vector_env(n), and in this process."
            )
        self.hands += dealt
        self.generation = generation + 1
        return _metrics(reported)

    def policy(self) -> Table:
        self._enter("policy", _ASIDE, self.generation)
        with undisturbed(self.agent):
            return tabulate(self.agent.policy, open_game(self._run.rules))

    def save(self, folder: str) -> None:
        _checkpoints.save(self.agent, folder)

    def _new_agent(self) -> Any:
        had_torch = "torch" in sys.modules
        streams.environments.clear()
        self._enter("init", _INIT, 0)
        before = int(run_meter[0])
        agent = self._make_agent(copy.deepcopy(self._run))
        if "torch" in sys.modules and not had_torch:
            # It imported PyTorch only now, so its weights came from no seed of ours.
            return self._new_agent()
        self.hands = int(run_meter[0]) - before
        for name in ("train", "policy"):
            if not callable(getattr(agent, name, None)):
                raise LearnerError(
                    f"{type(agent).__name__} has no method {name}. An agent needs "
                    "train(self) and policy(self, observations, masks)."
                )
        return agent

    def _enter(self, purpose: str, phase: int, generation: int) -> None:
        seed_libraries(self._run.seed, purpose, generation)
        streams.begin(phase)


def _metrics(reported: object) -> dict[str, float | None]:
    if reported is None:
        return {}
    if not isinstance(reported, Mapping):
        raise LearnerError(
            f"train() returned {type(reported).__name__}. "
            'Return nothing, or a dict of numbers such as {"loss": 0.1}.'
        )
    if len(reported) > MOST_METRICS:
        raise LearnerError(
            f"train() returned {len(reported)} numbers. The limit is {MOST_METRICS}."
        )
    return {str(name): _number(name, value) for name, value in reported.items()}


def _number(name: object, value: Any) -> float | None:
    """None for a value that JSON has no number for."""
    if value is None:
        return None
    try:
        number = float(value.item() if hasattr(value, "item") else value + 0)
    except (TypeError, ValueError, RuntimeError, OverflowError):
        raise LearnerError(
            f"train() returned {type(value).__name__} for {name!r}. Give one number."
        ) from None
    return number if math.isfinite(number) else None
