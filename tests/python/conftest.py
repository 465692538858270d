import os
import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

ROOT = Path(__file__).resolve().parents[2]
PACKAGE = ROOT / "src" / "python"
SOAK = os.environ.get("BJC_SOAK") == "1"
SLOW = SOAK or os.environ.get("BJC_SLOW_TESTS") == "1"

# The tests, and the processes that they start, use this checkout's package.
subprocess.run([sys.executable, PACKAGE / "dotnet_build.py"], check=True)
sys.path.insert(0, str(PACKAGE))
os.environ["PYTHONPATH"] = os.pathsep.join(
    filter(None, [str(PACKAGE), os.environ.get("PYTHONPATH")])
)
os.environ["XDG_CACHE_HOME"] = str(ROOT / "artifacts" / "cache")
os.environ["HYPOTHESIS_STORAGE_DIRECTORY"] = str(ROOT / "artifacts" / "hypothesis")

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=50,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")


def pytest_collection_modifyitems(config, items):
    for marker, wanted in ("slow", SLOW), ("soak", SOAK):
        if not wanted:
            marked = [item for item in items if item.get_closest_marker(marker)]
            config.hook.pytest_deselected(items=marked)
            items[:] = [item for item in items if item not in marked]


@pytest.fixture(scope="session")
def program():
    """The bjc command: the one that BJC_TEST_PROGRAM names, or the last one built."""
    built = list(ROOT.glob("artifacts/bin/BlackjackCluster.Cli/*/bjc"))
    newest = max(built, key=lambda path: path.stat().st_mtime, default=None)
    path = os.environ.get("BJC_TEST_PROGRAM", newest)
    if path is None:
        pytest.skip("This needs the bjc command. Run dotnet build.")
    return path
