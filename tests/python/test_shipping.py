"""Wheels and archives, installed outside the checkout as users would.

The command is compiled once, by the release script. Only the soak form builds it again.
"""

import contextlib
import csv
import json
import os
import platform
import re
import shutil
import subprocess
import sys
import tarfile
import zipfile
from pathlib import Path

import pytest
from support import PACKAGE, ROOT, SOAK, code_blocks, free_port, needs, own_home, run

pytestmark = [
    needs("build", "hatchling", "pip"),
    pytest.mark.skipif(sys.platform != "linux", reason="This needs Linux."),
]
RUNTIME = "linux-arm64" if platform.machine() == "aarch64" else "linux-x64"
BUILD = [sys.executable, "-m", "build", "--no-isolation", "--skip-dependency-check"]
BUILD_SECONDS = 900
SYSROOT = os.environ.get("BJC_SYSROOT")


class Venv:
    """A fresh environment that sees the system's NumPy, but no .NET and no checkout."""

    def __init__(self, folder):
        self.folder, self.bin = folder, folder / "venv" / "bin"
        options = ["--system-site-packages", "--without-pip"]
        run(sys.executable, "-m", "venv", *options, folder / "venv")
        self.env = {
            name: value
            for name, value in own_home(folder).items()
            if not name.startswith(("DOTNET", "PYTHONPATH"))
        }
        self.env["PATH"] = str(self.bin)

    def install(self, what, **variables):
        pip = [self.bin / "python3", "-m", "pip", "install", "--no-index"]
        env = {**os.environ, "PYTHONPATH": "", **variables}
        run(*pip, "--no-build-isolation", what, env=env, timeout=BUILD_SECONDS)

    def run(self, program, *arguments):
        return run(self.bin / program, *arguments, cwd=self.folder, env=self.env)

    @contextlib.contextmanager
    def running(self, program, *arguments):
        command = [self.bin / program, *arguments]
        with subprocess.Popen(command, cwd=self.folder, env=self.env) as process:
            try:
                yield
            finally:
                process.terminate()

    def assert_runs_the_first_example(self):
        example = code_blocks("docs/reference/python.md")[0]
        printed = self.run("python3", "-c", example + "print(bjc.__file__)")
        assert "ev_gap_greedy" in printed and str(self.folder / "venv") in printed


def statuses(results):
    with open(results / "runs.csv", encoding="utf-8-sig") as file:
        return [row["status"] for row in csv.DictReader(file)]


@pytest.fixture(scope="module")
def release(tmp_path_factory):
    out = tmp_path_factory.mktemp("release")
    script = [sys.executable, ROOT / "scripts" / "release.py", RUNTIME]
    run(*script, "--wheel", "--out", out, timeout=BUILD_SECONDS)
    yield out
    shutil.rmtree(out)


@pytest.fixture(scope="module")
def unpacked(release):
    with tarfile.open(*release.glob("*.tar.gz")) as archive:
        archive.extraction_filter = getattr(tarfile, "data_filter", None)
        archive.extractall(release / "unpacked")
    (folder,) = (release / "unpacked").iterdir()
    return folder


@pytest.fixture(scope="module")
def installed(release):
    (release / "home").mkdir()
    venv = Venv(release / "home")
    venv.install(*release.glob("*.whl"))
    return venv


