"""Loads a trained agent outside the process that trained it."""

from __future__ import annotations

import ast
import contextlib
import functools
import importlib.util
import pickle
import sys
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import IO, Any
from unittest import mock

from .._checkpoints import AGENT_FILE
from .._run import Run
from . import by_value

_DEFINITIONS = ast.Import, ast.ImportFrom, ast.ClassDef, ast.FunctionDef

# A statement that calls one of these belongs to a run, and not to the script's classes.
_OF_A_RUN = {"init", "parse_args", "parse_known_args", "open"}


def load_agent(
    checkpoint: Path, code: Path, command: list[str], make_run: Callable[[], Run]
) -> Any:
    """The classes come from `code`, the shipped files, as they were in training."""
    script = _script_of(command, code)
    folders = [str(code), str(code if script is None else script.parent)]
    definitions = functools.cache(lambda: _definitions(script))
    with (
        mock.patch.object(sys, "path", [*folders, *sys.path]),
        mock.patch.object(sys, "dont_write_bytecode", True),
        _also_without_a_gpu(),
    ):
        if (checkpoint / AGENT_FILE).exists():
            with open(checkpoint / AGENT_FILE, "rb") as file:
                return _Unpickler(file, definitions).load()
        agent = _served_class(script, definitions())(make_run())
        agent.load(checkpoint)
        return agent


class _Unpickler(pickle.Unpickler):
    def __init__(self, file: IO[bytes], main: Callable[[], dict[str, Any]]) -> None:
        super().__init__(file)
        self._main = main

    def find_class(self, module: str, name: str) -> Any:
        if module == "__main__":
            outer, *inner = name.split(".")
            if outer not in self._main():
                raise LookupError(
                    f"The agent needs '{outer}', which its script does not define at "
                    "the top level."
                )
            return functools.reduce(getattr, inner, self._main()[outer])
        found = super().find_class(module, name)
        if (module, name) == ("torch", "device") and _lacks_a_gpu():
            return lambda kind, *index: found(*["cpu"] if kind == "cuda" else [kind])
        return found


def _lacks_a_gpu() -> bool:
    return not importlib.import_module("torch").cuda.is_available()


@contextlib.contextmanager
def _also_without_a_gpu() -> Iterator[None]:
    """Unpickling a tensor calls `torch.load`, as an agent's own `load` may."""
    if importlib.util.find_spec("torch") is None or not _lacks_a_gpu():
        yield
        return
    torch = importlib.import_module("torch")
    load = torch.load

    def load_on_cpu(file: Any, map_location: Any = None, *more: Any, **how: Any) -> Any:
        return load(file, "cpu", *more, **how)

    with mock.patch.object(torch, "load", load_on_cpu):
        yield


def _script_of(command: list[str], code: Path) -> Path | None:
    names = [word for word in command if word.endswith((".py", ".pickle"))]
    if "-m" in command[:-1]:
        module = command[command.index("-m") + 1].replace(".", "/")
        names = [f"{module}.py", f"{module}/__main__.py", *names]
    return next((code / name for name in names if (code / name).is_file()), None)


def _definitions(script: Path | None) -> dict[str, Any]:
    """What the script's `__main__` held. Running all of a script would train it."""
    if script is None:
        raise LookupError("The results folder does not hold the agent's script.")
    if script.suffix == ".pickle":
        learner, definitions = by_value.load(script)
        return {**definitions, "<learner>": learner}

    names = {"__name__": "__main__", "__file__": str(script)}
    for statement in _needed_statements(ast.parse(script.read_bytes(), script)):
        # What depends on the run, such as `lr = run.params["lr"]`, stays undefined.
        with contextlib.suppress(NameError):
            module = ast.Module([statement], [])
            exec(compile(module, script, "exec"), names)
    return names


def _needed_statements(tree: ast.Module) -> list[ast.stmt]:
    """The imports and definitions, and the assignments whose names those use."""
    needed: list[ast.stmt] = [n for n in tree.body if isinstance(n, _DEFINITIONS)]
    used = {name for statement in needed for name in _names(statement, ast.Load)}
    for statement in reversed(tree.body):
        is_assignment = isinstance(statement, (ast.Assign, ast.AnnAssign))
        if is_assignment and _OF_A_RUN.isdisjoint(map(_called, ast.walk(statement))):
            if used & _names(statement, ast.Store):
                needed.append(statement)
                used |= _names(statement, ast.Load)
    return sorted(needed, key=tree.body.index)


def _names(statement: ast.stmt, use: type) -> set[str]:
    names = (node for node in ast.walk(statement) if isinstance(node, ast.Name))
    return {name.id for name in names if isinstance(name.ctx, use)}


def _called(node: ast.AST) -> str | None:
    """The last name of the function, if this is a call."""
    if not isinstance(node, ast.Call):
        return None
    return getattr(node.func, "attr", None) or getattr(node.func, "id", None)


def _served_class(script: Path | None, definitions: dict[str, Any]) -> Any:
    """The class of an agent that saves and loads itself."""
    if "<learner>" in definitions:
        return definitions["<learner>"]
    for node in ast.walk(ast.parse(script.read_bytes() if script else "")):
        if isinstance(node, ast.Call) and _called(node) == "serve" and node.args:
            return eval(ast.unparse(node.args[0]), definitions)
    raise LookupError("The checkpoint holds no agent that this package saved.")
