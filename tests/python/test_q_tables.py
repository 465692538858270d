"""The dicts and arrays that agents for Blackjack-v1 keep."""

import json
from collections import defaultdict

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import bjc
from bjc import _q_tables
from bjc._game import open_game

STATES = [tuple(row) for row in bjc.cells("gymnasium").observations.tolist()]
STICK_ON_20 = {state: int(state[0] < 20) for state in STATES}


@pytest.mark.filterwarnings("error")
@given(st.integers(0, 1000))
def test_every_form_of_a_table_has_the_same_score(seed):
    q = np.random.default_rng(seed).normal(size=(32, 11, 2, 2))
    greedy = [q[state].argmax() for state in STATES]
    forms = [
        q,
        np.where(q == q.max(axis=-1, keepdims=True), q, -np.inf),
        q[:22].argmax(axis=-1),
        q[:31, ..., 1] > q[:31, ..., 0],
        {(t, up, bool(ace)): list(q[t, up, ace]) for t, up, ace in STATES},
        {state: dict(enumerate(q[state])) for state in np.ndindex(32, 11, 2)},
        {state: q[state][1] > q[state][0] for state in STATES},
        dict(zip(STATES, greedy)),
        np.eye(2)[greedy],
        lambda observations, masks: q[tuple(observations.T)].argmax(axis=1),
    ]
    expected = bjc.score(greedy, "gymnasium")
    assert all(bjc.score(form, "gymnasium") == expected for form in forms)


@given(st.integers(0, 1000), st.sampled_from([-1, 0]), st.sampled_from(["f4", "f8"]))
def test_a_runs_short_cut_gives_what_the_reader_gives(seed, least, kind):
    chance = np.random.default_rng(seed)
    q = (chance.integers(least, 3, size=(32, 11, 2, 2)) / 2).astype(kind)
    met = {state: q[state] for state in STATES if chance.random() < 0.9}
    for table, missing in (q, None), (met, "stand"):
        best = _q_tables.best_actions(table, open_game("gymnasium"))
        assert (best is None) == (least == 0)
        if best is not None:
            read = bjc.score(table, "gymnasium", missing=missing)
            assert bjc.score(best, "gymnasium") == read


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("missing", [None, "hit"])
def test_an_untrained_state_plays_alike_in_a_dict_an_array_and_a_file(
    tmp_path, missing
):
    q = np.zeros((32, 11, 2, 2))
    for state, action in STICK_ON_20.items():
        q[state][action] = 1
    q[11, 5, 0] = 0
    keyed = {state: q[state].tolist() for state in STATES}
    (tmp_path / "q.json").write_text(json.dumps({str(s): keyed[s] for s in STATES}))
    np.save(tmp_path / "q.npy", q)
    played = {**STICK_ON_20, (11, 5, 0): int(missing == "hit")}
    expected = bjc.score(list(played.values()), "gymnasium")
    for form in keyed, q, tmp_path / "q.json", tmp_path / "q.npy":
        assert bjc.score(form, "gymnasium", missing=missing) == expected


@pytest.mark.parametrize(
    "table",
    [
        np.zeros((32, 11, 2, 2)),
        defaultdict(lambda: np.zeros(2)),
        defaultdict(lambda: {0: 0.0, 1: 0.0}),
        defaultdict(int),
    ],
)
def test_a_table_that_has_learned_nothing_stands(table):
    assert bjc.score(table, "gymnasium") == bjc.score([0] * 280, "gymnasium")


def test_states_that_a_table_lacks_are_counted_or_filled_as_asked():
    met = {state: action for state, action in STICK_ON_20.items() if state[0] >= 12}
    with pytest.raises(ValueError, match="(?s)lacks 80 states.*argument missing="):
        bjc.score(met, "gymnasium")
    whole = bjc.score(STICK_ON_20, "gymnasium")
    assert bjc.score(met, "gymnasium", missing="hit") == whole
    table = defaultdict(lambda: np.array([0.0, 1.0]), met)
    assert bjc.score(table, "gymnasium") == whole
    assert len(table) == len(met)
    assert bjc.score({}, "gymnasium", missing="hit") == bjc.score(
        [1] * 280, "gymnasium"
    )


def test_states_that_a_table_of_dicts_lacks_are_filled_too():
    met = {s: {0: -0.5, 1: a - 0.75} for s, a in STICK_ON_20.items() if s[0] >= 12}
    whole = bjc.score(STICK_ON_20, "gymnasium")
    assert bjc.score(met, "gymnasium", missing="hit") == whole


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
        (np.full((32, 11, 2), 0.3), "gymnasium", "is '0.3'. Give a move"),
        ({**STICK_ON_20, (16, 11, 0): 1}, "gymnasium", "both 1 and 11"),
        ({**STICK_ON_20, (16, 2, 0): [0, np.nan]}, "gymnasium", "hard 16 v 2.*NaN"),
        ({**STICK_ON_20, (16, 2, 0): 2}, "gymnasium", "'16' against 2 is '2'"),
    ],
)
def test_a_table_that_could_be_misread_is_refused(table, rules, cause):
    with pytest.raises(ValueError, match=cause):
        bjc.score(table, rules)
