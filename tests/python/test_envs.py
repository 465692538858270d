import copy
import warnings

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import (
    MODES,
    NAMED_RULES,
    assert_mean_is,
    play,
    random_actions,
    splitting_policy,
)

import bjc

RULES = [
    "vegas-s17",
    "h17-surrender",
    "payout=6:5,das=false,max-hands=2,double=10-11",
    "peek=false,resplit-aces=true,surrender=true",
]
seeds = st.integers(0, 2**64 - 1)


@given(seeds, st.sampled_from(RULES))
def test_a_step_shows_its_cell_and_rewards_add_up_to_the_winnings(seed, rules):
    env, cells = bjc.Env(rules, illegal="raise"), bjc.cells(rules)
    policy = splitting_policy(rules, seed)
    env.reset(seed=seed)
    for _ in range(30):
        observation, info = env.reset()
        hands, winnings, total, terminated = env.hands, env.winnings, 0, False
        while not terminated:
            ended_on_deal = observation[0] == 4 and observation[3] == 0
            assert cells.reachable[info["cell"]] != ended_on_deal
            assert (observation == cells.observations[info["cell"]]).all()
            assert (info["action_mask"] == cells.masks[info["cell"]]).all()
            assert (info["action_mask"] == env.action_masks()).all()
            assert observation in env.observation_space
            observation, reward, terminated, truncated, info = env.step(
                policy[info["cell"]]
            )
            assert truncated is False
            assert info["hand_over"] or (reward == 0 and not terminated)
            total += reward
        assert env.hands == hands + 1
        assert env.winnings == pytest.approx(winnings + total)


@given(seeds, st.integers(1, 40), st.integers(1, 40))
def test_a_slot_plays_the_same_rounds_whatever_the_number_of_slots(seed, few, more):
    seen = []
    for count in few, few + more:
        envs = bjc.VectorEnv(count)
        seen.append(play(envs, envs.reset(seed=seed)[1], splitting_policy(), 30)[0])
    assert (seen[0] == seen[1][:, :few]).all()
    assert (seen[1][:, 0] != seen[1][:, 1]).any()


def test_env_is_slot_0():
    policy, envs, env = splitting_policy(), bjc.VectorEnv(3), bjc.Env()
    seen, _ = play(envs, envs.reset(seed=5)[1], policy, 500)
    _, info = env.reset(seed=5)
    for expected in seen[:, 0]:
        _, reward, terminated, _, info = env.step(policy[info["cell"]])
        if terminated:
            _, info = env.reset()
        assert [info["cell"], reward, terminated] == list(expected)


def test_the_cards_of_a_seed_never_change():
    envs = bjc.VectorEnv(100)
    play(envs, envs.reset(seed=1)[1], bjc.oracle().actions, 100)
    assert (envs.hands, envs.winnings) == (6887, -85.5)


def test_a_seed_starts_the_cards_anew_and_no_seed_gives_other_cards():
    envs = bjc.VectorEnv(64)
    first = envs.reset(seed=1)[0]
    assert (envs.reset()[0] != first).any()
    assert (envs.reset(seed=np.int8(1))[0] == first).all()
    assert (bjc.VectorEnv(64).reset()[0] != bjc.VectorEnv(64).reset()[0]).any()


@pytest.mark.parametrize("mode", ["NextStep", "disabled"])
def test_every_autoreset_mode_plays_the_same_rounds(mode):
    def results(mode):
        policy, envs = splitting_policy(), bjc.VectorEnv(8, autoreset_mode=mode)
        _, info = envs.reset(seed=2)
        returns, waiting = [[0.0] for _ in range(8)], np.zeros(8, bool)
        for _ in range(400):
            _, rewards, terminated, _, info = envs.step(policy[info["cell"]])
            if mode == "NextStep":
                assert not rewards[waiting].any() and not terminated[waiting].any()
            waiting = terminated
            for slot, kept in enumerate(returns):
                kept[-1] += rewards[slot]
                kept += [0.0] * int(terminated[slot])
            if mode == "disabled":
                _, info = envs.reset(options={"reset_mask": terminated})
        assert min(map(len, returns)) > 100
        return [kept[:100] for kept in returns]

    assert results(mode) == results("SameStep")


def test_a_steps_arrays_are_the_callers_own():
    envs = bjc.VectorEnv(16)
    before, _ = envs.reset(seed=1)
    *arrays, info = envs.step(np.zeros(16, int))
    assert (info["final_obs"] == before).all() and info["_final_obs"].all()
    arrays += [value for value in info.values() if isinstance(value, np.ndarray)]
    copies = [array.copy() for array in arrays]
    envs.step(np.ones(16, int))
    assert all((array == copy).all() for array, copy in zip(arrays, copies))


