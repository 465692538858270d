"""Grades, and policy files."""

from __future__ import annotations

import functools
import json
import os
from collections.abc import Callable, Mapping, Sequence
from dataclasses import InitVar, dataclass, fields
from typing import Any

from . import _exam, _native
from ._game import Game, open_game
from ._policies import Policy, tabulate
from ._policy_files import Hints, paths_of
from ._streams import streams
from ._table import Table

_MISTAKE_COLUMNS = ("hand", "legal", "chosen", "best", "regret", "visits", "cost")
_NO_MISTAKE = "Greedy play makes no mistake."
_MISTAKES = "The costliest mistakes in greedy play:"
_ESTIMATES = "These are estimates from the exam, per round."


@dataclass(frozen=True)
class Mistake:
    """A cell in which the greedy action is not the oracle's."""

    cell: int
    """Its row in `cells`."""
    hand: str
    """Such as "hard 16 v 10"."""
    situation: str
    """The legal actions, and the depth of a split hand."""
    action: str
    best_action: str
    regret: float
    """What the action loses each time, in bets."""
    visits: float
    """How often greedy play meets the cell, per round."""
    cost: float
    """What the mistake loses per round. All costs add up to `ev_gap_greedy`."""


@dataclass(frozen=True, repr=False)
class Score:
    """A policy's exact grade, under the names of the columns of runs.csv.

    Values are in bets per round. A metric over all cells is None for a policy file that
    leaves out those which cannot occur.
    """

    rules: str
    ev: float
    """Of the policy as it samples its actions."""
    ev_greedy: float
    """Of its likeliest actions."""
    ev_oracle: float
    ev_gap: float
    ev_gap_greedy: float
    illegal_share: float
    """The share of its decisions in play at which it picks an illegal move."""
    amr: float | None
    """The share of cells whose greedy action is the oracle's."""
    amr_reachable: float
    regret_mean: float | None
    regret_max: float | None
    regret_mean_reachable: float
    regret_max_reachable: float
    _moves: InitVar[bytes]

    def __post_init__(self, moves: bytes) -> None:
        vars(self)["_moves"] = moves

    @functools.cached_property
    def costliest(self) -> tuple[Mistake, ...]:
        """Up to ten mistakes, those that cost greedy play the most first."""
        _native.call("bjc_mistakes", open_game(self.rules).number, vars(self)["_moves"])
        listed = json.loads(_native.text())["costliest"]
        return tuple(Mistake(**mistake) for mistake in listed)

    def __repr__(self) -> str:
        parts = [_text_table(_metric_rows(self), labels=1), ""]
        if self.costliest:
            parts += [_MISTAKES, _text_table(self._mistake_rows(), labels=4)]
        else:
            parts.append(_NO_MISTAKE)
        return "\n".join(parts)

    def _repr_html_(self) -> str:
        metrics = _html_table(_metric_rows(self))
        if not self.costliest:
            return f"{metrics}<p>{_NO_MISTAKE}</p>"
        return f"{metrics}<p>{_MISTAKES}</p>{_html_table(self._mistake_rows())}"

    def _mistake_rows(self) -> list[list[str]]:
        rows = [list(_MISTAKE_COLUMNS)]
        for m in self.costliest:
            figures = [f"{m.regret:.4f}", f"{m.visits:.6f}", f"{m.cost:.6f}"]
            rows.append([m.hand, m.situation, m.action, m.best_action, *figures])
        return rows


@dataclass(frozen=True, repr=False)
class ShoeScore:
    """A policy's grade on a finite shoe. These are the exam's estimates.

    Values are per round, where the smallest bet is 1.
    """

    rules: str
    win: float
    """`win_best` less the three losses."""
    win_se: float
    """The standard error of `win`."""
    gain_share: float
    """0 for the basic chart at a bet of 1, and 1 for `win_best`."""
    win_best: float
    """Of best play, with the largest bet wherever the round is favourable."""
    loss_bet: float
    loss_insurance: float
    loss_play: float
    mean_bet: float
    sd: float
    """The standard deviation of a round's winnings."""
    score: float
    """10**6 * win**2 / sd**2."""
    illegal_picks: float

    def __repr__(self) -> str:
        return f"{_text_table(_metric_rows(self), labels=1)}\n\n{_ESTIMATES}"

    def _repr_html_(self) -> str:
        return f"{_html_table(_metric_rows(self))}<p>{_ESTIMATES}</p>"


