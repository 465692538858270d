"""`bjc.serve`, with the test in the worker's place."""

import os
import re
import sys
import textwrap

import numpy as np
import pytest
from child import Child
from support import EXAMPLES, needs, run

import bjc

pytestmark = pytest.mark.skipif(os.name != "posix", reason="This needs FIFOs.")

# One script, whose params choose how it behaves, so that tests can share its processes.
AGENT = """
import collections, pickle, random
import numpy as np
import bjc

MODULES = bjc.VectorEnv(20)

class Agent:
    def __init__(self, run):
        self.run = run
        self.rng = np.random.default_rng(run.seed)
        self.envs = run.vector_env(8)
        self.noise = random.random() + np.random.random()
        exec(run.params.get("init", ""))

    def train(self):
        self.envs.reset()
        rewards = self.envs.step(np.zeros(8, int))[1]
        env = self.run.env()
        cell = env.reset()[1]["cell"]
        env.step(0)
        self.noise += random.random() + np.random.random() + self.rng.random()
        self.noise += self.envs.action_space.sample().sum()
        metrics = {"noise": self.noise, "won": rewards.sum(), "cell": cell}
        return eval(self.run.params.get("train", "metrics"))

    def policy(self, observations, masks):
        random.random(), self.rng.random(), self.envs.action_space.sample()
        self.run.vector_env(50, count=False).reset()
        weights = np.random.random(masks.shape) * masks
        return eval(self.run.params.get("policy", "weights.argmax(1)"))

class Saving(Agent):
    def save(self, folder):
        (folder / "mine").write_bytes(pickle.dumps((self.noise, self.rng)))

    def load(self, folder):
        self.noise, self.rng = pickle.loads((folder / "mine").read_bytes())

class Idle(Agent):
    def train(self):
        pass

bjc.serve(lambda run: globals()[run.params.get("class", "Agent")](run))
"""


@pytest.fixture(scope="module")
def child(tmp_path_factory):
    with Child(tmp_path_factory.mktemp("child"), AGENT) as started:
        yield started


@pytest.fixture(scope="module")
def other(tmp_path_factory):
    with Child(tmp_path_factory.mktemp("other"), AGENT) as started:
        yield started


def assert_resumes_exactly(child, other, params):
    """A run that is asked, saved and moved equals one that is left alone."""
    child.start(params)
    straight, policy = child.train(0, 1, 2, 3), child.policy()
    assert [reply["type"] for reply in straight] == ["trained"] * 4, straight

    child.start(params)
    child.policy()
    assert child.train(0) == straight[:1]
    child.save()
    child.policy()
    assert child.train(1) == straight[1:2]
    saved = child.save()
    other.start(params, load=str(saved), generation=2, hands=straight[1]["hands"])
    assert other.train(2, 3) == straight[2:]
    assert other.policy() == policy
    return saved


def test_a_pickled_agent_resumes_exactly(child, other):
    saved = assert_resumes_exactly(child, other, {})
    assert "agent.pickle" in os.listdir(saved)


def test_an_agent_that_saves_itself_gets_its_environments_back(child, other):
    params = {"class": "Saving", "init": "self.unpicklable = lambda: 0"}
    saved = assert_resumes_exactly(child, other, params)
    assert sorted(os.listdir(saved)) == ["bjc-context.pickle", "mine"]


def test_a_space_or_generator_that_such_an_agent_keeps_resumes_too(child, other):
    init = "self.space, self.chance = self.envs.action_space, self.envs.np_random"
    train = "dict(moves=self.space.sample() @ 5**np.arange(8), x=self.chance.random())"
    params = {"class": "Saving", "init": init, "train": train}
    assert_resumes_exactly(child, other, params)


def test_a_view_of_an_array_is_still_one_after_a_resume(child, other):
    init = "self.q = np.zeros((3, 4)); self.flat = self.q.reshape(-1)[5:]"
    train = "{'sum': np.add.at(self.flat, 0, 1) or self.q.sum()}"
    assert_resumes_exactly(child, other, {"init": init, "train": train})


def test_an_environment_of_the_scripts_module_resumes_too(child, other):
    train = "{'cells': MODULES.reset()[1]['cell'].sum()}"
    assert_resumes_exactly(child, other, {"train": train})


def test_seeds_generations_and_environments_each_have_their_own_chance(child):
    cells = "self.run.vector_env(20).reset()[1]['cell'].sum()"
    train = f"dict(a={cells}, b={cells}, c=random.random(), d=np.random.random())"
    drawn = []
    for seed in 1, 2:
        child.start({"train": train}, seed)
        drawn += [x for reply in child.train(0, 1) for x in reply["metrics"].values()]
    assert len(set(drawn)) == 16


