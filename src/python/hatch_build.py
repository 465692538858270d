"""Hatchling's hooks: they put the native library and the `bjc` command into the wheel.

BJC_WHEEL_COMMAND names a folder that holds the command already, or is "none" for a
wheel without it, which builds several times faster.
"""

from __future__ import annotations

import os
import platform
import re
import shutil
import sys
import sysconfig
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface
from hatchling.metadata.plugin.interface import MetadataHookInterface

sys.path.insert(0, os.path.dirname(__file__))
import dotnet_build  # noqa: E402

COMMAND = os.environ.get("BJC_WHEEL_COMMAND", "")
PROGRAM = "bjc_command/program"

# The oldest that .NET 10 supports.
OLDEST_MACOS = "14_0"
OLDEST_GLIBC = 27


class Metadata(MetadataHookInterface):
    def update(self, metadata: dict[str, Any]) -> None:
        metadata["version"] = dotnet_build.version()
        metadata["scripts"] = {} if COMMAND == "none" else {"bjc": "bjc_command:main"}


class Build(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        included = build_data["force_include"]
        if self.target_name == "sdist":
            for path in dotnet_build.command_sources():
                name = path.relative_to(dotnet_build.ROOT).as_posix()
                included[str(path)] = f"dotnet/{name}"
            return

        try:
            library = dotnet_build.build_library()
            command = _command()
        except dotnet_build.BuildError as error:
            # A traceback would bury the one line that matters.
            raise SystemExit(f"error: {error}") from None
        if version == "editable":
            if command:
                shutil.copytree(command, Path(self.root, PROGRAM), dirs_exist_ok=True)
            return

        binaries = [library]
        included[str(library)] = f"bjc/{library.name}"
        if command:
            binaries += [path for path in command.rglob("*") if path.is_file()]
            included[str(command)] = PROGRAM
        build_data["pure_python"] = False
        # ctypes needs no particular version of Python.
        build_data["tag"] = f"py3-none-{_platform_tag(binaries)}"


def _command() -> Path | None:
    if COMMAND == "none":
        return None
    if not COMMAND:
        return dotnet_build.build_command(dotnet_build.runtime_identifier())
    if not any(Path(COMMAND, name).is_file() for name in ("bjc", "bjc.exe")):
        raise dotnet_build.BuildError(f"BJC_WHEEL_COMMAND: {COMMAND} holds no bjc.")
    return Path(COMMAND).resolve()


def _platform_tag(files: list[Path]) -> str:
    """The oldest system that these files can run on."""
    if platform.system() == "Darwin":
        return f"macosx_{OLDEST_MACOS}_{platform.machine()}"
    if platform.libc_ver()[0] != "glibc":
        return re.sub("[-.]", "_", sysconfig.get_platform())
    # The library is linked against this machine's glibc, so ask what it took from it.
    minors = [OLDEST_GLIBC]
    for path in files:
        content = path.read_bytes()
        if content.startswith(b"\x7fELF"):
            minors += map(int, re.findall(rb"\0GLIBC_2\.(\d+)", content))
    return f"manylinux_2_{max(minors)}_{platform.machine()}"
