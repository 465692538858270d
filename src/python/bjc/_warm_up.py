"""Does once, before any run is forked, what each run would otherwise repeat."""

from __future__ import annotations

import functools
import io

from . import _pickling
from ._asking import undisturbed
from ._game import open_game
from ._policies import tabulate
from ._seeding import generators_set_aside, seed_libraries
from ._training import NO_GAME

# Python rewrites a function's code after a few calls, and a run would copy those pages.
_REPEATS = 20


@functools.cache
def warm_up(rules: str) -> None:
    """Imports, tables and caches are made on first use, so this uses them all."""
    for _ in range(_REPEATS):
        with generators_set_aside():
            seed_libraries(0, "warm-up", 0)
        if rules != NO_GAME:
            _play(rules)


def _play(rules: str) -> None:
    from ._env import Env
    from ._vector_env import VectorEnv

    env, envs = Env(rules, count=False), VectorEnv(2, rules, count=False)
    env.reset()
    env.step(0)
    envs.reset()
    envs.step([0, 0])
    _pickling.dump(envs, io.BytesIO())
    with undisturbed(envs):
        tabulate(lambda observations, masks: masks.argmax(axis=1), open_game(rules))
