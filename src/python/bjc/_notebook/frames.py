"""Reads the CSV files of a results folder as pandas frames."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

# A contender named "NA" or "1" is text all the same.
_TEXT = "config", "method", "rules", "label", "contender", "other", "policy_sha256"


def read(path: Path) -> pd.DataFrame:
    frame = pd.read_csv(
        path,
        dtype=dict.fromkeys(_TEXT, str),
        keep_default_na=False,
        na_values=["", "NaN"],
        float_precision="round_trip",
        low_memory=False,
    )
    # The apostrophe in front of such a label is there for spreadsheets.
    for column in frame.columns.intersection(["label", "contender", "other"]):
        frame[column] = frame[column].str.replace(r"^'(?=\s*[-=+@])", "", regex=True)
    return frame


def with_params(
    frame: pd.DataFrame, params: pd.DataFrame, prefix: str | None = None
) -> pd.DataFrame:
    """Gives each row the params of its config, with the types that a CSV file loses.

    A column that has a param's name is replaced, or else gets `prefix` in front.
    """
    clashes = frame.columns.intersection(params.columns)
    if prefix is None:
        frame = frame.drop(columns=clashes)
    else:
        frame = frame.rename(columns={name: prefix + name for name in clashes})
    return frame.join(params, on="config")


def with_points(
    curves: pd.DataFrame, unit: str, grid: list[int], budgets: Mapping[str, list[int]]
) -> pd.DataFrame:
    """Adds `point`, by which the curves of a config's seeds can be averaged.

    A point is met by the first generation that reaches it, and that ends at other hands
    for each seed. One generation may pass several points. Its row then stands for the
    last of them, and for any other that tells two rows of another seed apart.
    """
    hands = curves[unit].to_numpy()
    runs_of: dict[str, list[Any]] = {}
    for (config, _), rows in curves.groupby(["config", "seed"]).indices.items():
        runs_of.setdefault(config, []).append(rows)

    found = [np.empty((2, 0), int)]
    for config, runs in runs_of.items():
        ends = budgets[config]
        points = np.unique([0, *(point for point in grid if point < max(ends)), *ends])
        rows = np.array([_rows_at(points, hands[run], run) for run in runs])
        is_last_of_its_rows = np.diff(rows, append=-2).any(axis=0)
        seeds, places = np.nonzero((rows >= 0) & is_last_of_its_rows)
        found.append(np.array([rows[seeds, places], points[places]]))

    rows, points = np.concatenate(found, axis=1)
    order = np.argsort(rows, kind="stable")
    curves = curves.iloc[rows[order]].reset_index(drop=True)
    curves = curves.rename(columns={"point": "train_point"})
    curves.insert(curves.columns.get_loc(unit), "point", points[order])
    return curves


def _rows_at(points: Any, hands: Any, rows: Any) -> Any:
    """For each point, the run's row that meets it, or -1 if the run stopped short."""
    places = np.searchsorted(hands, points)
    # A run that stopped between two points has a last row, which stands for the next.
    if len(hands) - 1 not in places:
        places[np.flatnonzero(places == len(hands))[:1]] = len(hands) - 1
    return np.append(rows, -1)[places]
