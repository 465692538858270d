"""Dicts whose keys are the nine-column observations."""

from collections import defaultdict

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import bjc

CELLS = bjc.cells()
STATES = [tuple(row) for row in CELLS.observations]
BEST = dict(zip(STATES, bjc.oracle().actions))


@settings(max_examples=3)
@given(st.integers(0, 1000))
def test_a_dict_plays_its_best_legal_action(seed):
    q = np.random.default_rng(seed).normal(size=CELLS.masks.shape)
    greedy = np.where(CELLS.masks, q, -np.inf).argmax(axis=1)
    for entries in q, greedy, [dict(enumerate(values)) for values in q]:
        assert bjc.score(dict(zip(STATES, entries))) == bjc.score(greedy)


def test_states_that_it_lacks_take_its_default_or_the_action_that_is_named():
    met = {state: action for state, action in BEST.items() if action != 0}
    table = defaultdict(lambda: np.zeros(5), met)
    assert bjc.score(table).ev_gap == bjc.score(met, missing="stand").ev_gap == 0
    assert len(table) == len(met)
    with pytest.raises(ValueError, match="lacks .* states.*missing="):
        bjc.score(met)


@pytest.mark.parametrize(
    "entry, cause",
    [
        ([0, np.nan, 0, 0, 0], "no NaN"),
        (np.full(5, np.nan), "no NaN"),
        ([0] * 6, "up to 5"),
        (0.5, "no action"),
        ({"hit": 1.0}, "no action"),
        (4, "illegal"),
    ],
)
def test_an_entry_that_could_be_misread_is_refused(entry, cause):
    with pytest.raises(ValueError, match=cause):
        bjc.score({**BEST, STATES[0]: entry})
