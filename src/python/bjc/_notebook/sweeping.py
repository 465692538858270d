"""Runs a sweep from Python, by the same command and store as a terminal would."""

from __future__ import annotations

import json
import os
import re
import tempfile
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Any, Union

from . import shipping
from .command import call, flags
from .results_folder import Results

_Path = Union[str, os.PathLike[str]]

_ENTRY_KEYS = {"method", "label", "params", "hands", "steps", "timeout"}
_ENTRY_KEYS |= {"files", "version"}


def sweep(
    what: _Path | Mapping[str, Any] | Callable[..., Any],
    *,
    params: Mapping[str, Any] | None = None,
    seeds: int | str | Iterable[int] | None = None,
    hands: float | None = None,
    name: str | None = None,
    store: _Path | None = None,
    out: _Path | None = None,
    api: str | None = None,
    key: _Path | None = None,
    threads: int | None = None,
    tensorboard: _Path | None = None,
    policies: str | None = None,
    progress: bool = True,
    **settings: Any,
) -> Results:
    """Runs a sweep to its end, and returns its results.

    `what` is a sweep file's path, a dict with a sweep file's keys, an agent's class, or
    a function of `run`. In a dict, an entry's `command` may be a class or a function.
    The other keys of a sweep file, such as `rules` or `confirm`, are keywords too.

    An interrupt stops the sweep, and the same call carries on with it. With `api`, the
    sweep runs on that coordinator's cluster.
    """
    if api is not None and (store is not None or threads is not None):
        raise ValueError("With api, the coordinator has the store and the threads.")
    given = {"params": params, "hands": hands, **settings}
    given = {k.replace("_", "-"): v for k, v in given.items() if v is not None}
    if isinstance(seeds, Iterable) and not isinstance(seeds, str):
        seeds = ",".join(_as_ranges(seeds))
    if api is None and store is None and not os.environ.get("BJC_STORE"):
        store = "bjc.db"

    choices = flags(name=name, seeds=seeds)
    outputs = flags(out=out, tensorboard=tensorboard, policies=policies)
    with tempfile.TemporaryDirectory() as scratch:
        if isinstance(what, (str, os.PathLike)):
            _refuse(given, "the sweep file")
            file = os.fspath(what)
        else:
            file = os.path.join(scratch, "notebook.json")
            text = _as_json(_sweep_of(what, given))
            Path(file).write_text(text, encoding="utf-8")
            choices += flags(files=".")
        try:
            if api is None:
                where = flags(store=store, key=key, threads=threads)
                run = call("run", file, *choices, *outputs, *where, progress=progress)
                name = run["name"]
            else:
                where = flags(api=api, key=key)
                name = call("sweep", "submit", file, *choices, *where)["name"]
                _follow(str(name), where, outputs, progress)
        except ValueError as error:
            # The lines of a file that the user never sees would only mislead.
            place = re.escape(scratch) + r".notebook\.json(:\d+)?: ?"
            raise ValueError(re.sub(place, "", str(error))) from None
    folder = Path("results", str(name)) if out is None else out
    return Results(folder, store=store, api=api, key=key)


def _follow(name: str, where: list[str], outputs: list[str], progress: bool) -> None:
    try:
        call("sweep", "watch", name, *where, progress=progress)
    except KeyboardInterrupt:
        call("sweep", "pause", name, *where)
        raise
    call("sweep", "export", name, *where, *outputs)


def _sweep_of(what: Any, given: dict[str, Any]) -> dict[str, Any]:
    of_entry = {key: given.pop(key) for key in list(given) if key in _ENTRY_KEYS}
    if callable(what):
        entry = shipping.entry_for(what, of_entry)
        return {"name": entry["method"], **given, "optimizers": [entry]}
    if not isinstance(what, Mapping):
        raise TypeError(
            "sweep takes a path, a dict, an agent's class or a function of run, "
            f"not {type(what).__name__}."
        )
    _refuse(of_entry, "an entry of 'optimizers'")
    whole = {**what, **given}
    if isinstance(whole.get("optimizers"), (list, tuple)):
        whole["optimizers"] = list(map(_shipped, whole["optimizers"]))
    return whole


def _shipped(entry: Any) -> Any:
    if callable(entry):
        return shipping.entry_for(entry, {})
    if isinstance(entry, Mapping) and callable(entry.get("command")):
        return shipping.entry_for(entry["command"], dict(entry))
    return entry


def _refuse(given: dict[str, Any], right_place: str) -> None:
    for key in given:
        raise TypeError(f"Set '{key}' in {right_place}, not as an argument.")


def _as_ranges(seeds: Iterable[int]) -> list[str]:
    """A long range would not fit on a command line seed by seed."""
    if isinstance(seeds, range) and seeds.step == 1 and seeds:
        return [f"{seeds[0]}..{seeds[-1]}"]
    return list(map(str, seeds))


def _as_json(whole: dict[str, Any]) -> str:
    # The sweep's reader would take a bare NaN for text.
    return json.dumps(whole, default=_plain, allow_nan=False, ensure_ascii=False)


def _plain(value: Any) -> Any:
    if isinstance(value, os.PathLike):
        return Path(value).as_posix()
    if isinstance(value, Mapping):
        return dict(value)
    if isinstance(value, range):
        return list(value)
    if hasattr(value, "tolist"):
        return value.tolist()
    raise TypeError(
        f"A sweep holds numbers, text, lists and dicts, but not {value!r}. "
        "Give it a name, and look that up in the learner."
    )
