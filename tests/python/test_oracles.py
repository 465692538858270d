"""The analyser of finite shoes. The right values are those of Eric Farmer's program."""

import numpy as np
import pytest

import bjc

DECK = [4] * 9 + [16]
DEPLETED = [0, 2, 3, 2, 1, 3, 2, 2, 0, 11]


def test_a_shoe_has_its_known_values():
    assert bjc.oracle("six-deck").ev == pytest.approx(-0.00402870236115415, abs=1e-12)
    depleted = bjc.oracle("six-deck", shoe=DEPLETED)
    assert depleted.ev == pytest.approx(0.0110204125231777, abs=1e-12)
    np.testing.assert_allclose(
        bjc.oracle("single-deck").values([2, 4, 10], 10),
        [-0.544807737702501, -0.549086768758525, np.nan, np.nan, np.nan],
        atol=1e-12,
    )


def test_an_ace_is_1_or_11():
    oracle = bjc.oracle("double-deck")
    np.testing.assert_equal(oracle.values([1, 1], 11), oracle.values((11, 1), 1))
    assert np.nanargmax(oracle.values([1, 1], 1)) == 3


def test_round_ev_gives_each_row_the_oracles_bits():
    rules = "decks=2,max-hands=1"
    shoes = np.random.default_rng(0).binomial(2 * np.array(DECK), 0.5, (131, 10))
    values = bjc.round_ev(np.asfortranarray(shoes), rules)
    for row in 0, 127, 128, 130:
        assert values[row] == bjc.oracle(rules, shoes[row]).ev
    assert bjc.round_ev(np.empty((0, 10)), rules).shape == (0,)


@pytest.mark.parametrize(
    "call, message",
    [
        (lambda: bjc.oracle("six-deck", [0] * 9 + [3]), "can run out within a round"),
        (lambda: bjc.oracle("six-deck", DECK[1:]), r"shape \(10,\), not \(9,\)"),
        (lambda: bjc.oracle("six-deck", [0.5] * 10), "holds 0.5"),
        (lambda: bjc.oracle("gymnasium", DECK), "has no finite shoe"),
        (lambda: bjc.round_ev([DECK, [-1] * 10], "six-deck"), "row 1: The shoe has -1"),
        (lambda: bjc.round_ev(DECK, "six-deck"), r"shape \(n, 10\)"),
        (lambda: bjc.oracle("six-deck", DEPLETED).values([1, 5], 2), "0 of rank A"),
        (lambda: bjc.oracle("six-deck").values([10, 10, 5], 2), "is bust"),
        (lambda: bjc.oracle("six-deck").values([10, 12], 2), "12 is not a card"),
        (lambda: bjc.oracle("six-deck").values(16, 2), "a list of cards"),
    ],
)
def test_bad_input_is_refused(call, message):
    with pytest.raises(ValueError, match=message):
        call()
