"""Environments across pickles, threads and processes."""

import copy
import multiprocessing
import os
import pickle
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import play, python, splitting_policy

import bjc

RULES = "h17-surrender"
posix_only = pytest.mark.skipif(os.name != "posix", reason="This needs fork.")


def started(seed, steps=3):
    envs = bjc.VectorEnv(64, RULES)
    return envs, play(envs, envs.reset(seed=seed)[1], splitting_policy(RULES), steps)[1]


def carry_on(envs, info):
    seen, _ = play(envs, info, splitting_policy(RULES), 50)
    return seen.tolist(), envs.hands, envs.winnings, bjc.oracle(RULES).ev


@given(st.integers(0, 1000), st.integers(0, 10))
def test_a_copy_made_in_mid_round_plays_on_alike(seed, steps):
    envs, info = started(seed, steps)
    copies = [pickle.loads(pickle.dumps(envs)), copy.deepcopy(envs), copy.copy(envs)]
    expected = carry_on(envs, info)
    assert all(carry_on(other, info) == expected for other in copies)


def test_a_single_env_is_pickled_in_mid_round():
    env = bjc.Env()
    env.reset(seed=3)
    twin = pickle.loads(pickle.dumps(env))
    assert repr((twin.step(1), twin.reset())) == repr((env.step(1), env.reset()))


def test_a_pickle_of_another_format_is_refused():
    envs, _ = started(1)
    current = envs._batch.game.seat_format.encode()
    with pytest.raises(ValueError, match="pickled by a version"):
        pickle.loads(pickle.dumps(envs).replace(b"\x03" + current, b"\x030.0"))


def test_an_env_plays_on_under_spawn():
    envs, info = started(1)
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        there = pool.apply_async(carry_on, (envs, info)).get(timeout=120)
    assert there == carry_on(envs, info)


def test_threads_with_an_env_each_neither_mix_cards_nor_errors():
    def work(seed):
        for _ in range(100):
            with pytest.raises(ValueError, match=f"'rules-{seed}'"):
                bjc.cells(f"rules-{seed}")
        return carry_on(*started(seed))

    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    try:
        with ThreadPoolExecutor(4) as pool:
            assert list(pool.map(work, range(8))) == list(map(work, range(8)))
    finally:
        sys.setswitchinterval(interval)


@posix_only
def test_a_fork_works_while_another_thread_is_scoring():
    script = """
import os, threading, bjc
best, done = bjc.oracle().actions, threading.Event()
def keep_scoring():
    while not done.is_set():
        bjc.score(best)
thread = threading.Thread(target=keep_scoring)
thread.start()
env = bjc.Env()
env.reset(seed=1)
try:
    for _ in range(5):
        if (child := os.fork()) == 0:
            # Enough garbage for the collector to run, without its other threads.
            gaps = [bjc.score(best).ev_gap for _ in range(20)]
            os._exit(0 if env.step(0)[2] and not any(gaps) else 1)
        print(os.waitpid(child, 0)[1], end="")
finally:
    done.set()
"""
    assert python(script, timeout=120) == "00000"


@pytest.mark.skipif(sys.platform != "linux", reason="This needs Linux.")
def test_it_loads_under_a_batch_systems_limit_on_addresses():
    script = """
import resource
resource.setrlimit(resource.RLIMIT_AS, (4 << 30, 4 << 30))
import bjc
print(bjc.score(bjc.oracle().actions).ev_gap)
"""
    assert python(script, env={**os.environ, "OPENBLAS_NUM_THREADS": "1"}) == "0.0\n"


@pytest.mark.parametrize("imports", ["bjc, gymnasium", "gymnasium, bjc"])
def test_it_registers_whichever_is_imported_first(tmp_path, imports):
    (tmp_path / "gymnasium.py").write_text(
        "registry, __version__ = {}, '1.0'\n"
        "def register(id, entry, **more): registry[id] = entry"
    )
    printed = python(f"import {imports}; print(gymnasium.registry)", cwd=tmp_path)
    assert printed == "{'bjc/Blackjack-v0': 'bjc:Env'}\n"
