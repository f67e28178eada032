"""The folders, what they may include, and the line of stages, as docs/architecture.md has them."""

import re

import pytest

from support.programs import ROOT

# A folder may include itself, and those after its colon. The longest folder that fits counts.
MAY_INCLUDE = """
compiler:                  compiler/syntax
compiler/syntax:           compiler
compiler/analysis:         compiler compiler/syntax
compiler/parse:            compiler compiler/syntax grammar
compiler/check:            compiler compiler/syntax compiler/analysis compiler/parse
compiler/link:             compiler compiler/syntax compiler/analysis compiler/parse compiler/check
compiler/expand:           compiler compiler/syntax compiler/analysis compiler/check
compiler/lower:            compiler compiler/syntax compiler/analysis compiler/check
compiler/optimise:         compiler compiler/syntax compiler/analysis compiler/lower
emit/print:                compiler compiler/syntax
emit/unfold:               compiler/*
emit/sparql:               compiler/* emit/print emit/unfold
emit/spark:                compiler/* emit/print emit/unfold
emit/views:                compiler/* emit/print emit/sparql
runtime:                   engine
api:                       compiler/* emit/* runtime
server:                    api
cli:                       api server
python:                    api
"""
RULES = {
    folder: allowed.split()
    for folder, allowed in (line.split(":") for line in MAY_INCLUDE.strip().splitlines())
}
STORE_NAMES = re.compile("fuseki|jena|oxigraph|virtuoso|embedded store", re.I)
INCLUDE = re.compile(r'^#include (?:"(.+?)"|<((?:antlr4|Sparqal).*?)>)', re.M)


def sources(*folders):
    for folder in folders:
        for path in sorted((ROOT / folder).rglob("*.[ch]pp")):
            yield str(path.relative_to(ROOT)), path.read_text(encoding="utf-8")


def folder_of(path):
    if re.match("antlr4|Sparqal", path):
        return "grammar"
    fitting = [folder for folder in [*RULES, "engine"] if path.startswith(f"{folder}/")]
    return max(fitting, key=len, default=path)


def wrong_includes(path, text):
    own = folder_of(path)
    allowed = [own, *RULES[own]]
    trees = tuple(name.removesuffix("/*") for name in allowed if name.endswith("/*"))
    return [
        name
        for name in map("".join, INCLUDE.findall(text))
        if folder_of(name) not in allowed
        and not name.startswith(trees)
        and not name.endswith(".inc")
    ]


def test_no_include_runs_the_wrong_way():
    found = {
        path: wrong_includes(path, text)
        for path, text in sources("compiler", "emit", "runtime", "api", "server", "cli", "python")
    }
    assert len(found) > 200
    assert not {path: names for path, names in found.items() if names}


@pytest.mark.parametrize(
    ("path", "included"),
    [
        ("compiler/optimise/inline.cpp", "emit/sparql/options.hpp"),
        ("compiler/expand/cube.cpp", "compiler/lower/lower.hpp"),
        ("compiler/check/scopes.cpp", "SparqalParser.h"),
        ("emit/sparql/plan/plan.cpp", "runtime/plan/plan.hpp"),
        ("runtime/runner.cpp", "compiler/source.hpp"),
        ("cli/output.cpp", "runtime/runner.hpp"),
        ("server/protocol.cpp", "runtime/runner.hpp"),
        ("python/native/module.cpp", "cli/output.hpp"),
    ],
)
def test_a_wrong_include_is_seen(path, included):
    assert wrong_includes(path, f'#include "{included}"\n') == [included]


def test_nothing_above_the_cut_names_a_store():
    assert not [path for path, text in sources("compiler") if STORE_NAMES.search(text)]


def test_only_its_own_file_makes_the_runner_treat_a_server_differently():
    tests_for_one = re.compile('"(fuseki|oxigraph|virtuoso)"')
    found = [path for path, text in sources("runtime") if tests_for_one.search(text)]
    assert found == [
        f"runtime/stores/servers/{name}.cpp" for name in ("fuseki", "oxigraph", "virtuoso")
    ]


def test_only_its_requests_and_questions_make_the_runner_write_sparql():
    sparql = re.compile(r'"\(?(SELECT|ASK|INSERT|DROP|OFFSET|PREFIX \{|BASE <\{)')
    found = {path for path, text in sources("runtime") if sparql.search(text)}
    assert found == {
        "runtime/requests.cpp",
        "runtime/requests.hpp",
        "runtime/questions/questions.cpp",
    }


def test_the_table_of_stages_the_function_and_the_folders_agree():
    manual = (ROOT / "docs/architecture.md").read_text(encoding="utf-8")
    stages = re.findall(r"^\| `(\w+)` \|.*\| `(\S+/)` \|$", manual.split("\n## ")[0], re.M)
    function = (ROOT / "api/compile/stages.cpp").read_text(encoding="utf-8")
    called = re.findall(r"(\w+)\([^;]*\); +verify\(|emit::(unfold|write_plan)\(", function)
    assert [stage for stage, _ in stages] == list(map("".join, called))
    for stage, folder in stages:
        defines = re.compile(rf"^\S+ {stage}\(.*?\) \{{", re.M | re.S)
        assert any(defines.search(text) for _, text in sources(folder)), stage
