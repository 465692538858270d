"""The versions that a run reports, which end up in versions.csv."""

import platform
import sys

# Libraries whose version can change a learner's results, by their modules' names.
_LIBRARIES = (
    "bjc",
    "flax",
    "gymnasium",
    "jax",
    "keras",
    "numba",
    "numpy",
    "optax",
    "sb3_contrib",
    "scipy",
    "sklearn",
    "stable_baselines3",
    "tensorflow",
    "tianshou",
    "torch",
    "torchrl",
)


def library_versions() -> dict[str, str]:
    """The versions of Python, and of those libraries that are imported so far."""
    versions = {"python": platform.python_version()}
    for name in _LIBRARIES:
        version = getattr(sys.modules.get(name), "__version__", None)
        if version is not None:
            versions[name] = str(version)
    return versions
