"""Policy files, and the tables that people pickle."""

import csv
import enum
import pickle
import subprocess
from collections import defaultdict

import numpy as np
import pytest
from support import ROOT, needs, python

import bjc

SAMPLES = ROOT / "tests" / "BlackjackCluster.Tests" / "Policies" / "Samples"
STATES = [tuple(row) for row in bjc.cells("gymnasium").observations.tolist()]
VALUES = np.zeros((32, 11, 2, 2))
VALUES[tuple(np.transpose(STATES))] = np.random.default_rng(1).normal(size=(280, 2))
EXPECTED = bjc.score(VALUES, "gymnasium")
Move = enum.Enum("Move", ["HIT", "STICK"])

pytestmark = pytest.mark.filterwarnings("ignore:Action 0 is read|Each state plays")


def sample_cases():
    with open(SAMPLES / "expected.tsv") as file:
        return list(csv.reader(file, delimiter="\t"))[1:]


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("arguments, ev", sample_cases())
def test_each_kind_of_file_has_its_ev(arguments, ev):
    names, *flags = arguments.split(" --")
    paths = [SAMPLES / name for name in names.split()]
    score = bjc.score(paths, **dict(flag.split() for flag in flags))
    assert score.ev == pytest.approx(float(ev), abs=1e-9)


def test_what_a_file_does_not_say_is_asked_for_as_an_argument():
    with pytest.raises(ValueError, match='the argument upcards="..."'):
        bjc.score(SAMPLES / "no-header.csv")
    numbers = {0: "S", 1: "H", 2: "D", 3: "P", 4: "Ds"}
    score = bjc.score(SAMPLES / "numbered-actions.csv", actions=numbers)
    assert score == bjc.score(SAMPLES / "codes.csv")


@pytest.mark.parametrize("table", [SAMPLES / "q-rows.csv", dict.fromkeys(STATES, "H")])
def test_a_table_that_only_stands_and_hits_needs_its_rules(table):
    with pytest.raises(ValueError, match='(?s)game is unclear.*the argument rules="'):
        bjc.score(table)
    assert bjc.score(table, "vegas-s17").rules == "vegas-s17"


@pytest.mark.parametrize("command", [["score"], ["simulate", "--hands=9", "--policy"]])
def test_the_commands_ask_for_those_rules_too(program, command):
    line = [program, *command, SAMPLES / "q-rows.csv"]
    refusal = subprocess.run(line, capture_output=True, text=True)
    assert refusal.returncode == 2 and "--rules gymnasium" in refusal.stderr
    subprocess.run([*line, "--rules", "vegas-s17"], capture_output=True, check=True)


def test_what_was_left_unread_is_a_warning_at_the_users_line():
    with pytest.warns(UserWarning, match="epsilon") as caught:
        bjc.score({"epsilon": 0.1, "Q": by_state(list)}, "gymnasium")
    assert {warning.filename for warning in caught} == {__file__}


@pytest.mark.parametrize(
    "policy, hint, error, cause",
    [
        (SAMPLES / "codes.csv", {"upcards": "3-9"}, ValueError, "upcards: Use 2-A"),
        (SAMPLES / "codes.csv", {"upcards": 2}, TypeError, "upcards must be text"),
        (SAMPLES / "codes.csv", {"actions": "0=x"}, ValueError, "actions: .* no move"),
        (SAMPLES / "codes.csv", {"missing": "split"}, ValueError, "missing must be"),
        (SAMPLES / "workbook.xlsx", {"sheet": [1]}, TypeError, "sheet must be"),
        (SAMPLES / "workbook.xlsx", {"sheet": "Lost"}, ValueError, "Lost"),
        (np.zeros(4600), {"upcards": "2-A"}, ValueError, "upcards is only for a file"),
        ({"agent": object()}, {}, TypeError, "of type object"),
    ],
)
def test_bad_hints_are_named(policy, hint, error, cause):
    with pytest.raises(error, match=cause):
        bjc.score(policy, **hint)


def by_state(entry, key=lambda total, upcard, ace: (total, upcard, bool(ace))):
    return {key(*state): entry(VALUES[state]) for state in STATES}


def ace_as_eleven():
    values = np.concatenate([VALUES, VALUES[:, 1:2]], axis=1)
    values[:, 1] = 0
    return values


LAYOUTS = {
    "state, action": {(s, a): VALUES[s][a] for s in STATES for a in (0, 1)},
    "ace as 11": by_state(list, lambda t, up, ace: (t, 11 if up == 1 else up, ace)),
    "upcard first": by_state(list, lambda t, up, ace: (up, t, bool(ace))),
    "keys as text": by_state(list, lambda *state: str(state)),
    "words": by_state(lambda q: ["stick", "hit"][q.argmax()]),
    "enum": by_state(lambda q: [Move.STICK, Move.HIT][q.argmax()]),
    "named values": by_state(lambda q: {"hit": q[1], "stand": q[0]}),
    "wrapped": {"q_table": by_state(np.array)},
    "array with the ace as 11": ace_as_eleven(),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_table_in_another_layout_has_the_same_score(layout):
    assert bjc.score(LAYOUTS[layout], "gymnasium") == EXPECTED


def assert_the_printed_lines_grade(program, path):
    refusal = subprocess.run([program, "score", path], capture_output=True, text=True)
    assert refusal.returncode == 2
    lines = refusal.stderr[refusal.stderr.index("import bjc") :].strip()
    assert len(lines.splitlines()) == 2
    assert python(lines) == f"{EXPECTED}\n"


@pytest.mark.parametrize(
    "name, write",
    [
        ('q "é".pkl', lambda file: pickle.dump(by_state(np.array), file)),
        ("q.p", lambda file: pickle.dump(defaultdict(list, by_state(list)), file, 0)),
        ("pairs.pickle", lambda file: pickle.dump(LAYOUTS["state, action"], file)),
        ("dict.npy", lambda file: np.save(file, by_state(np.array))),
        ("objects.npy", lambda file: np.save(file, VALUES.astype(object))),
        ("dict.npz", lambda file: np.savez(file, q=by_state(np.array))),
    ],
)
def test_the_lines_printed_for_a_pickle_grade_it(program, tmp_path, name, write):
    with open(tmp_path / name, "wb") as file:
        write(file)
    assert_the_printed_lines_grade(program, tmp_path / name)


@pytest.mark.slow
@needs("torch")
def test_the_lines_printed_for_a_saved_tensor_grade_it(program, tmp_path):
    import torch

    torch.save(torch.tensor(VALUES), tmp_path / "q.pt")
    assert_the_printed_lines_grade(program, tmp_path / "q.pt")
