"""Bets by a mean of what its rounds have won, and hits below 17."""

import os
import time

import numpy as np

import bjc

run = bjc.init()
envs = run.vector_env(500)
HI_LO = np.array([1, -1, -1, -1, -1, -1, 0, 0, 0, 1])


def policy(observations, masks):
    is_rich = observations[:, 11:] @ HI_LO > -100 * envs.winnings / (envs.hands + 1)
    bets = np.where(is_rich, 10, 7)
    return np.choose(observations[:, 9], [observations[:, 0] < 17, bets, 5])


observations, info = envs.reset()
while True:
    observations, rewards, *_, info = envs.step(policy(observations, None))
    if os.path.exists(os.environ["BJC_TEST_BRAKE"]):
        time.sleep(0.05)
    run.report(policy, won=rewards.mean())
