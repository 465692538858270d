"""The learner's side of the protocol in docs/learner-protocol.md."""

from __future__ import annotations

import importlib
import json
import os
import sys
import traceback
from collections.abc import Callable
from typing import Any

from ._checkpoints import LearnerError
from ._game import open_game
from ._learner import Learner
from ._run import Run
from ._scoring import score_table

PROTOCOL = 1

_ERROR_FRAMES = 4
_ERROR_CHARACTERS = 4000
_PACKAGE = os.path.dirname(__file__) + os.sep

_Frame = dict[str, Any]


def serve(agent: Callable[[Run], Any]) -> None:
    """Makes this script a learner that `bjc run` can sweep.

    `agent` is a class with three methods::

        class Agent:
            def __init__(self, run): ...  # run.params, run.seed, run.vector_env(n)
            def train(self): ...          # one generation; may return numbers to plot
            def policy(self, observations, masks): ...

        if __name__ == "__main__":
            bjc.serve(Agent)

    A checkpoint is the pickled agent, unless it has both `save(folder)` and
    `load(folder)`. Run by hand, the script trains once and prints its score.
    """
    if not callable(agent):
        raise TypeError("serve takes the agent's class, such as bjc.serve(Agent).")
    # Taken out, so that no process that the agent starts mistakes itself for a learner.
    requests = os.environ.pop("BJC_REQUESTS", None)
    replies = os.environ.pop("BJC_REPLIES", None)
    if requests is None or replies is None:
        _run_by_hand(agent)
        return

    # Whatever importing does must not fall into the first run alone.
    importlib.import_module("._vector_env", __package__)
    session = _Session(agent)
    with open(requests, "rb") as incoming, open(replies, "wb") as outgoing:

        def send(frame: _Frame) -> None:
            outgoing.write(json.dumps(frame, allow_nan=False).encode() + b"\n")
            outgoing.flush()

        send({"type": "hello", "protocol": PROTOCOL})
        for line in incoming:
            try:
                reply = session.answer(json.loads(line))
            except Exception as error:
                reply = _failure(error, session.folder)
            send(reply)


class _Session:
    """Answers requests, for one run after another."""

    def __init__(self, make_agent: Callable[[Run], Any]) -> None:
        self.folder = os.getcwd()
        self._make_agent = make_agent
        self._learner: Learner | None = None

    def answer(self, request: _Frame) -> _Frame:
        kind = request["type"]
        if kind == "start":
            self._start(request)
        elif self._learner is None:
            raise LearnerError(f"The request {kind!r} came before 'start'.")
        elif kind == "train":
            metrics = self._learner.train(request["generation"])
            return {"type": "trained", "hands": self._learner.hands, "metrics": metrics}
        elif kind == "policy":
            table = self._learner.policy()
            with open(request["path"], "wb") as file:
                if table.probabilities is None:
                    file.write(table.moves.tobytes())
                else:
                    file.write(table.probabilities.astype("<f8").tobytes())
        elif kind == "save":
            self._learner.save(request["folder"])
        else:
            raise LearnerError(f"Unknown request {kind!r}. Upgrade the bjc package.")
        return {"type": "ok"}

    def _start(self, request: _Frame) -> None:
        # The last agent goes first, so that two never have to fit in memory.
        self._learner = None
        os.chdir(self.folder)
        run = Run(request["params"], request["seed"], request["rules"])
        learner = Learner(self._make_agent, run)
        if request.get("load") is None:
            learner.start()
        else:
            learner.resume(request["load"], request["generation"], request["hands"])
        self._learner = learner


def _failure(error: Exception, folder: str) -> _Frame:
    traceback.print_exc()
    sys.stderr.flush()
    if isinstance(error, LearnerError):
        message = str(error)
    else:
        frames = traceback.extract_tb(error.__traceback__)
        theirs = [frame for frame in frames if not frame.filename.startswith(_PACKAGE)]
        where = "".join(traceback.format_list(theirs[-_ERROR_FRAMES:]))
        what = "".join(traceback.format_exception_only(type(error), error))
        message = where[-_ERROR_CHARACTERS:] + what[:_ERROR_CHARACTERS]
    return {
        "type": "error",
        # Each child has a folder of its own, and one cause must read the same from all.
        "message": message.replace(folder + os.sep, "").rstrip(),
        "missing": isinstance(error, ModuleNotFoundError),
    }


def _run_by_hand(make_agent: Callable[[Run], Any]) -> None:
    run = Run()
    learner = Learner(make_agent, run)
    learner.start()
    metrics = learner.train(0)
    reported = "".join(
        f", {name} {value:.6g}" for name, value in metrics.items() if value is not None
    )
    print(f"One generation with empty params: {learner.hands:,} hands{reported}.\n")
    print(score_table(learner.policy(), open_game(run.rules)))
    print("\nTo train on, name this script in a sweep file for `bjc run`.")
