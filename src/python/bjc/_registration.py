"""Registers the environments with Gymnasium, whichever package is imported first."""

from __future__ import annotations

from types import ModuleType

from ._after_import import after_import

ENV_ID = "bjc/Blackjack-v0"


def register_with_gymnasium() -> None:
    after_import("gymnasium", _register)


def _register(gymnasium: ModuleType) -> None:
    if ENV_ID in gymnasium.registry:
        return
    # Before 1.0, vector environments had another interface.
    old = gymnasium.__version__.startswith("0.")
    vector = {} if old else {"vector_entry_point": "bjc._vector_env:make_vec"}
    gymnasium.register(ENV_ID, "bjc:Env", **vector)
