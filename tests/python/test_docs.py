"""The manual's examples and commands, as a reader would run them."""

import csv
import json
import os
import re
import shutil
import subprocess
import zipfile

import pytest
from support import EXAMPLES, ROOT, code_blocks, free_port, own_home, python, run
from waiting import started, until

PAGES = sorted([*ROOT.glob("*.md"), *ROOT.glob("docs/**/*.md")])
BLOCK = re.compile(r"^```(\w*)\n(.*?)^```", re.DOTALL | re.MULTILINE)


def pages_with(pattern):
    found = [page for page in PAGES if re.search(pattern, page.read_text())]
    return pytest.mark.parametrize("page", found, ids=lambda page: page.stem)


def prose(page):
    return BLOCK.sub("", page.read_text())


def terminal(program, folder):
    """Options for a process that a reader starts in this folder."""
    env = own_home(folder)
    env["PATH"] = os.path.dirname(program) + os.pathsep + env["PATH"]
    return {"cwd": folder, "env": env}


def apply_diff(text, folder):
    header, *lines = text.splitlines()
    path = folder / header.removeprefix("--- ")
    old, new = ([line[1:] for line in lines if line[0] == sign] for sign in "-+")
    code = path.read_text()
    for before, after in zip(old, new, strict=True):
        assert before in code
        code = code.replace(before, after)
    path.write_text(code)


def anchors(page):
    headings = re.findall("^#+ (.*)", prose(page), re.MULTILINE)
    return [re.sub(r"[^\w -]", "", text).lower().replace(" ", "-") for text in headings]


def test_every_link_leads_somewhere():
    links = [
        (page, *link)
        for page in PAGES
        for link in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", prose(page))
    ]
    assert links
    for page, path, anchor in links:
        target = page.parent / (path or page.name)
        assert target.exists(), f"{page.name} links to {path}"
        assert not anchor or anchor in anchors(target), f"{page.name}: {path}#{anchor}"


def test_every_flag_in_a_command_line_is_one_of_that_command(program):
    flags = {}
    for page in PAGES:
        for line in "".join(code_blocks(page, "(?:sh|console)")).split("\n"):
            call = re.search(r"(?:^|\$ )bjc ((?:sweep |cluster )?\w+)([^#]*)", line)
            if call:
                flags.setdefault(call[1], set()).update(re.findall(r"--\S+", call[2]))
    assert "run" in flags
    for command, used in flags.items():
        offered = re.findall(r"--[\w-]+", run(program, *command.split(), "--help"))
        assert used <= set(offered), command


@pytest.mark.slow
@pages_with("```console")
def test_a_console_block_prints_what_it_shows(program, tmp_path, page):
    """A block whose first line is a comment with a file's name is saved as that."""
    if "from stable_baselines3" in page.read_text():
        pytest.importorskip("stable_baselines3")
    here = terminal(program, tmp_path)
    for language, text in BLOCK.findall(page.read_text()):
        if name := re.match(r"# (\w+\.\w+)\n", text):
            (tmp_path / name[1]).write_text(text)
        elif language == "diff":
            apply_diff(text, tmp_path)
        elif language == "console":
            for command, shown in re.findall(r"\$ (.*)\n([^$]*)", text):
                printed = run("sh", "-c", command, **here).split("\n")
                assert set(shown.splitlines()) - {"..."} <= set(printed), command


