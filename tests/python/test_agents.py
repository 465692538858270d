"""Loading a trained agent outside its run."""

import pytest
from support import needs, python

import bjc

pytestmark = needs("cloudpickle")


def loaded(folder, script):
    from bjc._notebook.agents import load_agent

    (folder / "train.py").write_text(script)
    return load_agent(folder, folder, ["python3", "train.py"], lambda: bjc.Run(seed=7))


def test_a_plain_scripts_classes_are_defined_without_running_it(tmp_path):
    classes = """
import argparse, bjc
SCALE = 3
class Table:
    def value(self):
        return SCALE * self.size
"""
    save = "t = Table(); t.size = 2; pickle.dump(t, open('agent.pickle', 'wb'))"
    python(f"import pickle{classes}{save}", cwd=tmp_path)
    loop = "argparse.ArgumentParser().parse_args()\nrun = bjc.init()\nraise SystemExit"
    assert loaded(tmp_path, classes + loop).value() == 6


def test_an_agent_that_loads_itself_is_made_for_its_run(tmp_path):
    (tmp_path / "weights").write_text("trained")
    script = """
import bjc
class Agent:
    def __init__(self, run):
        self.seed = run.seed
    def load(self, folder):
        self.weights = (folder / "weights").read_text()
if __name__ == "__main__":
    bjc.serve(Agent)
"""
    assert vars(loaded(tmp_path, script)) == {"seed": 7, "weights": "trained"}


@pytest.mark.slow
@needs("torch")
def test_what_was_saved_on_a_gpu_loads_without_one(tmp_path, monkeypatch):
    import pickle

    import torch

    with monkeypatch.context() as on_a_gpu:
        on_a_gpu.setattr(torch.serialization, "location_tag", lambda _: "cuda:0")
        saved = pickle.dumps([torch.arange(3), torch.device("cuda", 0)])
    (tmp_path / "agent.pickle").write_bytes(saved)
    monkeypatch.setattr(torch.cuda, "is_available", lambda: False)
    with pytest.raises(RuntimeError, match="CUDA"):
        pickle.loads(saved)

    tensor, device = loaded(tmp_path, "")
    assert tensor.tolist() == [0, 1, 2] and device == torch.device("cpu")
