"""Turns what users pass for an array into one."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]


def numbers(value: Any, what: str) -> Array:
    """A list, array or PyTorch tensor as an array of real numbers."""
    if hasattr(value, "detach"):
        value = value.detach().cpu()
    try:
        array = np.asarray(value)
    except ValueError as error:
        raise ValueError(f"{what} must be a regular array: {error}") from None
    if array.dtype.kind not in "biuf":
        found = array.dtype if array.ndim else type(value).__name__
        raise TypeError(f"{what} must be numbers, not {found}.")
    return array


def first_non_action(values: Array, actions: int) -> int | None:
    """The place of the first value that is not a whole number below `actions`."""
    wrong = ~((values >= 0) & (values < actions))
    if values.dtype.kind == "f":
        wrong |= values != np.floor(values)
    return int(wrong.argmax()) if wrong.any() else None


def frozen(array: Array) -> Array:
    array.setflags(write=False)
    return array
