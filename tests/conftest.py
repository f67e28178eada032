"""Each real store is started once, when the first test needs it."""

import pytest

from support.programs import PLANS
from support.stores import KINDS, SERVERS, Embedded, Server


def pytest_addoption(parser):
    parser.addoption("--update", action="store_true", help="rewrite the golden files")


@pytest.fixture(scope="session")
def open_store(tmp_path_factory):
    running = {}

    def open_one(kind):
        if kind == "embedded":
            return Embedded(tmp_path_factory.mktemp(kind))
        if kind not in running:
            running[kind] = Server(kind, tmp_path_factory.mktemp(kind) / "store")
        running[kind].revive()
        return running[kind]

    yield open_one
    for server in running.values():
        server.stop()


@pytest.fixture(autouse=True)
def fuseki_parses_every_plan(open_store):
    yield
    while PLANS:
        plan = PLANS.pop()
        assert open_store("fuseki").parse_error(plan) is None, plan


@pytest.fixture(params=KINDS)
def store(request, open_store):
    return open_store(request.param)


@pytest.fixture(params=SERVERS)
def server(request, open_store):
    return open_store(request.param)


@pytest.fixture
def embedded(open_store):
    return open_store("embedded")


@pytest.fixture
def fuseki(open_store):
    return open_store("fuseki")


@pytest.fixture
def virtuoso(open_store):
    return open_store("virtuoso")


@pytest.fixture(params=["-O0", "-O2"])
def level(request):
    return request.param
