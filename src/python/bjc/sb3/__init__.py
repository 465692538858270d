"""Stable-Baselines3 as a learner::

    run = bjc.init()
    model = PPO("MlpPolicy", bjc.sb3.vec_env(run, 8))
    model = run.resume(model)
    bjc.sb3.learn(model, run)
"""

import importlib.util

if importlib.util.find_spec("stable_baselines3") is None:
    raise ModuleNotFoundError("bjc.sb3 needs the package stable-baselines3")

from ._learning import learn
from ._vec_env import vec_env

__all__ = ["learn", "vec_env"]
