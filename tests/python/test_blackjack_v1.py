"""The rules, observations and tables of Gymnasium's Blackjack-v1."""

import numpy as np
import pytest

import bjc

STATES = [tuple(row) for row in bjc.cells("gymnasium").observations.tolist()]
STICK_ON_20 = {state: int(state[0] < 20) for state in STATES}


@pytest.mark.parametrize(
    "rules, best, stick_on_20",
    [
        ("sutton-barto", -0.043113105413, -0.350111146088),
        ("gymnasium-natural", -0.025729182789, -0.332727223464),
        ("gymnasium-plain", -0.046555977067, -0.353554017742),
    ],
)
def test_the_three_games_have_their_exact_values(rules, best, stick_on_20):
    score = bjc.score(STICK_ON_20, rules)
    assert (score.ev_oracle, score.ev) == pytest.approx((best, stick_on_20), abs=1e-11)
    assert bjc.oracle(rules).q.shape == bjc.cells(rules).masks.shape == (280, 2)


def test_an_episode_looks_as_it_does_in_blackjack_v1():
    env, episodes, total, busts = bjc.Env("gymnasium"), 3000, 0, set()
    env.action_space.seed(1)
    for episode in range(episodes):
        observation, _ = env.reset(seed=None if episode else 1)
        terminated = False
        while not terminated:
            before, action = observation, env.action_space.sample()
            observation, reward, terminated, _, _ = env.step(action)
            assert [type(part) for part in observation] == [int] * 3
            assert observation in env.observation_space and before in STICK_ON_20
        if action:
            assert (observation[1:], reward) == ((before[1], 0), -1)
            assert 1 <= observation[0] - before[0] <= 10
            busts.add(observation[0])
        else:
            assert observation == before
        total += reward
    assert busts == set(range(22, 32))
    assert (env.hands, env.winnings, env.action_space.n) == (episodes, total, 2)


@pytest.mark.parametrize("mode", ["SameStep", "NextStep"])
def test_a_vector_env_gives_a_tuple_of_arrays_and_shows_busts(mode):
    envs = bjc.VectorEnv(200, "gymnasium", autoreset_mode=mode)
    envs.reset(seed=1)
    observations, _, terminated, _, info = envs.step(np.ones(200, int))
    assert observations in envs.observation_space
    last = info["final_obs"][:, 0] if mode == "SameStep" else observations[0]
    assert ((last > 21) == terminated).all() and terminated.any()
    assert envs.reset()[0][0].max() <= 21
    with pytest.raises(ValueError, match="2 is no action. Use 0 to 1"):
        envs.step(np.full(200, 2))