def test_an_illegal_move_stands_and_warns_once():
    envs, standing = bjc.VectorEnv(4), bjc.VectorEnv(4)
    cells = envs.reset(seed=1)[1]["cell"]
    standing.reset(seed=1)
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        decisions = 0
        for _ in range(3):
            decisions += bjc.cells().reachable[cells].sum()
            _, rewards, _, _, info = envs.step([4] * 4)
            assert (rewards == standing.step([0] * 4)[1]).all()
            cells = info["cell"]
    assert [warning.filename for warning in caught] == [__file__]
    assert "action 4 (surrender) is illegal in cell" in str(caught[0].message)
    assert (envs.illegal_moves, standing.illegal_moves) == (decisions, 0)


def test_a_refused_step_moves_no_slot():
    envs, twin = bjc.VectorEnv(3, illegal="raise"), bjc.VectorEnv(3)
    envs.reset(seed=1)
    twin.reset(seed=1)
    with pytest.raises(ValueError, match="slot 2: action 4 .* illegal in cell"):
        envs.step([0, 0, 4])
    with pytest.raises(ValueError, match="slot 1: 7 is no action"):
        envs.step([0, 7, 0])
    assert (envs.step([1, 1, 1])[0] == twin.step([1, 1, 1])[0]).all()


@pytest.mark.parametrize("rules", NAMED_RULES)
@pytest.mark.parametrize("mode", MODES)
def test_the_mean_return_of_best_plays_episodes_is_the_ev(rules, mode):
    best, envs = bjc.oracle(rules), bjc.VectorEnv(2048, rules, autoreset_mode=mode)
    _, info = envs.reset(seed=1)
    running, returns = np.zeros(envs.num_envs), []
    while envs.hands < 500_000:
        _, rewards, terminated, _, info = envs.step(best.actions[info["cell"]])
        running += rewards
        returns.append(running[terminated])
        running[terminated] = 0
        if mode == "Disabled":
            _, info = envs.reset(options={"reset_mask": terminated})
    returns = np.concatenate(returns)
    assert (len(returns), returns.sum()) == (envs.hands, envs.winnings)
    assert_mean_is(best.ev, returns)


@pytest.mark.parametrize("action", range(5))
def test_any_action_ends_a_round_that_ended_on_the_deal(action):
    rules = "payout=6:5"
    envs = bjc.VectorEnv(5000, rules, illegal="raise")
    observations, info = envs.reset(seed=1)
    ended = ~bjc.cells(rules).reachable[info["cell"]]
    assert envs.hands == 0 and ended.mean() == pytest.approx(0.0924, abs=0.015)
    _, rewards, terminated, _, info = envs.step(np.where(ended, action, 0))
    assert terminated.all() and info["hand_over"].all() and envs.illegal_moves == 0
    assert set(rewards[ended]) == {-1, 0, 1.2}
    assert set(rewards[ended & (observations[:, 1] < 10)]) == {1.2}


@pytest.mark.parametrize("rules", ["vegas-s17", "gymnasium"])
def test_editing_what_a_step_returned_leaves_the_final_values_right(rules):
    envs = bjc.VectorEnv(64, rules)
    observations, info = envs.reset(seed=1)
    for _ in range(3):
        before = copy.deepcopy(info)
        for array in (*observations, info["cell"], info["action_mask"]):
            array[:] = 0
        observations, _, _, _, info = envs.step(np.zeros(64, int))
        shown = bjc.cells(rules).observations[before["cell"]]
        assert (info["final_obs"] == shown).all()
        assert (info["final_info"]["cell"] == before["cell"]).all()
        assert (info["final_info"]["action_mask"] == before["action_mask"]).all()


@pytest.mark.parametrize("ignored", [-1, 99, np.nan, np.uint64(2**63)])
def test_a_finished_slots_action_is_ignored_under_next_step(ignored):
    envs = bjc.VectorEnv(8, illegal="raise", autoreset_mode="NextStep")
    envs.reset(seed=1)
    envs.step(np.zeros(8, int))
    _, rewards, terminated, _, _ = envs.step(np.full(8, ignored))
    assert not rewards.any() and not terminated.any()
    with pytest.raises(ValueError, match="slot 0: .* is no action"):
        envs.step(np.full(8, ignored))


