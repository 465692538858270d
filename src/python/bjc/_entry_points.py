"""The two ways to be a learner: a script that owns its loop, and an agent's class."""

from __future__ import annotations

import contextlib
import copy
import difflib
from collections.abc import Callable, Mapping
from typing import Any

from ._by_hand import ByHand
from ._errors import LearnerError
from ._learner_protocol import Served, connect
from ._params import read_names, watched
from ._run import Run, activate, active_training
from ._seeding import seed_libraries
from ._streams import FIRST_GENERATION, streams
from ._training import BudgetReached, Training


def init(**defaults: Any) -> Run:
    """Makes this script a learner that `bjc run` can sweep, and returns its run::

        run = bjc.init(lr=0.1)
        env = run.env()
        for episode in range(100_000):
            ...
            run.report(Q, loss=loss)

    `run.params` is the defaults, overlaid with the sweep's. Run by hand, the script
    has the defaults, seed 1 and a budget of a million, and prints its score at the end.
    """
    run, training = _begin_run(defaults, is_script=True)
    seed_libraries(run.seed, "init", 0)
    # A script that resumes from a checkpoint begins once it has called run.resume.
    if training.start.get("load") is None:
        training.begin()
    return run


def serve(agent: Callable[[Run], Any]) -> None:
    """Makes this script a learner that `bjc run` can sweep.

    `agent` is a class with three methods::

        class Agent:
            def __init__(self, run): ...  # run.params, run.seed, run.vector_env(n)
            def train(self): ...          # one generation; may return numbers to plot
            def policy(self, observations, masks): ...

        if __name__ == "__main__":
            bjc.serve(Agent)

    A checkpoint is the pickled agent, unless it has both `save(folder)` and
    `load(folder)`. Run by hand, the script trains once and prints its score.
    """
    if not callable(agent):
        raise TypeError("serve takes the agent's class, such as bjc.serve(Agent).")
    run, training = _begin_run({}, is_script=False)
    seed_libraries(run.seed, "init", 0)
    live = training.resume(lambda: agent(copy.deepcopy(run)))
    _check_methods(live, ["train", "policy"] if training.has_game else ["train"])
    training.policy = getattr(live, "policy", None)
    training.begin()
    with contextlib.suppress(BudgetReached):
        while True:
            seed_libraries(run.seed, "train", training.generation)
            streams.begin(FIRST_GENERATION + training.generation)
            _train_once(live, training)


def _begin_run(defaults: dict[str, Any], is_script: bool) -> tuple[Run, Training]:
    if isinstance(active_training(), Served):
        raise LearnerError("A process is one run. Call bjc.init or bjc.serve once.")
    training = connect(is_script) or ByHand(is_script)
    start = training.start
    in_arguments = start.get("in_arguments", [])
    read_names.update(in_arguments)
    for name in start["params"] if defaults else ():
        if name not in in_arguments and not _is_among(name, defaults):
            raise LearnerError(_unknown_param(name, _dotted_names(defaults)))
    params = watched(_overlaid(defaults, start["params"]))
    run = Run(params, start["seed"], start["rules"])
    activate(run, training)
    return run, training


def _overlaid(defaults: dict[str, Any], given: dict[str, Any]) -> dict[str, Any]:
    """A map is filled in key by key, so that the defaults of its other keys stay."""
    params = {**defaults, **given}
    for name in defaults.keys() & given.keys():
        if isinstance(defaults[name], dict) and isinstance(given[name], dict):
            params[name] = _overlaid(defaults[name], given[name])
    return params


def _is_among(name: str, defaults: dict[str, Any]) -> bool:
    """An empty map among the defaults takes any key."""
    head, _, tail = name.partition(".")
    inner = defaults.get(head)
    if name in defaults or not isinstance(inner, dict):
        return name in defaults
    return not inner or _is_among(tail, inner)


def _dotted_names(defaults: dict[str, Any]) -> list[str]:
    names = list(map(str, defaults))
    for name, value in defaults.items():
        if isinstance(value, dict):
            names += [f"{name}.{inner}" for inner in _dotted_names(value)]
    return names


def _unknown_param(name: str, known: list[str]) -> str:
    nearest = difflib.get_close_matches(name, known, n=1)
    advice = f"Did you mean '{nearest[0]}'?" if nearest else "Add it there."
    return f"The sweep sets '{name}', which is not among bjc.init's defaults. {advice}"


def _check_methods(agent: object, names: list[str]) -> None:
    for name in names:
        if not callable(getattr(agent, name, None)):
            raise LearnerError(
                f"{type(agent).__name__} has no method {name}. An agent needs "
                "train(self) and policy(self, observations, masks)."
            )


def _train_once(agent: Any, training: Training) -> None:
    before = training.done
    returned = agent.train()
    if not isinstance(returned, (Mapping, type(None))):
        raise LearnerError(
            f"train() returned {type(returned).__name__}. "
            'Return nothing, or a dict of numbers such as {"loss": 0.1}.'
        )
    numbers = dict(returned or {})
    if not training.has_game and not numbers.get("steps"):
        raise LearnerError(
            "train() returned no steps, so the run would never end. Under "
            "'rules: none' it returns how many it took, such as {\"steps\": 2048}."
        )
    if training.has_game and training.done == before:
        raise LearnerError(
            "train() finished no hand, so the run would never end. Play at least "
            "one round in each call, in an environment from run.env() or "
            "run.vector_env(n), and in this process."
        )
    training.report(None, 0 if training.has_game else numbers.pop("steps"), numbers)
