"""How a learner's failure is told to the worker."""

from __future__ import annotations

import os
import traceback
from typing import Any

_FRAMES = 4
_CHARACTERS = 4000
_PACKAGE = os.path.dirname(__file__) + os.sep


class LearnerError(Exception):
    """The learner breaks one of bjc's rules. The message is all its author needs."""


def error_reply(error: BaseException, folder: str) -> dict[str, Any]:
    """Prints the whole story, and returns its end."""
    traceback.print_exception(error)
    message = str(error) if isinstance(error, LearnerError) else _story(error, folder)
    # Each run has a folder of its own, and one cause must read the same from all.
    message = message.replace(folder + os.sep, "").rstrip()
    return {
        "type": "error",
        # A file's name can hold bytes that are not UTF-8.
        "message": message.encode(errors="backslashreplace").decode(),
        "missing": isinstance(error, ModuleNotFoundError),
    }


def _story(error: BaseException, folder: str) -> str:
    """The message after the user's own frames, which a library's would crowd out."""
    frames = traceback.extract_tb(error.__traceback__)
    not_ours = [frame for frame in frames if not frame.filename.startswith(_PACKAGE)]
    users = [frame for frame in not_ours if frame.filename.startswith(folder)]
    where = "".join(traceback.format_list((users or not_ours)[-_FRAMES:]))
    what = "".join(traceback.format_exception_only(type(error), error))
    return where[-_CHARACTERS:] + what[:_CHARACTERS]
