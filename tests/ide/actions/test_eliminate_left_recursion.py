import pytest

from tests.support.actions import after, offer, offers
from tests.support.editing import CURSOR

BOOK = "Remove left recursion as the textbook does"


@pytest.mark.parametrize("more", ["", "".join(f"R{n} → r R{n} | s\n" for n in range(30))])
def test_the_books_form_stands_beside_the_shortest(more):
    text = f"S → {CURSOR}A a | b\nA → S c | d\n{more}"
    assert offer(text, "Eliminate left recursion in `S`").preferred
    assert not offer(text, f"{BOOK}, in the order `S` and `A`").preferred
    assert after(text, BOOK) == f"S → A a | b\nA → b c A' | d A'\nA' → a c A' | ε\n{more}"


def test_a_new_rule_in_place_of_a_repetition():
    text = f'{CURSOR}list = list, "x" | "y";\nother = {{ "z" }};\n'
    assert 'list = "y", list_tail;' in after(text, f"{BOOK}, with a new rule")


def test_the_same_answer_is_offered_once():
    assert not any(one.title.startswith(BOOK) for one in offers(f"{CURSOR}E → E + n | n\n"))