def score(
    policy: Policy,
    rules: str | None = None,
    *,
    missing: int | str | None = None,
    upcards: str | None = None,
    actions: str | Mapping[Any, str] | None = None,
    sheet: str | Sequence[str] | None = None,
    illegal: str = "raise",
) -> Any:
    """Grades a policy exactly, as a `Score`, or on a finite shoe as a `ShoeScore`.

    `policy` is a function of `(observations, masks)` that returns an action or a
    probability of each action for every row; such an array over `cells(rules)`; or the
    path of a policy file, or a list of paths. A function is called once, for all cells,
    and may also return one of the tables below.

    The default `rules` are the run's, and outside a run "vegas-s17". There, a file or
    table that only stands and hits needs `rules`, since it is likely for "gymnasium".

    It may be a dict from observations, as tuples, to an action or to action values, of
    which the highest legal one is played.

    Under Gymnasium's rules it may also be a dict or an array that Blackjack-v1's
    observations index, of actions or of action values. A table in any other layout is
    read as the same in a JSON file would be.

    On a finite shoe it is a function, which is called up to five times with batches of
    the exam's rows; the path of a chart or a counting system; "basic"; or "hi-lo".

    An illegal pick is an error. With `illegal="stand"` it is graded as the environments
    play it, as a stand, and counts towards `illegal_share`.

    The other keyword arguments say what a file or table does not, as the flags of
    `bjc score` do. Whatever the reader assumed or left unread comes as a warning.

    >>> always_stand = lambda observations, masks: [0] * len(observations)
    >>> round(score(always_stand).ev, 6)
    -0.160377
    """
    game = open_game(rules)
    hints = Hints(missing, upcards, actions, sheet, illegal, _are_assumed(rules))
    if game.finite:
        if paths := paths_of(policy):
            return ShoeScore(rules=game.name, **_exam.grade_files(game, paths, hints))
        return score_answers(lambda rows: tabulate(policy, rows, hints), game)
    return _score_table(tabulate(policy, game, hints), game)


def score_answers(answer: Callable[[Game], Table], game: Game) -> Score | ShoeScore:
    """Grades a policy by its answer for the cells, or for each batch of the exam."""
    if game.finite:
        return ShoeScore(rules=game.name, **_exam.grade(game, answer))
    return _score_table(answer(game), game)


def _score_table(table: Table, game: Game) -> Score:
    covers = int(table.covers_all_cells)
    _native.call("bjc_score", game.number, table.moves, table.probabilities, covers)
    metrics = json.loads(_native.text(), parse_int=float)
    return Score(rules=game.name, _moves=table.moves.tobytes(), **metrics)


def save(
    policy: Policy,
    path: str | os.PathLike[str],
    rules: str | None = None,
    *,
    missing: int | str | None = None,
    upcards: str | None = None,
    actions: str | Mapping[Any, str] | None = None,
    sheet: str | Sequence[str] | None = None,
    illegal: str = "raise",
) -> None:
    """Writes a policy as a cell table, which the command `bjc score` reads.

    A policy that is refused leaves the file as it was.
    """
    path = os.fspath(path)
    game = open_game(rules)
    if game.finite:
        raise ValueError(
            f"{game.name} has a finite shoe, and a cell table has no bets or counts. "
            f"Save a chart under the rules {game.table!r}."
        )
    hints = Hints(missing, upcards, actions, sheet, illegal, _are_assumed(rules))
    table = tabulate(policy, game, hints)
    _native.call("bjc_cell_table", game.number, table.moves, table.probabilities)
    text = _native.text()
    with open(path, "w", encoding="utf-8", newline="") as file:
        file.write(text)


def _are_assumed(rules: str | None) -> bool:
    """Whether neither the caller nor a run has named the rules."""
    return rules is None and streams.rules is None


def _metric_rows(graded: Score | ShoeScore) -> list[list[str]]:
    rows = [["metric", graded.rules]]
    for field in fields(graded):
        if field.name != "rules":
            value = getattr(graded, field.name)
            rows.append([field.name, "-" if value is None else f"{value:.7f}"])
    return rows


def _text_table(rows: list[list[str]], labels: int) -> str:
    """The first `labels` columns stand to the left, and the figures to the right."""
    widths = [max(map(len, column)) for column in zip(*rows)]
    return "\n".join(
        "  ".join(
            field.ljust(width) if column < labels else field.rjust(width)
            for column, (field, width) in enumerate(zip(row, widths))
        )
        for row in rows
    )


def _html_table(rows: list[list[str]]) -> str:
    from html import escape

    def line(tag: str, row: list[str]) -> str:
        return "<tr>" + "".join(f"<{tag}>{escape(f)}</{tag}>" for f in row) + "</tr>"

    body = "".join(line("td", row) for row in rows[1:])
    return f"<table><thead>{line('th', rows[0])}</thead><tbody>{body}</tbody></table>"
