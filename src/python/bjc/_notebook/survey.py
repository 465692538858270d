"""Finds all that a class or a function refers to, and makes a digest of it.

A pickle's bytes cannot serve as the digest. They hold the names of a kernel's temporary
files, line numbers, random ids and the order of sets, which differ in a new kernel.
"""

from __future__ import annotations

import dis
import enum
import hashlib
import io
import sys
import types
from collections.abc import Iterable, Iterator
from typing import Any, TypeVar

import cloudpickle

_PLAIN = (type(None), bool, int, float, complex, str, type(...))
_DESCRIPTORS = (types.GetSetDescriptorType, types.MemberDescriptorType)

# Python fills these in as a class is used, or from where it stands in its cell.
_INCIDENTAL = {
    *("__annotations__", "__annotations_cache__", "__annotate_func__", "__doc__"),
    *("__firstlineno__", "__slotnames__", "_abc_impl"),
}

_CODE_FIELDS = (
    *("co_argcount", "co_posonlyargcount", "co_kwonlyargcount", "co_flags", "co_code"),
    *("co_consts", "co_names", "co_varnames", "co_freevars", "co_cellvars"),
    "co_exceptiontable",
)


class CannotShip(TypeError):
    """Names the variable whose value cannot be pickled."""


class Survey:
    """Walks what cloudpickle would pickle, by cloudpickle's own rules."""

    def __init__(self, learner: object) -> None:
        #: The classes and functions that travel by value.
        self.definitions: list[Any] = []
        #: The modules that the learner refers to or imports.
        self.modules: set[str] = set()
        self._pickler = cloudpickle.Pickler(io.BytesIO())
        # Each object is kept here, so that no other one can take its id.
        self._seen: dict[int, tuple[int, object]] = {}
        self.digest = self._digest(learner)

    def _digest(self, value: Any) -> bytes:
        kind = type(value)
        if kind in _PLAIN:
            return _hash(kind, [ascii(value).encode()])
        if kind is bytes:
            return _hash(kind, [value])
        if kind is tuple:
            return _hash(kind, map(self._digest, value))
        if kind in (set, frozenset):
            return _hash(kind, sorted(map(self._digest_alone, value)))
        if isinstance(value, types.CodeType):
            fields = (getattr(value, name, None) for name in _CODE_FIELDS)
            return _hash(kind, map(self._digest, fields))
        if id(value) in self._seen:
            return _hash(object, [self._digest(self._seen[id(value)][0])])
        self._seen[id(value)] = len(self._seen), value
        return _hash(kind, self._parts(value))

    def _digest_alone(self, member: object) -> bytes:
        """A set's member is walked as if it came first, since their order varies."""
        if type(member) in _PLAIN:
            return self._digest(member)
        before = dict(self._seen)
        digest = self._digest(member)
        self._seen = before
        return digest

    def _parts(self, value: Any) -> Iterable[bytes]:
        if isinstance(value, (type, types.FunctionType)):
            if not self._travels_by_value(value):
                self.modules.add(value.__module__)
                return [self._digest((value.__module__, value.__qualname__))]
            self.definitions.append(value)
            if isinstance(value, type):
                return self._class_parts(value)
            return self._function_parts(value)
        return map(self._digest, self._contents(value))

    def _travels_by_value(self, definition: Any) -> bool:
        if definition.__module__ == "builtins":
            return False
        return self._pickler.reducer_override(definition) is not NotImplemented

    def _class_parts(self, kind: type) -> Iterator[bytes]:
        yield self._digest((kind.__name__, type(kind), kind.__bases__))
        for name, member in sorted(vars(kind).items()):
            if name not in _INCIDENTAL and not isinstance(member, _DESCRIPTORS):
                yield self._variable(kind, name, member)

    def _function_parts(self, function: types.FunctionType) -> Iterator[bytes]:
        code = function.__code__
        defaults = function.__defaults__, function.__kwdefaults__
        yield self._digest((function.__name__, code, defaults, vars(function)))
        for name, cell in zip(code.co_freevars, function.__closure__ or ()):
            yield self._variable(function, name, cell)
        for step in _instructions(code):
            if step.opname == "IMPORT_NAME":
                self.modules.add(step.argval)
        names = (s.argval for s in _instructions(code) if s.opname.endswith("_GLOBAL"))
        for name in sorted(function.__globals__.keys() & names):
            yield self._variable(function, name, function.__globals__[name])

    def _variable(self, owner: Any, name: str, value: object) -> bytes:
        try:
            return self._digest((name, value))
        except CannotShip:
            raise
        except Exception as error:
            raise CannotShip(
                f"{owner.__qualname__} refers to '{name}', which cannot be sent to a "
                f"worker: {error}. Make it inside the learner."
            ) from error

    def _contents(self, value: Any) -> Iterable[Any]:
        torch = sys.modules.get("torch")
        if type(value) is list:
            return value
        if type(value) is dict:
            return value.items()
        if isinstance(value, types.ModuleType):
            self.modules.add(value.__name__)
            return [value.__name__]
        if isinstance(value, enum.Enum):
            return type(value), value.name, value.value
        if isinstance(value, TypeVar):
            return [value.__name__]
        if torch is not None and isinstance(value, torch.Tensor):
            # A pickled tensor holds the address of its memory.
            data = value.detach().cpu().to_dense().contiguous().reshape(-1)
            form = str(value.dtype), tuple(value.shape), value.requires_grad
            return form, data.view(torch.uint8).numpy().tobytes()
        reduce = self._pickler.dispatch_table.get(type(value))
        recipe = reduce(value) if reduce else value.__reduce_ex__(4)
        if isinstance(recipe, str):
            return getattr(value, "__module__", None), recipe
        return [list(part) if isinstance(part, Iterator) else part for part in recipe]


def _instructions(code: types.CodeType) -> Iterator[dis.Instruction]:
    yield from dis.get_instructions(code)
    for constant in code.co_consts:
        if isinstance(constant, types.CodeType):
            yield from _instructions(constant)


def _hash(kind: type, parts: Iterable[bytes]) -> bytes:
    digest = hashlib.sha256(f"{kind.__name__}:".encode())
    for part in parts:
        digest.update(part)
    return digest.digest()
