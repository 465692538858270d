import contextlib
import importlib.util
import os
import re
import socket
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import bjc

ROOT = Path(__file__).resolve().parents[2]
PACKAGE = ROOT / "src" / "python"
EXAMPLES = PACKAGE / "examples"
SOAK = os.environ.get("BJC_SOAK") == "1"
MODES = ["SameStep", "NextStep", "Disabled"]
NAMED_RULES = [
    "vegas-s17",
    "vegas-h17",
    "s17-surrender",
    "s17-no-das",
    "h17-surrender",
    "gymnasium",
    "gymnasium-natural",
    "gymnasium-plain",
]


def needs(*modules):
    missing = [name for name in modules if importlib.util.find_spec(name) is None]
    return pytest.mark.skipif(bool(missing), reason=f"This needs {', '.join(missing)}.")


def run(*command, cwd=None, env=None, timeout=300):
    """Runs a command that must succeed, and returns its output."""
    done = subprocess.run(
        command, cwd=cwd, env=env, timeout=timeout, text=True, capture_output=True
    )
    assert done.returncode == 0, f"{command}:\n{done.stdout}\n{done.stderr}"
    return done.stdout


def python(code, **options):
    return run(sys.executable, "-c", code, **options)


def own_home(folder):
    """Variables under which bjc keeps its key here, and finds this Python."""
    outside = {k: v for k, v in os.environ.items() if not k.startswith("BJC_")}
    return {
        **outside,
        "BJC_KEY": str(folder / "key.pem"),
        "XDG_DATA_HOME": str(folder / "data"),
        "PATH": os.path.dirname(sys.executable) + os.pathsep + os.environ["PATH"],
    }


def free_port():
    """Below the ports that the system and the C# tests hand out, so it stays free."""
    for port in range(10_100, 11_000):
        with contextlib.suppress(OSError), socket.create_server(("127.0.0.1", port)):
            return port
    pytest.fail("No port is free.")


def code_blocks(page, language="python"):
    text = (ROOT / page).read_text(encoding="utf-8")
    return re.findall(f"^```{language}\n(.*?)^```", text, re.DOTALL | re.MULTILINE)


def assert_mean_is(exact, samples):
    error = samples.std(ddof=1) / np.sqrt(len(samples))
    print(f"{(samples.mean() - exact) / error:+.2f} standard errors of {error:.4f}")
    assert abs(samples.mean() - exact) < 4 * error


def random_actions(masks, rng):
    return (rng.random(masks.shape) * masks).argmax(axis=-1)


def random_probabilities(rules, seed):
    masks = bjc.cells(rules).masks
    weights = np.random.default_rng(seed).random(masks.shape) * masks
    return weights / weights.sum(axis=1, keepdims=True)


def splitting_policy(rules="vegas-s17", seed=0):
    """An action for each cell: a split where that is legal, or else any legal one."""
    masks = bjc.cells(rules).masks
    actions = random_actions(masks, np.random.default_rng(seed))
    return np.where(masks[:, 3], 3, actions) if masks.shape[1] > 3 else actions


def play(envs, info, policy, steps):
    """What the slots see under a policy, as (steps, slots, 3), and the last info."""
    seen = []
    for _ in range(steps):
        _, rewards, terminated, _, info = envs.step(policy[info["cell"]])
        seen.append(np.stack([info["cell"], rewards, terminated], axis=1))
    return np.array(seen), info
