"""The package on a machine without Gymnasium."""

import sys
from pathlib import Path

from support import run

WITHOUT_GYMNASIUM = """
import sys
import pytest

sys.modules["gymnasium"] = None  # Python then finds no such module.
status = pytest.main(["-q", "-k", "not _mean_ and not exact_score", *sys.argv[1:]])
assert "bjc._stand_ins" in sys.modules
sys.exit(status)
"""


def test_the_environments_tests_pass_on_the_stand_ins():
    names = "test_envs.py", "test_bad_input.py"
    files = [Path(__file__).with_name(name) for name in names]
    run(sys.executable, "-c", WITHOUT_GYMNASIUM, *files)
