"""Monte Carlo control in a plain loop. Run it by hand, or `bjc run train.yaml`."""

import random
from collections import defaultdict
from typing import Any

import numpy as np

import bjc

run = bjc.init(epsilon=0.2)
env = run.env()
Q: dict[Any, Any] = defaultdict(lambda: np.zeros(5))
visits: dict[Any, Any] = defaultdict(lambda: np.zeros(5))

while True:  # run.report ends the script at the sweep's budget.
    observation, info = env.reset()
    steps, done = [], False
    while not done:
        state, legal = tuple(observation), info["action_mask"].nonzero()[0]
        explores = random.random() < run.params["epsilon"]
        action = random.choice(legal) if explores else legal[Q[state][legal].argmax()]
        observation, reward, done, _, info = env.step(action)
        steps.append((state, action, reward))

    won = 0.0
    for state, action, reward in reversed(steps):
        won += reward
        visits[state][action] += 1
        Q[state][action] += (won - Q[state][action]) / visits[state][action]
    run.report(Q, won=won)
