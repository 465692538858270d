"""Hands files, and tables in any other layout, to the reader that `bjc score` uses."""

from __future__ import annotations

import enum
import json
import os
import re
import warnings
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from . import _native
from ._game import ACTIONS, Game
from ._table import Table

_MISSING = {"stand": 0, "stick": 0, "hit": 1, 0: 0, 1: 1}
_FLAG = re.compile(r"--(upcards|actions|missing|sheet|illegal|rules)\b")

# From the warning up to the user's call of `score` or `save`.
_USERS_FRAME = 5


@dataclass(frozen=True)
class Hints:
    """What the user says where a file or table does not, as the command's flags do."""

    missing: int | str | None = None
    upcards: str | None = None
    actions: str | Mapping[Any, str] | None = None
    sheet: str | Sequence[str] | None = None
    illegal: str = "raise"
    rules_are_assumed: bool = False
    is_in_training: bool = False
    """A dict then stands in the states that it has not met yet."""

    def __post_init__(self) -> None:
        if not isinstance(self.illegal, str) or self.illegal not in ("stand", "raise"):
            raise ValueError(
                f"illegal must be 'stand' or 'raise', not {self.illegal!r}."
            )

    def given(self) -> list[str]:
        """The names of those that are set, and that only a file or table can use."""
        names = ("missing", "upcards", "actions", "sheet")
        return [name for name in names if getattr(self, name) is not None]

    def missing_action(self) -> int | None:
        missing = self.missing
        if missing is None:
            return None
        if not isinstance(missing, (str, int, np.integer)) or missing not in _MISSING:
            raise ValueError(f"missing must be 'stand' or 'hit', not {missing!r}.")
        return _MISSING[missing]


def paths_of(policy: object) -> Sequence[Any]:
    """The files that a policy names, which are none unless it is a path or some."""
    items = policy if isinstance(policy, (list, tuple)) else [policy]
    return items if all(isinstance(item, (str, os.PathLike)) for item in items) else []


def read_files(paths: Sequence[Any], game: Game, hints: Hints) -> Table:
    return _read({"paths": list(map(os.fsdecode, paths))}, game, hints, warn=True)


def read_table(table: object, game: Game, hints: Hints, warn: bool = True) -> Table:
    """Reads nested dicts, lists and arrays as it would the same saved as JSON.

    A table that the environment's own observations index leaves nothing to assume, so
    its caller turns the reader's notes off with `warn`.
    """
    return _read({"json": _to_json(table)}, game, hints, warn)


def read_system(
    paths: Sequence[Any], game: Game, hints: Hints, sitting: int | None
) -> None:
    """Has a chart or a counting system answer an exam, or only warns of its notes."""
    source = {"paths": list(map(os.fsdecode, paths))}
    request = json.dumps({**source, **_flags(hints)}).encode()
    _call_reader("bjc_exam_files", game.number, sitting, request, len(request))
    for note in filter(None, _native.text().split("\0")) if sitting is None else []:
        warnings.warn(_for_python(note), stacklevel=_USERS_FRAME - 1)


def _call_reader(name: str, *arguments: object) -> None:
    try:
        _native.call(name, *arguments)
    except ValueError as error:
        raise ValueError(_for_python(str(error))) from None


def _read(source: dict[str, Any], game: Game, hints: Hints, warn: bool) -> Table:
    request = json.dumps({**source, **_flags(hints)}).encode()
    moves = np.empty(game.count, np.uint8)
    probabilities = np.empty((game.count, len(ACTIONS)), np.float64)
    _call_reader("bjc_load", game.number, request, len(request), moves, probabilities)
    reply = json.loads(_native.text())
    for note in reply["notes"] if warn else []:
        warnings.warn(_for_python(note), stacklevel=_USERS_FRAME)
    samples = (probabilities[np.arange(game.count), moves] != 1).any()
    return Table(moves, probabilities if samples else None, reply["covers_all_cells"])


def _flags(hints: Hints) -> dict[str, Any]:
    """The hints as they would be typed after the command's flags."""
    missing = hints.missing_action()
    actions = hints.actions
    if isinstance(actions, Mapping):
        actions = ",".join(f"{entry}={move}" for entry, move in actions.items())
    sheets = [hints.sheet] if isinstance(hints.sheet, str) else hints.sheet
    for name, text in ("upcards", hints.upcards), ("actions", actions):
        if not isinstance(text, (str, type(None))):
            raise TypeError(f"{name} must be text, not {type(text).__name__}.")
    if sheets is not None and not _is_list_of_text(sheets):
        raise TypeError(f"sheet must be a name or a list of names, not {sheets!r}.")
    return {
        "missing": None if missing is None else ACTIONS[missing],
        "upcards": hints.upcards,
        "actions": actions,
        "illegal": hints.illegal,
        "rules_are_assumed": hints.rules_are_assumed,
        "sheets": sheets or [],
    }


def _is_list_of_text(value: object) -> bool:
    return isinstance(value, (list, tuple)) and all(isinstance(v, str) for v in value)


def _for_python(message: str) -> str:
    flag = _FLAG.search(message)
    if flag is None:
        return message
    return f'{message}\nIn Python, {flag[0]} is the argument {flag[1]}="...".'


def _to_json(value: Any) -> str:
    value = _plain(value)
    if isinstance(value, Mapping):
        # Not through a dict, in which keys that print alike would hide one another.
        pairs = (f"{json.dumps(_key(k))}: {_to_json(v)}" for k, v in value.items())
        return "{" + ", ".join(pairs) + "}"
    if isinstance(value, (list, tuple)):
        return "[" + ", ".join(map(_to_json, value)) + "]"
    if value is None or isinstance(value, (str, int, float)):
        return json.dumps(value)
    raise TypeError(
        f"The policy holds a value of type {type(value).__name__}. "
        "Pass its table alone: dicts, lists and arrays of moves or of numbers."
    )


def _key(key: Any) -> str:
    key = _plain(key)
    if isinstance(key, tuple):
        return "(" + ", ".join(map(_key, key)) + ")"
    return str(key)


def _plain(value: Any) -> Any:
    """NumPy's and PyTorch's values as Python's own, and an enum's member by name."""
    if isinstance(value, enum.Enum):
        return value.name
    return value.tolist() if hasattr(value, "tolist") else value
