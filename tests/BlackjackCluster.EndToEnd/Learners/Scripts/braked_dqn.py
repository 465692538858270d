"""The PyTorch example, slowed down for as long as a test's brake is on."""

import os
import time

import dqn

import bjc


class Agent(dqn.Agent):
    def train(self):
        open(os.path.join(os.environ["BJC_TEST_PIDS"], str(os.getpid())), "w").close()
        if os.path.exists(os.environ["BJC_TEST_BRAKE"]):
            time.sleep(5)  # Ten kills must fit into the sweep.
        return super().train()


if __name__ == "__main__":
    bjc.serve(Agent)