@pytest.mark.parametrize(
    "present, lack", [("gcc", "the .NET 10 SDK"), ("dotnet", "a C linker")]
)
def test_a_build_names_the_tool_that_it_lacks(tmp_path, present, lack):
    # Sources alone, so that there is no library to find built.
    package, tools = tmp_path / "src" / "python", tmp_path / "tools"
    shutil.copytree(
        PACKAGE, package, ignore=shutil.ignore_patterns("libbjc.*", "program")
    )
    shutil.copy(ROOT / "Directory.Build.props", tmp_path)
    tools.mkdir()
    (tools / present).write_text("#!/bin/sh\n")
    (tools / present).chmod(0o755)
    hook = "import hatchling.build; hatchling.build.build_wheel('dist')"
    done = subprocess.run(
        [sys.executable, "-c", hook],
        cwd=package,
        env={**os.environ, "PATH": str(tools)},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 1 and "Traceback" not in done.stderr
    assert re.search(f"needs {lack} [^ ].*?\\) on the PATH", done.stderr)


@pytest.mark.slow
def test_the_wheel_is_typed_and_tagged_for_its_binaries(release):
    (wheel,) = release.glob("*.whl")
    tag = re.search(
        f"-py3-none-manylinux_2_(\\d+)_{platform.machine()}.whl", wheel.name
    )
    with zipfile.ZipFile(wheel) as archive:
        assert "bjc/py.typed" in archive.namelist()
        library = archive.extract("bjc/libbjc.so", release)
    needed = re.findall(r"GLIBC_2\.(\d+)", run("readelf", "--version-info", library))
    here = int(platform.libc_ver()[1].split(".")[1])
    assert max(map(int, needed)) <= int(tag[1]) <= here


@pytest.mark.slow
@pytest.mark.skipif(not SYSROOT, reason="This needs glibc 2.28 in BJC_SYSROOT.")
def test_the_wheel_loads_on_the_glibc_of_its_sysroot(release, installed):
    (wheel,) = release.glob("*.whl")
    assert "manylinux_2_28_" in wheel.name
    (loader,) = Path(SYSROOT).glob("lib64/ld-linux-*")
    for name in "libbjc.so", "libe_sqlite3.so":
        (library,) = installed.folder.rglob(name)
        listing = run(loader, "--library-path", loader.parent, "--list", library)
        assert f"{loader.parent}/libc.so.6" in listing and "not found" not in listing


@pytest.mark.slow
def test_the_wheel_stays_small(release):
    (wheel,) = release.glob("*.whl")
    assert wheel.stat().st_size <= 77e6


@pytest.mark.slow
def test_the_wheel_runs_the_readme_and_the_study_with_no_dotnet(installed):
    assert shutil.which("dotnet", path=installed.env["PATH"]) is None
    installed.assert_runs_the_first_example()
    installed.run("bjc", "run", "paper", "--seeds", "1")
    assert statuses(installed.folder / "results" / "paper") == ["finished"] * 3
    grade = installed.run("bjc", "score", "hi-lo", "--rules", "six-deck", "--json")
    assert json.loads(grade)["win"] == pytest.approx(0.00676, abs=1e-5)


@pytest.mark.slow
def test_the_wheel_runs_the_starter_by_itself_and_on_a_dial_out_worker(installed):
    installed.run("bjc", "init", "script")
    installed.run("bjc", "run", "train.yaml", "--out", "alone")
    assert statuses(installed.folder / "alone") == ["finished"] * 6

    api = f"127.0.0.1:{free_port()}"
    installed.run("bjc", "key", "--worker", "worker.pem")
    worker = ["worker", "--connect", api, "--key", "worker.pem", "--allow-commands"]
    idle = ["--threads", "0", "--api-listen", api, "--store", "second.db"]
    with installed.running("bjc", *worker):
        installed.run("bjc", "run", "train.yaml", "--out", "dialled", *idle)
    results = [installed.folder / name / "runs.csv" for name in ("alone", "dialled")]
    assert results[0].read_bytes() == results[1].read_bytes()


@pytest.mark.slow
def test_the_archive_brings_its_own_runtime(unpacked):
    assert (unpacked / "libcoreclr.so").exists()
    assert "-0.005117" in run(unpacked / "bjc", "oracle", "--json", env={"PATH": ""})


@pytest.mark.slow
def test_a_git_url_installs_the_package_and_the_command(tmp_path, unpacked):
    venv = Venv(tmp_path)
    url = f"git+{ROOT.as_uri()}#subdirectory=src/python"
    venv.install(url, BJC_WHEEL_COMMAND="" if SOAK else str(unpacked))
    venv.assert_runs_the_first_example()
    assert venv.run("bjc", "--version") == run(unpacked / "bjc", "--version")


@pytest.mark.soak
def test_a_source_distribution_builds_by_itself(tmp_path):
    env = {**os.environ, "BJC_WHEEL_COMMAND": "none"}
    run(*BUILD, "--outdir", tmp_path, PACKAGE, env=env, timeout=BUILD_SECONDS)
    venv = Venv(tmp_path)
    venv.install(*tmp_path.glob("*.whl"))
    venv.assert_runs_the_first_example()
    assert not (venv.bin / "bjc").exists()
