"""Compiles the package's .NET parts.

Run as a script, it builds the native library in place, so that `bjc` can be imported
from this folder. It does nothing while the C# sources are unchanged.
"""

from __future__ import annotations

import contextlib
import hashlib
import os
import platform
import re
import shutil
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

HERE = Path(__file__).resolve().parent

# A source distribution carries the C# sources in a folder of its own.
ROOT = HERE / "dotnet" if (HERE / "dotnet").is_dir() else HERE.parent.parent

SETTINGS = [
    ".editorconfig",
    "Directory.Build.props",
    "Directory.Packages.props",
    "global.json",
    "src/Library.props",
]
LIBRARY_PROJECTS = ["Game", "Analysis", "Policies", "Native"]
SUFFIX = {"win32": ".dll", "darwin": ".dylib"}.get(sys.platform, ".so")
LIBRARY = HERE / "bjc" / f"libbjc{SUFFIX}"
WORK = ROOT / "artifacts" / "python"

# The root of an older Linux to link against, so that the library loads there too.
SYSROOT = os.environ.get("BJC_SYSROOT", "")

# The parts of .NET and of its packages that bjc never loads. They would add a sixth to
# the wheel. The end-to-end tests run against what is left.
NEVER_LOADED = [
    # This links to a library that few machines have.
    "libcoreclrtraceptprovider.so",
    # These serve debuggers, crash dumps, and other garbage collectors.
    "*clrgc*",
    "*mscordaccore*",
    "*mscordbi*",
    "createdump*",
    # These are for kinds of web application and server that bjc is not.
    "Microsoft.AspNetCore.Components*",
    "Microsoft.AspNetCore.DataProtection*",
    "Microsoft.AspNetCore.Http.Connections*",
    "Microsoft.AspNetCore.Mvc*",
    "Microsoft.AspNetCore.Server.HttpSys*",
    "Microsoft.AspNetCore.Server.IIS*",
    "Microsoft.AspNetCore.SignalR*",
    "Microsoft.*.Identity*",
    # No library that bjc calls has a use for these.
    "Microsoft.VisualBasic*",
    "System.Drawing.Common.dll",
    "System.Formats.Tar.dll",
    "System.Linq.Async.dll",
    "System.Net.HttpListener.dll",
    "System.Net.Mail.dll",
    "System.Private.DataContractSerialization.dll",
    "System.Reactive*",
    "System.Security.Cryptography.Xml.dll",
    "System.Threading.Tasks.Dataflow.dll",
]

# Exit code of the script where a tool is missing, as Automake has it for a skip.
TOOL_MISSING = 77


class BuildError(Exception):
    """A build failed, and the message says why."""


class ToolMissing(BuildError):
    """This machine cannot build the package."""


def runtime_identifier() -> str:
    """This machine, as .NET names it."""
    system = {"win32": "win", "darwin": "osx"}.get(sys.platform, "linux")
    if system == "linux" and platform.libc_ver()[0] != "glibc":
        system = "linux-musl"
    machine = platform.machine().lower()
    names = {"x86_64": "x64", "amd64": "x64", "aarch64": "arm64"}
    return f"{system}-{names.get(machine, machine)}"


def version() -> str:
    settings = (ROOT / "Directory.Build.props").read_text()
    return str(re.findall("<Version>(.*)</Version>", settings)[0])


def command_sources() -> list[Path]:
    """Every file that the library or the command is built from."""
    projects = sorted(ROOT.glob("src/BlackjackCluster.*"))
    examples = ROOT / "src" / "python" / "examples"
    return _files(*projects, ROOT / "hocon", examples, ROOT / "README.md")


def build_library() -> Path:
    """Brings the native library in the package's folder up to date."""
    projects = [ROOT / "src" / f"BlackjackCluster.{name}" for name in LIBRARY_PROJECTS]
    with _unless_current(LIBRARY, _files(*projects)) as stale:
        if stale:
            _check_tools(linker=True)
            # MSBuild does not link again when only the system's root has changed.
            for linked in WORK.glob(f"build/bin/*.Native/*/native/*{SUFFIX}"):
                linked.unlink()
            output = _publish("Native", runtime_identifier(), f"-p:SysRoot={SYSROOT}")
            # A process may have the old file mapped, so it is replaced, not rewritten.
            pending = LIBRARY.with_suffix(".pending")
            shutil.copy(output / f"BlackjackCluster.Native{SUFFIX}", pending)
            pending.replace(LIBRARY)
    return LIBRARY


