"""The numbers that a learner reports, summed up until the worker asks for them."""

from __future__ import annotations

import math
from typing import Any

from ._errors import LearnerError

MOST_NUMBERS = 32
_LONGEST_NAME = 64
_MOST_RECENT = 100


class ReportedNumbers:
    def __init__(self) -> None:
        self._values: dict[Any, list[float]] = {}

    def add(self, numbers: dict[Any, Any]) -> None:
        """A script may call this after every episode, so the usual case is short."""
        if len(numbers) > MOST_NUMBERS:
            raise LearnerError(
                f"The learner reported {len(numbers)} numbers at once. "
                f"The limit is {MOST_NUMBERS}."
            )
        for name, value in numbers.items():
            if not isinstance(value, float):
                if value is None:
                    continue
                value = _number(name, value)
            try:
                self._values[name].append(value)
            except KeyError:
                _check_name(str(name))
                self._values[name] = [value]

    def take(self) -> dict[str, Any]:
        """The fields of a reply: each number's last values, least and greatest."""
        fields: dict[str, Any] = {"metrics": {}, "least": {}, "greatest": {}}
        for name, values in self._values.items():
            extremes = [math.nan] if any(map(math.isnan, values)) else values
            fields["metrics"][str(name)] = _in_json(values[-1])
            fields["least"][str(name)] = _in_json(min(extremes))
            fields["greatest"][str(name)] = _in_json(max(extremes))
            if len(values) > 1:
                recent = list(map(_in_json, values[-_MOST_RECENT:]))
                fields.setdefault("recent", {})[str(name)] = recent
        self._values = {}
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