def test_hands_are_those_of_all_the_runs_environments(child):
    child.start({"train": "{'mine': self.envs.hands, 'new': env.hands}"})
    first, second = child.train(0, 1)
    made_anew = first["metrics"]["new"] + second["metrics"]["new"]
    assert second["hands"] == second["metrics"]["mine"] + made_anew


def test_probabilities_come_as_five_doubles_a_cell(child):
    child.start({"policy": "masks / masks.sum(1)[:, None]"}, rules="s17-no-das")
    shares = np.frombuffer(child.policy(), "<f8").reshape(-1, 5)
    assert bjc.score(shares, "s17-no-das").ev == pytest.approx(-0.4482761319)


def test_a_metric_that_is_not_finite_goes_as_text(child):
    child.start({"train": "{'a': np.nan, 'b': np.float32(2), 'c': None, 'd': True}"})
    assert child.train(0)[0]["metrics"] == {"a": "nan", "b": 2, "d": 1}


@pytest.mark.parametrize(
    "params, request_, cause",
    [
        ({"train": "1 / 0"}, "train", 'File "agent.py", line'),
        ({"train": "0.5"}, "train", "train() returned float"),
        ({"train": "{'loss': 'low'}"}, "train", "reported str for 'loss'"),
        ({"train": "{'loss': np.ones(2)}"}, "train", "ndarray for 'loss'"),
        ({"train": "dict.fromkeys(range(33), 1)"}, "train", "The limit is 32"),
        ({"train": "getattr(self, 'x' * 2_000_000)"}, "train", "AttributeError"),
        ({"policy": "self.train() and masks.argmax(1)"}, "policy", "played hands"),
        ({"class": "Idle"}, "train", "finished no hand"),
        ({"policy": "weights * np.nan"}, "policy", "holds NaN"),
        ({"train": "{'': 1}"}, "train", "a number named ''"),
        ({"train": "open('\\udcff.npy')"}, "train", "udcff.npy"),
        (
            {"init": "self.q = collections.defaultdict(lambda: 0)"},
            "save",
            "self.q cannot be pickled",
        ),
        (
            {"init": "run.log = (x for x in [])"},
            "save",
            "self.run.log cannot be pickled",
        ),
    ],
)
def test_a_failure_is_a_short_reply_with_its_cause(
    child, tmp_path, params, request_, cause
):
    child.start(params)
    places = {"path": str(tmp_path / "policy"), "folder": str(tmp_path)}
    reply = child.ask(request_, generation=0, **places)
    assert (reply["type"], reply["missing"]) == ("error", False)
    assert cause in reply["message"] and len(reply["message"]) < 10_000
    assert str(child.folder) not in reply["message"]


def test_a_missing_module_is_the_machines_fault(child):
    params = {"init": "import no_such_module"}
    reply = child.try_start(params)
    assert reply["missing"] is True and "no_such_module" in reply["message"]


def test_what_a_run_does_to_its_process_does_not_reach_the_next(child):
    init = "np.seterr(all='raise'); Agent.runs = getattr(Agent, 'runs', 0) + 1"
    train = (
        "dict(runs=getattr(Agent, 'runs', 0), strict=np.geterr()['under'] == 'raise')"
    )
    seen = []
    for params in {"init": init}, {"init": init}, {}:
        child.start({**params, "train": train})
        seen.append(list(child.train(0)[0]["metrics"].values()))
    assert seen == [[1, 1], [1, 1], [0, 0]]


@pytest.mark.parametrize(
    "top",
    [
        "log = open('log.txt', 'a')",
        "import threading; threading.Thread(target=threading.Event().wait).start()",
        # This helper lasts as long as the script. One that ends may already be reaped.
        "import os, subprocess\n"
        "subprocess.Popen(['tail', '-f', f'--pid={os.getpid()}', os.devnull])",
    ],
)
def test_a_script_whose_import_leaves_something_running_is_not_forked(tmp_path, top):
    with Child(tmp_path, f"{top}\n{AGENT}") as started:
        assert started.try_start({})["forked"] is False
        assert started.train(0)[0]["type"] == "trained"


def test_a_script_whose_helper_has_ended_is_forked(tmp_path):
    top = "import subprocess; subprocess.run(['true'])"
    with Child(tmp_path, f"{top}\n{AGENT}") as started:
        assert started.try_start({})["forked"] is True


