"""Environments inside a run. Each script has a process of its own, as a run has."""

import json
import os
import sys
import textwrap

import pytest
from support import needs, run

PRELUDE = """
import copy, json, multiprocessing, pickle, sys
import numpy as np
import bjc
from bjc._batch import run_meter
from bjc._run import activate

def cards(env, seed=None, rounds=20):
    "The cells that some rounds start in. Each is played to its end."
    seen = []
    for _ in range(rounds):
        seen.append(np.ravel(env.reset(seed=seed)[1]["cell"]).tolist())
        env.step(np.zeros(env.action_space.shape, int))
        seed = None
    return seen
"""

MAIN = """
if __name__ == "__main__":
    run = bjc.Run(seed=int(sys.argv[1]), rules="s17-no-das")
    activate(run)
    print(json.dumps([main(run), int(run_meter[0])]))
"""


@pytest.fixture
def in_run(tmp_path):
    """Gives what a script's `main(run)` returns, and the hands that were counted."""

    def result(script, seed=1):
        path = tmp_path / "script.py"
        path.write_text(PRELUDE + textwrap.dedent(script) + MAIN)
        variables = {**os.environ, "BJC_REQUESTS": "as a worker sets it"}
        command = sys.executable, path, str(seed)
        return json.loads(run(*command, cwd=tmp_path, env=variables, timeout=120))

    return result


def distinct(lists):
    return len(set(map(repr, lists)))


def test_a_seed_for_reset_is_mixed_with_the_runs(in_run):
    script = """
    def main(run):
        envs = run.env(), run.env(), run.vector_env(1), bjc.Env(), bjc.Env()
        seen = [[cards(env, 42), env.np_random.random()] for env in envs]
        assert seen == [[cards(env, 42), env.np_random.random()] for env in envs]
        assert seen.pop() == seen[-1]
        return [*seen, cards(bjc.VectorEnv(1), [43])]
    """
    one, again, two = (in_run(script, seed)[0] for seed in (1, 1, 2))
    assert one == again
    assert distinct(one + two) == 10
    assert distinct(item[0] for item in one[:4] + two[:4]) == 8
    assert distinct(item[1] for item in one[:4] + two[:4]) == 8


@needs("gymnasium")
def test_every_environment_is_seeded_counted_and_under_the_runs_rules(in_run):
    script = """
    import gymnasium

    ID = "bjc/Blackjack-v0"
    AT_TOP = gymnasium.make(ID)

    def main(run):
        envs = [AT_TOP, bjc.Env(), bjc.VectorEnv(1), gymnasium.make(ID)]
        envs += [gymnasium.make_vec(ID, 1), run.env()]
        assert {env.unwrapped.rules for env in envs} == {"s17-no-das"}
        assert len(bjc.cells()) == len(bjc.oracle().actions) == 2780
        envs.append(bjc.Env("vegas-h17"))
        assert envs[-1].rules == "vegas-h17"
        return [cards(env) for env in envs]
    """
    (one, hands), (again, _), (two, _) = (in_run(script, seed) for seed in (1, 1, 2))
    assert one == again and distinct(one + two) == 14
    assert hands == 7 * 20


def test_an_uncounted_environment_is_still_seeded(in_run):
    script = """
    def main(run):
        envs = [run.env(count=False), run.vector_env(1, count=False)]
        envs += [bjc.Env(count=False), bjc.VectorEnv(1, count=False)]
        seen = [cards(env) for env in envs]
        return [*seen, cards(envs[0].branch())], cards(copy.deepcopy(envs[0]))
    """
    first = in_run(script)
    assert first == in_run(script)
    assert distinct(first[0][0]) == 5 and first[1] == 0


def test_copies_and_branches_are_counted(in_run):
    script = """
    def main(run):
        env = run.env()
        env.reset()
        return [cards(other) for other in (copy.deepcopy(env), env.branch(), env)]
    """
    (copied, branched, real), hands = in_run(script)
    assert copied == real != branched and hands == 3 * 20


def test_what_was_made_before_the_run_joins_it_in_mid_round(in_run):
    script = """
    ENVS = bjc.VectorEnv(64, "s17-no-das")
    FIRST = ENVS.reset()[1]["cell"]
    SAVED, COPY = pickle.dumps(ENVS), copy.deepcopy(ENVS)

    def main(run):
        seen = []
        for envs in ENVS, COPY, pickle.loads(SAVED):
            _, rewards, _, _, info = envs.step(np.zeros(64, int))
            assert (info["final_info"]["cell"] == FIRST).all()
            seen += [rewards.tolist(), cards(envs, rounds=1)]
        return seen
    """
    (one, hands), (again, _), (two, _) = (in_run(script, seed) for seed in (1, 1, 2))
    assert one == again and distinct(one + two) == 12
    assert hands == 6 * 64


START_METHODS = ["spawn", *(["fork"] if os.name == "posix" else [])]


@pytest.mark.parametrize("method", START_METHODS)
def test_a_pool_may_only_evaluate_and_only_with_seeds(in_run, method):
    script = f"""
    AT_TOP = bjc.Env()

    def play(make, seed):
        try:
            return cards(make(), seed)
        except RuntimeError as error:
            return str(error)

    def at_top():
        return AT_TOP

    def uncounted():
        return bjc.Env(count=False)

    def main(run):
        sent = run.env()
        sent.reset()
        refused = [run.env, bjc.Env, at_top, sent.__copy__]
        tasks = [(make, 1) for make in refused]
        tasks += [(uncounted, seed) for seed in (None, 1, 2)]
        with multiprocessing.get_context("{method}").Pool(1) as pool:
            return pool.starmap(play, tasks), cards(uncounted(), 1)
    """
    (results, here), hands = in_run(script)
    *counted, unseeded, one, two = results
    assert all("Use run.vector_env(n)" in message for message in counted)
    assert "Call reset(seed=...)" in unseeded
    assert here == one != two and hands == 0


@needs("gymnasium")
@pytest.mark.parametrize("method", START_METHODS)
def test_an_async_vector_env_is_refused(in_run, method):
    script = f"""
    import gymnasium

    def main(run):
        envs = gymnasium.vector.AsyncVectorEnv([run.env] * 2, context="{method}")
        envs.reset()
        try:
            envs.step([0, 0])
        except RuntimeError as error:
            return str(error)
    """
    assert "Use run.vector_env(n)" in in_run(script)[0]
