"""The learner's side of the protocol in docs/reference/protocol.md."""

from __future__ import annotations

import contextlib
import json
import os
import sys
import threading
from typing import Any, NoReturn

import numpy as np

from . import _open_files, _outside_files
from ._errors import LearnerError, error_reply
from ._exam import ExamRows
from ._forking import WarmProcess, exit_at_once
from ._game import Game, open_game
from ._params import read_names
from ._probe import probe
from ._streams import streams
from ._training import BudgetReached, Training
from ._versions import library_versions
from ._warm_up import warm_up

PROTOCOL = 1

_Frame = dict[str, Any]


class Worker:
    """The two pipes to the worker."""

    def __init__(self, requests: str, replies: str) -> None:
        self._requests = open(requests, "rb")
        self._replies = open(replies, "wb")
        pipes = self._requests.fileno(), self._replies.fileno()
        _open_files.not_the_learners.update(pipes)

    def receive(self) -> _Frame:
        frame: _Frame = json.loads(self._requests.readline() or exit_at_once(0))
        return frame

    def send(self, frame: _Frame) -> None:
        if _outside_files.watch is not None:
            frame.update(_outside_files.watch.take_new())
        self._replies.write(json.dumps(frame, allow_nan=False).encode() + b"\n")
        self._replies.flush()


def connect(is_script: bool) -> Served | None:
    """Returns in each run's own process, or with None if no worker started this one."""
    # Taken out, so that no process that the learner starts mistakes itself for one.
    requests = os.environ.pop("BJC_REQUESTS", None)
    replies = os.environ.pop("BJC_REPLIES", None)
    if requests is None or replies is None:
        return None

    worker, warm = Worker(requests, replies), WarmProcess()
    worker.send({"type": "hello", "protocol": PROTOCOL})
    while True:
        start = worker.receive()
        warm_up(start["rules"])
        if not warm.can_fork():
            return Served(worker, None, start, is_script)
        if _outside_files.watch is not None:
            _outside_files.watch.pass_over_new_modules()
        if warm.fork():
            return Served(worker, warm, start, is_script)
        worker.send({"type": "ok"})


class Served(Training):
    """A run that a worker drives. The learner's code runs while `train` is open."""

    def __init__(
        self, worker: Worker, warm: WarmProcess | None, start: _Frame, is_script: bool
    ) -> None:
        super().__init__(start, is_script)
        self._worker, self._warm = worker, warm
        self._folder, self._process = os.getcwd(), os.getpid()
        self._has_begun = False
        self._watch_for_the_end()

    def begin(self) -> None:
        if self._has_begun:
            return
        self._has_begun = True
        _open_files.flush()
        is_forked = self._warm is not None
        self._send({"type": "ok", "forked": is_forked, "script": self.is_script})
        self._answer_until_training()
        if self.start.get("load") is not None:
            _open_files.continue_at_their_ends()
            resumed_at = self.generation
            streams.is_set_up = lambda: self.generation > resumed_at

    def pause(self) -> None:
        if self.may_be_stopped_again:
            self.may_be_stopped_again = False
            raise BudgetReached(0)
        if self.is_stopped:
            print(
                "bjc: the script went on after it was stopped at its budget, so it "
                "is ended here. Write 'except Exception:' in place of 'except:'.",
                file=sys.stderr,
            )
            self._leave()
        if not self._has_begun:
            self.fail(LearnerError("The script did not call run.resume this time."))
        self._send_progress(has_ended=False)
        self._answer_until_training()

    def _send_progress(self, has_ended: bool) -> None:
        progress = {"hands": self.done, "generations": self.generation}
        self._send(
            {"type": "trained", **progress, **self.numbers.take(), "ended": has_ended}
        )

    def _send(self, frame: _Frame) -> None:
        unread = sorted(self.start["params"].keys() - read_names)
        about = {"tied": self.has_read_budget, "versions": library_versions()}
        self._worker.send({**frame, "unread": unread, **about})

    def _answer_until_training(self) -> None:
        while True:
            request = self._worker.receive()
            if request["type"] == "train":
                until = request.get("until", sys.maxsize)
                self.go_on(until, request.get("most", 1), request.get("seconds", 0))
                return
            if request["type"] == "end":
                self._end()
            try:
                reply = {"type": "ok", **self._answer(request)}
            except Exception as error:
                reply = error_reply(error, self._folder)
            if request["type"] == "save" or reply["type"] == "error":
                _open_files.flush()
            self._send(reply)

    def _answer(self, request: _Frame) -> _Frame:
        if request["type"] == "policy":
            table = self.ask(_asked_about(request, open_game(self.start["rules"])))
            with open(request["path"], "wb") as file:
                if table.probabilities is None:
                    file.write(table.moves.tobytes())
                else:
                    file.write(table.probabilities.astype("<f8").tobytes())
            return {}
        if request["type"] != "save":
            raise LearnerError(f"Unknown request {request['type']!r}. Upgrade bjc.")
        self.save(request["folder"])
        return {"probe": probe(self.state, self._folder)} if "probe" in request else {}

    def _end(self) -> NoReturn:
        """A script unwinds and exits by itself, so that it closes its files."""
        if not self.is_script:
            self._leave()
        self.is_stopped = True
        self.go_on(0, 0, 0)
        if self._warm is not None:
            self._warm.note_end_of_run()
        raise BudgetReached(0)

    def _leave(self) -> NoReturn:
        if self._warm is not None:
            self._warm.note_end_of_run()
        _open_files.flush()
        exit_at_once(0)

    def fail(self, error: BaseException) -> NoReturn:
        reply = error_reply(error, self._folder)
        _open_files.flush()
        if not self.is_stopped:
            self._send(reply)
            if self._worker.receive()["type"] == "end":
                self._leave()
        exit_at_once(1)

    def _watch_for_the_end(self) -> None:
        """The learner's code can end by an exception, by sys.exit or by running out."""
        shut_down_threads = getattr(threading, "_shutdown")
        print_exception = sys.excepthook

        def on_exception(kind: Any, error: BaseException, trace: Any) -> None:
            if os.getpid() == self._process:
                self.fail(error)
            print_exception(kind, error, trace)

        def on_exit() -> None:
            if os.getpid() == self._process:
                self._on_exit()
            else:
                shut_down_threads()

        sys.excepthook = on_exception
        # Python calls this first as it exits, to wait for all threads without end.
        setattr(threading, "_shutdown", on_exit)

    def _on_exit(self) -> None:
        if self.is_script and not self.is_stopped:
            if self.generation == 0 or not self._has_begun:
                self.fail(LearnerError("The script ended without calling run.report."))
            self._send_progress(has_ended=True)
            with contextlib.suppress(BudgetReached):
                self._answer_until_training()
        if multiprocessing := sys.modules.get("multiprocessing"):
            for helper in multiprocessing.active_children():
                helper.kill()
        # Python may never close a file that the policy's function still refers to.
        _open_files.flush()


def _asked_about(request: _Frame, game: Game) -> Game:
    """The game's cells, or on a finite shoe the rows that the request names."""
    if "rows" not in request:
        return game
    columns = len(game.columns)
    rows = np.fromfile(request["rows"], np.uint8).reshape(-1, columns + game.actions)
    observations, masks = rows[:, :columns], rows[:, columns:]
    return ExamRows(game, observations.astype(np.int64), masks.astype(np.int8))
