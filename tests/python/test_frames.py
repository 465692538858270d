"""The frames of a results folder."""

import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from support import needs

pytestmark = needs("pandas")

GRID = [1000, 1120, 1250, 1400, 1600, 1800, 2000, 2240, 2500, 2800, 3150]


def points_of(*hands_of_seeds, budget=3000):
    import pandas as pd

    from bjc._notebook.frames import with_points

    rows = [("c", s, h) for s, hands in enumerate(hands_of_seeds) for h in hands]
    curves = pd.DataFrame(rows, columns=["config", "seed", "hands"])
    curves = with_points(curves, "hands", GRID, {"c": [budget]})
    return [list(zip(run.point, run.hands)) for _, run in curves.groupby("seed")]


def test_a_row_stands_for_the_last_point_that_its_generation_passed():
    assert points_of([0, 1024, 2048, 3072]) == [
        [(0, 0), (1000, 1024), (2000, 2048), (3000, 3072)]
    ]


def test_a_run_that_stops_short_keeps_its_last_row():
    short, _ = points_of([0, 1010, 1100], [0, 1005, 1130, 3001])
    assert short == [(0, 0), (1000, 1010), (1120, 1100)]


@given(st.lists(st.integers(100, 2000), min_size=1, max_size=4))
def test_finished_seeds_have_the_same_points_and_lose_no_row(generation_sizes):
    marks = np.array([0, *GRID[:-1], 3000])
    seeds = [np.unique(-(-marks // size) * size) for size in generation_sizes]
    runs = points_of(*seeds)
    for run, hands in zip(runs, seeds):
        assert [point for point, _ in run] == [point for point, _ in runs[0]]
        assert {h for _, h in run} == set(hands)
        assert all(h == hands[hands >= point][0] for point, h in run)


def test_text_stays_text_and_numbers_keep_every_digit(tmp_path):
    from bjc._notebook.frames import read

    path = tmp_path / "table.csv"
    path.write_text("contender,ev\nNA,0.30000000000000004\n'=1,-Infinity\n007,\n")
    frame = read(path)
    assert list(frame.contender) == ["NA", "=1", "007"]
    np.testing.assert_array_equal(frame.ev, [0.1 + 0.2, -np.inf, np.nan])
