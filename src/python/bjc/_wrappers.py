"""Shows a policy the cells as its environment's wrappers would show them in play."""

from __future__ import annotations

import contextlib
import copy
import warnings
from collections.abc import Callable, Iterator, Mapping
from typing import Any

import numpy as np

from ._errors import LearnerError
from ._game import Game
from ._seeding import generators_set_aside
from ._streams import streams

_TRIAL_STEPS = 200

# The wrappers of these modules only watch, and may hold a file that cannot be copied.
_WATCHING = ("gymnasium.wrappers.common", "stable_baselines3.common.monitor")


def kinds(wrapped: Any) -> list[str]:
    """The names of its observation wrappers."""
    return [type(layer).__name__ for layer in _layers(wrapped) if _transform_of(layer)]


def seen_cells(wrapped: Any, game: Game) -> list[Any]:
    """Each cell's observation after the wrappers, whose statistics stay as they are."""
    rows, transform = game.cells.observations, _transform(wrapped)
    with _frozen(wrapped):
        if not _is_vector(wrapped):
            return list(map(transform, game.tuples if game.gymnasium else list(rows)))
        # A vector wrapper takes exactly as many rows as its environment has slots.
        seen = []
        for first in range(0, game.count, wrapped.num_envs):
            batch = rows.take(range(first, first + wrapped.num_envs), 0, mode="wrap")
            observations = tuple(batch.T) if game.gymnasium else batch
            seen += _unbatched(transform(observations))
        return seen[: game.count]


def batched(observations: list[Any]) -> Any:
    """An array with a row for each observation, or a dict or tuple of such arrays."""
    first = observations[0]
    if isinstance(first, Mapping):
        return {key: batched([seen[key] for seen in observations]) for key in first}
    if isinstance(first, tuple) and not all(map(np.isscalar, first)):
        return tuple(batched(list(column)) for column in zip(*observations))
    return np.array(observations)


def check(wrapped: Any) -> None:
    """Refuses wrappers under which a grade would not be that of the agent's play.

    No class tells what a wrapper does, so a copy of each plays beside a bare table.
    """
    own = [layer for layer in _layers(wrapped) if not _only_watches(layer)]
    with generators_set_aside(), streams.aside(), warnings.catch_warnings():
        warnings.simplefilter("ignore")
        trial = _table_like(wrapped.unwrapped)
        for layer in own:
            name = type(layer).__name__
            try:
                trial = copy.deepcopy(layer, {id(layer.env): trial})
                is_sound = _plays_as_graded(trial)
            except Exception as error:
                raise LearnerError(
                    f"bjc cannot grade an agent under the wrapper {name}, since a "
                    f"trial on a copy of it failed. {type(error).__name__}: {error}"
                ) from error
            if not is_sound:
                raise LearnerError(
                    f"bjc cannot grade an agent under the wrapper {name}. The policy "
                    "is asked about each cell by itself, so a wrapper may change an "
                    "observation only in an ObservationWrapper's method, by that "
                    "observation alone, and must leave the actions and their masks."
                )


def _plays_as_graded(trial: Any) -> bool:
    bare = _table_like(trial.unwrapped)
    space = trial.single_action_space if _is_vector(trial) else trial.action_space
    with _frozen(trial):
        raw, raw_masks = _play(bare, space.n)
        seen, masks = _play(trial, space.n)
        applied = list(map(_transform(trial), raw))
    return _equal(seen, applied) and _equal(masks, raw_masks)


def _play(env: Any, actions: int) -> tuple[list[Any], list[Any]]:
    """The observations and masks that it shows, under actions that repeat."""
    slots = getattr(env.unwrapped, "num_envs", None)
    steps = max(8, _TRIAL_STEPS // (slots or 1))
    chance = np.random.default_rng(0)
    seen, masks = [copy.deepcopy(env.reset(seed=0)[0])], []
    for _ in range(steps):
        if slots is None:
            masks.append(env.get_wrapper_attr("action_masks")()[:actions])
        observation, _, terminated, *_ = env.step(chance.integers(actions, size=slots))
        if slots is None and terminated:
            observation = env.reset()[0]
        seen.append(copy.deepcopy(observation))
    return seen, masks


def _table_like(env: Any) -> Any:
    if not _is_vector(env):
        return type(env)(env.rules, count=False)
    same_step = env.metadata["autoreset_mode"].value == "SameStep"
    mode = "SameStep" if same_step else "NextStep"
    return type(env)(env.num_envs, env.rules, autoreset_mode=mode, count=False)


def _equal(one: Any, other: Any) -> bool:
    if isinstance(one, Mapping) and isinstance(other, Mapping):
        return _equal(list(one.items()), list(other.items()))
    if isinstance(one, (tuple, list)) and isinstance(other, (tuple, list)):
        return len(one) == len(other) and all(map(_equal, one, other))
    return np.array_equal(one, other)


def _layers(wrapped: Any) -> list[Any]:
    """The wrappers, from the innermost."""
    return [] if wrapped is wrapped.unwrapped else [*_layers(wrapped.env), wrapped]


def _is_vector(env: Any) -> bool:
    return hasattr(env.unwrapped, "num_envs")


def _only_watches(layer: Any) -> bool:
    return type(layer).__module__ in _WATCHING


def _transform_of(layer: Any) -> Any:
    name = "observations" if _is_vector(layer) else "observation"
    return getattr(layer, name) if callable(getattr(type(layer), name, None)) else None


def _transform(wrapped: Any) -> Callable[[Any], Any]:
    steps = [step for step in map(_transform_of, _layers(wrapped)) if step]

    def transform(observation: Any) -> Any:
        # A wrapper is free to change what it is given, and to reuse what it returns.
        observation = copy.deepcopy(observation)
        for step in steps:
            observation = step(observation)
        return copy.deepcopy(observation)

    return transform


def _unbatched(batch: Any) -> list[Any]:
    if isinstance(batch, Mapping):
        return [dict(zip(batch, row)) for row in _unbatched(tuple(batch.values()))]
    return list(zip(*map(_unbatched, batch)) if isinstance(batch, tuple) else batch)


@contextlib.contextmanager
def _frozen(wrapped: Any) -> Iterator[None]:
    """Gymnasium's normalisers have this switch, and a user's own may have it too."""
    with contextlib.ExitStack() as undo:
        for layer in _layers(wrapped):
            if getattr(layer, "update_running_mean", False):
                layer.update_running_mean = False
                undo.callback(setattr, layer, "update_running_mean", True)
        yield
