"""The manual's examples and commands, as a reader would run them."""

import csv
import subprocess

import pytest
from support import EXAMPLES, code_blocks, own_home, python, run


def test_the_examples_of_the_python_page_run_in_order(tmp_path):
    seeded = ["import numpy; numpy.random.seed(1)", *code_blocks("docs/python.md")]
    printed = python("\n".join(seeded), cwd=tmp_path)
    gaps = [float(line.split()[1]) for line in printed.split("\n") if "ev_gap " in line]
    assert len(gaps) == 2 and gaps[0] < 0.015


@pytest.mark.parametrize(
    "preset, name",
    [
        ("script", "train"),
        ("sb3", "sb3_ppo"),
        ("python", "tabular"),
        ("python-dqn", "dqn"),
        ("Python_PPO", "ppo"),
        ("python-counting", "counting"),
    ],
)
def test_init_writes_an_example_and_replaces_nothing(program, tmp_path, preset, name):
    script, sweep = tmp_path / f"{name}.py", tmp_path / f"{name}.yaml"
    run(program, "init", preset, cwd=tmp_path)
    for path in script, sweep:
        assert path.read_text() == (EXAMPLES / path.name).read_text()

    script.unlink()
    sweep.write_text("mine")
    again = subprocess.run([program, "init", preset], cwd=tmp_path, capture_output=True)
    assert again.returncode == 2 and b"is here already" in again.stderr
    assert sweep.read_text() == "mine" and not script.exists()


@pytest.mark.slow
@pytest.mark.parametrize("sweep", sorted(path.name for path in EXAMPLES.glob("*.yaml")))
def test_each_example_sweep_is_sound(program, tmp_path, sweep):
    run(
        program,
        "run",
        EXAMPLES / sweep,
        "--dry-run",
        cwd=tmp_path,
        env=own_home(tmp_path),
    )


@pytest.mark.slow
def test_the_protocol_pages_learner_is_swept(program, tmp_path):
    (tmp_path / "plain.py").write_text(*code_blocks("docs/learner-protocol.md"))
    (tmp_path / "plain.yaml").write_text(
        "seeds: 1\noptimizers: [{method: plain, command: [python3, plain.py], "
        "hands: 3000, params: {limit: 17}}]"
    )
    run(program, "run", "plain.yaml", cwd=tmp_path, env=own_home(tmp_path))
    with open(tmp_path / "results/plain/runs.csv", encoding="utf-8-sig") as file:
        (row,) = csv.DictReader(file)
    assert float(row["ev"]) == pytest.approx(-0.0567463016, abs=1e-10)
