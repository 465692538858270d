"""Runs a class or a function that `bjc.sweep` has shipped by value."""

import sys
import types
from pathlib import Path

from .._entry_points import init, serve
from .by_value import load

if __name__ == "__main__":
    learner, definitions = load(Path(sys.argv[1]))

    # A checkpoint refers to the notebook's classes and functions as parts of __main__.
    notebook = sys.modules["__main__"] = types.ModuleType("__main__")
    vars(notebook).update(definitions)

    if isinstance(learner, type):
        serve(learner)
    else:
        learner(init())
