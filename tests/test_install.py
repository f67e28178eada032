"""Installed programs work away from the checkout."""

import json
import os
import re
import shutil
import subprocess
import sys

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
    (package,) = ROOT.glob("dist/sparqal_*.deb")
    assert b"libcurl" in subprocess.check_output(["dpkg-deb", "--field", package, "Depends"])
    subprocess.run(["dpkg-deb", "--extract", package, tmp_path], check=True)
    assert runs_the_metro_example(tmp_path / "usr", tmp_path)


MAIN_JOB = """
import sparqal
answer = sparqal.Store(data=["metro.ttl"]).run(open("metro.rq").read())
print(len(answer), answer[-1][0], "INSERT" in sparqal.compile("metro.rq", target="fuseki"))
"""


def new_environment(folder):
    subprocess.run([sys.executable, "-m", "venv", folder / "venv"], check=True)
    for name in ("metro.rq", "metro.ttl"):
        shutil.copy(ROOT / "examples" / name, folder)
    return folder / "venv/bin"


def check_main_job(programs, folder):
    """No other program is on the path."""

    def run(*command):
        return subprocess.check_output(command, cwd=folder, env={"PATH": str(programs)}, text=True)

    assert run("python", "-c", MAIN_JOB) == "6 http://example.org/metro/Zoo True\n"
    run("sparqalc", "metro.rq", "-o", "plan.ru")
    assert "/Zoo>" in run("sparqal", "plan.ru", "--data", "metro.ttl")


def test_the_wheel_needs_nothing_but_python(tmp_path):
    programs = new_environment(tmp_path)
    (wheel,) = ROOT.glob("dist/*.whl")
    subprocess.run([programs / "pip", "install", "--quiet", "--no-index", wheel], check=True)
    check_main_job(programs, tmp_path)

    (packages,) = tmp_path.glob("venv/lib/*/site-packages")
    binaries = [*packages.glob("sparqal/*.so"), *packages.glob("sparqal.scripts/*")]
    needed = re.findall(
        r"(\S+)\.so\S* => (\S+)", subprocess.check_output(["ldd", *binaries], text=True)
    )
    of_system = {name for name, path in needed if not path.startswith(str(tmp_path))}
    assert len(binaries) == 3
    assert of_system <= {"libc", "libm", "libgcc_s", "libstdc++", "libz", "libresolv"}
    assert list(packages.glob("sparqal-*/licenses/libraries/libcurl*"))


def test_the_package_is_typed(tmp_path):
    (tmp_path / "use.py").write_text(
        "import sparqal\n"
        "names: list[str] = sparqal.Store(data=['a.ttl']).run('', params={'a': 1}).columns\n"
        "sparqal.compile('', levle=0)\n"
    )
    command = [sys.executable, "-m", "mypy", "--strict", "use.py"]
    environment = {**os.environ, "PYTHONPATH": str(BIN.parent / "python")}
    run = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True)
    assert re.findall(r"use.py:(\d): error: (\w+ \w+)", run.stdout) == [("3", "Unexpected keyword")]


def test_a_build_names_all_that_is_missing(tmp_path):
    hidden = [f"-DCMAKE_DISABLE_FIND_PACKAGE_{name}=ON" for name in ("Java", "simdjson", "CURL")]
    command = ["cmake", "-S", ROOT, "-B", tmp_path, *hidden, "-DCARGO=/bin/true"]
    run = subprocess.run(command, capture_output=True, text=True)
    assert run.returncode != 0 and "Rust 1.87 or later" in run.stderr
    packages = "libcurl4-openssl-dev libsimdjson-dev default-jre-headless cargo-web"
    assert f"apt install {packages}\n" in run.stderr


@pytest.mark.from_source
def test_pip_installs_from_a_clone(tmp_path):
    programs = new_environment(tmp_path)
    subprocess.run([programs / "pip", "install", "--quiet", f"git+{ROOT.as_uri()}"], check=True)
    check_main_job(programs, tmp_path)
