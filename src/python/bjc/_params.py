"""A run's params, which note what is read of them, so that a misspelt one is found."""

from __future__ import annotations

import copy
import os
import sys
from collections import OrderedDict
from collections.abc import Callable
from typing import Any

# A process serves one run, and every copy of its params adds to this.
read_names: set[object] = set()


def _reads_one(method: Callable[..., Any]) -> Any:
    def noting(self: Params, name: object, *rest: Any) -> Any:
        if isinstance(name, str) and "." in name and name not in dict.keys(self):
            head, _, tail = name.partition(".")
            if isinstance(inner := dict.get(self, head), Params):
                return noting(inner, tail, *rest)
        read_names.add(f"{self._prefix}{name}")
        return method(self, name, *rest)

    return noting


def _reads_all(method: Callable[..., Any]) -> Any:
    def noting(self: Params, *rest: Any) -> Any:
        self.note_all()
        return method(self, *rest)

    return noting


class Params(dict[str, Any]):
    """A dict. Whatever takes it whole, as `**params` does, may read any of it."""

    # In a map that dotted names have filled, the part of those names before its keys.
    _prefix = ""

    __getitem__ = _reads_one(dict.__getitem__)
    __contains__ = _reads_one(dict.__contains__)
    get = _reads_one(dict.get)
    pop = _reads_one(dict.pop)
    setdefault = _reads_one(dict.setdefault)

    __iter__ = _reads_all(dict.__iter__)
    __eq__ = _reads_all(dict.__eq__)
    keys = _reads_all(dict.keys)
    values = _reads_all(dict.values)
    items = _reads_all(dict.items)
    popitem = _reads_all(dict.popitem)

    def note_all(self) -> None:
        for name, value in super().items():
            read_names.add(f"{self._prefix}{name}")
            if isinstance(value, Params):
                value.note_all()

    def copy(self) -> Params:
        return _params(super().items(), self._prefix)

    __copy__ = copy

    def __deepcopy__(self, memo: dict[int, Any]) -> Params:
        return _params(copy.deepcopy(list(super().items()), memo), self._prefix)

    def __reduce__(self) -> tuple[Any, ...]:
        # What another process reads cannot be seen from here. An OrderedDict loads
        # without this package, and also under `torch.load(weights_only=True)`.
        return OrderedDict, (), None, None, iter(self.items())


def for_checkpoint(params: Params) -> tuple[Any, ...]:
    """Pickles the params without reading them, for the process that resumes the run."""
    return Params, (list(dict.items(params)),), vars(params)


def _params(items: Any, prefix: str) -> Params:
    params = Params(items)
    params._prefix = prefix
    return params


def _fill_maps(params: Params) -> None:
    """Moves `optimizer.lr` into the map `optimizer`, unless that is another value."""
    maps: dict[str, Params] = {}
    for name in list(dict.keys(params)):
        head, _, tail = str(name).partition(".")
        inner = dict.get(params, head, {})
        if head and tail and isinstance(inner, dict):
            if head not in maps:
                maps[head] = params[head] = _params(inner, f"{params._prefix}{head}.")
            maps[head][tail] = dict.pop(params, name)
    for filled in maps.values():
        _fill_maps(filled)


def watched(values: dict[str, Any]) -> Params:
    params = Params(values)
    _fill_maps(params)
    # A helper that is forked may read any of them, unseen.
    if hasattr(os, "register_at_fork"):
        os.register_at_fork(before=params.note_all)
    # PyYAML's safe_dump takes a dict, but no subclass that it has not been told of.
    if yaml := sys.modules.get("yaml"):
        for dumper in yaml.SafeDumper, yaml.Dumper:
            dumper.add_representer(Params, dumper.represent_dict)
    return params