def test_a_list_seeds_each_slot_and_none_leaves_one_alone():
    envs, twin = bjc.VectorEnv(3), bjc.VectorEnv(3)
    envs.reset(seed=1)
    twin.reset(seed=1)
    policy, alone = splitting_policy(), bjc.VectorEnv(1)
    seen, _ = play(envs, envs.reset(seed=[7, None, 7])[1], policy, 20)
    seven, _ = play(alone, alone.reset(seed=7)[1], policy, 20)
    assert (seen[:, [0, 2]] == seven).all()
    assert (seen[:, 1] == play(twin, twin.reset()[1], policy, 20)[0][:, 1]).all()


def dealt(rules, total, upcard):
    """A table on which this hard hand awaits its first decision."""
    env = bjc.Env(rules)
    observation, info = env.reset(seed=1)
    while list(observation[:4]) != [total, upcard, 0, 0]:
        observation, info = env.reset()
    return env, info["cell"]


@pytest.mark.parametrize("rules", ["vegas-s17", "peek=false"])
@pytest.mark.parametrize("total, upcard, action", [(19, 11, 0), (11, 10, 2)])
def test_branches_estimate_an_actions_value(rules, total, upcard, action):
    env, cell = dealt(rules, total, upcard)
    rewards = [env.branch().step(action)[1] for _ in range(1000)]
    assert_mean_is(bjc.oracle(rules).q[cell, action], np.array(rewards))


def test_a_branch_leaves_the_real_cards_alone_and_repeats_with_the_seed():
    def rollouts(envs, info):
        return play(envs, info, splitting_policy(), 10)[0].tolist()

    envs = bjc.VectorEnv(64)
    _, info = play(envs, envs.reset(seed=1)[1], splitting_policy(), 5)
    twin = copy.deepcopy(envs)
    real = rollouts(copy.deepcopy(envs), info)
    first, second = rollouts(envs.branch(), info), rollouts(envs.branch(), info)
    assert real != first != second
    assert rollouts(envs, info) == real
    assert rollouts(twin.branch(), info) == first


def test_the_table_is_rendered_as_text():
    env = bjc.Env(render_mode="ansi")
    env.reset(seed=1)
    while env.reset()[0].tolist()[:4] != [16, 11, 0, 8]:
        pass
    table = "Dealer: A\nPlayer: a pair of 8s\n"
    assert env.render() == table + "Actions: 0 stand, 1 hit, 2 double, 3 split\n"
    reward = env.step(0)[1]
    assert env.render() == f"{table}The round is over. The last step won {reward:g}.\n"
    envs = bjc.VectorEnv(100, render_mode="ansi")
    ended = ~bjc.cells().reachable[envs.reset(seed=1)[1]["cell"]]
    assert ["blackjack" in text for text in envs.render()] == list(ended)


def simulate(rules, policy, rounds):
    """The mean winnings, and their standard error from the means of 50 batches."""
    envs, rng = bjc.VectorEnv(1024, rules, illegal="raise"), np.random.default_rng(1)
    _, info = envs.reset(seed=1)
    marks = [(0, 0.0)]
    for batch in range(1, 51):
        while envs.hands < rounds * batch / 50:
            if policy is None:
                info = envs.step(random_actions(info["action_mask"], rng))[4]
            else:
                info = envs.step(policy[info["cell"]])[4]
        marks.append((envs.hands, envs.winnings))
    hands, winnings = np.diff(marks, axis=0).T
    return envs.winnings / envs.hands, np.std(winnings / hands, ddof=1) / np.sqrt(50)


def assert_dealing_agrees(rules, name, rounds):
    masks = bjc.cells(rules).masks
    policy = {
        "best": bjc.oracle(rules).actions,
        "splitting": splitting_policy(rules),
        "uniform": None,
    }[name]
    uniform = masks / masks.sum(axis=1, keepdims=True)
    exact = bjc.score(uniform if policy is None else policy, rules).ev
    mean, error = simulate(rules, policy, rounds)
    print(f"{rules}, {name}: {(mean - exact) / error:+.2f} standard errors")
    assert abs(mean - exact) < 4 * error


@pytest.mark.parametrize("rules", [*RULES, "gymnasium", "gymnasium-natural"])
@pytest.mark.parametrize("policy", ["best", "splitting"])
def test_winnings_per_hand_approach_the_exact_score(rules, policy):
    assert_dealing_agrees(rules, policy, 2e6)


@pytest.mark.soak
@pytest.mark.parametrize(
    "rules, policy", [*zip(RULES, ["best", "uniform", "splitting", "splitting"])]
)
def test_a_hundred_million_rounds_agree_with_the_exact_score(rules, policy):
    assert_dealing_agrees(rules, policy, 1e8)
