"""Reads a dict whose keys are the observations that an agent saw, as it would act."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ._arrays import Array, numbers
from ._game import COLUMNS, Game

_STAND = 0


def is_keyed(table: Mapping[Any, Any], game: Game) -> bool:
    """Whether the keys are the nine-column observations, as tuples."""
    return not game.gymnasium and all(
        isinstance(key, tuple) and len(key) == len(COLUMNS) for key in table
    )


def key_of(observation: Any) -> Any:
    """The key that an agent makes of an observation, since an array cannot be one."""
    if isinstance(observation, Mapping):
        raise ValueError("The observations are dicts, so report a function of them.")
    if isinstance(observation, (list, np.ndarray)):
        return tuple(np.ravel(observation).tolist())
    return observation


def actions(
    table: Mapping[Any, Any], keys: Sequence[Any], game: Game, missing: int | None
) -> Array:
    """An action for each cell, given each one's key. The table is left as it is."""
    # A finite shoe's rows come in batches, and one may hold no state that was met.
    if table and not game.finite and not any(key in table for key in keys):
        raise ValueError(
            f"No key of the table is an observation. It has {next(iter(table))!r}, "
            f"and an observation is such as {keys[0]!r}."
        )
    masks = game.cells.masks
    factory = getattr(table, "default_factory", None) if missing is None else None
    picks, lacking = np.zeros(game.count), []
    # The usual entries, whole arrays of values, are gathered and compared in one step.
    whole = {}
    for cell, key in enumerate(keys):
        entry = table.get(key)
        if entry is None and factory:
            entry = factory()
        if type(entry) is np.ndarray and entry.shape == (game.actions,):
            whole[cell] = entry
        elif entry is not None:
            picks[cell] = _pick(entry, masks[cell], key)
        elif missing is not None:
            picks[cell] = missing if masks[cell, missing] else _STAND
        elif cell < game.reachable:
            lacking.append(key)
    if whole:
        cells, values = list(whole), numbers(list(whole.values()), "The table")
        for place in np.isnan(values).any(axis=1).nonzero()[0]:
            raise _unreadable(keys[cells[place]], values[place], game.actions)
        picks[cells] = np.where(masks[cells], values, -np.inf).argmax(axis=1)
    if lacking:
        raise ValueError(
            f"The table lacks {len(lacking):,} states, such as {lacking[0]}. "
            "Give the action to assume there, as missing='stand' or missing='hit'."
        )
    return picks


def _pick(entry: Any, mask: Array, key: Any) -> Any:
    """The entry's action, or the legal one of the highest value."""
    if isinstance(entry, Mapping):
        if not entry.keys() <= set(range(len(mask))):
            raise ValueError(f"A key of the table's entry for {key} is no action.")
        factory = getattr(entry, "default_factory", None) or (lambda: -np.inf)
        entry = [entry[a] if a in entry else factory() for a in range(len(mask))]
    values = numbers(entry, f"The table's entry for {key}")
    if values.ndim == 0:
        return values
    if values.ndim > 1 or not 2 <= len(values) <= len(mask) or np.isnan(values).any():
        raise _unreadable(key, entry, len(mask))
    return np.where(mask[: len(values)], values, -np.inf).argmax()


def _unreadable(key: Any, entry: Any, actions: int) -> ValueError:
    return ValueError(
        f"The table's entry for {key} is {entry}. "
        f"Give an action, or up to {actions} action values with no NaN."
    )
