"""DQN (Mnih et al., 2015) on the nine observation numbers. See dqn.yaml.

Blackjack's rewards are mostly noise, and three choices are made for that:
the replay buffer keeps everything, as counts of equal transitions; exploration is
Boltzmann, which spends hands on close calls; and the target network is an average of
recent weights, which also serves as the policy.
"""

import copy
from dataclasses import dataclass
from typing import Any

import numpy as np
import torch
from numpy.typing import NDArray
from torch import nn

import bjc

Array = NDArray[Any]
ACTIONS = 5
SPLIT = 3


@dataclass
class Args:
    lr: float = 3e-3
    weight_decay: float = 0.03
    width: int = 64
    temperature: float = 0.1
    tau: float = 0.1
    """How far the target network moves toward the trained one, each generation."""
    num_envs: int = 1024
    steps: int = 14
    """Steps of all environments in a generation."""
    updates: int = 40
    """Gradient steps in a generation."""
    batch_size: int = 256


def encode(observations: Array) -> torch.Tensor:
    """Cards as thermometers, so that neighbours share most inputs. Then the flags."""
    total, upcard, soft, pair = np.split(observations[:, :4], 4, axis=1)
    parts = [
        total >= np.arange(5, 22),
        soft * (total >= np.arange(12, 22)),
        upcard >= np.arange(3, 12),
        pair >= np.arange(2, 12),
        observations[:, 4:] / 10,
    ]
    return torch.from_numpy(np.concatenate(parts, axis=1, dtype=np.float32))


class ReplayBuffer:
    """Every transition so far. Equal ones share a row, with a count and a sum."""

    def __init__(self, cells: int) -> None:
        # The last "next cell" stands for the end of a hand.
        self.shape = (cells, ACTIONS, cells + 1)
        self.keys = np.zeros(0, np.int64)
        self.counts: Array = np.zeros(0)
        self.rewards: Array = np.zeros(0)

    def add(self, cell: Array, action: Array, ahead: Array, reward: Array) -> None:
        keys = np.append(
            self.keys, np.ravel_multi_index((cell, action, ahead), self.shape)
        )
        self.keys, row = np.unique(keys, return_inverse=True)
        self.counts = np.bincount(row, np.append(self.counts, np.ones(len(cell))))
        self.rewards = np.bincount(row, np.append(self.rewards, reward))

    def targets(self, values: Array) -> tuple[Array, Array]:
        """The mean target and the count of each cell and action."""
        cell, action, ahead = np.unravel_index(self.keys, self.shape)
        # A split makes two hands, each like the first.
        future = np.where(action == SPLIT, 2, 1) * np.append(values, 0)[ahead]
        sums, counts = np.zeros((2, len(values), ACTIONS))
        np.add.at(sums, (cell, action), self.rewards + self.counts * future)
        np.add.at(counts, (cell, action), self.counts)
        return sums / np.maximum(counts, 1), counts


class Agent:
    def __init__(self, run: bjc.Run) -> None:
        self.args = args = Args(**run.params)
        self.envs = run.vector_env(args.num_envs)
        _, self.info = self.envs.reset()
        # The network never sees a cell's number. It only files observations under it.
        self.cells = bjc.cells(run.rules)
        self.inputs = encode(self.cells.observations)
        self.buffer = ReplayBuffer(len(self.cells))
        self.q_network = nn.Sequential(
            nn.Linear(self.inputs.shape[1], args.width),
            nn.SiLU(),
            nn.Linear(args.width, args.width),
            nn.SiLU(),
            nn.Linear(args.width, ACTIONS),
        )
        self.target_network = copy.deepcopy(self.q_network).requires_grad_(False)
        self.optimizer = torch.optim.AdamW(
            self.q_network.parameters(), args.lr, weight_decay=args.weight_decay
        )

    def train(self) -> dict[str, float]:
        q = self.target_network(self.inputs).numpy()
        q = np.where(self.cells.masks, q, -np.inf)
        self.play(q)
        loss = self.fit(*self.buffer.targets(q.max(axis=1)))
        for mean, new in zip(
            self.target_network.parameters(), self.q_network.parameters()
        ):
            mean.lerp_(new.detach(), self.args.tau)
        return {"loss": loss}

    def play(self, q: Array) -> None:
        transitions = []
        for _ in range(self.args.steps):
            cell = self.info["cell"]
            noise = np.random.gumbel(size=(len(cell), ACTIONS))
            action = (q[cell] + self.args.temperature * noise).argmax(axis=1)
            _, reward, _, _, self.info = self.envs.step(action)
            ahead = np.where(self.info["hand_over"], len(q), self.info["cell"])
            transitions.append((cell, action, ahead, reward))
        self.buffer.add(*map(np.concatenate, zip(*transitions)))

    def fit(self, targets: Array, counts: Array) -> float:
        """Lowers the whole buffer's squared TD error, and returns the last loss."""
        # Rare cells are drawn more often than they occur, and weighed down for it.
        chances = np.sqrt(counts.sum(axis=1))
        chances /= chances.sum()
        size = self.args.updates, self.args.batch_size
        for batch in np.random.choice(len(chances), size, p=chances):
            weights = counts[batch] / counts.sum() / chances[batch, None]
            errors = self.q_network(self.inputs[batch]) - torch.Tensor(targets[batch])
            loss = (torch.Tensor(weights) * errors**2).sum(dim=1).mean()
            self.optimizer.zero_grad()
            loss.backward()
            self.optimizer.step()
        return float(loss)

    def policy(self, observations: Array, masks: Array) -> Any:
        q = self.target_network(encode(observations)).numpy()
        return np.where(masks, q, -np.inf).argmax(axis=1)


if __name__ == "__main__":
    bjc.serve(Agent)
