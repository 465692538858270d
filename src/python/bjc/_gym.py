"""Gymnasium's base classes and spaces, or stand-ins where it is not installed."""

from __future__ import annotations

import importlib.util
from typing import TYPE_CHECKING, Any

import numpy as np

from ._game import Game

if TYPE_CHECKING or importlib.util.find_spec("gymnasium") is None:
    from ._stand_ins import AutoresetMode, Box, Discrete, MultiDiscrete, Tuple
    from ._stand_ins import Environment as EnvBase
    from ._stand_ins import Environment as VectorEnvBase
    from ._stand_ins import batch_space
else:
    from gymnasium import Env as EnvBase
    from gymnasium import __version__ as _version
    from gymnasium.spaces import Box, Discrete, MultiDiscrete, Tuple
    from gymnasium.vector.utils import batch_space

    if _version.startswith("0."):  # Vector environments had another interface then.
        from ._stand_ins import Environment as VectorEnvBase
    else:
        from gymnasium.vector import VectorEnv as VectorEnvBase

    try:
        from gymnasium.vector import AutoresetMode
    except ImportError:  # It came with Gymnasium 1.1.
        from ._stand_ins import AutoresetMode

__all__ = [
    "AutoresetMode",
    "EnvBase",
    "VectorEnvBase",
    "action_space",
    "batch_space",
    "observation_space",
]


def action_space(game: Game) -> Any:
    return Discrete(game.actions)


def observation_space(game: Game) -> Any:
    if game.gymnasium:
        return Tuple((Discrete(32), Discrete(11), Discrete(2)))
    # The same for all other rules, so that one network fits them all.
    sizes = [22, 12, 2, 12, 2, 2, 2, 2, 4]
    if not game.finite:
        return MultiDiscrete(sizes)
    # As a MultiDiscrete, libraries would give each count of cards an input of its own.
    high = np.array([*(size - 1 for size in sizes), 2, game.max_bet, *game.full_shoe])
    return Box(np.zeros_like(high), high, dtype=np.int64)
