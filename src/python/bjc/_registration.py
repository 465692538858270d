"""Registers the environments with Gymnasium, whichever package is imported first."""

from __future__ import annotations

import importlib.util
import sys
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any

ENV_ID = "bjc/Blackjack-v0"


def register_with_gymnasium() -> None:
    gymnasium = sys.modules.get("gymnasium")
    if gymnasium is not None:
        _register(gymnasium)
    else:
        sys.meta_path.insert(0, _AfterImport())


def _register(gymnasium: ModuleType) -> None:
    if ENV_ID in gymnasium.registry:
        return
    # Before 1.0, vector environments had another interface.
    old = gymnasium.__version__.startswith("0.")
    vector = {} if old else {"vector_entry_point": "bjc._vector_env:make_vec"}
    gymnasium.register(ENV_ID, "bjc:Env", **vector)


class _AfterImport:
    """Waits for someone to import Gymnasium, so that `import bjc` need not."""

    def __init__(self) -> None:
        self._searching = False

    def find_spec(
        self, name: str, path: object = None, target: object = None
    ) -> ModuleSpec | None:
        if name != "gymnasium" or self._searching:
            return None
        self._searching = True
        try:
            spec = importlib.util.find_spec(name)
        finally:
            self._searching = False
        if spec is not None:
            loader: Any = _RegisteringLoader(spec.loader)
            spec.loader = loader
        return spec


class _RegisteringLoader:
    def __init__(self, loader: Any) -> None:
        self._loader = loader

    def __getattr__(self, name: str) -> Any:
        return getattr(self._loader, name)

    def exec_module(self, module: Any) -> None:
        module.__spec__.loader = module.__loader__ = self._loader
        self._loader.exec_module(module)
        _register(module)
