#!/usr/bin/env python3
"""Builds self-contained archives of the `bjc` command, and this machine's wheel.

Any machine can build every archive. A wheel holds a native library, which can only be
linked on the system that it is for.
"""

from __future__ import annotations

import argparse
import shutil
import subprocess
import sys
import tarfile
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
PACKAGE = ROOT / "src" / "python"
sys.path.insert(0, str(PACKAGE))
import dotnet_build  # noqa: E402

RUNTIMES = ["linux-x64", "linux-arm64", "osx-arm64", "win-x64"]


def archive(runtime: str, out: Path) -> Path:
    """An archive with one folder, named as itself."""
    name = f"bjc-{dotnet_build.version()}-{runtime}"
    with tempfile.TemporaryDirectory() as staging:
        folder = Path(staging, name)
        shutil.copytree(dotnet_build.build_command(runtime), folder)
        shutil.copy(ROOT / "README.md", folder)
        shutil.copytree(ROOT / "docs", folder / "docs")
        if runtime.startswith("win"):
            return Path(shutil.make_archive(str(out / name), "zip", staging, name))
        path = out / f"{name}.tar.gz"
        with tarfile.open(path, "w:gz", compresslevel=6) as tar:
            tar.add(folder, name, filter=_portable)
        return path


def _portable(entry: tarfile.TarInfo) -> tarfile.TarInfo:
    """Drops the builder's account, and sets the modes that Windows would not."""
    entry.uid = entry.gid = 0
    entry.uname = entry.gname = ""
    runs = entry.isdir() or entry.name.endswith("/bjc")
    entry.mode = 0o755 if runs else 0o644
    return entry


def wheel(out: Path) -> None:
    command = [sys.executable, "-m", "build", "--wheel", "--no-isolation"]
    # Debian's hatchling names a dependency that it lacks, and that no wheel needs.
    command.append("--skip-dependency-check")
    if subprocess.run([*command, "--outdir", out, PACKAGE]).returncode != 0:
        sys.exit("The wheel did not build. It needs the packages build and hatchling.")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "runtimes",
        nargs="*",
        metavar="RUNTIME",
        default=RUNTIMES,
        help=f"any of {', '.join(RUNTIMES)}; all by default",
    )
    parser.add_argument("--wheel", action="store_true", help="also build the wheel")
    parser.add_argument("--out", type=Path, default=ROOT / "artifacts" / "release")
    arguments = parser.parse_args()
    for runtime in arguments.runtimes:
        if runtime not in RUNTIMES:
            parser.error(f"{runtime} is not one of {', '.join(RUNTIMES)}")

    out = arguments.out.resolve()
    out.mkdir(parents=True, exist_ok=True)
    if arguments.wheel:
        wheel(out)
    for runtime in arguments.runtimes:
        print(archive(runtime, out))


if __name__ == "__main__":
    try:
        main()
    except dotnet_build.BuildError as error:
        sys.exit(f"error: {error}")
