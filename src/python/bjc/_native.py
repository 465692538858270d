"""The C interface of src/BlackjackCluster.Native, which holds the game and oracle."""

from __future__ import annotations

import ctypes
import os
import sys
from ctypes import c_char_p, c_int, c_int64, c_void_p
from typing import Any

import numpy as np

from ._arrays import Array

_BAD_INPUT = -1

_SIGNATURES: dict[str, list[Any]] = {
    "bjc_text": [c_void_p, c_int],
    "bjc_open": [c_char_p, c_int],
    "bjc_cells": [c_int, c_void_p, c_void_p],
    "bjc_describe": [c_int, c_int],
    "bjc_oracle": [c_int, c_void_p, c_void_p, c_void_p],
    "bjc_score": [c_int, c_void_p, c_void_p, c_int],
    "bjc_mistakes": [c_int, c_void_p],
    "bjc_cell_table": [c_int, c_void_p, c_void_p],
    "bjc_load": [c_int, c_char_p, c_int, c_void_p, c_void_p],
    "bjc_seed": [c_void_p, c_int64, c_int64, c_int, c_int],
    "bjc_redraw": [c_void_p, c_int64, c_int64],
    "bjc_deal": [c_void_p, c_void_p, c_void_p],
    "bjc_step": [c_void_p, c_void_p],
    "bjc_round_value": [c_int, c_void_p, c_void_p],
    "bjc_round_values": [c_int, c_void_p, c_int, c_int64, c_void_p],
    "bjc_hand_values": [c_int, c_void_p, c_void_p, c_int, c_int, c_void_p],
    "bjc_exam_wait": [c_int, c_int, c_void_p],
    "bjc_exam_cancel": [],
    "bjc_exam_sit": [c_int, c_void_p],
    "bjc_exam_end": [c_void_p],
    "bjc_exam_count": [c_void_p],
    "bjc_exam_rows": [c_int, c_void_p, c_void_p, c_void_p],
    "bjc_exam_answer": [c_int, c_void_p, c_void_p, c_void_p],
    "bjc_exam_files": [c_int, c_void_p, c_char_p, c_int],
    "bjc_exam_grade": [c_void_p],
}


def _load() -> ctypes.PyDLL:
    suffix = {"win32": ".dll", "darwin": ".dylib"}.get(sys.platform, ".so")
    path = os.path.join(os.path.dirname(__file__), f"libbjc{suffix}")
    if not os.path.exists(path):
        raise ImportError(
            f"{path} has not been built. Install the package with pip, "
            "or run src/python/dotnet_build.py to use it from a checkout."
        )
    # PyDLL keeps the GIL, so no thread can be inside the library when another forks.
    loaded = ctypes.PyDLL(path)
    for name, arguments in _SIGNATURES.items():
        getattr(loaded, name).argtypes = arguments
    return loaded


library = _load()


def pointer(array: Array) -> object:
    """A quicker way than `call` has to pass an array. It keeps the array alive."""
    return ctypes.byref(ctypes.c_char.from_buffer(array.data))


def text() -> str:
    """What this thread's last call left to be read."""
    buffer = ctypes.create_string_buffer(library.bjc_text(None, 0))
    library.bjc_text(buffer, len(buffer))
    return buffer.raw.decode()


def check(status: int) -> int:
    """Raises the error that a negative status stands for."""
    if status < 0:
        raise (ValueError if status == _BAD_INPUT else RuntimeError)(text())
    return status


def call(name: str, *arguments: object) -> int:
    """Calls an export. An array must have the type and size that the export expects."""
    passed = [a.ctypes.data if isinstance(a, np.ndarray) else a for a in arguments]
    return check(getattr(library, name)(*passed))
