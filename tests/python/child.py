"""A learner's process, with the test in the worker's place."""

import json
import os
import subprocess
import sys


class Child:
    def __init__(self, folder, script):
        self.folder, self.saves, self.in_run = folder, 0, False
        pipes = {"BJC_REQUESTS": folder / "requests", "BJC_REPLIES": folder / "replies"}
        for pipe in pipes.values():
            os.mkfifo(pipe)
        (folder / "agent.py").write_text(script)
        # The shell opens its ends first, so that a child which dies cannot hang a test.
        shell = 'exec 8<"$BJC_REQUESTS" 9>"$BJC_REPLIES"; "$0" agent.py 8<&- 9>&-'
        self.process = subprocess.Popen(
            ["sh", "-c", shell, sys.executable],
            cwd=folder,
            env=os.environ | pipes | {"OMP_NUM_THREADS": "1"},
        )
        self.requests = open(pipes["BJC_REQUESTS"], "w")
        self.replies = open(pipes["BJC_REPLIES"])
        assert json.loads(self.replies.readline()) == {"type": "hello", "protocol": 1}

    def ask(self, kind, **fields):
        print(json.dumps({"type": kind, **fields}), file=self.requests, flush=True)
        reply = json.loads(self.replies.readline())
        self.unread = reply.pop("unread", None)
        self.is_tied = reply.pop("tied", None)
        reply.pop("versions", None)
        self.outside = reply.pop("read", {}), reply.pop("written", [])
        return reply

    def start(self, params, seed=1, rules="vegas-s17", **resume):
        reply = self.try_start(params, seed, rules, **resume)
        assert (reply["type"], reply["forked"]) == ("ok", True), reply

    def try_start(self, params, seed=1, rules="vegas-s17", **resume):
        if self.in_run:
            self.end()
        self.in_run = True
        return self.ask("start", seed=seed, rules=rules, params=params, **resume)

    def end(self):
        assert self.ask("end") == {"type": "ok"}
        self.in_run = False

    def train(self, *generations):
        return [self.ask("train", generation=number) for number in generations]

    def policy(self):
        assert self.ask("policy", path=str(self.folder / "policy")) == {"type": "ok"}
        return (self.folder / "policy").read_bytes()

    def save(self):
        self.saves += 1
        folder = self.folder / f"saved-{self.saves}"
        folder.mkdir()
        assert self.ask("save", folder=str(folder))["type"] == "ok"
        return folder

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.requests.close()
        self.replies.close()
        assert self.process.wait(timeout=60) == 0
