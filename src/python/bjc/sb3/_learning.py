"""Trains a Stable-Baselines3 model to a run's budget, and reports as it goes."""

from __future__ import annotations

import contextlib
import functools
import inspect
import numbers
from collections.abc import Iterator
from typing import Any

import numpy as np
from stable_baselines3.common.callbacks import BaseCallback, ConvertCallback
from stable_baselines3.common.logger import KVWriter
from stable_baselines3.common.on_policy_algorithm import OnPolicyAlgorithm

from .._errors import LearnerError
from .._run import Run, required_training
from .._sb3_pickling import CALLBACKS, PATCHES, PENDING
from .._streams import mixed
from .._training import BudgetReached, Training
from ._policy import ModelPolicy, blackjack_of

# The run ends the training, since steps tell nothing exact about hands.
_ENDLESS = 10**15

_SCHEDULES = "lr_schedule", "clip_range", "clip_range_vf", "exploration_schedule"
_LIBRARIES = "stable_baselines3.", "sb3_contrib."


def learn(model: Any, run: Run, callback: Any = None) -> Any:
    """In place of `model.learn`. It trains to the budget, and returns the model.

    Before each rollout it reports the policy and the logged numbers. The model's
    schedules follow `run.progress`. At a rung of halving it stops the script, as
    `run.report` does.
    """
    training = required_training()
    if training.is_stopped:
        raise BudgetReached(0)
    if model.env is None:
        raise LearnerError("The model has no environment. Give it one by set_env.")
    reporter = _Reporter(run, training, _policy_of(model, training))
    callbacks = _resumed_callbacks(model, callback)
    is_new = model._last_obs is None
    if is_new:
        # The system would seed CartPole, and PPO(seed=42) would make all seeds alike.
        model.set_random_seed(mixed(run.seed, model.seed) % 2**31)
    reporter.earlier_logger = getattr(model, "_logger", None)
    try:
        with _following(model, reporter, callbacks):
            _train(model, [reporter, *callbacks], is_new and model.num_timesteps == 0)
    except BudgetReached:
        if training.done < training.start["budget"]:
            raise
        training.let_script_finish()
    return model


def _train(model: Any, callbacks: list[Any], starts_at_zero: bool) -> None:
    interval = inspect.signature(model.learn).parameters["log_interval"].default
    if isinstance(model, OnPolicyAlgorithm):
        callbacks, interval = [*callbacks, _Printer(interval)], None
    model.learn(
        _ENDLESS, callbacks, log_interval=interval, reset_num_timesteps=starts_at_zero
    )


def _policy_of(model: Any, training: Training) -> ModelPolicy | None:
    env = blackjack_of(model) if training.has_game else None
    if env is not None:
        training.ask_through(env)
        return ModelPolicy(model)
    if training.has_game and training.is_of_sweep:
        raise LearnerError(
            "The model plays no blackjack that bjc can count. Give it "
            "bjc.sb3.vec_env(run, n) or run.env(), or set 'rules: none' in the sweep."
        )
    return None


def _resumed_callbacks(model: Any, callback: Any) -> list[Any]:
    """The user's callbacks, with the counters that they had at the checkpoint."""
    given = callback if isinstance(callback, list) else [callback]
    callbacks = [
        each if isinstance(each, BaseCallback) else ConvertCallback(each)
        for each in given
        if each is not None
    ]
    for new, saved in zip(callbacks, vars(model).get(CALLBACKS, [])):
        # They share one dict, since the saved one's children refer to it as parent.
        new.__dict__ = saved.__dict__
    return callbacks


@contextlib.contextmanager
def _following(model: Any, reporter: _Reporter, callbacks: list[Any]) -> Iterator[None]:
    """Makes the model take its progress from the run, and keeps that out of `save`."""

    def follow(*_: int) -> None:
        model._current_progress_remaining = 1 - reporter.progress()

    # To read the progress ties a run to its budget, so it is read only where needed.
    needs_progress = callbacks or _may_have_schedule(model)
    excluded = [*model._excluded_save_params(), *PATCHES, CALLBACKS]
    model._excluded_save_params = functools.partial(list, excluded)
    model._update_current_progress_remaining = follow if needs_progress else _stay
    setattr(model, CALLBACKS, callbacks)
    try:
        yield
    finally:
        for name in *PATCHES, CALLBACKS:
            delattr(model, name)
        with contextlib.suppress(AttributeError, ValueError):
            model.logger.output_formats.remove(reporter.dumped)


def _stay(*_: int) -> None:
    pass


def _may_have_schedule(model: Any) -> bool:
    if not type(model).__module__.startswith(_LIBRARIES):
        return True
    schedules = filter(callable, (getattr(model, name, None) for name in _SCHEDULES))
    points = np.linspace(1, 0, 101).tolist()
    return any(len(set(map(schedule, points))) > 1 for schedule in schedules)


class _Dumped(KVWriter):  # type: ignore[misc]
    """Keeps what the logger forgets when it prints."""

    def __init__(self) -> None:
        self.values: dict[str, Any] = {}

    def write(self, key_values: dict[str, Any], *_: Any, **__: Any) -> None:
        self.values.update(key_values)

    def close(self) -> None:
        pass


class _Printer(BaseCallback):  # type: ignore[misc]
    """Logs when the model would, whose own count of rollouts no checkpoint holds."""

    def __init__(self, interval: int) -> None:
        super().__init__()
        self._interval = interval

    def _on_step(self) -> bool:
        return True

    def _on_rollout_end(self) -> None:
        model = self.model
        iteration = model.num_timesteps // (model.n_steps * model.n_envs)
        if iteration % self._interval == 0:
            model.dump_logs(iteration)


class _Reporter(BaseCallback):  # type: ignore[misc]
    """Reports at a rollout's start, which is the first moment after an update."""

    def __init__(self, run: Run, training: Training, policy: Any) -> None:
        super().__init__()
        self.dumped = _Dumped()
        self.earlier_logger: Any = None
        self._run, self._training, self._policy = run, training, policy
        self._reported_steps = 0

    def progress(self) -> float:
        unreported = self._new_steps() if self._policy is None else 0
        return min(1.0, (self._training.done + unreported) / self._run.budget)

    def _on_training_start(self) -> None:
        self._reported_steps = self.model.num_timesteps
        self.logger.output_formats.append(self.dumped)
        # `learn` has made a new logger, and a resumed run has numbers in the old one.
        for name in PENDING if self.earlier_logger else ():
            getattr(self.logger, name).update(getattr(self.earlier_logger, name))

    def _on_rollout_start(self) -> None:
        self._report()

    def _on_step(self) -> bool:
        return True

    def _on_training_end(self) -> None:
        # A callback has stopped the training, and a resume from here would train on.
        self._training.has_state = False
        self._report()

    def _new_steps(self) -> int:
        return int(self.model.num_timesteps - self._reported_steps)

    def _report(self) -> None:
        steps = self._new_steps()
        if steps == 0:
            return
        self._reported_steps += steps
        logged = {**self.dumped.values, **self.logger.name_to_value}
        self.dumped.values.clear()
        # This is the usual objective, and A2C logs it only every hundredth rollout.
        if returns := [episode["r"] for episode in self.model.ep_info_buffer]:
            logged["rollout/ep_rew_mean"] = sum(returns) / len(returns)
        # Times would differ in a replay.
        kept = {
            name: value
            for name, value in logged.items()
            if isinstance(value, numbers.Real) and not name.startswith("time/")
        }
        self._training.report(self._policy, steps, kept)