@pytest.mark.parametrize(
    "init, unread",
    [
        ("print(run.params)", ["a", "b"]),
        ("run.params['a']", ["b"]),
        ("'b' in run.params.copy()", ["a"]),
        ("dict(**run.params)", []),
        ("{'a': 0} | run.params", []),
        ("import json; json.dumps(run.params)", []),
        ("assert pickle.loads(pickle.dumps(run.params))['a'] == 1", []),
    ],
)
def test_the_params_that_were_never_read_are_named(child, init, unread):
    child.start({"init": init, "a": 1, "b": 2})
    child.train(0)
    child.save()
    assert child.unread == unread


@pytest.mark.parametrize(
    "init, unread",
    [
        ("assert run.params['net']['size'] == 8", ["net.opt.lr"]),
        ("assert run.params.get('net.opt.lr') == 0.5", ["net", "net.size"]),
        ("assert run.params['net'] == dict(depth=2, size=8, opt={'lr': 0.5})", []),
    ],
)
def test_a_dotted_name_fills_a_map_and_is_read_by_itself(child, init, unread):
    child.start({"init": init, "net": {"depth": 2}, "net.size": 8, "net.opt.lr": 0.5})
    child.train(0)
    assert child.unread == unread


def test_a_checkpoint_that_does_not_load_names_the_versions_of_both_sides(child):
    child.start({})
    child.train(0)
    saved = child.save()
    context, here = saved / "bjc-context.pickle", f"numpy {np.__version__}"
    older = here.replace(here[6], "0", 1)
    context.write_bytes(context.read_bytes().replace(here.encode(), older.encode()))
    (saved / "agent.pickle").write_bytes(b"cnumpy._gone\narray\n.")
    reply = child.try_start({}, load=str(saved), generation=1, hands=9)
    assert re.search(f"numpy._gone.*is from.*{older}.*, not .*{here}", reply["message"])
    assert reply["missing"] is False


def test_code_and_data_from_outside_the_sweep_are_named(child, tmp_path):
    data, module, log = (str(tmp_path / name) for name in ("data", "lab.py", "log"))
    for path in data, module:
        open(path, "w").close()
    init = f"""import sys; sys.path.append({str(tmp_path)!r})
import lab, fractions; open({data!r}).close(); open({log!r}, 'w').close()"""
    child.start({"init": init})
    assert child.outside == ({data: data, "lab": module}, [log])


def test_by_hand_a_script_trains_once_and_prints_its_score():
    printed = run(sys.executable, EXAMPLES / "tabular.py")
    assert "One generation" in printed and "ev_gap_greedy" in printed


def assert_example_resumes(tmp_path, script, params):
    folders = [tmp_path / "a", tmp_path / "b"]
    for folder in folders:
        folder.mkdir()
    with Child(folders[0], script) as child, Child(folders[1], script) as other:
        assert_resumes_exactly(child, other, params)
        other.train(*range(4, 15))
        policy = other.policy()
    if len(policy) == len(bjc.cells()):
        return bjc.score(np.frombuffer(policy, np.uint8))
    return bjc.score(np.frombuffer(policy, "<f8").reshape(-1, 5))


@pytest.mark.parametrize(
    "name, gap",
    [
        ("tabular", 0.06),
        pytest.param("dqn", 0.05, marks=[pytest.mark.slow, needs("torch")]),
        pytest.param("ppo", 0.06, marks=[pytest.mark.slow, needs("torch")]),
    ],
)
def test_each_example_resumes_exactly_and_learns(tmp_path, monkeypatch, name, gap):
    monkeypatch.setenv("OMP_NUM_THREADS", "1")
    script = (EXAMPLES / f"{name}.py").read_text()
    assert assert_example_resumes(tmp_path, script, {}).ev_gap_greedy < gap


@pytest.mark.slow
@needs("torch")
def test_torch_may_be_imported_late_and_asking_leaves_a_network_as_it_was(tmp_path):
    script = """
        import bjc

        class Agent:
            def __init__(self, run):
                from torch import nn
                layers = nn.BatchNorm1d(9), nn.Linear(9, 2), nn.Dropout()
                self.net = nn.Sequential(*layers)
                self.envs = run.vector_env(8)

            def ask(self, observations):
                import torch
                return self.net(torch.as_tensor(observations).float())

            def train(self):
                values = self.ask(self.envs.reset()[0])
                self.envs.step([0] * 8)
                return {"sum": values.sum(), "mean": self.net[0].running_mean.sum()}

            def policy(self, observations, masks):
                values = self.ask(observations)
                self.net.eval()
                return values.argmax(1)

        bjc.serve(Agent)
    """
    assert_example_resumes(tmp_path, textwrap.dedent(script), {})
