"""The page of `--emit html` and `--report`, in headless Chromium."""

import shutil

import pytest
from playwright.sync_api import sync_playwright

from support.procedures import ENDLESS
from support.programs import EXAMPLES, output, sparqal, sparqalc
from support.proxy import Proxy

METRO = [EXAMPLES / "metro.rq", "--data", EXAMPLES / "metro.ttl"]


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=shutil.which("chromium"))


@pytest.fixture
def open_page(browser, tmp_path):
    """Opens page.html. Afterwards there must have been no error, and no request but for the file."""
    problems = []

    def open_one(**options):
        page = browser.new_page(**options)
        page.on("pageerror", lambda error: problems.append(error))
        page.on("console", lambda message: problems.append(message.text))
        page.on("request", lambda r: r.url.endswith("/page.html") or problems.append(r.url))
        page.goto((tmp_path / "page.html").as_uri())
        return page

    yield open_one
    assert problems == []


def text_of(page, selector):
    return "\n".join(page.locator(selector).all_text_contents())


def test_pointing_and_arrow_keys_light_a_statement_up(open_page, tmp_path):
    output(sparqalc(METRO[0], "-O0", "--emit", "html", "-o", tmp_path / "page.html"))
    page = open_page()
    page.locator("#source .code-line", has_text="MINUS").hover()
    assert "tmp:neighbours ← CONSTRUCT" in text_of(page, "#algebra .lit")
    assert "DROP SILENT GRAPH tmp:neighbours" in text_of(page, "#plan .lit")
    assert "DISTINCT" not in text_of(page, ".lit")
    page.locator("#source").press("ArrowDown")
    assert "DISTINCT" in text_of(page, "#plan .lit")
    assert not page.locator("#run").is_visible()


def test_stepping_through_the_passes(open_page, tmp_path):
    output(sparqalc(METRO[0], "--emit", "html", "-o", tmp_path / "page.html"))
    page = open_page()
    page.locator("#stage").press("Home")
    assert page.locator(".added, .removed").count() == 0
    for _ in range(9):
        if "inline" not in text_of(page, "#stage-label"):
            page.locator("#later").press("Enter")
    assert "tmp:neighbours ← " in text_of(page, "#algebra .removed")
    assert "`neighbours` is not stored" in text_of(page, "#notes")


def test_the_rounds_of_a_report(open_page, tmp_path):
    output(sparqal(*METRO, "--report", tmp_path / "page.html"))
    page = open_page()
    page.locator("#moment").press("ArrowRight")
    assert "round 2" in text_of(page, "#moment-label")
    reached = page.locator("#tables > div", has_text="reached")
    assert reached.locator("tr.gained").all_text_contents() == ["+:Library", "+:Park"]
    assert sorted(page.locator(".node.fresh title").all_text_contents()) == [":Library", ":Park"]
    assert page.locator(".node.reached").count() == 4
    assert ":Museum" in text_of(page, ".node:not(.reached)")
    assert page.locator("#rows-chart .bar").count() == page.locator("#time-chart .bar").count() == 6


@pytest.mark.parametrize("width", [1280, 390])
def test_it_fits_in_light_and_dark(open_page, tmp_path, width):
    output(sparqal(*METRO, "--report", tmp_path / "page.html"))
    brightness = []
    for scheme in ("light", "dark"):
        page = open_page(viewport={"width": width, "height": 800}, color_scheme=scheme)
        assert page.evaluate("document.documentElement.scrollWidth") <= width
        brightness.append(
            page.evaluate("Number(getComputedStyle(document.body).backgroundColor.match(/\\d+/))")
        )
        boxes = [page.locator(f"#{pane}").bounding_box() for pane in ("source", "algebra", "plan")]
        assert len({box["y"] for box in boxes}) == (1 if width == 1280 else 3)
    assert brightness[0] > 200 > 50 > brightness[1]


def test_text_stays_text_and_large_tables_are_capped(open_page, tmp_path):
    text = "</script><!--<img src=x onerror=console.log(1)>"
    source = f"""# {text}
        LET x = (SELECT ?n ('{text}' AS ?t) {{ VALUES ?n {{ {" ".join(map(str, range(500)))} }} }}); RETURN x"""
    output(sparqal("--data", "--report", tmp_path / "page.html", source=source))
    page = open_page()
    assert page.locator("img").count() == 0
    assert all(text in text_of(page, part) for part in ("#source", "#plan", "#tables"))
    assert "and 440 more" in text_of(page, "#tables")


def test_a_run_that_fails_has_a_report_too(open_page, tmp_path):
    run = sparqal(
        "--data", "--max-rounds", "600", "--report", tmp_path / "page.html", source=ENDLESS
    )
    assert run.returncode == 4
    page = open_page()
    assert "has not ended after 600 rounds" in text_of(page, "#failure")
    assert "Only the first 500" in text_of(page, "#run-remark")


def test_a_picture_that_fails_costs_only_the_picture(fuseki, open_page, tmp_path):
    def fail_the_picture(request):
        return b"LIMIT 400" in request.body and request.reply(500, body=b"no pictures")

    fuseki.load_files([METRO[2]])
    expected = output(sparqal(METRO[0], *fuseki.flags))
    with Proxy(fuseki, fail_the_picture) as proxy:
        run = sparqal(METRO[0], *proxy.flags, "--report", tmp_path / "page.html")
    assert sorted(output(run).splitlines()) == sorted(expected.splitlines())
    assert "the report has no picture" in run.stderr
    assert "no pictures" in run.stderr
    page = open_page()
    assert page.locator("#rows-chart .bar").count() == 6
    assert page.locator(".node:not(.reached)").count() == 0


def test_a_report_that_cannot_be_written_hides_neither_answer_nor_failure(tmp_path):
    nowhere = tmp_path / "absent/page.html"
    run = sparqal(*METRO, "--report", nowhere)
    assert (run.returncode, run.stdout) == (1, output(sparqal(*METRO)))
    assert "cannot write it" in run.stderr
    run = sparqal("--data", "--max-rounds", "3", "--report", nowhere, source=ENDLESS)
    assert run.returncode == 4
    assert "cannot write it" in run.stderr


def test_a_report_never_overwrites_an_input(tmp_path):
    data = shutil.copy(METRO[2], tmp_path)
    assert sparqal(METRO[0], "--data", data, "--report", data).returncode == 2
