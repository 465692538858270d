"""Learns to count cards in PyTorch. Start it with `bjc run counting.yaml`.

Each choice is worth a linear function of the unseen cards, which is fitted to what the
round went on to win. Nothing tells it about tags or true counts. It trains at a bet of
1, and its policy bets the most wherever it expects the round to win.
"""

import numpy as np
import torch
from numpy.typing import NDArray
from torch import nn

import bjc

TOTAL, UPCARD, SOFT, PAIR, CAN_SPLIT, PHASE, UNSEEN = 0, 1, 2, 3, 5, 9, slice(11, 21)
PLAY, BET, INSURANCE = range(3)
CHOICES = 7  # Five moves, and declining or taking insurance.
BET_1 = 7
DECK = torch.tensor([1.0] * 9 + [4.0]) / 13


class Counter(nn.Module):
    """The value of each choice. Before the deal, the first is that of the round."""

    def __init__(self) -> None:
        super().__init__()
        self.weights = nn.Parameter(torch.zeros(3 * 22 * 12, CHOICES, 11))

    def forward(self, rows: torch.Tensor) -> torch.Tensor:
        # A hand is a hard total, a soft total or a pair. The other phases take the
        # places of two hard totals that no hand has.
        is_pair = rows[:, CAN_SPLIT] == 1
        total = 22 * rows[:, SOFT] + rows[:, TOTAL]
        hand = torch.where(is_pair, 44 + rows[:, PAIR], total)
        hand = torch.where(rows[:, PHASE] == PLAY, hand, rows[:, PHASE])
        weights = self.weights.index_select(0, 12 * hand + rows[:, UPCARD])

        shares = rows[:, UNSEEN] / rows[:, UNSEEN].sum(1, keepdim=True).clamp(min=1)
        inputs = nn.functional.pad(3 * (shares - DECK) / DECK.sqrt(), (0, 1), value=1)
        return (weights * inputs[:, None]).sum(2)

    @torch.no_grad()
    def policy(
        self, observations: NDArray[np.int64], masks: NDArray[np.int8]
    ) -> NDArray[np.int64]:
        values = self(torch.from_numpy(observations)).numpy()
        best = np.where(masks[:, :CHOICES], values, -np.inf).argmax(1)
        bet = np.where(values[:, 0] > 0, masks.shape[1] - 1, BET_1)
        return np.where(observations[:, PHASE] == BET, bet, best)


run = bjc.init(lr=0.02, tables=4096, explorers=0.6)
tables = run.params["tables"]
envs = run.vector_env(tables)
model = Counter()
optimizer = torch.optim.Adam(model.parameters(), betas=(0.9, 0.9995))
rng = np.random.default_rng(run.seed)

# Some tables make the first choice of each phase at random, and then play their best.
slots = np.arange(tables)
explores = slots < run.params["explorers"] * tables

# For each phase and table: what that first choice saw, and what it was, or -1.
seen = np.zeros((3, tables, 21), np.int64)
chosen = np.full((3, tables), -1)

observations, info = envs.reset()
while True:  # run.report ends the script at the sweep's budget.
    phase, masks = observations[:, PHASE], info["action_mask"]
    is_first = chosen[phase, slots] < 0
    at_random = (rng.random((tables, CHOICES)) * masks[:, :CHOICES]).argmax(1)
    choices = np.where(
        explores & is_first, at_random, model.policy(observations, masks)
    )
    choices[phase == BET] = 0
    firsts = phase[is_first], slots[is_first]
    seen[firsts], chosen[firsts] = observations[is_first], choices[is_first]

    actions = np.where(phase == BET, BET_1, choices)
    observations, rewards, ended, _, info = envs.step(actions)

    # An explorer's winnings say nothing of what a round is worth under best play.
    chosen[BET, explores] = -1
    phases, over = np.nonzero((chosen >= 0) & ended)
    if len(over) > 0:
        values = model(torch.from_numpy(seen[phases, over]))
        expected = values.gather(1, torch.from_numpy(chosen[phases, over, None]))[:, 0]
        loss = (expected - torch.from_numpy(rewards[over]).float()).square().mean()
        optimizer.param_groups[0]["lr"] = run.params["lr"] / (1 + envs.hands / 200_000)
        optimizer.zero_grad()
        loss.backward()
        optimizer.step()
        run.report(model.policy, loss=loss.item())
    chosen[:, ended] = -1
