"""`run.env(wrap=f)`: the policy is asked about the rows that its wrappers give."""

import numpy as np
import pytest
from child import Child
from support import needs

import bjc

pytestmark = needs("gymnasium")

SCRIPT = """
import gymnasium as gym
import numpy as np
from gymnasium.wrappers import (
    DelayObservation, FlattenObservation, FrameStackObservation, NormalizeObservation,
    NormalizeReward, RecordEpisodeStatistics, TimeAwareObservation, TimeLimit,
    TransformObservation, vector,
)
import bjc

class Halved(gym.Wrapper):
    def step(self, action):
        observation, *rest = self.env.step(action)
        return observation // 2, *rest

class Flipped(gym.ActionWrapper):
    def action(self, action):
        return 4 - action

class Peeking(gym.ObservationWrapper):
    def observation(self, observation):
        return np.append(observation, self.unwrapped.action_masks())

def totals(env):
    return TransformObservation(env, lambda seen: int(seen[0]) + 100, None)

def named(env):
    return TransformObservation(env, lambda seen: {"total": -seen[0]}, None)

def normalised(env):
    return NormalizeObservation(RecordEpisodeStatistics(env))

def total_of(env, rows):
    return np.round(rows * np.sqrt(env.obs_rms.var) + env.obs_rms.mean)[:, 0]

run = bjc.init()
env = eval(run.params["env"])
policy = eval(run.params["policy"])
run.resume({})
while True:
    observation, _ = env.reset()
    env.step(env.action_space.sample() * 0)
    run.report(policy, first=np.ravel(observation if run.params["plot"] else 0)[0])
"""

CELLS = bjc.cells()
HIT_BELOW_17 = (CELLS.observations[:, 0] < 17).astype(np.uint8)


@pytest.fixture(scope="module")
def child(tmp_path_factory):
    with Child(tmp_path_factory.mktemp("child"), SCRIPT) as started:
        yield started


@pytest.mark.parametrize(
    "env, policy",
    [
        ("run.env(wrap=totals)", "lambda rows, masks: rows < 117"),
        ("run.env(wrap=totals)", "{total + 100: 1 for total in range(17)}"),
        ("run.env(wrap=named)", "lambda rows, masks: rows['total'] > -17"),
        ("run.env(wrap=FlattenObservation)", "lambda rows, _: rows[:, :17].any(1)"),
        ("run.env(wrap=NormalizeReward)", "lambda rows, masks: rows[:, 0] < 17"),
        ("run.env(wrap=normalised)", "lambda rows, masks: total_of(env, rows) < 17"),
        (
            "run.vector_env(7, autoreset_mode='NextStep', "
            "wrap=vector.FlattenObservation)",
            "lambda rows, masks: rows[:, :17].any(1)",
        ),
    ],
)
def test_the_policy_sees_the_cells_through_the_wrappers(child, env, policy):
    child.start({"env": env, "policy": policy, "plot": False})
    child.ask("train", most=200, seconds=60)
    answers = np.frombuffer(child.policy(), np.uint8)
    can_hit = CELLS.masks[:, 1] == 1
    assert np.array_equal(answers[can_hit], HIT_BELOW_17[can_hit])


def test_a_normaliser_is_frozen_as_it_is_asked_and_is_saved_with_the_run(child):
    params = {"env": "run.env(wrap=normalised)", "plot": True}
    params["policy"] = "lambda rows, masks: rows[:, 0] < 0"
    child.start(params)
    straight, policy = child.train(*range(9)), child.policy()

    child.start(params)
    child.train(*range(5))
    child.policy()
    saved = child.save()
    child.start(params, load=str(saved), generation=5, hands=straight[4]["hands"])
    assert child.train(*range(5, 9)) == straight[5:]
    assert child.policy() == policy


@pytest.mark.parametrize(
    "wrap, name",
    [
        ("lambda env: FrameStackObservation(env, 2)", "FrameStackObservation"),
        ("lambda env: DelayObservation(env, 1)", "DelayObservation"),
        ("lambda env: TimeAwareObservation(TimeLimit(env, 9))", "TimeAwareObservation"),
        ("lambda env: NormalizeReward(Halved(env))", "Halved"),
        ("Flipped", "Flipped"),
        ("Peeking", "Peeking"),
    ],
)
def test_a_wrapper_that_cannot_be_applied_to_a_cell_is_refused(child, wrap, name):
    reply = child.try_start({"env": f"run.env(wrap={wrap})"})
    while reply["type"] != "error":
        (reply,) = child.train(0)
    assert f"cannot grade an agent under the wrapper {name}" in reply["message"]


def test_an_array_is_refused_since_the_wrappers_change_what_indexes_it(child):
    child.start({"env": "run.env(wrap=totals)", "policy": "[0] * 4600", "plot": False})
    child.train(0)
    assert "Report a function" in child.ask("policy", path="policy")["message"]
