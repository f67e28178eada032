"""Each example is a test of its algebra, its plan and its answer. `--update` rewrites the files."""

import pytest
from support.examples import EXAMPLE_NAMES, data_of
from support.programs import EXAMPLES, ROOT, output, sparqal, sparqalc
from support.rows import bag, rows_of

GOLDEN = ROOT / "tests/golden"


@pytest.mark.parametrize("name", EXAMPLE_NAMES)
def test_golden(name, request):
    source = f"examples/{name}.rq"
    table = output(sparqal(source, "--format", "table", "--data", *data_of(name), cwd=ROOT))
    heading, rule, *rows = table.splitlines(keepends=True)
    found = {
        "algebra": output(sparqalc(source, "--emit", "algebra", cwd=ROOT)),
        "ru": output(sparqalc(source, cwd=ROOT)),
        "txt": heading + rule + "".join(sorted(rows[:-1])) + rows[-1],
    }
    for suffix, text in found.items():
        path = GOLDEN / f"{name.replace('/', '-')}.{suffix}"
        if request.config.getoption("--update"):
            path.write_text(text, encoding="utf-8")
        assert text == path.read_text(encoding="utf-8")


@pytest.mark.parametrize("name", EXAMPLE_NAMES)
def test_a_saved_plan_gives_what_the_direct_translation_does(store, embedded, name, tmp_path):
    source, plan = EXAMPLES / f"{name}.rq", tmp_path / "plan.ru"
    embedded.load_files(data_of(name))
    expected = rows_of(output(embedded.run(source, "-O0")))
    store.load_files(data_of(name))
    output(sparqalc(source, "-o", plan, *store.shaping))
    with store.unchanged():
        assert bag(rows_of(output(store.run(plan)))) == bag(expected)


def test_the_metro_plan_fits_on_two_screens():
    assert len(output(sparqalc(EXAMPLES / "metro.rq")).splitlines()) <= 80
