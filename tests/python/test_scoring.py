import dataclasses
import json

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import random_probabilities, run, splitting_policy

import bjc

MASKS = bjc.cells().masks
UNIFORM = MASKS / MASKS.sum(axis=1, keepdims=True)


def changed(array, index, value):
    copy = np.array(array, float)
    copy[index] = value
    return copy


@pytest.mark.parametrize(
    "policy, ev",
    [
        (bjc.oracle().actions, -0.0051173364),
        (UNIFORM, -0.4602054372),
        (np.zeros(4600, int), -0.1603765645),
        (lambda observations, masks: observations[:, 0] < 17, -0.0567463016),
    ],
)
def test_known_policies_have_their_published_values(policy, ev):
    assert bjc.score(policy).ev == pytest.approx(ev, abs=1e-10)


def test_the_oracle_is_the_best_of_its_own_values():
    oracle = bjc.oracle("s17-surrender")
    assert oracle.ev == pytest.approx(-0.0042622316, abs=1e-10)
    assert (np.isnan(oracle.q) == (bjc.cells("s17-surrender").masks == 0)).all()
    assert (np.nanargmax(oracle.q, axis=1) == oracle.actions).all()


@pytest.mark.parametrize(
    "rules, make",
    [("vegas-s17", splitting_policy), ("h17-surrender", random_probabilities)],
)
def test_a_score_equals_the_commands_on_the_saved_file(program, tmp_path, rules, make):
    policy, path = make(rules, 1), tmp_path / "pölicy.csv"
    bjc.save(policy, path, rules)
    printed = json.loads(run(program, "score", path, "--rules", rules, "--json"))
    score = bjc.score(policy, rules)
    ours = dataclasses.asdict(score)
    for mine, theirs in zip(score.costliest, printed["costliest"], strict=True):
        for key in "hand", "action", "best_action", "regret", "visits", "cost":
            assert getattr(mine, key) == theirs[key]
    assert ours == {name: printed[name] for name in ours}
    assert bjc.score(path, rules) == bjc.score(str(path), rules) == score


def test_a_file_without_unreachable_cells_has_no_metrics_over_all_cells(tmp_path):
    cells, path = bjc.cells(), tmp_path / "reachable.csv"
    names = np.array(["stand", "hit", "double", "split"])[bjc.oracle().actions]
    rows = np.column_stack([cells.observations, names])[cells.reachable]
    header = "total,upcard,soft,pair,can_double,can_split,can_surrender,from_split,"
    np.savetxt(path, rows, "%s", ",", header=header + "depth,action")
    score = bjc.score(path)
    assert (score.amr, score.amr_reachable, score.costliest) == (None, 1, ())
    assert "no mistake" in str(score)


@given(st.integers(0, 1000), st.sampled_from(["<f4", ">f8"]), st.sampled_from("CF"))
def test_probabilities_of_any_type_and_order_score_alike(seed, dtype, order):
    shares = random_probabilities("vegas-s17", seed)
    converted = bjc.score(shares.astype(dtype, order=order))
    assert converted.ev == pytest.approx(bjc.score(shares).ev, abs=1e-7)


def test_a_function_is_asked_once_and_may_spoil_its_arguments():
    calls = []

    def policy(observations, masks):
        calls.append((observations.shape, masks.shape, masks.dtype))
        observations[:] = masks[:] = 0
        return np.zeros(len(masks))

    assert bjc.score(policy) == bjc.score(policy)
    assert calls == [((4600, 9), (4600, 5), np.int8)] * 2
    assert bjc.cells().masks.any()


@pytest.mark.filterwarnings("ignore:.*is illegal in cell")
def test_an_unmasked_policy_is_graded_as_the_environment_plays_it():
    shares, slots, steps = [0.1, 0.5, 0.15, 0.15, 0.1], 4096, 200
    score = bjc.score(np.tile(shares, (4600, 1)), illegal="stand")
    envs, rng, decisions = bjc.VectorEnv(slots), np.random.default_rng(1), 0
    _, info = envs.reset(seed=1)
    for _ in range(steps):
        # A round that ended on the deal shows an unreachable cell, and is no decision.
        decisions += bjc.cells().reachable[info["cell"]].sum()
        info = envs.step(rng.choice(5, slots, p=shares))[-1]
    assert score.illegal_share == pytest.approx(
        envs.illegal_moves / decisions, abs=2e-3
    )
    assert score.ev == pytest.approx(envs.winnings / envs.hands, abs=6e-3)
    assert score.ev_greedy == bjc.score(np.ones(4600)).ev


def test_a_saved_unmasked_policy_keeps_its_score(tmp_path):
    shares = np.random.default_rng(1).dirichlet(np.ones(5), 4600)
    bjc.save(shares, tmp_path / "p.csv", illegal="stand")
    assert bjc.score(tmp_path / "p.csv") == bjc.score(shares, illegal="stand")
    with pytest.raises(ValueError, match="illegal must be 'stand' or 'raise'"):
        bjc.score(shares, illegal="ignore")


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_a_function_may_return_a_table():
    q = np.random.default_rng(1).normal(size=(32, 11, 2, 2))
    states = map(tuple, bjc.cells("gymnasium").observations.tolist())
    for table in q, {state: q[state] for state in states}:
        answered = bjc.score(lambda observations, masks: table, "gymnasium")
        assert answered == bjc.score(q, "gymnasium")


def test_the_one_mistake_is_named_and_printed():
    cells = bjc.cells().observations
    (cell,) = np.flatnonzero((cells == [11, 6, 0, 0, 1, 0, 0, 0, 0]).all(axis=1))
    score = bjc.score(changed(bjc.oracle().actions, cell, 0))
    (mistake,) = score.costliest
    assert (mistake.cell, mistake.hand) == (cell, "hard 11 v 6")
    assert (mistake.action, mistake.best_action) == ("stand", "double")
    assert mistake.cost == pytest.approx(score.ev_gap)
    for text in repr(score), score._repr_html_():
        assert "hard 11 v 6" in text and f"{score.ev:.7f}" in text


@pytest.mark.parametrize(
    "policy, error, cause",
    [
        (changed(np.zeros(4600), 7, 4), ValueError, r"surrender.*illegal in cell 7 \("),
        (changed(np.zeros(4600), 7, 5), ValueError, "cell 7 .* no action"),
        (changed(np.zeros(4600), 7, 256), ValueError, "cell 7 .* no action"),
        (changed(np.zeros(4600), 7, np.nan), ValueError, "nan in cell 7 "),
        (changed(UNIFORM, (9, 1), np.nan), ValueError, "cell 9 .* holds NaN"),
        (changed(UNIFORM, (9, 1), np.inf), ValueError, "cell 9 .* no distribution"),
        (changed(UNIFORM, 9, [2, -1, 0, 0, 0]), ValueError, "cell 9 .* action values"),
        (np.full((4600, 5), 0.2), ValueError, "illegal in cell 0 "),
        (UNIFORM.T, ValueError, r"shape \(5, 4600\)"),
        (np.zeros(2470), ValueError, "4600 cells"),
        (lambda observations, masks: None, TypeError, "not NoneType"),
        ("nowhere.csv", ValueError, "nowhere.csv: there is no such file"),
    ],
)
def test_a_bad_policy_is_refused_and_overwrites_nothing(tmp_path, policy, error, cause):
    path = tmp_path / "kept.csv"
    path.write_text("kept")
    for call in bjc.score, lambda policy: bjc.save(policy, path):
        with pytest.raises(error, match=cause):
            call(policy)
    assert path.read_text() == "kept"
