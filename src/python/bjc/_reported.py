"""The numbers that a learner reports, summed up until the worker asks for them."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from ._errors import LearnerError

MOST_NUMBERS = 32
_LONGEST_NAME = 64
_MOST_RECENT = 100


class ReportedNumbers:
    def __init__(self) -> None:
        self.lists: dict[Any, list[float]] = {}
        """Each number's values since the worker last asked."""

    def add(self, name: Any, value: Any, among: int) -> None:
        """Adds one of the `among` numbers of a report."""
        if among > MOST_NUMBERS:
            raise LearnerError(
                f"The learner reported {among} numbers at once. "
                f"The limit is {MOST_NUMBERS}."
            )
        if value is None:
            return
        number = value if isinstance(value, float) else _number(name, value)
        if name not in self.lists:
            _check_name(str(name))
            self.lists[name] = []
        self.lists[name].append(number)

    def take(self) -> dict[str, Any]:
        """The fields of a reply: each number's last values, least and greatest."""
        fields: dict[str, Any] = {"metrics": {}, "least": {}, "greatest": {}}
        for name, values in self.lists.items():
            # NumPy's extremes are NaN if any value is.
            array = np.fromiter(values, np.float64, len(values))
            fields["metrics"][str(name)] = _in_json(values[-1])
            fields["least"][str(name)] = _in_json(array.min())
            fields["greatest"][str(name)] = _in_json(array.max())
            if len(values) > 1:
                recent = list(map(_in_json, values[-_MOST_RECENT:]))
                fields.setdefault("recent", {})[str(name)] = recent
        self.lists = {}
        return fields


def _in_json(number: float) -> float | str:
    """JSON has no number for NaN and the infinities, so they go as text."""
    return float(number) if math.isfinite(number) else str(number)


def _check_name(name: str) -> None:
    if not (0 < len(name) <= _LONGEST_NAME and name.isprintable()):
        raise LearnerError(
            f"The learner reported a number named {name[:200]!r}. "
            f"A name is one line of 1 to {_LONGEST_NAME} characters."
        )


def _number(name: object, value: Any) -> float:
    try:
        return float(value.item() if hasattr(value, "item") else value + 0)
    except (TypeError, ValueError, RuntimeError, OverflowError):
        raise LearnerError(
            f"The learner reported {type(value).__name__} for {name!r}. "
            "Give one number."
        ) from None
