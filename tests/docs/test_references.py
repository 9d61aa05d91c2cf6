"""What the manual points to exists: pages, headings, pictures, files and names in the code."""

import re

import pytest

from tests.docs.manual import CHECKOUT, CODE_BLOCK, PAGES, page_name

PATH = re.compile(r"[\w.-]+/[\w./-]*|\w[\w-]*\.(?:py|ts|js|json|md|toml|[aeg]?bnf|y|g4|lark)")
# Folders that a build makes, and the protocol's method names.
NOT_IN_THE_CHECKOUT = (
    ".venv/",
    "dist/",
    "grammar-ls.toml",
    ".cache/",
    "grammar-ls/",
    "textDocument/",
)


def prose(page):
    return CODE_BLOCK.sub("", page.read_text("utf-8"))


def code_spans(page):
    return re.findall(r"`([^`]+)`", prose(page))


def links(page):
    return re.findall(r"\]\(([^):]+)\)", re.sub(r"`[^`]+`", "", prose(page)))


def anchors(page):
    headings = re.findall(r"^#+ (.*)", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=page_name)
def test_links_lead_somewhere(page):
    for link in links(page):
        file, _, anchor = link.partition("#")
        target = page.parent / file if file else page
        assert target.exists(), link
        assert not anchor or anchor in anchors(target), link


def test_every_page_and_picture_is_linked():
    linked = {
        (page.parent / link.split("#")[0]).resolve() for page in PAGES for link in links(page)
    }
    assert {file.resolve() for file in CHECKOUT.glob("docs/**/*.*")} <= linked


@pytest.mark.parametrize("page", PAGES, ids=page_name)
def test_named_files_exist(page):
    """A path starts at the checkout, the package or the extension, and so is never in doubt."""
    roots = [CHECKOUT, CHECKOUT / "grammar_ls", CHECKOUT / "vscode-client"]
    missing = [
        span
        for span in code_spans(page)
        if PATH.fullmatch(span) and not span.startswith(NOT_IN_THE_CHECKOUT)
        if not any((root / span).exists() for root in roots)
    ]
    assert not missing


def test_the_architecture_page_uses_the_names_of_the_code():
    source = "\n".join(file.read_text("utf-8") for file in CHECKOUT.glob("grammar_ls/**/*.py"))
    names = {span for span in code_spans(CHECKOUT / "docs/architecture.md") if span.isidentifier()}
    assert names <= set(re.findall(r"\w+", source))
