"""The report, in Chromium."""

import re
import shutil
from functools import cache

import pytest
from playwright.sync_api import expect, sync_playwright

from grammar_ls.views.render.svg import draw_svg
from grammar_ls.views.report import ROOM, write_report
from tests.support.editing import snapshot_of
from tests.support.views import AMBIGUOUS, AWKWARD, AWKWARD_TERMINALS, svg_texts

PAIRS = "S -> B B\nB -> a B | b\n"

expect.set_options(timeout=60_000)


@cache
def report_of(text, room):
    return write_report(snapshot_of(text), "<b>.bnf", draw_svg, room)[0]


@pytest.fixture(scope="module")
def browser():
    """Playwright's event loop must end before any asyncio test starts, hence the scope."""
    program = next(filter(None, map(shutil.which, ("chromium", "chromium-browser"))), None)
    if not program:
        pytest.skip("The report's tests need chromium on PATH.")
    with sync_playwright() as playwright:
        flags = ["--disable-background-networking", "--host-resolver-rules=MAP * ~NOTFOUND"]
        launched = playwright.chromium.launch(executable_path=program, args=flags)
        yield launched
        launched.close()


@pytest.fixture
def open_report(browser, tmp_path):
    """Fails the test on any script error, breach of the policy, or request for anything else."""
    page, faults = browser.new_page(), []
    page.set_default_timeout(60_000)
    page.on("pageerror", faults.append)
    page.on("console", lambda message: faults.append(message.text))
    page.on("request", lambda r: r.is_navigation_request() or faults.append(r.url))

    def open_(text, link="", room=ROOM):
        (tmp_path / "report.html").write_text(report_of(text, room), "utf-8")
        page.goto((tmp_path / "report.html").as_uri() + link)
        return page

    yield open_
    page.close()
    assert faults == []


def follow(page, name):
    page.get_by_role("link", name=name, exact=True).first.click()


def test_every_link_of_a_small_grammar_leads_to_a_page(open_report):
    page = open_report(AMBIGUOUS)
    script = """() => [...pages.values()]
      .flatMap(({ content }) => [...content.querySelectorAll("a")])
      .map((a) => a.getAttribute("href") ?? a.getAttribute("xlink:href") ?? "")
      .filter((link) => link.startsWith("#view"))
      .map((link) => pages.has(keyOf(link)))"""
    assert set(page.evaluate(script)) == {True}
    expect(page.locator("header")).to_have_text("<b>.bnf")


def test_a_conflicts_trees_stand_side_by_side(open_report):
    trees = open_report(AMBIGUOUS).locator(".finding .tree")
    expect(trees).to_have_count(2)
    one, other = (tree.bounding_box() for tree in trees.all())
    assert one["y"] == other["y"]
    assert one["x"] + one["width"] <= other["x"]


def test_stepping_through_a_typed_sentence(open_report):
    page = open_report(PAIRS)
    follow(page, "Try a sentence")
    follow(page, "LR(0)")
    page.get_by_label("Sentence").fill("b a b")
    page.keyboard.press("Enter")
    expect(page.locator(".trace td:last-child")).to_have_text(
        [
            *("shift 4", "reduce B → b", "shift 3", "shift 4"),
            *("reduce B → b", "reduce B → a B", "reduce S → B B", "accept"),
        ]
    )
    grown, cells = page.locator(".tree span:not(.unborn)"), page.locator("td.in-use")
    page.get_by_role("button", name="Next").click()
    expect(grown).to_have_text(["B", "b"])
    expect(cells).to_have_text(["2", "r3"])
    page.keyboard.press("End")
    expect(grown).to_have_count(7)
    page.keyboard.press("ArrowLeft")
    expect(page.locator("[data-slot=now]")).to_contain_text("ACTION[5, $] says reduce S → B B")
    page.get_by_label("Sentence").fill("b b b")
    page.keyboard.press("Enter")
    expect(page.get_by_role("status")).to_contain_text("Rejected at column 5")


def test_the_keyboard_reaches_a_reason_and_comes_back(open_report):
    page = open_report(PAIRS)
    expect(page.locator("main")).to_be_visible()
    for key in ("Tab", "ArrowRight", "Enter"):
        page.keyboard.press(key)
    member = page.locator(".members a").first
    expect(page.get_by_role("link", name="Sets")).to_be_focused()
    member.press("Enter")
    expect(page.locator("aside code.production")).to_have_text(["S → B B", "B → a B"])
    page.keyboard.press("Escape")
    expect(page.locator("aside")).to_be_empty()
    expect(member).to_be_focused()


def test_a_rule_leads_to_its_line_and_back(open_report):
    page = open_report(PAIRS, "#view=ll1")
    follow(page, "B")
    expect(page.locator(".source .chosen")).to_have_text("B -> a B | b")
    page.go_back()
    expect(page.locator("caption")).to_have_text("LL(1) table")


def test_a_diagram_follows_the_theme_and_is_saved_for_paper(open_report):
    page = open_report(PAIRS, "#view=diagrams")
    page.emulate_media(color_scheme="dark")
    expect(page.locator("svg text").first).to_have_css("fill", "rgb(226, 229, 233)")
    with page.expect_download() as download:
        page.get_by_role("button", name="Save SVG: B").click()
    svg = download.value.path().read_text("utf-8")
    assert (download.value.suggested_filename, svg_texts(svg)) == ("B.svg", ["a", "b"])
    assert 'fill="#1f2328"' in svg


def test_all_diagrams_are_saved_in_the_form_that_is_shown(open_report):
    page = open_report(PAIRS, "#view=diagrams")
    for form, loop in (("As written", "a B b"), ("Lists as loops", "a b")):
        follow(page, form)
        expect(page.locator("[data-anchor=B] svg text")).to_have_text(loop.split())
        with page.expect_download() as download:
            page.get_by_role("button", name="Save all").click()
        assert " ".join(svg_texts(download.value.path().read_text("utf-8"))) == f"S B B B {loop}"


def test_a_form_with_no_rightmost_derivation_is_said_to_have_none(open_report):
    page = open_report(PAIRS, "#view=sentence&sentence=b+B")
    page.get_by_text("Derivations, phrases and handle").click()
    expect(page.locator("details .lines").first).to_have_text(re.compile("S⇒ B B⇒ b B$"))
    expect(page.locator("details .note")).to_have_text("This form has no rightmost derivation.")


def test_terminals_stay_text(open_report):
    page = open_report(AWKWARD, "#view=sentence", room=0)
    page.get_by_label("Sentence").fill(" ".join([*AWKWARD_TERMINALS, "z"]))
    page.keyboard.press("Enter")
    spelled = [f"'{text}'" for text in [*AWKWARD_TERMINALS, "z"]]
    expect(page.locator(".tree .terminal")).to_have_text(spelled)


def test_a_report_out_of_room_says_what_it_lacks(open_report):
    page = open_report(PAIRS, "#view=lr&method=lr1&part=table", room=0)
    expect(page.locator("header")).to_contain_text(re.compile("only a part of:.*Sets"))
    follow(page, "Sets")
    page.locator(".members a").last.click()
    expect(page.locator("aside")).to_contain_text("not in this report")
