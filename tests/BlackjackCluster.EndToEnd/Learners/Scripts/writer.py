"""A learner that keeps files in its folder, as ordinary scripts do."""

import os
import subprocess
import time
from pathlib import Path

import bjc

HERE = Path(__file__).resolve().parent
os.makedirs("models", exist_ok=True)
if "BJC_TEST_OPEN_LOG" in os.environ:
    LOG = open("open.log", "w")


class Agent:
    def __init__(self, run):
        self.params = run.params
        self.envs = run.vector_env(100)
        self.envs.reset()
        self.generation = 0
        places = "ckpt.txt", HERE / "models/here.txt", Path(os.environ["TMPDIR"], "x")
        self.found = sum(map(os.path.exists, places))
        for place in places:
            Path(place).write_text(f"seed {run.seed}")
        if run.params.get("helper"):
            helper = subprocess.Popen(["sleep", "600"])
            Path(os.environ["BJC_TEST_PIDS"], str(helper.pid)).touch()

    def train(self):
        self.generation += 1
        Path(os.environ["BJC_TEST_PIDS"], str(os.getpid())).touch()
        if os.path.exists(os.environ["BJC_TEST_BRAKE"]):
            time.sleep(0.05)
        self.envs.step([0] * 100)
        with open("train.log", "a") as log:
            print(self.generation, file=log)
        if "LOG" in globals():
            print(self.generation, file=LOG)
        if self.generation == self.params.get("fails_at"):
            raise ValueError("the loss exploded")
        numbers = {"found": self.found, "spike": 99 if self.generation == 3 else 1}
        numbers["nan"] = float("nan") if self.generation == 4 else 0
        return numbers | ({"rare": 7} if self.generation == 5 else {})

    def policy(self, observations, masks):
        if self.params.get("unsound") and 0 < self.generation < 5:
            return masks * float("nan")
        return observations[:, 0] < 12


bjc.serve(Agent)
