"""Runs the `bjc` command, and shows its progress as a bar."""

from __future__ import annotations

import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

from tqdm import tqdm

_BAD_INPUT = 2
_PROGRESS = re.compile(
    r"(?P<name>\S+): (?P<state>\w+), (?P<percent>\d+)%, (?P<rest>.*)"
)
_BAR = "{desc} {percentage:3.0f}%|{bar}| {elapsed}{postfix}"


def flags(**values: object) -> list[str]:
    """Those that are not None, as the command's options."""
    return [f"--{name}={value}" for name, value in values.items() if value is not None]


def call(*arguments: str, progress: bool = False) -> Any:
    """Returns the command's JSON. An interrupt stops it, and waits until it has."""
    errors: list[str] = []
    with (
        tempfile.TemporaryFile() as output,
        tqdm(total=100, bar_format=_BAR, disable=not progress) as bar,
        subprocess.Popen(
            [_program(), *arguments, "--json"],
            stdin=subprocess.DEVNULL,
            stdout=output,
            stderr=subprocess.PIPE,
            env=_variables(),
            encoding="utf-8",
            errors="replace",
        ) as process,
    ):
        assert process.stderr is not None
        notes = []
        try:
            for line in map(str.rstrip, process.stderr):
                if status := _PROGRESS.fullmatch(line):
                    bar.n, bar.desc = int(status["percent"]), status["name"]
                    bar.set_postfix_str(f"{status['state']}, {status['rest']}")
                elif errors or line.startswith("error: "):
                    errors.append(line.removeprefix("error: "))
                else:
                    notes.append(line)
                    tqdm.write(line, file=sys.stderr)
            process.wait()
        except BaseException:
            process.terminate()
            process.communicate()
            raise
        if process.returncode == 0:
            output.seek(0)
            return json.load(output)
    message = "\n".join(errors or [f"bjc exited with {process.returncode}.", *notes])
    raise (ValueError if process.returncode == _BAD_INPUT else RuntimeError)(message)


def _program() -> str:
    """The one that came in the wheel, which has this package's version."""
    carried = Path(__file__).parents[2] / "bjc_command" / "program"
    program = shutil.which("bjc", path=carried) or shutil.which("bjc")
    if program is None:
        raise RuntimeError(
            "This copy of blackjackcluster was built without the bjc command, and "
            "there is none on the PATH."
        )
    return program


def _variables() -> dict[str, str]:
    """A kernel's own Python is often not on its PATH, and learners need that one."""
    path = [os.path.dirname(sys.executable), *os.get_exec_path()]
    return {**os.environ, "PATH": os.pathsep.join(path), "BJC_PROGRESS": "often"}