def build_command(runtime: str) -> Path:
    """Returns a folder with the `bjc` command and all of .NET that it needs."""
    output = _output("Cli", runtime)
    with _unless_current(output, command_sources()) as stale:
        if stale:
            _check_tools(linker=False)
            _publish("Cli", runtime, "--self-contained", "-p:DebugType=none")
            for pattern in NEVER_LOADED:
                for path in output.glob(pattern):
                    path.unlink()
    return output


def _check_tools(linker: bool) -> None:
    missing = []
    if not _has_sdk():
        missing.append("the .NET 10 SDK (https://dotnet.microsoft.com/download)")
    # On Windows the SDK finds Visual Studio's linker by itself, or says that it cannot.
    if linker and os.name != "nt" and not any(map(shutil.which, ["clang", "gcc"])):
        missing.append("a C linker (clang or gcc)")
    if missing:
        raise ToolMissing(
            f"Building blackjackcluster needs {' and '.join(missing)} on the PATH. "
            "A built wheel needs neither .NET nor a linker."
        )


def _files(*places: Path) -> list[Path]:
    files = [ROOT / name for name in SETTINGS]
    for place in places:
        files += sorted(place.rglob("*")) if place.is_dir() else [place]
    return [path for path in files if path.is_file() and path.suffix != ".pyc"]


def _output(project: str, runtime: str) -> Path:
    return WORK / f"{project.lower()}-{runtime}"


def _publish(project: str, runtime: str, *options: str) -> Path:
    output = _output(project, runtime)
    shutil.rmtree(output, ignore_errors=True)
    command = ["dotnet", "publish", f"src/BlackjackCluster.{project}", *options]
    command += ["--runtime", runtime, "--output", str(output)]
    # Intermediate files of its own leave a build of the solution undisturbed.
    command += ["--artifacts-path", str(WORK / "build")]
    command += ["--nologo", "--verbosity", "quiet", "-p:RunAnalyzers=false"]
    # An idle build node would hold the caller's pipes open for minutes.
    command += ["-nodeReuse:false"]
    print(f"Compiling {project} for {runtime}...", file=sys.stderr, flush=True)
    # The compiler would spend over a third of its time on profiling itself.
    env = {**os.environ, "DOTNET_TieredPGO": "0"}
    if subprocess.run(command, cwd=ROOT, env=env, stdout=sys.stderr).returncode != 0:
        raise BuildError(f"dotnet publish of {project} failed, as it says above.")
    return output


def _has_sdk() -> bool:
    if not shutil.which("dotnet"):
        return False
    # This fails unless an installed SDK meets global.json.
    asked = subprocess.run(["dotnet", "--version"], cwd=ROOT, capture_output=True)
    return asked.returncode == 0


@contextlib.contextmanager
def _unless_current(product: Path, sources: list[Path]) -> Iterator[bool]:
    """Yields whether the product must be built. One process at a time is inside."""
    digest = hashlib.sha256(Path(__file__).read_bytes())
    digest.update(f"{runtime_identifier()} {SYSROOT}".encode())
    for path in sources:
        digest.update(path.name.encode() + path.read_bytes())
    stamp = WORK / f"{product.name}.sha256"
    WORK.mkdir(parents=True, exist_ok=True)
    with open(WORK / "lock", "w") as lock:
        if sys.platform != "win32":
            os.lockf(lock.fileno(), os.F_LOCK, 0)
        built = stamp.read_text() if product.exists() and stamp.exists() else None
        stamp.unlink(missing_ok=True)
        yield built != digest.hexdigest()
        stamp.write_text(digest.hexdigest())


if __name__ == "__main__":
    try:
        print(build_library())
    except BuildError as error:
        print(error, file=sys.stderr)
        sys.exit(TOOL_MISSING if isinstance(error, ToolMissing) else 1)
