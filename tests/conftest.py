"""Each real store is started once, when the first test needs it."""

import contextlib
import shutil

import pytest
from playwright.sync_api import sync_playwright

from support.programs import PLANS
from support.spark import Spark, shared_session, turn
from support.stores import SAMPLED_SERVERS, SERVERS, Embedded, Server, Unavailable

pytest.register_assert_rewrite("support.examples", "support.spark_values")


def pytest_addoption(parser):
    parser.addoption("--update", action="store_true", help="rewrite the golden files")
    parser.addoption(
        "--all-stores",
        action="store_true",
        help=f"run every test on {', '.join(SAMPLED_SERVERS)} too, and not just a sample",
    )
    parser.addoption(
        "--all-spark", action="store_true", help="run every test of Spark, and not just a sample"
    )

    parser.addoption(
        "--from-source",
        action="store_true",
        help="also install with pip from a clone, which builds all anew",
    )


def pytest_configure(config):
    config.addinivalue_line("markers", "from_source: runs only under --from-source")
    config.addinivalue_line("markers", "all_spark: runs only under --all-spark")
    # Before xdist starts its workers, so that they inherit the session.
    stack = contextlib.ExitStack()
    stack.enter_context(shared_session())
    config.add_cleanup(stack.close)


def pytest_collection_modifyitems(config, items):
    for marker in ("all_spark", "from_source"):
        if not config.getoption(marker):
            config.hook.pytest_deselected(items=[i for i in items if i.get_closest_marker(marker)])
            items[:] = [item for item in items if not item.get_closest_marker(marker)]


def pytest_generate_tests(metafunc):
    """A test that takes `store` or `server` runs on each, and on the sampled ones if it is marked."""
    is_sampled = metafunc.definition.get_closest_marker("on_every_store")
    servers = SERVERS + SAMPLED_SERVERS * bool(
        is_sampled or metafunc.config.getoption("all_stores")
    )
    for name, kinds in [("store", ["embedded", *servers]), ("server", servers)]:
        if name in metafunc.fixturenames:
            metafunc.parametrize(name, kinds, indirect=True)


@pytest.fixture(scope="session")
def open_store(tmp_path_factory):
    running = {}

    def open_one(kind):
        if kind == "embedded":
            return Embedded(tmp_path_factory.mktemp(kind))
        if kind == "spark":
            return Spark(tmp_path_factory.mktemp(kind))
        if kind not in running:
            try:
                running[kind] = Server(kind, tmp_path_factory.mktemp(kind) / "store")
            except Unavailable as reason:
                pytest.skip(str(reason))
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


@pytest.fixture
def store(request, open_store):
    if request.param == "spark":
        return request.getfixturevalue("spark")
    return open_store(request.param)


@pytest.fixture
def server(request, open_store):
    return open_store(request.param)


@pytest.fixture
def embedded(open_store):
    return open_store("embedded")


@pytest.fixture
def spark(open_store):
    with turn():
        yield open_store("spark")


@pytest.fixture
def fuseki(open_store):
    return open_store("fuseki")


@pytest.fixture
def virtuoso(open_store):
    return open_store("virtuoso")


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=shutil.which("chromium"))


@pytest.fixture
def visit(browser):
    """Opens a URL. Afterwards there must have been no error, and no request but below that URL."""
    problems, pages = [], []

    def open_one(url, **options):
        pages.append(page := browser.new_page(**options))
        page.on("pageerror", lambda error: problems.append(error))
        page.on("console", lambda message: problems.append(message.text))
        page.on("request", lambda sent: sent.url.startswith(url) or problems.append(sent.url))
        page.goto(url)
        return page

    yield open_one
    for page in pages:
        page.close()
    assert problems == []


@pytest.fixture(params=["-O0", "-O2"])
def level(request):
    return request.param
