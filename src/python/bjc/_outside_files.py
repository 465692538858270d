"""Finds the user's code and data that a run uses, though the sweep did not ship them.

The worker records their digests, so that no config mixes two versions of one.
"""

from __future__ import annotations

import os
import sys
import sysconfig
from typing import Any

_SYSTEM = ("/dev", "/etc", "/lib", "/proc", "/run", "/sys", "/usr")
_INSTALLED = ("site-packages", "dist-packages")
_WRITING = os.O_WRONLY | os.O_RDWR


class OutsideFiles:
    def __init__(self, private_folder: str) -> None:
        places = [
            *_SYSTEM,
            private_folder,
            os.path.realpath(private_folder),
            os.path.dirname(__file__),
            sysconfig.get_path("stdlib"),
        ]
        if os.path.isdir(os.path.join(sys.prefix, "conda-meta")):
            places.append(sys.prefix)
        self._not_the_users = tuple(os.path.join(place, "") for place in places)
        self._seen_modules: set[str] = set()
        self._seen_paths: set[tuple[str, bool]] = set()
        self._opened: list[tuple[str, bool]] = []
        sys.addaudithook(self._on_event)

    def take_new(self) -> dict[str, Any]:
        """The fields of a reply that tell of files met since the last call."""
        opened, self._opened = self._opened, []
        read = {path: path for path, writes in opened if not writes}
        if len(self._seen_modules) != len(sys.modules):
            for name in sys.modules.keys() - self._seen_modules:
                # Asking a lazy module for an attribute would import it.
                module = sys.modules[name]
                path = type(module) is type(sys) and vars(module).get("__file__")
                if isinstance(path, str) and self._is_the_users(path):
                    read[name] = path
            self.pass_over_new_modules()
        written = [path for path, writes in opened if writes]
        return {"read": read, "written": written} if read or written else {}

    def pass_over_new_modules(self) -> None:
        """For those that this package has imported, so that no run looks at them."""
        if len(self._seen_modules) != len(sys.modules):
            self._seen_modules = set(sys.modules)

    def _on_event(self, event: str, arguments: tuple[Any, ...]) -> None:
        if event != "open" or isinstance(arguments[0], int):
            return
        path, writes = os.fsdecode(arguments[0]), bool(arguments[2] & _WRITING)
        # Modules go by their names, which are the same on every worker. Hidden folders
        # hold the caches and settings of libraries.
        is_data = not (path.endswith(".py") or "/__pycache__/" in path or "/." in path)
        if is_data and self._is_the_users(path):
            if (path, writes) not in self._seen_paths:
                self._seen_paths.add((path, writes))
                self._opened.append((path, writes))

    def _is_the_users(self, path: str) -> bool:
        return (
            os.path.isabs(path)
            and path.isprintable()
            and not path.startswith(self._not_the_users)
            and not any(folder in path for folder in _INSTALLED)
        )


def _watch() -> OutsideFiles | None:
    pipe = os.environ.get("BJC_REQUESTS")
    return None if pipe is None else OutsideFiles(os.path.dirname(pipe))


# A script may read its data as it is imported, so the watch begins with this package.
watch = _watch()
