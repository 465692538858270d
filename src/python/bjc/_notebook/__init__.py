"""`bjc.sweep` and `bjc.results`, which need the extra `notebook`."""

import importlib

# These are imported on first use, and `from bjc import *` leaves them out.
NAMES = {"Results": "results_folder", "results": "results_folder", "sweep": "sweeping"}


def imported(name: str) -> object:
    try:
        return getattr(importlib.import_module(f".{NAMES[name]}", __name__), name)
    except ModuleNotFoundError as error:
        raise ModuleNotFoundError(
            f"bjc.{name} needs {error.name}. "
            "Install it with: pip install 'blackjackcluster[notebook]'",
            name=error.name,
        ) from None
