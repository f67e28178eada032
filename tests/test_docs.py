"""Runs each `console` block of the manual, and compares what it shows. `--update` rewrites that.

A `pycon` block is a doctest. A `sparql` or `turtle` block starts with a comment that names its file, which something must use.
"""

import contextlib
import doctest
import os
import pty
import re
import subprocess
import tempfile
import tty

import pytest

from support.programs import BIN, EXAMPLES, ROOT, output, sparqal, sparqalc
from support.serving import Serving

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^```(\w+)\n(.*?)^```$", flags=re.M | re.S)
COMMAND = re.compile(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", flags=re.M)


def on_a_terminal(command, folder):
    """The messages of a command, and then its results as a terminal gets them."""
    screen, device = pty.openpty()
    tty.setraw(device)
    shown = b""
    with tempfile.TemporaryFile() as messages:
        environment = {**os.environ, "PATH": f"{BIN}:{os.environ['PATH']}"}
        process = subprocess.Popen(
            command, shell=True, cwd=folder, env=environment, stdout=device, stderr=messages
        )
        os.close(device)
        with contextlib.suppress(OSError), open(screen, "rb", buffering=0) as reader:
            while part := reader.read(4096):
                shown += part
        status = process.wait()
        messages.seek(0)
        text = (messages.read() + shown).decode().replace("\r\n", "\n")
    assert (status != 0) == ("error:" in text), text
    return text


def without_times(text):
    return re.sub(r" +\d+\.\d (ms| *\d+%)", " ", text)


@pytest.fixture(scope="module")
def serving():
    with Serving("--data", EXAMPLES / "metro.ttl") as running:
        yield running


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_a_page_shows_what_happens(page, tmp_path, fuseki, serving, request):
    (tmp_path / "examples").symlink_to(EXAMPLES)
    fuseki.load_files([EXAMPLES / "metro.ttl"])
    text = page.read_text(encoding="utf-8")
    commands = " ".join(command for command, _ in COMMAND.findall(text)).split()

    def run_command(match):
        command, shown = match.groups()
        real = command.replace("http://localhost:3030/ds", fuseki.url)
        found = on_a_terminal(real.replace("http://127.0.0.1:7272/", serving.root), tmp_path)
        return match[0] if without_times(found) == without_times(shown) else f"$ {command}\n{found}"

    def run_block(match):
        language, body = match.groups()
        if language in ("sparql", "turtle"):
            name = body.split()[1]
            assert name in commands or f'IMPORT "{name}"' in text
            (tmp_path / name).write_text(body, encoding="utf-8")
        return (
            f"```console\n{COMMAND.sub(run_command, body)}```"
            if language == "console"
            else match[0]
        )

    found = BLOCK.sub(run_block, text)
    if request.config.getoption("--update"):
        page.write_text(found, encoding="utf-8")
    assert found == page.read_text(encoding="utf-8")


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    prose = BLOCK.sub("", page.read_text(encoding="utf-8"))
    for path, _, anchor in (link.partition("#") for link in re.findall(r"\]\(([^:)]+)\)", prose)):
        target = page.parent / path if path else page
        assert target.exists()
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), flags=re.M)
            assert anchor in [re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings]


def test_the_python_page_shows_what_happens(monkeypatch):
    monkeypatch.chdir(ROOT)
    failed, attempted = doctest.testfile("docs/python.md", module_relative=False, encoding="utf-8")
    assert attempted > 0 and failed == 0


def test_the_index_has_every_example():
    index = (ROOT / "docs/examples.md").read_text(encoding="utf-8")
    files = [path for path in EXAMPLES.rglob("*.*") if path.suffix in (".rq", ".ipynb")]
    assert set(re.findall(r"\(\.\./(examples/\S+)\)", index)) == {
        str(path.relative_to(ROOT)) for path in files
    }


def test_every_flag_and_pass_is_described():
    flags = re.findall(r"--[a-z-]+", output(sparqal("--help")) + output(sparqalc("--help")))
    page = (ROOT / "docs/command-lines.md").read_text(encoding="utf-8")
    assert [flag for flag in flags if f"`{flag}" not in page] == []

    passes = sparqalc("--no-pass", "?", source="ASK {}").stderr.split("the passes are ")[1]
    pages = "".join(
        (ROOT / f"docs/{name}.md").read_text() for name in ("architecture", "stores", "windows")
    )
    assert [name for name in re.findall(r"[\w-]+", passes) if f"`{name}`" not in pages] == []
