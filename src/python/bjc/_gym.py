"""Gymnasium's base classes and spaces, or stand-ins where it is not installed."""

from __future__ import annotations

import importlib.util
from typing import TYPE_CHECKING, Any

from ._game import Game

if TYPE_CHECKING or importlib.util.find_spec("gymnasium") is None:
    from ._stand_ins import AutoresetMode, Discrete, MultiDiscrete, Tuple, batch_space
    from ._stand_ins import Environment as EnvBase
    from ._stand_ins import Environment as VectorEnvBase
else:
    from gymnasium import Env as EnvBase
    from gymnasium import __version__ as _version
    from gymnasium.spaces import Discrete, MultiDiscrete, Tuple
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
    return MultiDiscrete([22, 12, 2, 12, 2, 2, 2, 2, 4])
