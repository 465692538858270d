"""The little of Gymnasium that agents use, for machines that do not have it."""

from __future__ import annotations

import enum
from collections.abc import Sequence
from typing import Any

import numpy as np

from ._arrays import Array


class AutoresetMode(enum.Enum):
    NEXT_STEP = "NextStep"
    SAME_STEP = "SameStep"
    DISABLED = "Disabled"


class Random:
    """Has a generator, which is made when it is first needed."""

    _np_random: np.random.Generator | None = None

    @property
    def np_random(self) -> np.random.Generator:
        if self._np_random is None:
            self._np_random = np.random.default_rng()
        return self._np_random


class Environment(Random):
    metadata: dict[str, Any] = {"render_modes": []}
    render_mode: str | None = None

    @property
    def unwrapped(self) -> Any:
        return self


class Space(Random):
    dtype = np.dtype(np.int64)

    def seed(self, seed: int | None = None) -> None:
        self._np_random = np.random.default_rng(seed)


class Discrete(Space):
    shape = ()

    def __init__(self, n: int) -> None:
        self.n = n

    def sample(self, mask: Array | None = None) -> Any:
        if mask is None:
            return self.np_random.integers(self.n)
        return self.np_random.choice(np.flatnonzero(mask))

    def contains(self, value: object) -> bool:
        return isinstance(value, (int, np.integer)) and 0 <= int(value) < self.n

    __contains__ = contains


class MultiDiscrete(Space):
    def __init__(self, nvec: Sequence[int] | Array) -> None:
        self.nvec = np.array(nvec, np.int64)
        self.shape = self.nvec.shape

    def sample(self) -> Array:
        return (self.np_random.random(self.shape) * self.nvec).astype(np.int64)

    def contains(self, value: Any) -> bool:
        array = np.asarray(value)
        if array.shape != self.shape or array.dtype.kind not in "iu":
            return False
        return bool(((array >= 0) & (array < self.nvec)).all())

    __contains__ = contains


class Box(Space):
    """Whole numbers between two bounds, both included."""

    def __init__(self, low: Array, high: Array, dtype: Any = np.int64) -> None:
        self.low, self.high = low.astype(dtype), high.astype(dtype)
        self.shape = self.low.shape

    def sample(self) -> Array:
        return self.np_random.integers(self.low, self.high, endpoint=True)

    def contains(self, value: Any) -> bool:
        array = np.asarray(value)
        if array.shape != self.shape or array.dtype.kind not in "iu":
            return False
        return bool(((array >= self.low) & (array <= self.high)).all())

    __contains__ = contains


class Tuple(tuple[Any, ...]):
    @property
    def spaces(self) -> tuple[Any, ...]:
        return tuple(self)

    def contains(self, value: Any) -> bool:
        return len(value) == len(self) and all(v in s for v, s in zip(value, self))

    __contains__ = contains


def batch_space(space: Any, n: int) -> Any:
    if isinstance(space, Tuple):
        return Tuple(batch_space(part, n) for part in space)
    if isinstance(space, Box):
        return Box(np.stack([space.low] * n), np.stack([space.high] * n))
    sizes = space.n if isinstance(space, Discrete) else space.nvec
    return MultiDiscrete(np.stack([sizes] * n))
