"""The learner's side of the protocol in docs/learner-protocol.md."""

from __future__ import annotations

import importlib
import json
import math
import os
import sys
import traceback
from collections.abc import Callable, Iterator
from typing import Any, BinaryIO

from . import _open_files, _outside_files
from ._checkpoints import LearnerError
from ._forking import WarmProcess, exit_at_once
from ._game import open_game
from ._learner import Learner, warm_up
from ._params import watched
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

    # What is imported here is imported once, and not by every run.
    for module in "._env", "._vector_env":
        importlib.import_module(module, __package__)
    with open(requests, "rb") as incoming, open(replies, "wb") as outgoing:
        _open_files.not_the_learners.update((incoming.fileno(), outgoing.fileno()))
        _Server(agent, incoming, outgoing).serve()


class _Server:
    """Answers the worker's requests, for each run in a process of its own."""

    def __init__(
        self, make_agent: Callable[[Run], Any], incoming: BinaryIO, outgoing: BinaryIO
    ) -> None:
        self._make_agent = make_agent
        self._requests: Iterator[_Frame] = map(json.loads, incoming)
        self._outgoing = outgoing
        self._folder = os.getcwd()
        self._learner: Learner | None = None

    def serve(self) -> None:
        warm = WarmProcess()
        self._send({"type": "hello", "protocol": PROTOCOL})
        for start in self._requests:
            warm_up(start["rules"])
            forks = warm.can_fork()
            if forks and not warm.fork():
                self._send({"type": "ok"})
                continue
            self._send({**self._reply_to(start), "forked": forks})
            for request in self._requests:
                if request["type"] == "end":
                    warm.end_run()
                self._send(self._reply_to(request))
            exit_at_once(0)

    def _send(self, frame: _Frame) -> None:
        if _outside_files.watch is not None:
            frame.update(_outside_files.watch.take_new())
        self._outgoing.write(json.dumps(frame, allow_nan=False).encode() + b"\n")
        self._outgoing.flush()

    def _reply_to(self, request: _Frame) -> _Frame:
        try:
            return self._answer(request)
        except Exception as error:
            return _failure(error, self._folder)
        except SystemExit as stop:
            if stop.code is None or isinstance(stop.code, int):
                exit_at_once(stop.code or 0)
            print(stop.code, file=sys.stderr)
            exit_at_once(1)

    def _answer(self, request: _Frame) -> _Frame:
        kind = request["type"]
        if kind == "start":
            self._learner = self._started(request)
        elif self._learner is None:
            raise LearnerError(f"The request {kind!r} came before 'start'.")
        elif kind == "train":
            numbers = self._learner.train(request["generation"])
            metrics = {name: _in_json(value) for name, value in numbers.items()}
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
            _open_files.flush()
            return {"type": "ok", "unread": self._learner.unread_params()}
        else:
            raise LearnerError(f"Unknown request {kind!r}. Upgrade the bjc package.")
        return {"type": "ok"}

    def _started(self, request: _Frame) -> Learner:
        run = Run(watched(request["params"]), request["seed"], request["rules"])
        learner = Learner(self._make_agent, run)
        if request.get("load") is None:
            learner.start()
        else:
            learner.resume(request["load"], request["generation"], request["hands"])
        return learner


def _in_json(number: float | None) -> float | str | None:
    """JSON has no number for NaN and the infinities, so they go as text."""
    return number if number is None or math.isfinite(number) else str(number)


def _failure(error: Exception, folder: str) -> _Frame:
    traceback.print_exc()
    sys.stderr.flush()
    _open_files.flush()
    if isinstance(error, LearnerError):
        message = str(error)
    else:
        frames = traceback.extract_tb(error.__traceback__)
        theirs = [frame for frame in frames if not frame.filename.startswith(_PACKAGE)]
        where = "".join(traceback.format_list(theirs[-_ERROR_FRAMES:]))
        what = "".join(traceback.format_exception_only(type(error), error))
        message = where[-_ERROR_CHARACTERS:] + what[:_ERROR_CHARACTERS]
    # Each run has a folder of its own, and one cause must read the same from all.
    message = message.replace(folder + os.sep, "").rstrip()
    return {
        "type": "error",
        # A file's name can hold bytes that are not UTF-8.
        "message": message.encode(errors="backslashreplace").decode(),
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
