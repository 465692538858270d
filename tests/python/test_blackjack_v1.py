"""The rules, observations and tables of Gymnasium's Blackjack-v1."""

from collections import defaultdict

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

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


@given(st.integers(0, 1000))
def test_every_form_of_a_table_has_the_same_score(seed):
    q = np.random.default_rng(seed).normal(size=(32, 11, 2, 2))
    greedy = [q[state].argmax() for state in STATES]
    forms = [
        q,
        q[:22].argmax(axis=-1),
        {(t, up, bool(ace)): list(q[t, up, ace]) for t, up, ace in STATES},
        {state: dict(enumerate(q[state])) for state in np.ndindex(32, 11, 2)},
        dict(zip(STATES, greedy)),
        np.eye(2)[greedy],
        lambda observations, masks: q[tuple(observations.T)].argmax(axis=1),
    ]
    expected = bjc.score(greedy, "gymnasium")
    assert all(bjc.score(form, "gymnasium") == expected for form in forms)


def test_states_that_a_table_lacks_are_counted_or_filled_as_asked():
    met = {state: action for state, action in STICK_ON_20.items() if state[0] >= 12}
    with pytest.raises(ValueError, match="lacks 80 of .* missing='hit'"):
        bjc.score(met, "gymnasium")
    whole = bjc.score(STICK_ON_20, "gymnasium")
    assert bjc.score(met, "gymnasium", missing="hit") == whole
    table = defaultdict(lambda: np.array([0.0, 1.0]), met)
    assert bjc.score(table, "gymnasium") == whole
    assert len(table) == len(met)


def test_a_saved_table_keeps_its_score(tmp_path):
    bjc.save(STICK_ON_20, tmp_path / "q.csv", "gymnasium")
    saved = bjc.score(tmp_path / "q.csv", "gymnasium")
    assert saved == bjc.score(STICK_ON_20, "gymnasium")


@pytest.mark.parametrize(
    "table, rules, cause",
    [
        (STICK_ON_20, "vegas-s17", "give --rules gymnasium"),
        (np.zeros((32, 11, 2)), "vegas-s17", "give --rules gymnasium"),
        (np.zeros((10, 10, 2, 2)), "gymnasium", "Index the array by"),
        (np.full((32, 11, 2), 0.3), "gymnasium", "0.3 in cell .* no action"),
        ({**STICK_ON_20, (16, 11, 0): 1}, "gymnasium", "both 1 and 11"),
        ({**STICK_ON_20, (16, 2, 0): [0, np.nan]}, "gymnasium", r"for \(16, 2, 0\)"),
        ({**STICK_ON_20, (16, 2, 0): 2}, "gymnasium", "hard 16 v 2.* no action"),
    ],
)
def test_a_table_that_could_be_misread_is_refused(table, rules, cause):
    with pytest.raises(ValueError, match=cause):
        bjc.score(table, rules)
