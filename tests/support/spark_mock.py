"""A spark-submit that starts no Spark, for what the runner must do whatever Spark does."""

import json
import os
import subprocess
import sys
import time
from pathlib import Path

from support.programs import BIN, sparqal

START = """
import json, os, pathlib, signal, subprocess, sys, time
words = sys.argv[1:]
def value(flag): return words[words.index(flag) + 1].removeprefix("file:")
def tell(**event): print(json.dumps(event), file=open(value("--events"), "a"), flush=True)
def answer(text): pathlib.Path(value("--output")).write_text(text, encoding="utf-8")
def note(name, fact):
    pathlib.Path(folder, "draft").write_text(json.dumps(fact))
    os.rename(f"{folder}/draft", f"{folder}/{name}")
data = words[words.index("--data") + 1 :] if "--data" in words else []
made = [pathlib.Path(path[5:]) for path in data if "/converted-" in path]
note("words", words)
note("direct", [path for path in data if "/converted-" not in path])
note("converted", sorted(line for path in made for line in path.read_text().splitlines()))
"""


def wait_until(condition):
    deadline = time.monotonic() + 100
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def is_running(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0] != "Z"
    except (FileNotFoundError, ProcessLookupError):
        return False


class MockSubmit:
    def __init__(self, folder):
        self.folder = folder
        self.program = folder / "bin/spark-submit"
        self.temporary = folder / "tmp"
        self.program.parent.mkdir(parents=True)
        self.temporary.mkdir()
        self.env = {"PATH": str(self.program.parent), "TMPDIR": str(self.temporary)}
        self.act(r'answer("?s\n")')

    def act(self, script):
        """It runs this Python, after `START`."""
        head = f"#!{sys.executable} -IS\nfolder = {str(self.folder)!r}"
        self.program.write_text(head + START + script, encoding="utf-8")
        self.program.chmod(0o755)

    def noted(self, name):
        wait_until((self.folder / name).exists)
        return json.loads((self.folder / name).read_text())

    def run(self, *arguments, source="SELECT ?s { ?s ?p ?o }", env=None, **options):
        env = self.env | (env or {})
        return sparqal("--spark", "local", *arguments, source=source, env=env, **options)

    def start(self, *arguments):
        command = [BIN / "sparqal", "-e", "ASK {}", "--spark", "local", *arguments]
        return subprocess.Popen(
            command,
            env=os.environ | self.env,
            stdin=subprocess.PIPE,
            stderr=subprocess.PIPE,
            text=True,
        )
