"""Turns a notebook's class or function into an entry of a sweep file."""

from __future__ import annotations

import ast
import hashlib
import os
import re
import sys
import tempfile
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

from . import by_value
from .survey import Survey

# A wildcard of another entry's `files` leaves a hidden folder out.
FOLDER = Path(".bjc-learners")

# Pickled code runs only under the version of Python that compiled it.
_PYTHON = f"python{sys.version_info.major}.{sys.version_info.minor}"


def name_of(learner: object) -> str:
    name = getattr(learner, "__name__", "learner")
    return re.sub(r"\W", "", name).strip("_") or "learner"


def entry_for(learner: object, given: dict[str, Any]) -> dict[str, Any]:
    """Writes the learner below the working folder, from which bjc ships it."""
    survey = Survey(learner)
    patterns = given.get("files", [])
    patterns = [patterns] if isinstance(patterns, (str, os.PathLike)) else patterns
    files = sorted({*_local_modules(survey.modules), *_matching(patterns)})

    digest = hashlib.sha256(survey.digest)
    for file in files:
        digest.update(os.fsencode(file) + hashlib.sha256(file.read_bytes()).digest())

    # The name is part of the command, and so of the configs' ids.
    mark = "" if "version" in given else f"-{digest.hexdigest()[:12]}"
    pickled = FOLDER / f"{name_of(learner)}{mark}.pickle"
    data, source = by_value.dump(learner, survey.definitions)
    _write(pickled, data, source.encode(), is_named_by_digest=bool(mark))
    return {
        "method": name_of(learner),
        "version": f"sha256:{digest.hexdigest()[:16]}",
        **given,
        "command": [_PYTHON, "-m", "bjc._notebook", pickled],
        "files": [pickled.with_suffix(".py"), *files],
    }


def _write(pickled: Path, data: bytes, source: bytes, is_named_by_digest: bool) -> None:
    """An earlier pickle of the same code is kept, since each kernel's bytes differ."""
    text = pickled.with_suffix(".py")
    if is_named_by_digest and pickled.exists() and text.exists():
        if text.read_bytes() == source:
            return
    _replace(pickled, data)
    _replace(text, source)


def _replace(path: Path, content: bytes) -> None:
    """Another kernel may be shipping the same file, so it is replaced in one step."""
    path.parent.mkdir(exist_ok=True)
    with tempfile.NamedTemporaryFile(dir=path.parent, delete=False) as draft:
        draft.write(content)
    os.replace(draft.name, path)


def _matching(patterns: Iterable[Any]) -> Iterator[Path]:
    for pattern in map(os.fspath, patterns):
        found = [Path(pattern)] if os.path.exists(pattern) else Path().glob(pattern)
        files = [file for path in found for file in _files_of(path, "*")]
        if not files:
            raise ValueError(f"files: nothing in {Path.cwd()} matches {pattern!r}.")
        yield from files


def _files_of(path: Path, pattern: str) -> list[Path]:
    if path.is_file():
        return [path]
    return [
        file
        for file in path.rglob(pattern)
        if file.is_file()
        and not any(
            part.startswith(".") or part == "__pycache__"
            for part in file.relative_to(path).parts
        )
    ]


def _local_modules(names: Iterable[str]) -> set[Path]:
    """The files of those modules that lie in the working folder, with their imports."""
    files: set[Path] = set()
    waiting, seen = list(names), {"", "__main__", "bjc"}
    while waiting:
        package = str(waiting.pop()).partition(".")[0]
        if package in seen:
            continue
        seen.add(package)
        for file in _files_of_package(package):
            files.add(file)
            for node in ast.walk(ast.parse(file.read_bytes(), file)):
                if isinstance(node, ast.Import):
                    waiting += [alias.name for alias in node.names]
                elif isinstance(node, ast.ImportFrom) and not node.level:
                    waiting.append(node.module or "")
    return files


def _files_of_package(name: str) -> list[Path]:
    # A plain folder, such as one named 'random', does not hide an installed module.
    origin = getattr(sys.modules.get(name), "__file__", None)
    if origin is None or Path(origin).resolve().parent == Path(name).resolve():
        if package := _files_of(Path(name), "*.py") if os.path.isdir(name) else []:
            return package
    return _files_of(Path(f"{name}.py"), "*.py")
