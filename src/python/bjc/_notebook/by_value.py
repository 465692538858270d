"""Pickles a notebook's class or function, with its source text for tracebacks."""

from __future__ import annotations

import ast
import io
import linecache
import marshal
import pickle
import types
from pathlib import Path
from typing import Any

import cloudpickle

_HEADING = "# What the pickle beside this file holds. Editing it changes nothing.\n"


def dump(learner: object, definitions: list[Any]) -> tuple[bytes, str]:
    """Returns the pickle, and the text of the `.py` file that goes beside it."""
    source, shifts = _gather_source(definitions)
    file = io.BytesIO()
    _Pickler(file, shifts).dump((learner, definitions))
    return file.getvalue(), source


def load(path: Path) -> tuple[Any, dict[str, Any]]:
    """Returns the learner, and its classes and functions by their names."""
    with open(path, "rb") as file:
        source = str(path.with_suffix(".py").absolute())
        learner, definitions = _Unpickler(file, source).load()
    for definition in definitions:
        definition.__module__ = "__main__"
    return learner, {definition.__qualname__: definition for definition in definitions}


def _gather_source(definitions: list[Any]) -> tuple[str, dict[int, int]]:
    """The statements that define these, and how far each code object's lines move.

    The rest of a cell stays behind, since it may hold such things as a password.
    """
    lines = [_HEADING]
    moved: dict[tuple[str, int], int] = {}
    shifts = {}
    for function in definitions:
        if getattr(function, "__globals__", {}).get("__name__") != "__main__":
            continue
        code = function.__code__
        cell = linecache.getlines(code.co_filename)
        for first, last in _statements(cell):
            if first <= code.co_firstlineno <= last:
                if (code.co_filename, first) not in moved:
                    lines += ["\n", "\n"]
                    moved[code.co_filename, first] = len(lines) + 1 - first
                    lines += cell[first - 1 : last]
                shifts[id(code)] = moved[code.co_filename, first]
    return "".join(lines), shifts


def _statements(cell: list[str]) -> list[tuple[int, int]]:
    """The first and the last line of each statement at the top level."""
    try:
        body = ast.parse("".join(cell)).body
    except SyntaxError:  # A script's file may have been edited since it was started.
        return []
    firsts = ([*getattr(node, "decorator_list", []), node][0].lineno for node in body)
    return [(first, node.end_lineno or first) for first, node in zip(firsts, body)]


class _Pickler(cloudpickle.Pickler):  # type: ignore[misc]
    def __init__(self, file: io.BytesIO, shifts: dict[int, int]) -> None:
        super().__init__(file)
        self._shifts = shifts

    def persistent_id(self, part: object) -> tuple[bytes, int] | None:
        if isinstance(part, types.CodeType) and id(part) in self._shifts:
            return marshal.dumps(part), self._shifts[id(part)]
        return None

    def reducer_override(self, part: object) -> Any:
        recipe = super().reducer_override(part)
        if isinstance(part, type) and recipe is not NotImplemented and len(recipe) > 2:
            # By this id, loading in the same kernel would find the notebook's own
            # class, and replace its methods with the pickled ones.
            make, (*arguments, _class_id, extra), *rest = recipe
            return make, (*arguments, None, extra), *rest
        return recipe


class _Unpickler(pickle.Unpickler):
    def __init__(self, file: io.BufferedReader, source: str) -> None:
        super().__init__(file)
        self._source = source

    def persistent_load(self, saved: tuple[bytes, int]) -> types.CodeType:
        return self._moved(marshal.loads(saved[0]), saved[1])

    def _moved(self, code: types.CodeType, shift: int) -> types.CodeType:
        return code.replace(
            co_filename=self._source,
            co_firstlineno=code.co_firstlineno + shift,
            co_consts=tuple(
                self._moved(part, shift) if isinstance(part, types.CodeType) else part
                for part in code.co_consts
            ),
        )
