"""The files in examples/, and the data of each."""

from support.programs import EXAMPLES, ROOT

EXAMPLE_NAMES = sorted(
    str(path.relative_to(EXAMPLES).with_suffix("")) for path in EXAMPLES.rglob("*.rq")
)


def assert_golden(name, suffix, text, request):
    """`--update` rewrites the file."""
    path = ROOT / f"tests/golden/{name.replace('/', '-')}.{suffix}"
    if request.config.getoption("--update"):
        path.write_text(text, encoding="utf-8")
    assert text == path.read_text(encoding="utf-8")


def data_of(name):
    """The file of the same name, or else the one that the folder shares, if any."""
    own = EXAMPLES / f"{name}.ttl"
    return [path for path in (own, own.with_name("graph.ttl")) if path.exists()][:1]
