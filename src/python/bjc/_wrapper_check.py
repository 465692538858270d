"""Refuses the wrappers of Gymnasium that give wrong numbers under "SameStep"."""

from __future__ import annotations

import sys
import traceback

# These take the step after an episode's end for a reset, whatever the mode, and drop
# its reward. Each has the first version of Gymnasium that does so, and the first that
# does not.
_MISCOUNTING = {
    "RecordEpisodeStatistics": ((1, 0), (1, 4)),
    "NormalizeReward": ((1, 3), (1, 4)),
}


def refuse_miscounting_wrappers() -> None:
    """Call it from `reset`. Only the stack tells an environment what wraps it."""
    wrappers = sys.modules.get("gymnasium.wrappers.vector")
    if wrappers is None:
        return
    release = sys.modules["gymnasium"].__version__
    version = tuple(map(int, release.split(".")[:2]))
    callers = [
        frame.f_locals.get("self")
        for frame, _ in traceback.walk_stack(sys._getframe())
        if frame.f_globals.get("__name__", "").startswith("gymnasium.")
    ]
    for name, (first, fixed) in _MISCOUNTING.items():
        if not first <= version < fixed:
            continue
        if any(isinstance(caller, getattr(wrappers, name)) for caller in callers):
            raise ValueError(
                f"In Gymnasium {release}, {name} drops the first reward of each "
                "episode under the autoreset mode 'SameStep'. Make the environment "
                "with autoreset_mode='NextStep'."
            )
