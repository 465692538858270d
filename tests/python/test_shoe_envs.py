"""`Env` and `VectorEnv` on a finite shoe."""

import copy
import pickle

import numpy as np
import pytest
from support import MODES, assert_mean_is, needs, random_actions

import bjc

TOTAL, UPCARD, PHASE, BET = 0, 1, 9, 10
UNSEEN = slice(11, 21)
PLAY, BETTING, INSURANCE = range(3)
STAND, HIT, DECLINE, INSURE, BET_1 = 0, 1, 5, 6, 7
DECK = np.array([4] * 9 + [16])
HI_LO = np.array([-1, 1, 1, 1, 1, 1, 0, 0, 0, -1])


def by_observation(observations, masks):
    """A legal action that varies with all that is seen, and with nothing else."""
    weights = np.sin(observations @ np.arange(1, 22))[..., None] * 1000
    return ((np.sin(weights * np.arange(1, masks.shape[-1] + 1)) + 2) * masks).argmax(
        -1
    )


def test_a_round_starts_with_its_bet_from_a_full_shoe():
    env = bjc.Env("decks=2,max-bet=3")
    observation, info = env.reset(seed=1)
    assert observation.tolist() == [0] * 9 + [BETTING, 0, *(2 * DECK)]
    assert info["action_mask"].tolist() == [0] * 7 + [1] * 3
    assert (info["cell"], info["running_count"], info["true_count"]) == (-1, 0, 0)
    assert (env.action_space.n, env.rules) == (10, "decks=2,max-bet=3")


def test_the_shoe_outlives_reset_until_it_is_shuffled_or_seeded():
    env = bjc.Env("single-deck")
    observation, info = env.reset(seed=3)
    at_bets = []
    for _ in range(40):
        at_bets.append(observation[UNSEEN].sum())
        terminated = False
        while not terminated:
            action = by_observation(observation, info["action_mask"])
            observation, _, terminated, _, info = env.step(action)
        left = observation[UNSEEN].sum()
        observation, info = env.reset()
        assert observation[UNSEEN].sum() == (left if left > 26 else 52)
    assert 52 in at_bets[1:] and min(at_bets) < 35
    env.step(BET_1)
    assert env.reset(seed=3)[0][UNSEEN].tolist() == DECK.tolist()


@pytest.mark.parametrize("mode", MODES)
def test_a_slot_plays_as_an_env_and_info_follows_from_the_observation(mode):
    rules = "decks=1,penetration=0.9,surrender=true"
    envs, env = bjc.VectorEnv(3, rules, autoreset_mode=mode), bjc.Env(rules)
    cells = bjc.cells(rules)
    rows, infos = envs.reset(seed=[4, 5, 6])
    observation, _ = env.reset(seed=5)
    ended, won = np.zeros(3, bool), 0
    for _ in range(600):
        assert rows in envs.observation_space
        assert rows[1].tolist() == observation.tolist()
        running = -rows[:, UNSEEN] @ HI_LO
        assert infos["running_count"].tolist() == running.tolist()
        decks = np.maximum(1, rows[:, UNSEEN].sum(axis=1)) / 52
        assert infos["true_count"] == pytest.approx(running / decks)
        dealt = infos["cell"] >= 0
        assert (cells.observations[infos["cell"]] == rows[:, :9])[dealt].all()

        actions = by_observation(rows, infos["action_mask"])
        waits = mode == "NextStep" and ended[1]
        rows, rewards, ended, _, infos = envs.step(actions)
        won += rewards.sum()
        if waits:
            observation, _ = env.reset()
            continue
        observation, reward, terminated, _, _ = env.step(actions[1])
        assert (rewards[1], ended[1]) == (reward, terminated)
        if mode == "SameStep" and terminated:
            assert infos["final_obs"][1].tolist() == observation.tolist()
        if mode == "Disabled":
            rows, infos = envs.reset(options={"reset_mask": ended})
        if mode != "NextStep" and terminated:
            observation, _ = env.reset()
    assert (envs.winnings, envs.illegal_moves) == (won, 0)
    assert env.hands > 100


def test_dealt_rounds_win_what_the_analyser_says():
    """Standing on everything is worth the mean of the analyser's values of a stand."""
    rules = "decks=1,penetration=0,peek=false,insurance=false"
    oracle, exact = bjc.oracle(rules), 0
    for first, second, upcard in np.ndindex(10, 10, 10):
        ways = DECK[first] * (DECK[second] - (first == second))
        ways *= DECK[upcard] - (upcard == first) - (upcard == second)
        stand = oracle.values([first + 1, second + 1], upcard + 1)[STAND]
        exact += ways / (52 * 51 * 50) * stand
    envs = bjc.VectorEnv(4096, rules, "raise")
    rows, _ = envs.reset(seed=1)
    won = np.zeros(4096)
    rounds = np.zeros(4096, int)
    while rounds.min() < 100:
        actions = np.where(rows[:, PHASE] == BETTING, BET_1 + 2, STAND)
        rows, rewards, ended, _, _ = envs.step(actions)
        won += rewards * (rounds < 100)
        rounds += ended
    assert_mean_is(3 * exact, won / 100)


