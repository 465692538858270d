"""Prints the package's speed, beside Gymnasium's Blackjack-v1 where that is installed.

    python3 tests/python/speed.py

Each figure is processor time on one core: the best of several interleaved rounds.
"""

import importlib.util
import statistics
import subprocess
import sys
import time

import numpy as np

import bjc

ROUNDS = 7

# On a finite shoe: stand, bet 1, and decline insurance.
BY_PHASE = np.array([0, 7, 5])


def single_steps(env, steps):
    """Steps a second under "hit below 17", resets included."""
    observation, _ = env.reset(seed=1)
    start = time.process_time()
    for _ in range(steps):
        observation, _, terminated, _, _ = env.step(1 if observation[0] < 17 else 0)
        if terminated:
            observation, _ = env.reset()
    return steps / (time.process_time() - start)


def vector_steps(rules="vegas-s17", calls=3000):
    envs = bjc.VectorEnv(1024, rules)
    observations, _ = envs.reset(seed=1)
    start = time.process_time()
    for _ in range(calls):
        actions = observations[:, 0] < 17
        if rules == "six-deck":
            actions = BY_PHASE[observations[:, 9]] + actions * (observations[:, 9] == 0)
        observations = envs.step(actions)[0]
    return calls * 1024 / (time.process_time() - start)


def score_milliseconds(policy, calls=50):
    start = time.process_time()
    for _ in range(calls):
        bjc.score(policy)
    return (time.process_time() - start) / calls * 1000


def import_milliseconds():
    script = (
        "import time, numpy; start = time.perf_counter(); import bjc; "
        "print((time.perf_counter() - start) * 1000)"
    )
    return float(subprocess.check_output([sys.executable, "-c", script]))


def main():
    rates = {
        "Env": lambda: single_steps(bjc.Env(), 50_000),
        "Env, gymnasium rules": lambda: single_steps(bjc.Env("gymnasium"), 50_000),
        "VectorEnv(1024)": vector_steps,
        "VectorEnv(1024), six-deck": lambda: vector_steps("six-deck"),
    }
    if importlib.util.find_spec("gymnasium"):
        import gymnasium

        peer = gymnasium.make("Blackjack-v1")
        rates["Blackjack-v1"] = lambda: single_steps(peer, 4000)
    rounds = [{name: rate() for name, rate in rates.items()} for _ in range(ROUNDS)]
    best = {name: max(measured[name] for measured in rounds) for name in rates}
    for name, rate in best.items():
        peer_rate = best.get("Blackjack-v1")
        ratio = f", {rate / peer_rate:,.1f} times Blackjack-v1" if peer_rate else ""
        print(f"{name}: {rate:,.0f} steps/s{ratio}")

    masks = bjc.cells().masks
    policies = {
        "actions": (np.random.default_rng(1).random(masks.shape) * masks).argmax(1),
        "probabilities": masks / masks.sum(axis=1, keepdims=True),
    }
    for name, policy in policies.items():
        took = min(score_milliseconds(policy) for _ in range(ROUNDS))
        print(f"score of {name}: {took:.2f} ms")
    took = statistics.median(import_milliseconds() for _ in range(ROUNDS))
    print(f"import bjc, after NumPy: {took:.0f} ms (median, by the clock)")


if __name__ == "__main__":
    main()
