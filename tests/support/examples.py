"""The files in examples/, and the data of each."""

from support.programs import EXAMPLES

EXAMPLE_NAMES = sorted(
    str(path.relative_to(EXAMPLES).with_suffix("")) for path in EXAMPLES.rglob("*.rq")
)


def data_of(name):
    """The file of the same name, or else the one that the folder shares, if any."""
    own = EXAMPLES / f"{name}.ttl"
    return [path for path in (own, own.with_name("graph.ttl")) if path.exists()][:1]
