"""The learner whose runs the store of format 2 holds."""

import sys

import bjc
import numpy as np


class Agent:
    def __init__(self, run):
        self.kind = run.params["kind"]
        self.env = run.env()
        self.limit = 11

        # Random bytes do not compress, so this checkpoint is stored in pieces.
        self.ballast = np.random.bytes(263_000 if self.kind == "large" else 0)

    def train(self):
        if self.kind == "broken" and self.limit == 12:
            raise ValueError("This config is broken on purpose.")
        for _ in range(100):
            self.env.reset()
            self.env.step(0)
        self.limit += 1
        return {"limit": self.limit}

    def policy(self, observations, masks):
        return (observations[:, 0] < self.limit).astype(int)


if __name__ == "__main__":
    # A traceback would put this machine's paths into the store.
    sys.tracebacklimit = 0
    bjc.serve(Agent)
