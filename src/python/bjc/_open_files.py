"""The files that a learner keeps open, such as a log."""

from __future__ import annotations

import contextlib
import gc
import io
import os
import stat


def _descriptors() -> dict[int, os.stat_result]:
    found = {}
    for descriptor in map(int, os.listdir("/dev/fd")):
        # The listing includes the descriptor through which it was read.
        with contextlib.suppress(OSError):
            found[descriptor] = os.fstat(descriptor)
    return found


# What the process was started with. `serve` adds the two pipes to the worker.
not_the_learners: set[int] = set()
if "BJC_REQUESTS" in os.environ:
    not_the_learners.update(filter(os.get_inheritable, _descriptors()))


def own_descriptors() -> list[int]:
    """What the learner has opened and not closed, but for devices without state."""
    stateless = os.stat("/dev/urandom").st_rdev, os.stat(os.devnull).st_rdev
    return [
        descriptor
        for descriptor, status in _descriptors().items()
        if descriptor not in not_the_learners and status.st_rdev not in stateless
    ]


def flush() -> None:
    """Writes out what is buffered, so that a checkpoint has the run's files whole."""
    if not own_descriptors():
        return
    for candidate in gc.get_objects():
        if type(candidate) in (io.TextIOWrapper, io.BufferedWriter, io.BufferedRandom):
            with contextlib.suppress(ValueError):
                candidate.flush()


def continue_at_their_ends() -> None:
    """After a resume, a log that was opened anew goes on behind its restored text."""
    import fcntl

    for descriptor in own_descriptors():
        access = fcntl.fcntl(descriptor, fcntl.F_GETFL) & os.O_ACCMODE
        if access == os.O_WRONLY and stat.S_ISREG(os.fstat(descriptor).st_mode):
            os.lseek(descriptor, 0, os.SEEK_END)
