"""Brings each form of a policy to one checked table."""

from __future__ import annotations

import dataclasses
import os
from collections.abc import Callable, Mapping, Sequence
from typing import Any, Union

import numpy as np
from numpy.typing import ArrayLike

from . import _keyed_tables, _q_tables, _wrappers
from ._arrays import Array, first_non_action, numbers
from ._exam import ExamRows
from ._game import ACTIONS, Game
from ._policy_files import Hints, paths_of, read_files, read_table
from ._table import Table

Policy = Union[
    Callable[[Array, Array], Any],
    ArrayLike,
    Mapping[Any, Any],
    str,
    os.PathLike[str],
    Sequence[Any],
]

# As in policy files: probabilities that were rounded to three decimals pass.
_SUM_TOLERANCE = 0.003

# What a softmax leaves on an action that was masked with a large finite number.
_NEGLIGIBLE = 1e-6

_VALUES_HINT = "For action values, return np.where(masks, values, -np.inf).argmax(1)."


def tabulate(policy: Policy, game: Game, hints: Hints = Hints()) -> Table:
    """Under `Hints(illegal="stand")` the table keeps illegal picks as they are."""
    if isinstance(game, ExamRows):
        return _ask_function(policy, game, hints)
    what = "A policy that is no function, dict or path"
    if callable(policy) and not isinstance(policy, Mapping):
        # Copies, which the function is free to change.
        policy = policy(game.cells.observations.copy(), game.cells.masks.copy())
        what = "The policy's answer"
    elif paths := paths_of(policy):
        return read_files(paths, game, hints)
    if isinstance(policy, Mapping):
        if _keyed_tables.is_keyed(policy, game):
            return _from_keys(policy, game.tuples, game, hints)
        if _q_tables.is_keyed(policy, game):
            hints = _for_unmet_states(policy, hints)
            entries = _q_tables.entries(policy, game, use_default=hints.missing is None)
            return read_table(entries, game, hints, warn=False)
        return read_table(policy, game, hints)
    if isinstance(policy, list) and _holds_more_than_numbers(policy):
        return read_table(policy, game, hints)
    array = numbers(policy, what)
    if array.ndim <= 2:
        _refuse(hints)
        return _from_array(array, game, hints)
    if _q_tables.is_indexed(array, game):
        return read_table(_q_tables.without_busts(array), game, hints, warn=False)
    return read_table(array, game, hints)


def tabulate_wrapped(policy: Any, seen: list[Any], game: Game, hints: Hints) -> Table:
    """For an agent that sees each cell as this observation, through wrappers."""
    if callable(policy) and not isinstance(policy, Mapping):
        policy = policy(_wrappers.batched(seen), game.cells.masks.copy())
        if not isinstance(policy, Mapping):
            return _from_array(numbers(policy, "The policy's answer"), game, hints)
    if not isinstance(policy, Mapping):
        raise ValueError(
            "Wrappers change this run's observations, so bjc cannot tell what indexes "
            "an array. Report a function of (observations, masks), or a dict."
        )
    return _from_keys(policy, list(map(_keyed_tables.key_of, seen)), game, hints)


def _ask_function(policy: Any, rows: ExamRows, hints: Hints) -> Table:
    if not callable(policy):
        raise TypeError(
            f"{rows.name} has a finite shoe, whose observations no table can list. "
            f"Give a function of (observations, masks), not a {type(policy).__name__}."
        )
    _refuse(hints)
    answer = policy(rows.cells.observations.copy(), rows.cells.masks.copy())
    return _from_array(numbers(answer, "The policy's answer"), rows, hints)


def _from_keys(
    table: Mapping[Any, Any], keys: Sequence[Any], game: Game, hints: Hints
) -> Table:
    missing = _for_unmet_states(table, hints).missing_action()
    _refuse(dataclasses.replace(hints, missing=None))
    return _from_actions(_keyed_tables.actions(table, keys, game, missing), game, hints)


def _for_unmet_states(table: Mapping[Any, Any], hints: Hints) -> Hints:
    if hints.is_in_training and not getattr(table, "default_factory", None):
        return dataclasses.replace(hints, missing="stand")
    return hints


def _refuse(hints: Hints) -> None:
    if hints.given():
        raise ValueError(
            f"{hints.given()[0]} is only for a file or a saved table. "
            "This policy gives every cell its action."
        )


def _holds_more_than_numbers(items: list[Any]) -> bool:
    return any(
        _holds_more_than_numbers(item)
        if isinstance(item, list)
        else item is None or isinstance(item, (str, Mapping))
        for item in items
    )


def _from_array(array: Array, game: Game, hints: Hints) -> Table:
    if array.shape in ((game.count,), (game.count, 1)):
        return _from_actions(array.reshape(-1), game, hints)
    if array.shape == (game.count, game.actions):
        return _from_probabilities(array, game, hints)
    asked = f"{game.name} has {game.count} cells"
    if game.finite:
        asked = f"It was asked about {game.count} rows"
    raise ValueError(
        f"The policy has shape {array.shape}. {asked}, so "
        f"give ({game.count},) actions or ({game.count}, {game.actions}) probabilities."
    )


def _from_actions(actions: Array, game: Game, hints: Hints) -> Table:
    cell = first_non_action(actions, game.actions)
    if cell is not None:
        raise ValueError(
            f"The policy gives {actions[cell]} in {game.describe(cell)}, "
            f"which is no action. Use 0 to {game.actions - 1}."
        )
    moves = actions.astype(np.uint8)
    illegal = game.cells.masks[np.arange(game.count), moves] == 0
    if hints.illegal == "raise" and illegal.any():
        cell = int(illegal.argmax())
        raise _illegal(game, cell, int(moves[cell]), int(illegal.sum()))
    return Table(moves)


def _from_probabilities(given: Array, game: Game, hints: Hints) -> Table:
    shares = given.astype(np.float64, order="C")
    with np.errstate(all="ignore"):
        sums = shares.sum(axis=1)
    sound = (np.abs(sums - 1) <= _SUM_TOLERANCE) & (shares >= 0).all(axis=1)
    if not sound.all():
        cell = int(sound.argmin())
        cause = "holds NaN" if np.isnan(shares[cell]).any() else "is no distribution"
        raise ValueError(
            f"The policy's row for {game.describe(cell)} {cause}: {shares[cell]}. "
            f"Probabilities are at least 0 and sum to 1. {_VALUES_HINT}"
        )
    masked = game.cells.masks == 0
    illegal = masked & (shares > _NEGLIGIBLE)
    if hints.illegal == "raise" and illegal.any():
        cell, move = np.argwhere(illegal)[0]
        raise _illegal(game, int(cell), int(move), int(illegal.any(axis=1).sum()))
    shares[masked & ~illegal] = 0
    shares /= shares.sum(axis=1, keepdims=True)
    if game.actions < len(ACTIONS):
        shares = np.pad(shares, [(0, 0), (0, len(ACTIONS) - game.actions)])
    return Table(shares.argmax(axis=1).astype(np.uint8), shares)


def _illegal(game: Game, cell: int, move: int, count: int) -> ValueError:
    where, kind = game.describe(cell), "Rows of this batch"
    if not game.finite:
        where += f", with observation {game.cells.observations[cell].tolist()}"
        kind = "Cells"
    return ValueError(
        f"The policy picks action {move} ({game.action_name(move)}), which is illegal "
        f"in {where}. {kind} with an illegal pick: {count}. Choose only where masks "
        "is 1, or pass illegal='stand' to grade such a pick as the environments "
        "play it."
    )