@pytest.mark.slow
@pytest.mark.skipif(
    not all(map(shutil.which, ["curl", "openssl"])),
    reason="This needs curl and openssl.",
)
def test_the_pages_on_clusters_work_with_a_process_for_each_machine(program, tmp_path):
    address = f"127.0.0.1:{free_port()}"
    here = terminal(program, tmp_path)
    del here["env"]["BJC_KEY"]
    here["env"].pop("XDG_CONFIG_HOME", None)
    here["env"].update(HOME=str(tmp_path), no_proxy="*")

    def blocks(page):
        shown = code_blocks(f"docs/{page}.md", "sh")
        return [re.sub(r"[\w.]+:4080", address, text) for text in shown]

    def shell(script):
        return run("sh", "-ec", script, **here)

    def is_ready():
        curl = ["curl", "--silent", "--fail", f"http://{address}/ready"]
        return subprocess.run(curl, capture_output=True, **here).returncode == 0

    lines = re.findall("^bjc .*", blocks("how-to/cluster")[0], re.MULTILINE)
    coordinator, make_key, worker, *on_head = lines
    with started("sh", "-c", f"exec {coordinator}", **here):
        until(is_ready)
        shell(make_key)
        with started("sh", "-c", f"exec {worker}", **here):
            shell("\n".join(on_head))
        watching, prometheus, _ = blocks("how-to/monitor")
        assert f"{address}/dashboard" in shell(watching)
        shell(prometheus)
        answers = shell(*blocks("reference/commands"))

    assert (tmp_path / "results/paper/runs.csv").read_text().count(",finished,") == 30
    assert "PRIVATE" not in (tmp_path / "bjc.crt").read_text()
    submitted, _ = json.JSONDecoder().raw_decode(answers)
    assert submitted["status"]["name"] == "tiny" and '"error"' not in answers
    assert "runs.csv" in zipfile.ZipFile(tmp_path / "tiny.zip").namelist()


@pages_with("```yaml\n[^#]")
def test_a_sweep_that_is_only_shown_is_sound(program, tmp_path, page):
    sweeps = [text for text in code_blocks(page, "yaml") if "optimizers:" in text]
    shutil.copy(EXAMPLES / "cartpole.py", tmp_path)
    assert sweeps
    for text in sweeps:
        (tmp_path / "shown.yaml").write_text(text)
        command = [program, "run", "shown.yaml", "--dry-run"]
        run(*command, cwd=tmp_path, env=own_home(tmp_path))


def test_the_examples_of_the_python_page_run_in_order(tmp_path):
    examples = "\n".join(code_blocks("docs/reference/python.md"))
    printed = python("import numpy; numpy.random.seed(1)\n" + examples, cwd=tmp_path)
    (gap,) = [line.split()[1] for line in printed.split("\n") if "ev_gap " in line]
    assert float(gap) < 0.015


@pytest.mark.parametrize(
    "preset, name",
    [
        ("script", "train"),
        ("sb3", "sb3_ppo"),
        ("python", "tabular"),
        ("python-dqn", "dqn"),
        ("Python_PPO", "ppo"),
        ("python-counting", "counting"),
    ],
)
def test_init_writes_an_example_and_replaces_nothing(program, tmp_path, preset, name):
    script, sweep = tmp_path / f"{name}.py", tmp_path / f"{name}.yaml"
    run(program, "init", preset, cwd=tmp_path)
    for path in script, sweep:
        assert path.read_text() == (EXAMPLES / path.name).read_text()

    script.unlink()
    sweep.write_text("mine")
    again = subprocess.run([program, "init", preset], cwd=tmp_path, capture_output=True)
    assert again.returncode == 2 and b"is here already" in again.stderr
    assert sweep.read_text() == "mine" and not script.exists()


@pytest.mark.slow
@pytest.mark.parametrize("sweep", sorted(path.name for path in EXAMPLES.glob("*.yaml")))
def test_each_example_sweep_is_sound(program, tmp_path, sweep):
    run(
        program,
        "run",
        EXAMPLES / sweep,
        "--dry-run",
        cwd=tmp_path,
        env=own_home(tmp_path),
    )


@pytest.mark.slow
def test_the_protocol_pages_learner_is_swept(program, tmp_path):
    (tmp_path / "plain.py").write_text(*code_blocks("docs/reference/protocol.md"))
    (tmp_path / "plain.yaml").write_text(
        "seeds: 1\noptimizers: [{method: plain, command: [python3, plain.py], "
        "hands: 3000, params: {limit: 17}}]"
    )
    run(program, "run", "plain.yaml", cwd=tmp_path, env=own_home(tmp_path))
    with open(tmp_path / "results/plain/runs.csv", encoding="utf-8-sig") as file:
        (row,) = csv.DictReader(file)
    assert float(row["ev"]) == pytest.approx(-0.0567463016, abs=1e-10)
