"""The digest of a class or a function that is shipped by value."""

import os

import pytest
from support import needs, python

pytestmark = needs("cloudpickle")

CELL = """
import abc, collections, copy, dataclasses, enum, functools, typing
import numpy as np

NAMES = {"hit", "stand", "double", "split"}
TABLE = np.arange(3.0)
UNUSED = 1
T = typing.TypeVar("T")

class Mode(enum.Enum):
    FAST = 1

@dataclasses.dataclass
class Settings(typing.Generic[T]):
    lr: float = 0.1

def scaled(by):
    return lambda x: x * by

double = scaled(2)

class Base(abc.ABC):
    @property
    def size(self):
        return 10

class Agent(Base):
    settings = Settings()

    def train(self, steps=5):
        known = self.name in {"a", "b", "c"} or self.name in NAMES
        return known, [double(x) for x in TABLE], Mode.FAST, Agent
"""


def digest(cell, file="cell.py"):
    from bjc._notebook.survey import Survey

    names = {"__name__": "__main__"}
    exec(compile(cell, file, "exec"), names)
    return Survey(names["Agent"]).digest


def test_it_is_the_same_in_another_process():
    show = "from bjc._notebook.survey import Survey; print(Survey(Agent).digest)"
    first, second = (
        python(CELL + show, env={**os.environ, "PYTHONHASHSEED": seed}) for seed in "12"
    )
    assert first == second


@pytest.mark.parametrize(
    "old, new",
    [
        ("import abc", "# A comment.\n\nimport abc"),
        ("        return known", "        # Why.\n        return known"),
        ("UNUSED = 1", "UNUSED = 2"),
        ("Mode.FAST, Agent\n", "Mode.FAST, Agent\ncopy.deepcopy(Agent())\n"),
    ],
)
def test_it_stays_where_the_code_means_the_same(old, new):
    assert old in CELL
    assert digest(CELL.replace(old, new), "another.py") == digest(CELL)


@pytest.mark.parametrize(
    "old, new",
    [
        ('"split"}', '"surrender"}'),
        ('"c"}', '"d"}'),
        ("arange(3.0)", "arange(4.0)"),
        ("FAST = 1", "FAST = 2"),
        ("lr: float = 0.1", "lr: float = 0.2"),
        ("scaled(2)", "scaled(2.0)"),
        ("x * by", "x + by"),
        ("return 10", "return 11"),
        ("steps=5", "steps=6"),
        ("Settings()", "Settings(0.5)"),
    ],
)
def test_it_changes_with_anything_that_the_learner_refers_to(old, new):
    assert digest(CELL.replace(old, new)) != digest(CELL)


@pytest.mark.slow
@needs("torch")
def test_a_network_counts_by_its_weights():
    cell = """
import torch
torch.manual_seed(1)
teacher = torch.nn.Linear(2, 2)
@torch.no_grad()
def Agent(run):
    return teacher
"""
    assert digest(cell) == digest(cell) != digest(cell.replace("seed(1)", "seed(2)"))


def test_what_cannot_be_shipped_is_named():
    cell = "import threading\nlock = threading.Lock()\ndef Agent(run): return lock"
    with pytest.raises(TypeError, match="Agent refers to 'lock', which cannot be sent"):
        digest(cell)
