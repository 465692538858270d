"""A small learner with no checkpoint code, which misbehaves as its params say."""

import ctypes
import json
import os
import random
import subprocess
import sys
import threading
import time

import numpy as np

import bjc

DRAWN_BY_IMPORT = random.random()
GENERATIONS_IN_THIS_RUN = []


class Agent:
    def __init__(self, run):
        self.params = run.params
        self.fault = run.params.get("fault")
        self.size = run.params.get("size")
        self.envs = run.vector_env(50)
        _, self.info = self.envs.reset()
        self.q = np.zeros((len(bjc.cells(run.rules)), 5))
        self.generation = 0
        if self.fault == "unpicklable":
            self.schedule = (step for step in range(10))
        if self.fault == "import":
            import a_module_that_nobody_has  # noqa: F401

    def train(self):
        self.generation += 1
        GENERATIONS_IN_THIS_RUN.append(self.generation)
        print("generation", self.generation)
        note_process()
        if os.path.exists(os.environ["BJC_TEST_BRAKE"]):
            time.sleep(0.05)
        if self.generation == 2:
            misbehave(self.fault)
        for _ in range(0 if self.fault == "no-hand" else 10):
            cells, masks = self.info["cell"], self.info["action_mask"]
            actions = (np.random.random(masks.shape) * masks).argmax(axis=1)
            _, rewards, _, _, self.info = self.envs.step(actions)
            np.add.at(self.q, (cells, actions), rewards * random.random())
        return {"mean_q": self.q.mean() + self.hidden_state()}

    def hidden_state(self):
        if self.fault == "clock" and self.generation == 3:
            return time.time()
        if self.fault == "module":
            return DRAWN_BY_IMPORT
        return len(GENERATIONS_IN_THIS_RUN) if self.fault == "unsaved" else 0

    def policy(self, observations, masks):
        if self.fault == "nan" and self.generation:
            return np.full(masks.shape, np.nan)
        if self.fault == "illegal" and self.generation:
            return np.full(len(masks), 3)
        if self.fault == "asking":
            self.q *= 0.5
        return np.where(masks, self.q, -np.inf).argmax(axis=1)


def note_process():
    if "BJC_TEST_PIDS" in os.environ:
        open(os.path.join(os.environ["BJC_TEST_PIDS"], str(os.getpid())), "w").close()


def misbehave(fault):
    if fault == "exception":
        raise ValueError("the loss exploded")
    if fault == "exit":
        threading.Thread(target=threading.Event().wait).start()
        sys.exit(3)
    if fault == "segfault":
        ctypes.string_at(0)
    if fault == "no-file":
        open("data/not-shipped.npy")
    if fault == "chatty":
        for _ in range(50_000):
            print(json.dumps({"type": "ok", "padding": "x" * 1000}))
    if fault == "spawn":
        # The shell ends at once, and leaves an orphan in a session of its own.
        orphan = f"sleep 600 & touch {os.environ['BJC_TEST_PIDS']}/$!"
        subprocess.run(["sh", "-c", orphan], start_new_session=True, env={})
    while fault in ("hang", "spawn"):
        print("still here")
        time.sleep(0.01)


if __name__ == "__main__":
    bjc.serve(Agent)
