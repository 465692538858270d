import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra import numpy as arrays

import bjc

pytestmark = pytest.mark.filterwarnings("ignore:.*is illegal in cell")

anything = st.one_of(
    arrays.arrays(arrays.scalar_dtypes(), st.sampled_from([(), 1, 4, (4, 1), (2, 2)])),
    st.lists(st.one_of(st.integers(), st.floats(), st.none(), st.lists(st.integers()))),
    st.integers(),
    st.floats(),
    st.text(),
    st.none(),
)


def started(env):
    env.reset(seed=1)
    return env


@pytest.mark.parametrize(
    "actions",
    [
        [0, 1, 1, 0],
        np.array([False, True, True, False]),
        np.array([0, 1, 1, 0], np.uint64),
        np.array([0, 1, 1, 0], ">i2"),
        np.array([0, 1, 1, 0], np.float16),
        np.array([[0], [1], [1], [0]]),
        np.array([0, 9, 1, 9, 1, 9, 0, 9])[::2],
        np.array([9, 0, 1, 1, 0])[:0:-1],
    ],
)
def test_actions_of_any_type_or_stride_are_converted(actions):
    expected = started(bjc.VectorEnv(4)).step(np.array([0, 1, 1, 0]))[0]
    assert (started(bjc.VectorEnv(4)).step(actions)[0] == expected).all()


@pytest.mark.parametrize(
    "action", [True, 1.0, np.bool_(1), np.uint8(1), np.array(1), np.array([1])]
)
def test_one_action_of_any_type_is_converted(action):
    expected = started(bjc.Env()).step(1)
    assert repr(started(bjc.Env()).step(action)) == repr(expected)


@pytest.mark.parametrize(
    "actions, error, cause",
    [
        ([0, 1], ValueError, r"shape \(4,\), not \(2,\)"),
        (0, ValueError, "shape"),
        ([0, 0, 0, 5], ValueError, "slot 3: 5 is no action"),
        ([-1, 0, 0, 0], ValueError, "slot 0: -1 is no action"),
        ([2**32, 0, 0, 0], ValueError, "4294967296 is no action"),
        (np.full(4, 2**64 - 1, np.uint64), ValueError, "18446744073709551615 is no"),
        ([0, 0.5, 0, 0], ValueError, "slot 1: 0.5 is no action"),
        ([0, np.nan, 0, 0], ValueError, "nan is no action"),
        (["hit"] * 4, TypeError, "must be numbers"),
        (None, TypeError, "not NoneType"),
    ],
)
def test_bad_actions_are_named(actions, error, cause):
    with pytest.raises(error, match=cause):
        started(bjc.VectorEnv(4)).step(actions)


@given(anything)
def test_any_input_is_played_or_refused(value):
    attempts = [
        lambda: started(bjc.Env()).step(value),
        lambda: started(bjc.VectorEnv(4)).step(value),
        lambda: started(bjc.VectorEnv(4)).reset(options={"reset_mask": value}),
        lambda: bjc.Env().reset(seed=value),
        lambda: bjc.VectorEnv(4).reset(seed=value),
        lambda: bjc.Env(value),
        lambda: bjc.score(lambda observations, masks: value),
    ]
    for attempt in attempts:
        try:
            attempt()
        except (ValueError, TypeError) as error:
            assert str(error).endswith((".", "?")), "not one of our own messages"


@pytest.mark.parametrize(
    "make, error, cause",
    [
        (lambda: bjc.Env("vegas-s18"), ValueError, "names no rules.*vegas-s17"),
        (lambda: bjc.Env("payout=lots"), ValueError, "payout=lots is not allowed"),
        (lambda: bjc.Env("vegas-s17\0"), ValueError, "names no rules"),
        (lambda: bjc.Env("\ud800"), ValueError, "names no rules"),
        (lambda: bjc.cells({"das": False}), TypeError, "rules must be text"),
        (lambda: bjc.Env(illegal="ignore"), ValueError, "'stand' or 'raise'"),
        (lambda: bjc.Env(render_mode="human"), ValueError, "no render mode"),
        (lambda: bjc.Env().reset(seed=-1), ValueError, "seed must be from 0"),
        (lambda: bjc.Env().reset(seed=1.5), TypeError, "seed must be a whole"),
        (lambda: bjc.Env(count="no"), TypeError, "count must be True or False"),
        (lambda: bjc.Env().reset(options={"bet": 5}), ValueError, "no option 'bet'"),
        (lambda: bjc.VectorEnv(1).reset(options={"bet": 5}), ValueError, "'bet'"),
        (lambda: bjc.VectorEnv(3).reset(seed=[1, 2]), ValueError, "3 slots, not 2"),
        (lambda: bjc.VectorEnv(2).reset(seed=[1, -2]), ValueError, "must be from 0"),
        (lambda: bjc.VectorEnv(1, max_episode_steps=0), ValueError, "must be from 1"),
        (lambda: bjc.Env().branch(), RuntimeError, r"Call reset\(\)"),
        (lambda: bjc.VectorEnv(0), ValueError, "num_envs must be from 1"),
        (lambda: bjc.VectorEnv(2**40), ValueError, "num_envs must be from 1"),
        (lambda: bjc.VectorEnv("vegas-s17"), TypeError, "num_envs must be a whole"),
        (lambda: bjc.VectorEnv(2, autoreset_mode=1), ValueError, "autoreset_mode"),
    ],
)
def test_bad_arguments_are_named(make, error, cause):
    with pytest.raises(error, match=cause):
        make()


@pytest.mark.parametrize("make, stand", [(bjc.Env, 0), (lambda: bjc.VectorEnv(1), [0])])
def test_a_step_needs_an_open_environment_that_was_reset(make, stand):
    with make() as env:
        with pytest.raises(RuntimeError, match=r"Call reset\(\)"):
            env.step(stand)
        env.reset(seed=1)
        env.step(stand)
    env.close()
    for call in lambda: env.step(stand), env.reset, env.action_masks:
        with pytest.raises(RuntimeError, match="closed"):
            call()
    assert env.hands >= 1


def test_a_finished_round_takes_no_step():
    env = started(bjc.Env())
    env.step(0)
    with pytest.raises(RuntimeError, match="the round is over"):
        env.step(0)
