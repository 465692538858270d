"""Drives one run of a user's agent, so that it is the same wherever it is resumed."""

from __future__ import annotations

import copy
import functools
import sys
from collections.abc import Callable, Mapping
from typing import Any

from . import _checkpoints, _open_files
from ._asking import undisturbed
from ._batch import run_meter
from ._checkpoints import LearnerError
from ._game import open_game
from ._params import read_names
from ._policies import tabulate
from ._policy_files import Hints
from ._run import Run, activate, streams
from ._seeding import seed_libraries
from ._table import Table

MOST_METRICS = 32
_LONGEST_NAME = 64
_AS_PLAYED = Hints(illegal="stand")

# Phases of `Streams`. Generation g is phase _FIRST_GENERATION + g.
_INIT, _ASIDE, _FIRST_GENERATION = range(3)


@functools.cache
def warm_up(rules: str) -> None:
    """Does once, before any run is forked, what each run would otherwise repeat."""
    tabulate(lambda observations, masks: masks.argmax(axis=1), open_game(rules))
    seed_libraries(0, "warm-up", 0)


class Learner:
    """An agent, with the generations and hands that it has behind it."""

    def __init__(self, make_agent: Callable[[Run], Any], run: Run) -> None:
        self._make_agent = make_agent
        self._run = run
        self.agent: Any = None
        self.generation = 0
        self.hands = 0
        self._has_just_resumed = False
        activate(run)
        self._hands_of_import = int(run_meter[0])

    def start(self) -> None:
        self.agent = self._new_agent()

    def resume(self, folder: str, generation: int, hands: int) -> None:
        streams.environments.clear()
        self.agent = _checkpoints.load(self._new_agent, folder)
        self.generation = generation
        self.hands = hands
        self._has_just_resumed = True

    def train(self, generation: int) -> dict[str, float | None]:
        """Runs one generation, and returns the numbers that it reported."""
        if self._has_just_resumed:
            _open_files.continue_at_their_ends()
            self._has_just_resumed = False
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
        before = int(run_meter[0])
        with undisturbed(self.agent):
            table = tabulate(self.agent.policy, open_game(self._run.rules), _AS_PLAYED)
        if run_meter[0] != before:
            raise LearnerError(
                "policy() played hands, which no budget counts. Play in train(), "
                "or make that environment with count=False."
            )
        return table

    def save(self, folder: str) -> None:
        _checkpoints.save(self.agent, folder)

    def unread_params(self) -> list[str]:
        return sorted(dict.keys(self._run.params) - read_names)

    def _new_agent(self) -> Any:
        had_torch = "torch" in sys.modules
        streams.environments.clear()
        self._enter("init", _INIT, 0)
        before = int(run_meter[0])
        agent = self._make_agent(copy.deepcopy(self._run))
        if "torch" in sys.modules and not had_torch:
            # It imported PyTorch only now, so its weights came from no seed of ours.
            return self._new_agent()
        self.hands = self._hands_of_import + int(run_meter[0]) - before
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
    return {_name(name): _number(name, value) for name, value in reported.items()}


def _name(key: object) -> str:
    name = str(key)
    if not (0 < len(name) <= _LONGEST_NAME and name.isprintable()):
        raise LearnerError(
            f"train() returned a number named {name[:200]!r}. "
            f"A name is one line of 1 to {_LONGEST_NAME} characters."
        )
    return name


def _number(name: object, value: Any) -> float | None:
    if value is None:
        return None
    try:
        return float(value.item() if hasattr(value, "item") else value + 0)
    except (TypeError, ValueError, RuntimeError, OverflowError):
        raise LearnerError(
            f"train() returned {type(value).__name__} for {name!r}. Give one number."
        ) from None
