"""A results folder as frames, with its winners."""

from __future__ import annotations

import copy
import dataclasses
import hashlib
import json
import os
import tempfile
from pathlib import Path
from typing import Any, Union

import pandas as pd

from .._game import open_game
from .._params import watched
from .._policies import tabulate
from .._policy_files import Hints
from .._run import Run
from . import frames
from .agents import load_agent
from .command import call, flags

_Path = Union[str, os.PathLike[str]]


def results(
    folder: _Path,
    *,
    store: _Path | None = None,
    api: str | None = None,
    key: _Path | None = None,
) -> Results:
    """Reads a results folder. `store` or `api` says where `load` finds the agents."""
    return Results(folder, store=store, api=api, key=key)


class Results:
    """A sweep's results. All is read at once, so a later sweep does not change it."""

    def __init__(
        self, folder: _Path, store: _Path | None, api: str | None, key: _Path | None
    ) -> None:
        self.folder = Path(folder).absolute()
        if not (self.folder / "configs.json").is_file():
            raise FileNotFoundError(
                f"{folder} has no configs.json, so it is not a results folder of this "
                "version of bjc. 'bjc report NAME --out DIR' writes one."
            )
        about = json.loads((self.folder / "configs.json").read_bytes())
        self.name: str = about["name"]
        self._unit: str = about["unit"]
        self._configs: dict[str, Any] = about["configs"]
        self._checksums = json.loads((self.folder / ".bjc-manifest").read_bytes())
        if store is not None and os.path.exists(store):
            store = os.path.abspath(store)
        self._where = flags(store=store, api=api, key=key and os.path.abspath(key))

        params = pd.DataFrame(
            [config["params"] for config in self._configs.values()], list(self._configs)
        )
        budgets = {id: config["budgets"] for id, config in self._configs.items()}
        curves = self._read("curves")
        curves = frames.with_points(curves, self._unit, about["points"], budgets)
        self.curves = frames.with_params(curves, params, prefix="train_")
        self.runs = frames.with_params(self._read("runs"), params)
        self.summary = frames.with_params(self._read("summary"), params)
        self.comparison = frames.with_params(self._read("comparison"), params)
        self.pairs = self._of_contenders("pairs", params)
        self.cells = self._of_contenders("cells", params)

        ranked = self.comparison.sort_values("rank", kind="stable")
        #: Each contender's best config, by its label and best first.
        self.winners: dict[str, Config]
        self.winners = dict(zip(ranked.contender, map(self.config, ranked.config)))

    def __repr__(self) -> str:
        sizes = f"{len(self.summary)} configs, {len(self.runs)} runs"
        return f"<Results of {self.name}: {sizes}, in {self.folder}>"

    @property
    def best(self) -> Config:
        """The config that leads the comparison."""
        return next(iter(self.winners.values()))

    def config(self, id: str) -> Config:
        """Any config, by its id in the frames."""
        return Config(id, copy.deepcopy(self._configs[id]["params"]), self)

    def _read(self, name: str) -> pd.DataFrame:
        """Only a sweep of the infinite shoe has cells."""
        path = self.folder / f"{name}.csv"
        if name == "cells" and not path.exists():
            return pd.DataFrame(columns=["contender"], dtype=str)
        return frames.read(path)

    def _of_contenders(self, name: str, params: pd.DataFrame) -> pd.DataFrame:
        frame = self._read(name)
        configs = dict(zip(self.comparison.contender, self.comparison.config))
        frame["config"] = frame.contender.map(configs).astype(str)
        return frames.with_params(frame, params, prefix=f"{name}_")


@dataclasses.dataclass(frozen=True)
class Config:
    """One config of a sweep. Where no seed is given, its best run is meant."""

    config: str
    params: dict[str, Any]
    _results: Results = dataclasses.field(repr=False, compare=False)

    def policy(self, seed: int | None = None) -> Any:
        """The trained policy, in a form that `bjc.score` takes.

        That is an array with a row for each of `bjc.cells(rules)`, or the path of a
        counting system's file.
        """
        run, results = self._run(seed), self._results
        start = f"policies/{self.config}-{run.seed}."
        name = next((n for n in results._checksums if n.startswith(start)), None)
        if name is None:
            raise LookupError(
                f"{results.folder} has no policy of {self.config} seed {run.seed}. "
                "It has those of the best 100 runs, unless policies is 'all'."
            )
        path = results.folder / name
        if hashlib.sha256(path.read_bytes()).hexdigest() != results._checksums[name]:
            raise LookupError(f"{path} has changed since these results were read.")
        if path.suffix != ".csv":
            return path
        table = tabulate(path, open_game(run.rules), Hints(illegal="stand"))
        return table.moves if table.probabilities is None else table.probabilities

    def load(self, seed: int | None = None, *, trust: bool = False) -> Any:
        """The trained agent, or the state that a script gave to `run.resume`.

        Loading runs code. So it refuses what a holder of a worker key has uploaded,
        unless you `trust` all who hold that key.
        """
        run, results = self._run(seed), self._results
        command = results._configs[self.config]["command"]
        with tempfile.TemporaryDirectory() as folder:
            arguments = flags(config=self.config, seed=run.seed, out=folder)
            arguments += [*flags(at=run[results._unit]), *results._where]
            arguments += [] if trust else ["--full-key-only"]
            try:
                call("sweep", "checkpoint", results.name, *arguments)
            except ValueError as error:
                hint = " To load it all the same, pass trust=True."
                is_of_key = "worker key" in str(error)
                raise ValueError(f"{error}{hint if is_of_key else ''}") from None
            return load_agent(
                Path(folder),
                results.folder / "code",
                command,
                lambda: Run(
                    watched(copy.deepcopy(self.params)), int(run.seed), run.rules
                ),
            )

    def _run(self, seed: int | None) -> Any:
        if seed is None:
            seed = self._results._configs[self.config]["best_seed"]
        if seed is None:
            raise LookupError(f"Every run of {self.config} has failed, or not begun.")
        runs = self._results.runs
        found = runs[(runs.config == self.config) & (runs.seed == seed)]
        if found.empty or found.status.iloc[-1] == "failed":
            state = "does not exist" if found.empty else "has failed"
            raise LookupError(f"The run of {self.config} with seed {seed} {state}.")
        return found.iloc[-1]
