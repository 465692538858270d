"""Q-learning in a table. Run it by hand to debug it, or `bjc run tabular.yaml`."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

import bjc

Array = NDArray[Any]


class Agent:
    def __init__(self, run: bjc.Run) -> None:
        self.epsilon = run.params.get("epsilon", 0.3)
        self.decay = run.params.get("decay", 0.9)
        self.envs = run.vector_env(256)
        _, self.info = self.envs.reset()
        self.q = np.zeros((len(bjc.cells(run.rules)), self.envs.single_action_space.n))
        self.visits = np.zeros_like(self.q)

    def train(self) -> dict[str, float]:
        """One generation. Checkpoints and curve points fall between two calls."""
        for _ in range(20):
            cells, masks = self.info["cell"], self.info["action_mask"]
            explores = np.random.random((len(cells), 1)) < self.epsilon
            values = np.where(explores, np.random.random(masks.shape), self.q[cells])
            actions = np.where(masks, values, -np.inf).argmax(axis=1)
            _, rewards, terminated, _, self.info = self.envs.step(actions)

            ahead = np.where(
                self.info["action_mask"], self.q[self.info["cell"]], -np.inf
            )
            targets = rewards + np.where(terminated, 0, ahead.max(axis=1))
            # A split makes two hands, each like the one now on the table. So its value
            # is twice that one's, and every hand's own value ends with the hand.
            targets = np.where(actions == 3, 2 * targets, targets)
            targets = np.where(self.info["hand_over"], rewards, targets)

            errors = targets - self.q[cells, actions]
            np.add.at(self.visits, (cells, actions), 1)
            rates = self.visits[cells, actions] ** -self.decay
            np.add.at(self.q, (cells, actions), rates * errors)
        return {"td_error": np.abs(errors).mean()}

    def policy(self, observations: Array, masks: Array) -> Any:
        """An action for each row. The rows are those of bjc.cells(rules), in order."""
        return np.where(masks, self.q, -np.inf).argmax(axis=1)


if __name__ == "__main__":
    bjc.serve(Agent)
