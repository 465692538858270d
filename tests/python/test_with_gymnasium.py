"""Against Gymnasium itself, and Stable-Baselines3."""

import random

import numpy as np
import pytest
from support import MODES, NAMED_RULES, assert_mean_is, needs

import bjc

gymnasium = pytest.importorskip("gymnasium", minversion="1.1")
wrappers = gymnasium.wrappers.vector
AutoresetMode = gymnasium.vector.AutoresetMode

ID = "bjc/Blackjack-v0"
RULES = ["vegas-s17", "gymnasium"]

# Gymnasium samples actions without the mask.
pytestmark = pytest.mark.filterwarnings("ignore:.*is illegal in cell")


@pytest.mark.parametrize("rules", RULES)
def test_check_env_passes(rules):
    from gymnasium.utils.env_checker import check_env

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
    envs = wrappers.RecordEpisodeStatistics(envs)
    envs = wrappers.DictInfoToList(envs)
    envs.reset(seed=1)
    envs.action_space.seed(1)
    for _ in range(50):
        observations, _, terminated, _, infos = envs.step(envs.action_space.sample())
        assert observations in envs.observation_space
        assert ["episode" in info for info in infos] == list(terminated)
    envs.close()


@pytest.mark.parametrize("mode", list(AutoresetMode))
def test_gymnasiums_autoreset_modes_are_taken(mode):
    assert bjc.VectorEnv(2, autoreset_mode=mode).metadata["autoreset_mode"] is mode


@pytest.mark.parametrize("rules", NAMED_RULES)
@pytest.mark.parametrize("mode", [None, *MODES])
def test_record_episode_statistics_finds_the_ev_or_is_refused(rules, mode):
    options = {} if mode is None else {"autoreset_mode": mode}
    inner, best = gymnasium.make_vec(ID, 2048, rules=rules, **options), bjc.oracle(
        rules
    )
    envs = wrappers.RecordEpisodeStatistics(inner)
    if mode == "SameStep" and gymnasium.__version__ < "1.4":
        with pytest.raises(ValueError, match="autoreset_mode='NextStep'"):
            wrappers.ClipReward(envs, -9, 9).reset()
        return
    _, info = envs.reset(seed=2)
    returns = []
    while inner.hands < 300_000:
        _, _, terminated, _, info = envs.step(best.actions[info["cell"]])
        returns.append(info["episode"]["r"][info["_episode"]])
        if mode == "Disabled":
            _, info = envs.reset(options={"reset_mask": terminated})
    returns = np.concatenate(returns)
    assert (len(returns), returns.sum()) == (inner.hands, inner.winnings)
    assert_mean_is(best.ev, returns)


def test_normalize_reward_sees_every_step_or_is_refused():
    envs = wrappers.NormalizeReward(bjc.VectorEnv(8))
    if gymnasium.__version__.startswith("1.3."):
        with pytest.raises(ValueError, match="NormalizeReward drops"):
            envs.reset()
        return
    envs.reset(seed=1)
    for _ in range(10):
        envs.step(np.zeros(8, int))
    assert envs.return_rms.count == pytest.approx(80, abs=0.01)


@pytest.mark.parametrize(
    "wrap",
    [
        wrappers.FlattenObservation,
        lambda envs: wrappers.DtypeObservation(envs, np.int32),
        lambda envs: wrappers.TransformObservation(envs, lambda rows: rows // 2),
    ],
)
def test_observation_wrappers_take_what_make_vec_gives(wrap):
    envs = wrap(gymnasium.make_vec(ID, 4))
    envs.reset(seed=1)
    for _ in range(5):
        assert envs.step(np.ones(4, int))[0] in envs.observation_space


def assert_same_info(ours, theirs):
    for key, expected in theirs.items():
        if isinstance(expected, dict):
            assert_same_info(ours[key], expected)
        elif key.startswith("_"):
            assert (ours[key] == expected).all()
        else:
            for slot in np.flatnonzero(theirs[f"_{key}"]):
                assert np.array_equal(ours[key][slot], expected[slot]), key


@pytest.mark.parametrize("rules", RULES)
@pytest.mark.parametrize("mode", list(AutoresetMode))
@pytest.mark.parametrize("limit", [None, 1, 2])
def test_it_steps_as_gymnasiums_own_vector_of_envs_does(rules, mode, limit):
    options = {"rules": rules, "max_episode_steps": limit}
    ours = gymnasium.make_vec(ID, 4, autoreset_mode=mode, **options)
    theirs = gymnasium.make_vec(ID, 4, "sync", {"autoreset_mode": mode}, **options)
    ours.reset(seed=[5, 6, 7, 8])
    theirs.reset(seed=[5, 6, 7, 8])
    ours.action_space.seed(1)
    for _ in range(100):
        actions = ours.action_space.sample()
        *arrays, info = ours.step(actions)
        *expected, expected_info = theirs.step(actions)
        assert all(map(np.array_equal, arrays, expected))
        if mode is AutoresetMode.SAME_STEP:
            # Ours tells of the step also where a reset followed it.
            del expected_info["hand_over"]
        assert_same_info(info, expected_info)
        ended = arrays[2] | arrays[3]
        if mode is AutoresetMode.DISABLED and ended.any():
            ours.reset(options={"reset_mask": ended})
            theirs.reset(options={"reset_mask": ended})


@pytest.mark.parametrize("make", [bjc.Run.env, lambda run: run.vector_env(2)])
def test_reading_the_seed_of_np_random_changes_nothing(make):
    env = make(bjc.Run())
    state = env.np_random.bit_generator.state
    seed = env.np_random_seed
    assert env.np_random.bit_generator.state == state
    assert np.random.default_rng(seed).bit_generator.state == state


@pytest.mark.slow
@needs("stable_baselines3")
@pytest.mark.filterwarnings("ignore:.*render_mode='rgb_array'")
def test_stable_baselines_makes_and_trains_on_it():
    from stable_baselines3 import PPO
    from stable_baselines3.common.env_util import make_vec_env

    envs = make_vec_env(ID, 2, seed=1)
    model = PPO("MlpPolicy", envs, n_steps=32, n_epochs=1, device="cpu").learn(64)
    played = sum(env.unwrapped.winnings for env in envs.envs)
    assert sum(episode["r"] for episode in model.ep_info_buffer) == played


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
    # It only ever calls `choice`, and NumPy's would take most of this test's time.
    env.np_random = random.Random(len(rules + policy))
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
