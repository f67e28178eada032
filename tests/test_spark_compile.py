"""What `--target spark` writes and refuses. None of this starts Spark."""

import ast
import re
import subprocess
import sys
from collections import Counter
from pathlib import Path

import pytest

from support.cases import read_cases
from support.examples import EXAMPLE_NAMES, assert_golden
from support.programs import EXAMPLES, ROOT, output, sparqalc
from support.rows import PROLOGUE

MODULES = sorted((ROOT / "emit/spark/support").rglob("[a-z]*.py"))
STEPS = re.compile(r"^def procedure.*?\n(?=\n\n# \w+ -----)", re.M | re.S)


def compiled(*arguments, **options):
    return sparqalc(*arguments, "--target", "spark", **options)


@pytest.mark.parametrize("name", ["metro", "graphalytics/pr", "graphalytics/wcc"])
def test_golden_job(name, request):
    job = output(compiled(f"examples/{name}.rq", cwd=ROOT))
    assert_golden(name, "job", STEPS.search(job)[0], request)


def test_a_job_defines_each_name_once_and_imports_only_pyspark(tmp_path):
    for name in EXAMPLE_NAMES:
        job = tmp_path / f"{name.replace('/', '-')}.py"
        output(compiled(EXAMPLES / f"{name}.rq", "-o", job))
        imported = set(re.findall(r"^(?:from|import) (\w*)", job.read_text("utf-8"), re.M))
        assert imported - sys.stdlib_module_names == {"pyspark"}
    ruff = [Path(sys.executable).with_name("ruff"), "check", "--isolated", "--no-cache"]
    run = subprocess.run([*ruff, "--select", "F", tmp_path], capture_output=True, text=True)
    assert run.returncode == 0, run.stdout


def test_every_case_gives_python(level):
    cases = [*read_cases("meaning"), *read_cases("statements"), *read_cases("work-arounds")]
    runs = [compiled(level, source=PROLOGUE + case.source) for case in cases]
    steps = [STEPS.search(run.stdout)[0] for run in runs if run.returncode == 0]
    assert len(steps) > len(cases) * 0.8
    assert all(ast.parse(text).body for text in steps)


def names_defined_in(path):
    for node in ast.parse(path.read_text("utf-8")).body:
        if isinstance(node, ast.FunctionDef | ast.ClassDef):
            yield node.name
        elif isinstance(node, ast.Assign | ast.AnnAssign):
            for target in getattr(node, "targets", None) or [node.target]:
                names = (name for name in ast.walk(target) if isinstance(name, ast.Name))
                yield from (name.id for name in names if isinstance(name.ctx, ast.Store))


def test_the_support_modules_can_share_one_namespace():
    names = Counter(name for path in MODULES for name in set(names_defined_in(path)))
    names += Counter(f"module {path.stem}" for path in MODULES)
    assert len(names) > 300
    assert [name for name, count in names.items() if count > 1] == []


@pytest.mark.parametrize(
    ("query", "place", "words"),
    [
        ("SELECT * { SERVICE <http://127.0.0.1:1/> { ?s ?p ?o } }", "2:20", "run `SERVICE`"),
        ("SELECT (<e:f>(?o) AS ?x) { ?s ?p ?o }", "2:9", "no function `<e:f>`"),
        ("SELECT * { ?s ?p ?o } LIMIT 3000000000", "2:29", "no `LIMIT` and `OFFSET` beyond"),
        (
            "ASK { ?s ?p ?o OPTIONAL { ?o ?p ?x } FILTER EXISTS { ?x <e:p>* ?y } }",
            "2:54",
            "a path of length 0",
        ),
    ],
)
def test_what_spark_cannot_do_is_refused_with_its_place(query, place, words):
    run = compiled(source=f"# a comment\n{query}")
    assert (run.returncode, run.stdout) == (1, "")
    assert re.search(f":{place}: error: Spark .*{re.escape(words)}", run.stderr), run.stderr


@pytest.mark.parametrize(
    "flags",
    [
        ["--strategy", "values"],
        ["--unroll", "2"],
        ["--default-graph", "e:g"],
        ["--into", "e:g"],
        ["--show", "reached"],
    ],
    ids=lambda flags: flags[0],
)
def test_flags_for_stores_are_wrong_usage(flags):
    run = compiled(EXAMPLES / "metro.rq", *flags)
    assert run.returncode == 2 and f"`{flags[0]}` is for stores" in run.stderr


def test_no_text_of_the_source_becomes_python(tmp_path):
    def shape_of(name, text, comment):
        source = tmp_path / name
        source.write_text(f"LET a = (SELECT ?s {{ ?s ?p {text} }}); # {comment}\nRETURN(a);")
        return [type(node) for node in ast.walk(ast.parse(output(compiled(source))))]

    odd = shape_of('"""\nexit(\\.rq', r"""'\"\"\"); exit() # \\\n{x}\r\u0000 \''""", '""" \f\\')
    assert odd == shape_of("plain.rq", "'plain'", "plain")


def test_explain_names_no_pass_of_stores():
    explained = sparqalc(
        "--explain", "--target", "spark", source=(EXAMPLES / "metro.rq").read_text()
    ).stderr
    assert "semi-naive" in explained and "join-order" not in explained
