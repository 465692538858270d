"""The exam, which grades a policy on a finite shoe by its answers to rows."""

from __future__ import annotations

import contextlib
import json
import sys
from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np

from . import _native
from ._arrays import Array, frozen
from ._game import Cells, Game
from ._policy_files import Hints, read_system
from ._table import Table

_WAIT_MILLISECONDS = 200


class ExamRows(Game):
    """A game whose cells are one batch of rows, so a policy is asked as about cells."""

    def __init__(self, game: Game, observations: Array, masks: Array) -> None:
        super().__init__(game.name)
        self.count = self.reachable = len(observations)
        everywhere = np.ones(self.count, np.bool_)
        self.cells = Cells(frozen(observations), frozen(masks), frozen(everywhere))

    def describe(self, cell: int) -> str:
        return f"the observation {self.cells.observations[cell].tolist()}"


def grade(game: Game, answer: Callable[[ExamRows], Table]) -> dict[str, float]:
    """The metrics of a policy that gives these answers."""
    with _sitting_of(game) as sitting:
        while count := _native.call("bjc_exam_count", sitting):
            observations = np.empty((count, len(game.columns)), np.int64)
            masks = np.empty((count, game.actions), np.int8)
            _native.call("bjc_exam_rows", game.number, sitting, observations, masks)
            table = answer(ExamRows(game, observations, masks))
            actions = table.moves.astype(np.int64)
            _native.call(
                "bjc_exam_answer", game.number, sitting, actions, table.probabilities
            )
        return _metrics_of(sitting)


def grade_files(game: Game, paths: Sequence[Any], hints: Hints) -> dict[str, float]:
    """The metrics of a chart or a counting system."""
    # A wrong file is refused before any wait for the exam.
    read_system(paths, game, hints, sitting=None)
    with _sitting_of(game) as sitting:
        read_system(paths, game, hints, sitting)
        return _metrics_of(sitting)


def _metrics_of(sitting: int) -> dict[str, float]:
    _native.call("bjc_exam_grade", sitting)
    metrics = json.loads(_native.text(), parse_int=float)
    return {name: np.nan if value is None else value for name, value in metrics.items()}


@contextlib.contextmanager
def _sitting_of(game: Game) -> Iterator[int]:
    """A handle for one policy's way through the exam."""
    _wait_for_exam(game)
    handle = np.zeros(1, np.intp)
    _native.call("bjc_exam_sit", game.number, handle)
    try:
        yield int(handle[0])
    finally:
        _native.call("bjc_exam_end", int(handle[0]))


def _wait_for_exam(game: Game) -> None:
    share, shown = np.zeros(1, np.float64), ""
    try:
        while not _native.call("bjc_exam_wait", game.number, _WAIT_MILLISECONDS, share):
            if np.isnan(share[0]):  # It is being read from the cache.
                continue
            line = f"Solving the exam for {game.name}, once for this machine: "
            line += f"{int(share[0] * 20) * 5}%"
            if line != shown:
                print(f"\r{line}", end="", file=sys.stderr, flush=True)
                shown = line
    except BaseException:
        _native.call("bjc_exam_cancel")
        raise
    finally:
        if shown:
            print(file=sys.stderr)
