"""`--tensorboard`, as the real TensorBoard serves it."""

import csv
import json
import os
import re
import shutil
import subprocess
import urllib.parse
import urllib.request

import numpy as np
import pytest
from support import own_home, run
from waiting import started, until

TENSORBOARD = os.environ.get("BJC_TEST_TENSORBOARD") or shutil.which("tensorboard")

SCRIPT = """
import os, sys, time
import bjc

run = bjc.init()
envs = run.vector_env(100)
while True:
    envs.reset()
    envs.step([0] * 100)
    if run.generation > 20 and os.path.exists(os.environ["BRAKE"]):
        time.sleep(0.5)
    run.report(lambda rows, masks: rows[:, 0] < 17, loss=1 / (1 + run.generation))
"""

SWEEP = """
name: plotted
optimizers:
  - {method: mine, command: [python3, train.py], hands: 1e5}
  - {method: reinforce, hands: 2000}
"""


@pytest.mark.slow
@pytest.mark.skipif(TENSORBOARD is None, reason="This needs tensorboard.")
def test_the_curves_grow_during_a_run_and_end_as_in_the_results(program, tmp_path):
    (tmp_path / "train.py").write_text(SCRIPT)
    (tmp_path / "sweep.yaml").write_text(SWEEP)
    brake = tmp_path / "brake"
    brake.touch()
    options = {"cwd": tmp_path, "env": {**own_home(tmp_path), "BRAKE": str(brake)}}
    serve = "--logdir=live", "--host=127.0.0.1", "--port=0", "--reload_interval=1"
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))

    def ask(what, **query):
        address = f"{url}data/plugin/scalars/{what}?{urllib.parse.urlencode(query)}"
        return json.load(direct.open(address))

    def served(tag):
        return {
            name: [point[1:] for point in ask("scalars", run=name, tag=tag)]
            for name, tags in ask("tags").items()
            if tag in tags
        }

    def stored(tag):
        curves = {}
        with open(tmp_path / "results/plotted/curves.csv") as file:
            for row in filter(lambda row: row[tag], csv.DictReader(file)):
                point = [int(row["hands"]), float(np.float32(row[tag]))]
                curves.setdefault(f"plotted/{row['config']}-1", []).append(point)
        return curves

    with (
        started(TENSORBOARD, *serve, stderr=subprocess.PIPE, **options) as server,
        started(program, "run", "sweep.yaml", "--tensorboard=live", **options) as sweep,
    ):
        found = (re.search(rb"at (http://\S+/)", line) for line in server.stderr)
        url = next(filter(None, found))[1].decode()
        until(lambda: served("loss"))
        assert sweep.poll() is None
        brake.unlink()
        assert sweep.wait(120) == 0
        until(lambda: served("ev_gap") == stored("ev_gap"))
        assert len(stored("ev_gap")) == 2 and served("loss") == stored("loss")

    # Growing only ever appended, so the files are those that are written at once.
    run(program, "report", "plotted", "--tensorboard=at-once", **options)
    live, at_once = (
        {path.relative_to(root): path.read_bytes() for path in root.rglob("events.*")}
        for root in (tmp_path / "live", tmp_path / "at-once")
    )
    assert live == at_once
