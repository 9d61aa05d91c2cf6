import doctest

from tests.docs.manual import CHECKOUT


def test_the_examples_give_what_the_page_shows():
    page = str(CHECKOUT / "docs/python.md")
    failed, tried = doctest.testfile(page, module_relative=False, encoding="utf-8")
    assert tried and not failed
