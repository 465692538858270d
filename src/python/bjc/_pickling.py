"""Pickles a learner's state so that what is shared within it stays shared."""

from __future__ import annotations

import io
import operator
import pickle
import sys
import types
from collections.abc import Sequence
from typing import IO, Any

import numpy as np

from . import _sb3_pickling
from ._errors import LearnerError
from ._params import Params, for_checkpoint
from ._reachable import reachable

# Fixed, so that workers with different versions of Python can read each other's files.
PROTOCOL = 5

_BLOCK = 1 << 16

_fixtures: Sequence[Any] = ()


def note_fixtures(roots: list[Any]) -> None:
    """Notes what a script's state holds that the script makes anew on every start.

    Those are its lambdas, open files and environments. A checkpoint refers to them by
    their numbers, so they need no pickling, and the script's other names for them hold.
    A wrapper also gets its saved attributes back.
    """
    from ._base_env import BaseEnv

    global _fixtures
    kinds = types.FunctionType, io.IOBase, BaseEnv, *_refilled_types()
    _fixtures = [
        part
        for part in reachable(roots, kinds)
        if not isinstance(part, types.FunctionType) or "<" in part.__qualname__
    ]


def fixture(number: int) -> Any:
    """Outside the script that made it, a checkpoint loads with None in its place."""
    return _fixtures[number] if _fixtures else None


def to_refill(kind: type, number: int | None) -> Any:
    return object.__new__(kind) if number is None or not _fixtures else fixture(number)


def refill(part: Any, attributes: dict[str, Any]) -> None:
    vars(part).update(attributes)
    _sb3_pickling.complete(part)


def padded(start: Any, shape: tuple[int, ...], dtype: Any) -> Any:
    array = np.zeros(shape, dtype)
    array.reshape(-1).view(np.uint8)[: len(start)] = np.frombuffer(start, np.uint8)
    return array


def _refilled_types() -> tuple[type, ...]:
    gymnasium = sys.modules.get("gymnasium")
    if gymnasium is None:
        return ()
    vector_wrapper = getattr(gymnasium.vector, "VectorWrapper", gymnasium.Wrapper)
    return gymnasium.Wrapper, vector_wrapper, *_sb3_pickling.fixture_types()


def dump(state: object, file: IO[bytes], then: object = None) -> None:
    """`then` is a second pickle in the file, which may refer to parts of the first."""
    try:
        pickler = _Pickler(file)
        pickler.dump(state)
        pickler.dump(then)
    except (OSError, MemoryError):
        raise
    except Exception as error:
        culprit = _culprit(state, "the state", {id(state)})
        raise LearnerError(f"{culprit} cannot be pickled: {error}") from None


class _Pickler(pickle.Pickler):
    def __init__(self, file: Any) -> None:
        super().__init__(file, PROTOCOL)
        self._numbers = {id(part): number for number, part in enumerate(_fixtures)}
        self._storages: dict[tuple[int, object], object] = {}
        self._storage_type = getattr(sys.modules.get("torch"), "TypedStorage", None)

    def reducer_override(self, part: Any) -> Any:
        number = self._numbers.get(id(part))
        attributes = _sb3_pickling.attributes(part, is_fixture=number is not None)
        if attributes is None and number is not None:
            if not isinstance(part, _refilled_types()):
                return fixture, (number,)
            attributes = vars(part)
        if attributes is not None:
            return to_refill, (type(part), number), attributes, None, None, refill
        if type(part) is Params:
            return for_checkpoint(part)
        if type(part) is np.ndarray:
            return _as_view(part)
        if type(part) is self._storage_type:
            # Each tensor wraps its storage anew, so pickle cannot see that it is one.
            key = part._untyped_storage._cdata, part.dtype
            first = self._storages.setdefault(key, part)
            if first is not part:
                return operator.getitem, ([first], 0)
        if part is sys.stdout or part is sys.stderr:
            return _stream, ("stdout" if part is sys.stdout else "stderr",)
        return NotImplemented


def _stream(name: str) -> Any:
    return getattr(sys, name)


def _as_view(array: Any) -> Any:
    """Pickle would make a view a copy, which no longer changes with its array."""
    whole = array
    while type(whole.base) is np.ndarray:
        whole = whole.base
    if not array.size or whole.dtype.hasobject or not whole.flags.forc:
        return NotImplemented
    if whole is array:
        return _without_last_zeros(array)
    offset = array.ctypes.data - whole.ctypes.data
    return np.ndarray, (array.shape, array.dtype, whole, offset, array.strides)


def _without_last_zeros(array: Any) -> Any:
    """A replay buffer is made at its full size, and is mostly empty for long."""
    if array.nbytes <= _BLOCK or not array.flags.c_contiguous:
        return NotImplemented
    data = array.reshape(-1).view(np.uint8)
    end = len(data)
    while end > 0 and not data[max(0, end - _BLOCK) : end].any():
        end = max(0, end - _BLOCK)
    if end == len(data):
        return NotImplemented
    return padded, (data[:end].tobytes(), array.shape, array.dtype)


class _Nowhere:
    def write(self, data: object) -> None:
        pass


def _culprit(owner: object, path: str, seen: set[int]) -> str:
    """The innermost attribute that cannot be pickled."""
    for name, value in getattr(owner, "__dict__", {}).items():
        if id(value) in seen:
            continue
        seen.add(id(value))
        try:
            _Pickler(_Nowhere()).dump(value)
        except Exception:
            inner = f"{path}.{name}" if path != "the state" else f"self.{name}"
            if isinstance(value, (type, types.ModuleType)):
                return inner
            return _culprit(value, inner, seen)
    return path
