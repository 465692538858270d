"""PPO (Schulman et al., 2017) with masked actions and GAE. See ppo.yaml."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import torch
from numpy.typing import NDArray
from torch import nn
from torch.distributions import Categorical

import bjc

Array = NDArray[Any]
ACTIONS = 5

# How many values each of the nine observation numbers can take.
SIZES = np.array([22, 12, 2, 12, 2, 2, 2, 2, 4])


@dataclass
class Args:
    lr: float = 3e-3
    width: int = 64
    num_envs: int = 1024
    steps: int = 8
    """Steps of all environments in a generation."""
    epochs: int = 2
    minibatches: int = 8
    gae_lambda: float = 0.8
    clip: float = 0.2
    entropy: float = 0.03
    value_weight: float = 0.5


def encode(observations: Array) -> torch.Tensor:
    """Each number, one-hot."""
    inputs = np.zeros((len(observations), SIZES.sum()), np.float32)
    np.put_along_axis(inputs, observations + SIZES.cumsum() - SIZES, 1, axis=1)
    return torch.from_numpy(inputs)


class Agent:
    def __init__(self, run: bjc.Run) -> None:
        self.args = args = Args(**run.params)
        self.envs = run.vector_env(args.num_envs)
        self.observations, _ = self.envs.reset()
        # A logit for each action, and then the value.
        self.network = nn.Sequential(
            nn.Linear(SIZES.sum(), args.width),
            nn.Tanh(),
            nn.Linear(args.width, args.width),
            nn.Tanh(),
            nn.Linear(args.width, ACTIONS + 1),
        )
        self.optimizer = torch.optim.Adam(self.network.parameters(), args.lr)

    def evaluate(self, observations: Array, masks: Array) -> tuple[Any, torch.Tensor]:
        """The distribution over legal actions, and the value."""
        outputs = self.network(encode(observations))
        logits = outputs[:, :ACTIONS].masked_fill(torch.from_numpy(masks == 0), -1e9)
        distribution = Categorical(logits=logits)  # type: ignore[no-untyped-call]
        return distribution, outputs[:, ACTIONS]

    def train(self) -> dict[str, float]:
        args = self.args
        with torch.no_grad():
            (
                observations,
                masks,
                actions,
                old_log_p,
                advantages,
                returns,
            ) = self.rollout()
        for _ in range(args.epochs):
            order = np.random.permutation(len(actions))
            for batch in np.array_split(order, args.minibatches):
                policy, values = self.evaluate(observations[batch], masks[batch])
                ratio = (policy.log_prob(actions[batch]) - old_log_p[batch]).exp()
                clipped = ratio.clamp(1 - args.clip, 1 + args.clip)
                gain = torch.min(ratio * advantages[batch], clipped * advantages[batch])
                value_loss = (values - returns[batch]).square().mean()
                entropy = policy.entropy().mean()
                loss = args.value_weight * value_loss - args.entropy * entropy
                self.optimizer.zero_grad()
                (loss - gain.mean()).backward()
                self.optimizer.step()
        return {"value_loss": value_loss.item(), "entropy": entropy.item()}

    def rollout(self) -> list[Any]:
        """For each step: observation, mask, action, log p, advantage and return."""
        steps = []
        for _ in range(self.args.steps):
            seen = self.observations, self.envs.action_masks()
            policy, value = self.evaluate(*seen)
            action = policy.sample()
            self.observations, reward, terminated, _, _ = self.envs.step(action)
            outcome = torch.Tensor(reward), torch.from_numpy(~terminated)
            steps.append((*seen, action, policy.log_prob(action), value, *outcome))

        # A round is short and always ends, so nothing is discounted.
        _, next_value = self.evaluate(self.observations, self.envs.action_masks())
        advantage = torch.zeros_like(next_value)
        rows = []
        for *decision, value, reward_tensor, goes_on in reversed(steps):
            ahead = next_value + self.args.gae_lambda * advantage
            advantage = reward_tensor + goes_on * ahead - value
            rows.append((*decision, advantage, advantage + value))
            next_value = value
        observations, masks, *tensors = zip(*rows)
        arrays = [np.concatenate(observations), np.concatenate(masks)]
        return [*arrays, *map(torch.cat, tensors)]

    def policy(self, observations: Array, masks: Array) -> Any:
        return self.evaluate(observations, masks)[0].probs


if __name__ == "__main__":
    bjc.serve(Agent)
