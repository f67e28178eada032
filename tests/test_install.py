"""Installed programs work away from the checkout."""

import json
import re
import subprocess

import pytest

from support.programs import BIN, ROOT


def runs_the_metro_example(prefix, folder):
    examples = prefix / "share/doc/sparqal/examples"
    subprocess.run(
        [prefix / "bin/sparqalc", examples / "metro.rq", "-o", "plan.ru"], cwd=folder, check=True
    )
    command = [prefix / "bin/sparqal", "plan.ru", "--data", examples / "metro.ttl"]
    return b"/Zoo>" in subprocess.check_output(command, cwd=folder, env={})


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    folder = tmp_path_factory.mktemp("usr")
    subprocess.run(["cmake", "--install", BIN.parent, "--prefix", folder], check=True)
    return folder


def test_cmake_install(prefix, tmp_path):
    assert runs_the_metro_example(prefix, tmp_path)


@pytest.mark.parametrize("program", ["sparqalc", "sparqal"])
def test_manual_pages_and_completions(prefix, program):
    command = ["man", "--warnings", "-l", prefix / f"share/man/man1/{program}.1"]
    page = subprocess.run(command, capture_output=True, text=True)
    assert page.stderr == "" and "--default-graph" in page.stdout

    script = f"""source {prefix}/share/bash-completion/completions/{program}
        COMP_WORDS=({program} --target f) COMP_CWORD=2
        $(complete -p {program} | grep -o '_[a-z_]*') {program} f --target; echo "${{COMPREPLY[@]}}" """
    assert subprocess.check_output(["bash", "-c", script], text=True) == "fuseki\n"
    subprocess.run(["zsh", "-n", prefix / f"share/zsh/vendor-completions/_{program}"], check=True)


def test_the_editor_grammar_knows_every_keyword(prefix):
    rules = json.loads((prefix / "share/sparqal/editors/sparqal.tmLanguage.json").read_text())
    patterns = [rule["match"] for rule in rules["patterns"] if "match" in rule]
    keywords = re.findall(r"\bK_(\w+)", "".join(g.read_text() for g in ROOT.glob("grammar/*.g4")))
    assert [word for word in keywords if not any(re.fullmatch(p, word) for p in patterns)] == []


def test_the_debian_package(tmp_path):
    subprocess.run(
        ["cpack", "--config", BIN.parent / "CPackConfig.cmake", "-B", tmp_path], check=True
    )
    (package,) = tmp_path.glob("sparqal_*.deb")
    assert b"libcurl" in subprocess.check_output(["dpkg-deb", "--field", package, "Depends"])
    subprocess.run(["dpkg-deb", "--extract", package, tmp_path], check=True)
    assert runs_the_metro_example(tmp_path / "usr", tmp_path)
