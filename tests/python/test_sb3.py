"""`bjc.sb3`, with the real Stable-Baselines3 and the test in the worker's place."""

import numpy as np
import pytest
from child import Child
from support import assert_mean_is, needs

import bjc

pytestmark = [pytest.mark.slow, needs("stable_baselines3")]

SCRIPT = """
import gymnasium as gym
import numpy as np
from stable_baselines3 import A2C, DQN, PPO
from stable_baselines3.common.callbacks import BaseCallback
from stable_baselines3.common.env_util import make_vec_env
from stable_baselines3.common.logger import configure
from stable_baselines3.common.vec_env import VecFrameStack, VecNormalize
import bjc
from bjc.sb3 import vec_env

class Counting(BaseCallback):
    def _on_step(self):
        self.logger.record("calls", self.n_calls)
        return self.n_calls < run.params.get("calls", np.inf)

def ppo(env, **options):
    return PPO("MlpPolicy", env, n_steps=16, batch_size=16, n_epochs=2, **options)

def dqn(env, **options):
    options.update(learning_starts=40, target_update_interval=30)
    return DQN("MlpPolicy", env, **options)

def flat(env):
    return gym.wrappers.NormalizeObservation(gym.wrappers.FlattenObservation(env))

def logged(model):
    model.set_logger(configure("logs", ["csv"]))
    return model

run = bjc.init()
model = run.resume(eval(run.params["model"]))
bjc.sb3.learn(model, run, eval(run.params.get("callback", "None")))
exec(run.params.get("after", ""))
"""

BUDGET = 1000


@pytest.fixture(scope="module")
def child(tmp_path_factory):
    with Child(tmp_path_factory.mktemp("child"), SCRIPT) as started:
        yield started


def start(child, model, rules="vegas-s17", seed=1, resume={}, **params):
    child.start({"model": model, **params}, seed, rules, budget=BUDGET, **resume)


def train(child, **limits):
    reply = child.ask("train", **{"most": 10**6, "seconds": 600, **limits})
    assert reply["type"] == "trained", reply
    return reply


@pytest.mark.parametrize(
    "model, rules, params",
    [
        ("ppo(vec_env(run, 4), verbose=1)", "vegas-s17", {}),
        ("ppo(vec_env(run, 4), learning_rate=lambda x: x / 99)", "gymnasium", {}),
        ("ppo(VecNormalize(vec_env(run, 4, one_hot=False)))", "vegas-s17", {}),
        ("logged(ppo(flat(run.env())))", "gymnasium", {"callback": "Counting()"}),
        ("A2C('MlpPolicy', make_vec_env('bjc/Blackjack-v0', 3))", "vegas-s17", {}),
        ("dqn(vec_env(run, 2), verbose=1)", "vegas-s17", {}),
        ("ppo('CartPole-v1', verbose=1)", "none", {}),
        ("A2C('MlpPolicy', 'CartPole-v1', n_steps=2)", "none", {}),
        ("dqn('CartPole-v1')", "none", {"callback": "[Counting()]"}),
    ],
)
def test_a_model_resumes_exactly_and_repeats_no_work(child, model, rules, params):
    policy = bytes if rules == "none" else child.policy
    start(child, model, rules, **params)
    first, second, expected = train(child, until=100), train(child, until=200), policy()
    assert any(name.startswith("train/") for name in second["metrics"])
    assert "rollout/ep_rew_mean" in second["metrics"]
    assert not any(name.startswith("time/") for name in second["metrics"])

    start(child, model, rules, **params)
    assert train(child, until=100) == first
    policy()
    saved = child.save()
    assert (saved / "agent.pickle").stat().st_size < 2_000_000
    resume = dict(
        load=str(saved), generation=first["generations"], hands=first["hands"]
    )
    start(child, model, rules, resume=resume, **params)
    assert train(child, until=200) == second
    assert policy() == expected


@pytest.mark.parametrize(
    "env, rules", [("vec_env(run, 2)", "vegas-s17"), ("'CartPole-v1'", "none")]
)
def test_schedules_follow_the_budget_and_only_they_tie_a_run_to_it(child, env, rules):
    start(child, f"dqn({env}, exploration_fraction=1, exploration_final_eps=0)", rules)
    reply = train(child, until=250)
    explores = reply["metrics"]["rollout/exploration_rate"]
    assert explores == pytest.approx(1 - reply["hands"] / BUDGET) and child.is_tied

    start(child, f"ppo({env})", rules)
    train(child, until=50)
    assert not child.is_tied


def test_a_models_own_seed_does_not_make_the_seeds_of_a_sweep_alike(child):
    replies = []
    for seed in 1, 2:
        start(child, "ppo('CartPole-v1', seed=42)", "none", seed)
        replies.append(train(child, until=50))
    assert replies[0] != replies[1]


def test_at_the_budget_the_script_goes_on_and_can_save_a_plain_model(child):
    after = "model.save('model'); PPO.load('model'); open('done', 'w')"
    model = "PPO('MlpPolicy', gym.make('CartPole-v1'), n_steps=512, n_epochs=1)"
    for until, goes_on in (BUDGET // 2, False), (BUDGET, True):
        start(child, model, "none", after=after)
        train(child, until=until)
        child.end()
        assert (child.folder / "done").exists() == goes_on


def test_a_callback_that_stops_the_training_ends_the_script(child):
    start(child, "ppo('CartPole-v1')", "none", callback="Counting()", calls=40)
    reply = train(child, until=BUDGET)
    assert (reply["hands"], reply["ended"]) == (40, True)
    assert not any(child.save().iterdir())


def test_what_is_graded_is_what_the_model_plays(child):
    after = """
envs = model.env
envs.training = envs.norm_reward = False
observations, returns = envs.reset(), []
while len(returns) < 40_000:
    observations, _, _, infos = envs.step(model.predict(observations)[0])
    returns += [info["episode"]["r"] for info in infos if info]
np.save("returns", returns)
"""
    envs = "VecNormalize(vec_env(run, 64, one_hot=False))"
    model = f"PPO('MlpPolicy', {envs}, 0.01, n_steps=8, n_epochs=4)"
    start(child, model, after=after)
    train(child, until=BUDGET)
    shares = np.frombuffer(child.policy()).reshape(-1, 5)
    child.end()
    exact = bjc.score(shares, illegal="stand").ev
    assert_mean_is(exact, np.load(child.folder / "returns.npy"))
    assert exact > -0.25


@pytest.mark.parametrize(
    "model, cause",
    [
        ("ppo(VecFrameStack(vec_env(run, 2, one_hot=False), 2))", "VecFrameStack"),
        ("ppo('CartPole-v1')", "rules: none"),
    ],
)
def test_a_model_that_cannot_be_graded_is_refused(child, model, cause):
    start(child, model)
    assert cause in child.train(0)[0]["message"]


def test_masks_come_by_the_calls_that_maskable_ppo_makes():
    from stable_baselines3.common.vec_env import VecNormalize

    cells = bjc.cells()
    legal = dict(zip(map(tuple, cells.observations), cells.masks))
    tables = bjc.sb3.vec_env(bjc.Run(), 50, one_hot=False)
    envs = VecNormalize(tables, norm_obs=False)
    assert envs.has_attr("action_masks")
    observations = envs.reset()
    for _ in range(20):
        masks = np.stack(envs.env_method("action_masks"))
        assert np.array_equal(masks, [legal[tuple(row)] for row in observations])
        observations = envs.step((np.random.random(masks.shape) * masks).argmax(1))[0]
    assert tables.envs.illegal_moves == 0