@pytest.mark.parametrize("rules", ["single-deck", "decks=1,peek=false"])
def test_nothing_shows_the_hole_card_or_the_order_of_the_shoe(rules):
    """A branch has another hole card and order, so whatever shows them would differ."""
    envs = bjc.VectorEnv(64, rules, render_mode="ansi")
    rows, info = envs.reset(seed=1)
    nobody = {"reset_mask": np.zeros(64, bool)}
    for _ in range(30):
        branch = envs.branch()
        ours, theirs = envs.reset(options=nobody), branch.reset(options=nobody)
        np.testing.assert_equal(ours, theirs)
        assert envs.render() == branch.render()

        actions = by_observation(rows, info["action_mask"])
        before = rows
        rows, rewards, ended, _, info = envs.step(actions)
        assert not np.array_equal(branch.step(actions)[0], rows)
        assert not rewards[~ended].any()
        # Of the four cards that are dealt, the hole card still counts as unseen.
        dealt = (before[:, PHASE] == BETTING) & ~ended
        seen = before[dealt][:, UNSEEN] - rows[dealt][:, UNSEEN]
        assert (seen.sum(axis=1) == 3).all()
        points = rows[dealt][:, TOTAL] + rows[dealt][:, UPCARD]
        assert (seen @ np.arange(1, 11) % 10 == points % 10).all()


def test_in_branches_insurance_wins_as_often_as_the_unseen_cards_are_tens():
    env = bjc.Env("single-deck")
    observation, _ = env.reset(seed=0)
    while observation[PHASE] != INSURANCE or observation[TOTAL] == 21:
        env.reset()
        observation, *_ = env.step(BET_1)
    ends = np.array([env.branch().step(INSURE)[2] for _ in range(1000)])
    assert_mean_is(observation[20] / observation[UNSEEN].sum(), ends)


def test_copies_and_pickles_deal_the_same_cards():
    envs = bjc.VectorEnv(8, "double-deck")
    _, info = envs.reset(seed=2)
    rng = np.random.default_rng(0)
    for _ in range(7):
        info = envs.step(random_actions(info["action_mask"], rng))[4]
    copies = copy.copy(envs), pickle.loads(pickle.dumps(envs))
    for _ in range(100):
        actions = random_actions(info["action_mask"], rng)
        stepped = envs.step(actions)
        info = stepped[4]
        for other in copies:
            np.testing.assert_equal(other.step(actions), stepped)


@pytest.mark.parametrize("mode", ["SameStep", "NextStep"])
def test_a_truncated_round_is_dropped_and_its_hole_card_is_shown(mode):
    envs = bjc.VectorEnv(50, "six-deck", autoreset_mode=mode, max_episode_steps=1)
    envs.reset(seed=1)
    rows, _, terminated, truncated, info = envs.step([BET_1] * 50)
    last = info.get("final_obs", rows)
    assert truncated.all() and envs.hands == terminated.sum() < 50
    assert (last[~terminated][:, UNSEEN].sum(axis=1) == 309).all()
    if mode == "NextStep":
        rows = envs.step([BET_1] * 50)[0]
    assert (rows[:, UNSEEN].sum(axis=1) == 308).all()
    assert (rows[:, PHASE] == BETTING).all()


def test_an_illegal_action_bets_1_or_is_refused():
    env = bjc.Env("six-deck")
    env.reset(seed=1)
    with pytest.warns(UserWarning, match=r"\(hit\) is illegal where a bet is asked"):
        assert env.step(HIT)[0][BET] == 1
    assert env.illegal_moves == 1
    with pytest.raises(ValueError, match="15 is no action. Use 0 to 14."):
        env.step(15)

    strict = bjc.VectorEnv(2, "six-deck", "raise")
    strict.reset(seed=1)
    with pytest.raises(ValueError, match=r"slot 1: action 6 \(take insurance\) is"):
        strict.step([BET_1, INSURE])
    assert strict.action_masks()[:, BET_1].all()


def test_the_table_is_rendered_with_the_bet_and_the_unseen_cards():
    env = bjc.Env("decks=1,max-bet=2", render_mode="ansi")
    env.reset(seed=1)
    assert env.render() == (
        "Unseen: A: 4, 2: 4, 3: 4, 4: 4, 5: 4, 6: 4, 7: 4, 8: 4, 9: 4, 10: 16\n"
        "Hi-Lo's true count: 0.0\nActions: 7 bet 1, 8 bet 2\n"
    )
    env.step(BET_1 + 1)
    assert "\nBet: 2\nDealer: " in env.render()


@pytest.mark.parametrize(
    "rules, message",
    [
        ("penetration=0.5", "penetration=0.5 needs a finite shoe"),
        ("decks=9", "decks=9 is not allowed"),
    ],
)
def test_bad_rules_are_refused(rules, message):
    with pytest.raises(ValueError, match=message):
        bjc.Env(rules)


@needs("gymnasium")
@pytest.mark.filterwarnings("ignore:.*is illegal")
def test_gymnasiums_checker_and_wrappers_pass():
    import gymnasium
    from gymnasium.utils.env_checker import check_env

    check_env(gymnasium.make("bjc/Blackjack-v0", rules="six-deck").unwrapped)
    inner = gymnasium.make_vec("bjc/Blackjack-v0", 4, rules="six-deck")
    assert isinstance(inner.single_observation_space, gymnasium.spaces.Box)
    wrappers = gymnasium.wrappers.vector
    envs = wrappers.DictInfoToList(wrappers.RecordEpisodeStatistics(inner))
    envs.reset(seed=1)
    envs.action_space.seed(1)
    won = 0
    for _ in range(50):
        infos = envs.step(envs.action_space.sample())[4]
        won += sum(info["episode"]["r"] for info in infos if "episode" in info)
    assert won == inner.winnings


@needs("stable_baselines3")
@pytest.mark.filterwarnings("ignore:.*is illegal")
def test_the_checker_of_stable_baselines3_passes():
    from stable_baselines3.common.env_checker import check_env

    check_env(bjc.Env("six-deck"))
    tables = bjc.sb3.vec_env(bjc.Run(rules="six-deck"), 2)
    assert tables.reset()[0] in tables.observation_space
