"""Blackjack as a fast environment, and exact scores for any agent.

>>> import bjc
>>> hit_below_17 = lambda observations, masks: observations[:, 0] < 17
>>> round(bjc.score(hit_below_17).ev, 6)
-0.056746
"""

import importlib
from typing import TYPE_CHECKING

from . import _notebook, _registration
from ._entry_points import init, serve
from ._game import Cells, Oracle, cells
from ._oracles import ShoeOracle, oracle, round_ev
from ._policies import Policy
from ._run import Run
from ._scoring import Mistake, Score, ShoeScore, save, score

if TYPE_CHECKING:
    from . import sb3 as sb3  # noqa: F401
    from ._env import Env
    from ._notebook.results_folder import Results as Results  # noqa: F401
    from ._notebook.results_folder import results as results  # noqa: F401
    from ._notebook.sweeping import sweep as sweep  # noqa: F401
    from ._vector_env import VectorEnv

__all__ = [
    "Cells",
    "Env",
    "Mistake",
    "Oracle",
    "Policy",
    "Run",
    "Score",
    "ShoeOracle",
    "ShoeScore",
    "VectorEnv",
    "cells",
    "init",
    "oracle",
    "round_ev",
    "save",
    "score",
    "serve",
]

_registration.register_with_gymnasium()

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name == "sb3":
            return importlib.import_module(".sb3", __name__)
        if name in _notebook.NAMES:
            return _notebook.imported(name)
        # The environments import Gymnasium, which takes as long as NumPy, so they wait
        # until they are asked for.
        if name not in ("Env", "VectorEnv"):
            raise AttributeError(f"module 'bjc' has no attribute {name!r}")
        from ._env import Env
        from ._vector_env import VectorEnv

        globals().update(Env=Env, VectorEnv=VectorEnv)
        return globals()[name]

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
