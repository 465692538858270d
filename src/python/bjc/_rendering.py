"""The table as text, for `render_mode="ansi"`."""

from __future__ import annotations

import numpy as np

from ._batch import SAME_STEP, Batch
from ._game import COLUMNS

RENDER_MODES = ["ansi"]

# Gymnasium's checks want a rate for any mode.
METADATA = {"render_modes": RENDER_MODES, "render_fps": 4}


class RenderModeError(ValueError, TypeError):
    """Stable-Baselines3 asks for "rgb_array", and goes on only after a TypeError."""


def table_texts(batch: Batch) -> tuple[str, ...]:
    """For each slot, lines such as "Dealer: 10" and "Player: hard 16"."""
    slots = range(batch.settings.slots)
    if not batch.game.finite:
        return tuple(_hands(batch, slot) + _last_line(batch, slot) for slot in slots)
    rows = batch.observations().tolist()
    return tuple(_finite(batch, slot, rows[slot][len(COLUMNS) :]) for slot in slots)


def _finite(batch: Batch, slot: int, columns: list[int]) -> str:
    _, bet, *unseen = columns
    counts = ", ".join(f"{_card(i + 1)}: {count}" for i, count in enumerate(unseen))
    shoe = f"Unseen: {counts}\nHi-Lo's true count: {batch.true_counts[slot]:.1f}\n"
    table = f"Bet: {bet}\n{_hands(batch, slot)}" if bet else ""
    return shoe + table + _last_line(batch, slot)


def _hands(batch: Batch, slot: int) -> str:
    cells, cell = batch.game.cells, batch.cells[slot]
    seen = dict(zip(COLUMNS, cells.observations[cell].tolist()))
    if not cells.reachable[cell] and not batch.game.finite:
        hand = "no decision, since the player or the dealer has a blackjack"
    elif seen.get("pair"):
        hand = f"a pair of {_card(seen['pair'])}s"
    else:
        hand = f"{'soft' if seen['soft'] else 'hard'} {seen['total']}"
    if seen.get("from_split"):
        hand += ", after a split"
    return f"Dealer: {_card(seen['upcard'])}\nPlayer: {hand}\n"


def _last_line(batch: Batch, slot: int) -> str:
    if batch.settings.autoreset != SAME_STEP and batch.terminated[slot]:
        return f"The round is over. The last step won {batch.rewards[slot]:g}.\n"
    legal = np.flatnonzero(batch.shown_masks[slot])
    names = (f"{action} {batch.game.action_name(action)}" for action in legal)
    return f"Actions: {', '.join(names)}\n"


def _card(value: int) -> str:
    return "A" if value in (1, 11) else str(value)
