"""`bjc.sweep` and `bjc.results`, with the real command and a real Jupyter kernel."""

import json
import os
import signal
import socket
import subprocess
import sys

import pytest
from support import EXAMPLES, code_blocks, needs, own_home, python, run
from waiting import started, until

import bjc

pytestmark = needs("cloudpickle", "pandas", "tqdm")

# It trains slowly for as long as the file `brake` exists.
LEARNER = """
import os, time
import bjc
from limits import LIMIT

HERE = os.getcwd()

class Counter:
    generations = 0

def threshold(run):
    envs, counter = run.vector_env(100), run.resume(Counter())
    policy = lambda observations, masks: observations[:, 0] < LIMIT
    while True:
        if os.path.exists(f"{HERE}/brake"):
            os.makedirs(f"{HERE}/braking", exist_ok=True)
            time.sleep(0.2)
        envs.reset()
        envs.step([0] * 100)
        counter.generations += 1
        run.report(policy)
"""


@pytest.fixture
def variables(program, tmp_path):
    """Those of a kernel that finds the command, but not its own Python."""
    path = os.pathsep.join([os.path.dirname(program), os.defpath])
    return {**own_home(tmp_path), "PATH": path}


@pytest.fixture
def here(variables, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in os.environ.keys() - variables.keys():
        monkeypatch.delenv(name)
    for name, value in variables.items():
        monkeypatch.setenv(name, value)


def test_a_missing_extra_is_named():
    code = "import sys, bjc; sys.modules['pandas'] = None; bjc.sweep"
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert "needs pandas" in done.stderr and "blackjackcluster[notebook]" in done.stderr


@pytest.mark.slow
@needs("nbclient", "ipykernel")
def test_a_new_kernel_trains_the_same_cell_no_more_and_an_edited_one_anew(
    variables, tmp_path
):
    import nbformat
    from nbclient import NotebookClient

    facts = """
import json, shutil
best = results.runs[results.runs.config == results.best.config]
assert bjc.score(agent.policy).ev == best.ev.max()
assert bjc.score(results.best.policy()).ev == best.ev.max()
assert agent.epsilon == results.best.params["epsilon"]
assert Tabular.train.__globals__ is globals()
assert (results.curves.groupby(["config", "point"]).size() == 3).all()
timings = open(results.folder / "timings.csv").read()
print(json.dumps([sorted(results.summary.config), timings]))

# The next kernel has only the store to go by.
shutil.rmtree(".bjc-learners")
"""

    def execute(old, new):
        text = (EXAMPLES / "tabular.ipynb").read_text()
        assert old in text
        notebook = nbformat.reads(text.replace(old, new), 4)
        notebook.cells.append(nbformat.v4.new_code_cell(facts))
        NotebookClient(notebook, timeout=300).execute(cwd=tmp_path, env=variables)
        shown = "".join(out.get("text", "") for out in notebook.cells[3].outputs)
        assert "Tabular 100%|" in shown
        return json.loads(notebook.cells[-1].outputs[0].text)

    first = execute("", "")
    # A run that was trained again would have taken another time.
    assert execute("import numpy", "# A comment.\\nimport numpy") == first
    edited, _ = execute("TABLES = 256", "TABLES = 200")
    assert len(edited) == 2 and not set(edited) & set(first[0])


def test_frames_have_the_params_with_their_types(here, tmp_path):
    def echo(run):
        run.params.items()
        env = run.env()
        while True:
            env.reset()
            env.step(0)
            run.report(lambda rows, masks: [0] * len(rows), size=-1)

    params = {"on": True, "size": 64.0, "text": "1e-3", "net.layers": [[8, 8]]}
    entry = {"command": echo, "params": params, "hands": 1000}
    built_in = {"method": "q-learning", "hands": 20_000}
    results = bjc.sweep({"optimizers": [entry, built_in]}, seeds=range(1, 3))

    runs = results.runs[results.runs.method == "echo"]
    config = results.config(runs.config.iloc[0])
    assert repr(config.params) == repr({**params, "net.layers": [8, 8]})
    assert list(runs.text) == ["1e-3"] * 2 and list(runs.seed) == [1, 2]
    last = results.curves[results.curves.method == "echo"].iloc[-1]
    assert (last["size"], last.train_size, last.point) == (64, -1, 1000)
    assert bjc.score(config.policy(2)).ev == runs.ev.iloc[1]
    assert results.best.config.startswith("q-learning")
    with pytest.raises(ValueError, match="resumes by replay"):
        config.load()
    with pytest.raises(LookupError, match="seed 3 does not exist"):
        config.policy(3)
    assert bjc.results("results/notebook").runs.equals(results.runs)


@pytest.mark.slow
def test_the_winners_are_those_of_the_fresh_seeds(here):
    def threshold(run):
        envs, state = run.vector_env(500), run.resume({"seed": run.seed})
        limit = run.params["limit"]
        while True:
            envs.reset()
            envs.step([0] * 500)
            run.report(lambda rows, masks: rows[:, 0] < limit, seed=state["seed"])

    mine = {"command": threshold, "label": "=mine", "params": {"limit": [12, 17]}}
    entries = [{**mine, "hands": 1000}, {"method": "reinforce", "hands": 1000}]
    results = bjc.sweep({"optimizers": entries}, confirm={"seeds": [101, 102]})

    assert list(results.winners) == ["=mine", "reinforce"]
    assert results.best == results.winners["=mine"]
    assert results.best.params == {"limit": 17}
    assert results.best.load() == {"seed": 101} and results.best.load(1) == {"seed": 1}
    for frame in results.comparison, results.pairs, results.cells:
        assert set(frame.limit[frame.contender == "=mine"]) == {17}


@pytest.mark.slow
def test_without_a_game_curves_go_by_steps(here):
    def climb(run):
        while True:
            run.report(steps=7, height=run.generation * run.params["slope"])

    settings = {"rules": "none", "objective": {"maximize": "height"}, "steps": 300}
    results = bjc.sweep(climb, params={"slope": [1, 2]}, **settings)
    assert results.best.params == {"slope": 2} and results.cells.empty
    assert tuple(results.curves.iloc[-1][["point", "steps"]]) == (300, 301)


@pytest.mark.slow
def test_the_manuals_example_runs(variables, tmp_path):
    (example,) = code_blocks("docs/how-to/notebooks.md")
    check = "print(results.runs.ev_gap.max(), results.best.load().ndim)"
    gap, dimensions = python(example + check, cwd=tmp_path, env=variables).split()
    assert float(gap) < 0.15 and dimensions == "2"


def test_bad_input_is_named(here):
    with pytest.raises(ValueError, match="^method.*reinfroce.*reinforce"):
        bjc.sweep({"optimizers": [{"method": "reinfroce"}]})
    with pytest.raises(TypeError, match="Set 'hands' in the sweep file"):
        bjc.sweep("paper", hands=10)
    with pytest.raises(TypeError, match="but not <built-in function abs>"):
        bjc.sweep(lambda run: None, params={"f": [abs]})


@pytest.mark.slow
def test_a_failure_shows_the_notebooks_own_line(variables, tmp_path):
    script = """
import bjc
PASSWORD = "not for workers"

def broken(run):
    return 1 / (run.seed - 1)

bjc.sweep(broken)
"""
    (tmp_path / "cell.py").write_text(script)
    done = subprocess.run(
        [sys.executable, "cell.py"], cwd=tmp_path, env=variables, capture_output=True
    )
    error = done.stderr.decode().partition("RuntimeError: ")[2]
    assert "return 1 / (run.seed - 1)" in error and "ZeroDivisionError" in error
    (shipped,) = (tmp_path / "results/broken/code").rglob("*.py")
    assert "def broken" in shipped.read_text() and "PASSWORD" not in shipped.read_text()


def interrupt_and_run_again(folder, variables, arguments, check_stopped):
    (folder / "limits.py").write_text("from base import BASE\nLIMIT = BASE + 1")
    (folder / "base.py").write_text("BASE = 16")
    (folder / "brake").touch()
    cell = f"{LEARNER}\nresults = bjc.sweep(threshold, hands=1e5, {arguments})\n"
    options = {"cwd": folder, "env": variables}
    with started(sys.executable, "-c", cell, **options) as kernel:
        until(lambda: (folder / "braking").exists() or kernel.poll() is not None)
        kernel.send_signal(signal.SIGINT)
        assert kernel.wait(120) == -signal.SIGINT
    check_stopped()
    (folder / "brake").unlink()
    return cell, options


@pytest.mark.slow
def test_an_interrupt_stops_the_sweep_and_the_same_call_carries_on(
    program, variables, tmp_path
):
    def check_stopped():
        ask = "sweep", "status", "threshold", "--store=bjc.db", "--json"
        status = json.loads(run(program, *ask, cwd=tmp_path, env=variables))
        assert status["held"] and 0 < status["hands_done"] < 1e5

    cell, options = interrupt_and_run_again(tmp_path, variables, "", check_stopped)
    show = "print(results.runs.ev[0], results.best.load().generations)"
    ev, generations = python(cell + show, **options).split()
    assert float(ev) == pytest.approx(-0.0567463016) and int(generations) == 1000


@pytest.mark.slow
def test_on_a_cluster_an_interrupt_pauses_and_a_worker_keys_agent_needs_trust(
    program, variables, tmp_path
):
    with socket.create_server(("127.0.0.1", 0)) as free:
        api = f"127.0.0.1:{free.getsockname()[1]}"
    options = {"cwd": tmp_path, "env": own_home(tmp_path)}

    def ask(*arguments):
        command = program, *arguments, "--api", api, "--json"
        return subprocess.run(command, capture_output=True, **options)

    def check_stopped():
        status = json.loads(ask("sweep", "status", "threshold").stdout)
        assert status["state"] == "paused"

    run(program, "key", **options)
    run(program, "key", "--worker", "worker.pem", **options)
    head = "--listen=127.0.0.1:0", "--api-listen", api, "--threads=0"
    worker = "--connect", api, "--key=worker.pem", "--allow-commands", "--threads=1"
    with (
        started(program, "coordinator", *head, **options),
        started(program, "worker", *worker, **options),
    ):
        until(lambda: ask("sweep", "list").returncode == 0)
        cell, kernel = interrupt_and_run_again(
            tmp_path, variables, f"api='{api}'", check_stopped
        )
        load = """
try:
    results.best.load()
except ValueError as refusal:
    print(refusal)
print(results.best.load(trust=True).generations)
"""
        refusal, generations = python(cell + load, **kernel).splitlines()
    assert "worker key" in refusal and "trust=True" in refusal
    assert int(generations) == 1000
