"""Against Gymnasium itself. conftest.py leaves this out where it is not installed."""

import gymnasium
import numpy as np
import pytest
from gymnasium.utils.env_checker import check_env
from gymnasium.vector import AutoresetMode

import bjc

ID = "bjc/Blackjack-v0"
RULES = ["vegas-s17", "gymnasium"]

# Gymnasium samples actions without the mask.
pytestmark = pytest.mark.filterwarnings("ignore:.*is illegal in cell")


@pytest.mark.parametrize("rules", RULES)
def test_check_env_passes(rules):
    check_env(gymnasium.make(ID, rules=rules).unwrapped)


def test_the_spaces_are_those_of_blackjack_v1():
    for make in gymnasium.make, lambda *a, **k: gymnasium.make_vec(*a, 3, **k):
        ours, theirs = make(ID, rules="gymnasium"), make("Blackjack-v1")
        assert ours.observation_space == theirs.observation_space
        assert ours.action_space == theirs.action_space


@pytest.mark.parametrize("rules", RULES)
@pytest.mark.parametrize("mode", [None, "sync", "async"])
def test_make_vec_works_under_wrappers(rules, mode):
    envs = gymnasium.make_vec(ID, 2, mode, rules=rules)
    assert isinstance(envs, bjc.VectorEnv) == (mode is None)
    assert isinstance(envs, gymnasium.vector.VectorEnv)
    envs = gymnasium.wrappers.vector.RecordEpisodeStatistics(envs)
    envs = gymnasium.wrappers.vector.DictInfoToList(envs)
    envs.reset(seed=1)
    envs.action_space.seed(1)
    for _ in range(50):
        observations, _, terminated, _, infos = envs.step(envs.action_space.sample())
        assert observations in envs.observation_space
        assert ["episode" in info for info in infos] == list(terminated)
    envs.close()


@pytest.mark.parametrize("mode", AutoresetMode)
def test_gymnasiums_autoreset_modes_are_taken(mode):
    assert bjc.VectorEnv(2, autoreset_mode=mode).metadata["autoreset_mode"] is mode


@pytest.mark.slow
@pytest.mark.parametrize("policy", ["best", "stick on 20"])
@pytest.mark.parametrize(
    "rules, options",
    [
        ("gymnasium", {}),
        ("gymnasium-natural", {"sab": False, "natural": True}),
        ("gymnasium-plain", {"sab": False}),
    ],
)
def test_blackjack_v1_agrees_with_the_exact_score(rules, options, policy):
    states = bjc.cells(rules).observations
    actions = bjc.oracle(rules).actions if policy == "best" else states[:, 0] < 20
    table = dict(zip(map(tuple, states.tolist()), map(int, actions)))
    env = gymnasium.make("Blackjack-v1", **options).unwrapped
    env.reset(seed=len(rules + policy))
    rewards = np.empty(200_000)
    for episode in range(len(rewards)):
        observation, terminated = env.reset()[0], False
        while not terminated:
            observation, rewards[episode], terminated, _, _ = env.step(
                table[observation]
            )
    error = rewards.std(ddof=1) / np.sqrt(len(rewards))
    distance = (rewards.mean() - bjc.score(table, rules).ev) / error
    print(f"{rules}, {policy}: {distance:+.2f} standard errors")
    assert abs(distance) < 4
