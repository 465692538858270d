"""What a checkpoint keeps of Stable-Baselines3's objects, which do not pickle whole."""

from __future__ import annotations

import copy
import inspect
import sys
from typing import Any

# What `bjc.sb3.learn` sets on a model while it trains.
PATCHES = "_update_current_progress_remaining", "_excluded_save_params"
CALLBACKS = "_bjc_callbacks"

# Where a logger holds the numbers that it has not printed yet.
PENDING = "name_to_value", "name_to_count", "name_to_excluded"

_COMMON = "stable_baselines3.common"


def fixture_types() -> tuple[type, ...]:
    """What a script sets up anew on every start, and keeps names for."""
    if _COMMON not in sys.modules:
        return ()
    common = sys.modules[_COMMON]
    return common.vec_env.VecEnv, common.logger.Logger


def attributes(part: Any, is_fixture: bool) -> dict[str, Any] | None:
    """The attributes to save, or None for an object that needs no special care."""
    common = sys.modules.get(_COMMON)
    if common is None:
        return None
    if isinstance(part, common.logger.Logger) and is_fixture:
        return {name: getattr(part, name) for name in PENDING}
    if isinstance(part, common.vec_env.VecEnvWrapper):
        # This passes over VecNormalize's own pickling, which drops its environment.
        return _without(part, "class_attributes")
    if isinstance(part, common.callbacks.BaseCallback):
        return {**vars(part), "locals": {}, "globals": {}}
    if not isinstance(part, common.base_class.BaseAlgorithm):
        return None
    kept = _without(part, *PATCHES)
    if "_logger" in kept and not part._custom_logger:
        # The model opens its outputs anew whenever it starts to learn.
        kept["_logger"] = copy.copy(part._logger)
        kept["_logger"].output_formats = []
    return kept


def complete(part: Any) -> None:
    """Gives a loaded object what `attributes` left out."""
    common = sys.modules.get(_COMMON)
    if common is not None and isinstance(part, common.vec_env.VecEnvWrapper):
        part.class_attributes = dict(inspect.getmembers(type(part)))


def _without(part: Any, *names: str) -> dict[str, Any]:
    return {name: value for name, value in vars(part).items() if name not in names}
