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
        read_names.add(name)
        return method(self, name, *rest)

    return noting


def _reads_all(method: Callable[..., Any]) -> Any:
    def noting(self: Params, *rest: Any) -> Any:
        self.note_all()
        return method(self, *rest)

    return noting


class Params(dict[str, Any]):
    """A dict. Whatever takes it whole, as `**params` does, may read any of it."""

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
        read_names.update(super().keys())

    def copy(self) -> Params:
        return Params(dict.items(self))

    __copy__ = copy

    def __deepcopy__(self, memo: dict[int, Any]) -> Params:
        return Params(copy.deepcopy(list(dict.items(self)), memo))

    def __reduce__(self) -> tuple[Any, ...]:
        # What another process reads cannot be seen from here. An OrderedDict loads
        # without this package, and also under `torch.load(weights_only=True)`.
        return OrderedDict, (), None, None, iter(self.items())


def for_checkpoint(params: Params) -> tuple[Any, ...]:
    """Pickles the params without reading them, for the process that resumes the run."""
    return Params, (list(dict.items(params)),)


def watched(values: dict[str, Any]) -> Params:
    params = Params(values)
    # A helper that is forked may read any of them, unseen.
    if hasattr(os, "register_at_fork"):
        os.register_at_fork(before=params.note_all)
    # PyYAML's safe_dump takes a dict, but no subclass that it has not been told of.
    if yaml := sys.modules.get("yaml"):
        for dumper in yaml.SafeDumper, yaml.Dumper:
            dumper.add_representer(Params, dumper.represent_dict)
    return params
