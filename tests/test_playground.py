"""The playground of `sparqal --serve`, in headless Chromium."""

import re

import pytest
from playwright.sync_api import expect

from support.browser import text_of
from support.examples import EXAMPLE_NAMES
from support.procedures import CHAIN, ENDLESS, REACH
from support.programs import ROOT, output, sparqalc
from support.serving import Serving, eventually

expect.set_options(timeout=60_000)


@pytest.fixture(scope="module")
def serving():
    with Serving("--max-rounds", 10**12) as running:
        yield running


@pytest.fixture
def page(visit, serving):
    opened = visit(serving.root)
    expect(opened.locator("#plan")).to_contain_text("sparqal-plan")
    return opened


def write(page, source):
    page.locator(".cm-content").press("Control+a")
    page.keyboard.insert_text(source)


def plan_in(page):
    return text_of(page, "#plan .code-line")


def test_messages_stand_in_place_and_the_plan_follows(page):
    write(page, "LET nodes = (SELECT ?s { ?s ?p '😀' }); RETURN(node);")
    expect(page.locator(".cm-lintRange-error")).to_have_text("node")
    assert re.match("1:47 error: .*did you mean `nodes`", text_of(page, "#messages li"), re.S)
    assert page.locator("#code.is-stale").count() == 1

    page.locator("#messages button").press("Enter")
    page.keyboard.press("Control+ArrowRight")
    page.keyboard.type("s")
    expect(page.locator("#plan")).to_contain_text("😀")
    assert "😀" in text_of(page, "#algebra")
    assert page.locator("#messages li, .cm-lintRange, #code.is-stale").count() == 0

    write(page, "SELECT ?typo { ?s ?p '<img src=x>' }")
    expect(page.locator(".cm-lintRange-warning")).to_have_text("?typo")
    assert page.locator("#plan img, #messages img").count() == 0
    page.reload()
    expect(page.locator(".cm-content")).to_contain_text("?typo")


@pytest.mark.parametrize(("target", "level"), [("virtuoso", "2"), ("fuseki", "0"), ("spark", "2")])
def test_target_and_level_give_the_plan_of_sparqalc(page, target, level, tmp_path):
    write(page, REACH)
    page.select_option("#target", target)
    page.select_option("#level", level)
    (tmp_path / "source").write_text(REACH)
    expected = output(sparqalc("source", "--target", target, f"-O{level}", cwd=tmp_path))
    eventually(lambda: plan_in(page) == expected.rstrip("\n"))


def test_each_example_runs_on_its_own_data(page):
    assert page.locator("#example option").all_text_contents()[1:] == EXAMPLE_NAMES
    for name in EXAMPLE_NAMES:
        page.select_option("#example", name)
        page.click("#go")
        golden = (ROOT / f"tests/golden/{name.replace('/', '-')}.txt").read_text().splitlines()
        expect(page.locator("#status")).to_contain_text(golden[-1].strip("()"))
        rows = page.locator("#answer tr").evaluate_all("rows => rows.map(row => row.innerText)")
        assert sorted(row.split() for row in rows[1:]) == sorted(
            row.split() for row in golden[2:-1]
        )
        assert text_of(page, "#messages") == ""


@pytest.mark.parametrize("width", [1280, 390])
def test_by_keyboard_alone(visit, serving, width):
    page = visit(serving.root, viewport={"width": width, "height": 800})
    expect(page.locator("#plan")).to_contain_text("sparqal-plan")

    def tab_to(selector):
        for _ in range(30):
            page.keyboard.press("Tab")
            if page.locator(f"{selector}:focus").count():
                return
        raise AssertionError(f"Tab does not reach {selector}")

    tab_to("#example")
    page.keyboard.type("graphalytics/w")
    tab_to(".cm-content")
    page.keyboard.press("Control+End")
    page.keyboard.press("ArrowUp")
    expect(page.locator("#plan .lit").first).to_contain_text("RETURN(label)")
    page.keyboard.press("Control+Enter")
    expect(page.locator("#status")).to_have_text("9 rows after 4 rounds")
    expect(page.locator("#answer")).to_be_in_viewport()
    tab_to("#play")
    page.keyboard.press("Enter")
    expect(page.locator("#moment-label")).to_have_text("after the loop")
    tab_to("#moment")
    page.keyboard.press("Home")
    page.keyboard.press("ArrowRight")
    assert "v:4 = 2" in text_of(page, ".node title") and "offers" in text_of(page, "#plan .ran")
    tab_to("#view")
    page.keyboard.press("ArrowDown")
    assert "offers" in page.locator("#graph").get_attribute("aria-label")
    tab_to("#tables")
    assert page.evaluate("document.documentElement.scrollWidth") <= width


def test_a_run_can_be_stopped(page, serving):
    page.click("#go")
    expect(page.locator("#answer")).to_be_visible()
    write(page, ENDLESS)
    page.keyboard.press("Control+Enter")
    expect(page.locator("#go")).to_have_text("Stop")
    eventually(serving.runs)
    page.click("#go")
    eventually(lambda: not serving.runs())
    expect(page.locator("#go")).to_have_text("Run")
    expect(page.locator("#plan")).to_contain_text("FIXPOINT(n)")
    expect(page.locator("#answer")).to_be_hidden()
    expect(page.locator("#status")).to_have_text("Stopped.")


def test_it_runs_on_the_store_that_is_served(visit, store):
    store.load(CHAIN)
    with store.unchanged(), Serving(*store.flags, "--max-rounds", 5) as serving:
        page = visit(serving.root)
        expect(page.locator("#plan")).to_contain_text(f"#@ target {store.target}")
        write(page, REACH)
        page.click("#go")
        expect(page.locator("#status")).to_contain_text("4 rows")
        assert page.locator(".node").count() == 4
        write(page, ENDLESS)
        page.click("#go")
        expect(page.locator("#failure")).to_contain_text("after 5 rounds")
        assert not page.locator("#answer").is_visible()
