"""`bjc.score` on a finite shoe, by a small exam."""

import dataclasses
import json

import numpy as np
import pytest
from support import code_blocks, python, run

import bjc

RULES = "decks=2,max-hands=2,exam-shoes=64"
PHASE = 9
DECLINE, BET_1 = 5, 7


def hit_below_17(observations, masks, bet=1):
    by_phase = [observations[:, 0] < 17, BET_1 + bet - 1, DECLINE]
    return np.choose(observations[:, PHASE], by_phase)


def test_a_function_is_graded_as_the_same_chart_in_a_file(tmp_path):
    asked = []

    def policy(observations, masks):
        asked.append((observations.shape[1], masks.shape[1], len(observations)))
        return hit_below_17(observations, masks)

    graded = bjc.score(policy, RULES)
    assert asked[0] == (21, 15, 64) and 2 < len(asked) <= 5
    bjc.save(lambda o, m: o[:, 0] < 17, tmp_path / "chart.csv", "max-hands=2")
    assert bjc.score(tmp_path / "chart.csv", RULES) == graded
    assert graded.win == pytest.approx(-0.056, abs=4 * graded.win_se + 0.005)
    losses = graded.loss_bet + graded.loss_insurance + graded.loss_play
    assert graded.win == pytest.approx(graded.win_best - losses)
    assert "estimates" in repr(graded)


def test_probabilities_of_bets_are_weighed():
    def either_bet(observations, masks):
        picks = [hit_below_17(observations, masks, bet) for bet in (1, 3)]
        return np.eye(15)[picks].mean(axis=0)

    graded = bjc.score(either_bet, RULES)
    always_2 = bjc.score(lambda o, m: hit_below_17(o, m, bet=2), RULES)
    assert graded.mean_bet == pytest.approx(2)
    assert graded.loss_bet == pytest.approx(always_2.loss_bet)


def test_names_are_graded_as_the_command_grades_them(program):
    assert bjc.score("basic", RULES).gain_share == pytest.approx(0, abs=1e-9)
    theirs = json.loads(run(program, "score", "hi-lo", "--rules", RULES, "--json"))
    ours = dataclasses.asdict(bjc.score("hi-lo", RULES))
    assert ours.pop("illegal_picks") == 0
    assert ours == {name: theirs[name] for name in ours}


def test_an_illegal_pick_is_refused_or_graded_as_it_is_played():
    def stand(observations, masks):
        return np.zeros(len(observations), int)

    with pytest.raises(ValueError, match=r"\(stand\), which is illegal in the obs"):
        bjc.score(stand, RULES)
    graded = bjc.score(stand, RULES, illegal="stand")
    assert graded.mean_bet == pytest.approx(1) and 1 < graded.illegal_picks < 1.2


@pytest.mark.parametrize(
    "policy, rules, error, message",
    [
        (lambda o, m: np.zeros(3), RULES, ValueError, "asked about 64 rows"),
        (lambda o, m: np.full(len(o), 15), RULES, ValueError, "Use 0 to 14"),
        (lambda o, m: np.ones(m.shape), RULES, ValueError, "is no distribution"),
        (np.zeros(4600), RULES, TypeError, "Give a function"),
        ("no-such.yaml", "six-deck", ValueError, "no-such.yaml"),
        (hit_below_17, "decks=1,penetration=0.9", ValueError, "at most 76%"),
    ],
)
def test_what_cannot_be_graded_is_refused(policy, rules, error, message):
    with pytest.raises(error, match=message):
        bjc.score(policy, rules)


def test_save_refuses_a_finite_shoe(tmp_path):
    with pytest.raises(ValueError, match="has no bets or counts"):
        bjc.save(hit_below_17, tmp_path / "chart.csv", RULES)


@pytest.mark.slow
def test_the_examples_of_the_shoes_page_run_in_order():
    printed = python("\n".join(code_blocks("docs/reference/shoes.md")))
    (mean_bet,) = [
        line.split()[1] for line in printed.split("\n") if "mean_bet" in line
    ]
    assert 1.2 < float(mean_bet) < 3
