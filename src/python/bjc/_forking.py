"""Gives each run a process of its own, forked from one that has done the imports."""

from __future__ import annotations

import contextlib
import ctypes
import gc
import importlib
import mmap
import os
import sys
from typing import NoReturn

from ._open_files import own_descriptors

_SET_CHILD_SUBREAPER = 36
_COLLAPSE_INTO_HUGE_PAGES = 25

# These threads sleep and hold no lock, so a forked process does not miss them.
_HARMLESS_THREADS = (".NET", "jemalloc")

# PyTorch imports this for the first optimizer, which takes as long as PyTorch itself.
# Once a run has needed it, later runs find it imported.
_LATE_IMPORT = "torch._dynamo"


class WarmProcess:
    """The process in which the script was imported. It trains nothing itself."""

    def __init__(self) -> None:
        # A run's process sets these shared bytes as it ends.
        self._has_ended_as_asked = mmap.mmap(-1, 1)
        self._wants_late_import = mmap.mmap(-1, 1)
        self._prepared_modules = 0

    def can_fork(self) -> bool:
        """Whether importing the script has left nothing that runs would have to share.

        A thread does not survive a fork. An open file or a helper process would serve
        every run, and CUDA, which a forked process cannot use, keeps its device open.
        """
        if sys.platform != "linux":
            return False
        if self._wants_late_import[0] and "torch" in sys.modules:
            importlib.import_module(_LATE_IMPORT)
        if self._prepared_modules == len(sys.modules):
            return True
        if own_descriptors() or _has_threads() or _has_children():
            return False
        self._prepare()
        return True

    def fork(self) -> bool:
        """Returns True in the new process, and False here once that one has ended.

        If the run died or left a process behind, this one exits too. The worker then
        learns the exit code, and the guard kills what is left.
        """
        sys.stdout.flush()
        sys.stderr.flush()
        self._has_ended_as_asked[0] = False
        run = os.fork()
        if run == 0:
            return True
        ended = None
        while ended != run:
            ended, status = os.wait()
        # LLVM's OpenMP makes this file for each process, and leaves it on a quick exit.
        with contextlib.suppress(OSError):
            os.remove(f"/dev/shm/__KMP_REGISTERED_LIB_{run}_{os.getuid()}")
        code = os.waitstatus_to_exitcode(status)
        if code != 0 or not self._has_ended_as_asked[0] or _has_children():
            os._exit(code if code >= 0 else 128 - code)
        return False

    def note_end_of_run(self) -> None:
        """Called in a run's process, once the worker has asked it to end."""
        self._has_ended_as_asked[0] = True
        self._wants_late_import[0] = _LATE_IMPORT in sys.modules

    def _prepare(self) -> None:
        libc = ctypes.CDLL(None)
        # Orphans of a run become this process's children, where `fork` sees them.
        libc.prctl(_SET_CHILD_SUBREAPER, 1, 0, 0, 0)
        # A collection in the run's process would touch, and so copy, every object.
        gc.freeze()
        # Forking copies the page tables, and those of huge pages are 512 times smaller.
        with open("/proc/self/maps") as maps:
            regions = [line.split() for line in maps]
        for addresses, rights, *_, name in regions:
            if rights == "rw-p" and name in ("0", "[heap]"):
                start, end = (int(address, 16) for address in addresses.split("-"))
                region = ctypes.c_void_p(start), ctypes.c_size_t(end - start)
                libc.madvise(*region, _COLLAPSE_INTO_HUGE_PAGES)
        self._prepared_modules = len(sys.modules)


def exit_at_once(code: int) -> NoReturn:
    """Ends this process without waiting for its threads, or running `atexit`."""
    for stream in sys.stdout, sys.stderr:
        with contextlib.suppress(OSError, ValueError):
            stream.flush()
    os._exit(code)


def _has_threads() -> bool:
    for thread in set(os.listdir("/proc/self/task")) - {str(os.getpid())}:
        with contextlib.suppress(FileNotFoundError, ProcessLookupError):
            with open(f"/proc/self/task/{thread}/comm") as name:
                if not name.read().startswith(_HARMLESS_THREADS):
                    return True
    return False


def _has_children() -> bool:
    try:
        os.waitid(os.P_ALL, 0, os.WEXITED | os.WNOHANG | os.WNOWAIT)
    except ChildProcessError:
        return False
    return True
