"""The table as text, for `render_mode="ansi"`."""

from __future__ import annotations

import numpy as np

from ._batch import SAME_STEP, Batch
from ._game import ACTIONS, COLUMNS

RENDER_MODES = ["ansi"]

# Gymnasium's checks want a rate for any mode.
METADATA = {"render_modes": RENDER_MODES, "render_fps": 4}


class RenderModeError(ValueError, TypeError):
    """Stable-Baselines3 asks for "rgb_array", and goes on only after a TypeError."""


def table_text(batch: Batch, slot: int) -> str:
    """Such as "Dealer: 10", "Player: hard 16" and "Actions: 0 stand, 1 hit"."""
    cells, cell = batch.game.cells, batch.cells[slot]
    seen = dict(zip(COLUMNS, cells.observations[cell].tolist()))
    if not cells.reachable[cell]:
        hand = "no decision, since the player or the dealer has a blackjack"
    elif seen.get("pair"):
        hand = f"a pair of {_card(seen['pair'])}s"
    else:
        hand = f"{'soft' if seen['soft'] else 'hard'} {seen['total']}"
    if seen.get("from_split"):
        hand += ", after a split"

    if batch.settings.autoreset != SAME_STEP and batch.terminated[slot]:
        last = f"The round is over. The last step won {batch.rewards[slot]:g}."
    else:
        legal = np.flatnonzero(cells.masks[cell])
        last = "Actions: " + ", ".join(f"{move} {ACTIONS[move]}" for move in legal)
    return f"Dealer: {_card(seen['upcard'])}\nPlayer: {hand}\n{last}\n"


def _card(value: int) -> str:
    return "A" if value in (1, 11) else str(value)
