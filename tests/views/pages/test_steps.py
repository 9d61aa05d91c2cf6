from tests.support.views import AWKWARD, PREDICTIVE, links_of, page_of, rows_of, text_of

TWO = "S → A a | b\nA → A c | S d | ε\n"
RECURSION = "#view=steps&part=left-recursion"


def test_a_production_leads_to_its_source():
    page = page_of(PREDICTIVE, "#view=steps&part=first")
    assert rows_of(page, "FIRST, step by step")[-1] == [
        "3",
        "E → T E'",
        "FIRST(E)",
        "id (",
        "FIRST(T)",
    ]
    assert "#source=0.5-0.9" in links_of(page)


def test_the_order_of_the_file_is_one_click_away():
    (link,) = (one for one in links_of(page_of(TWO, RECURSION)) if "order=" in one)
    steps = rows_of(page_of(TWO, link), "Removing left recursion")
    assert steps[1][1] == "In A, replace the leading S"
    other = rows_of(page_of(TWO, f"{RECURSION}&order=A,S"), "Removing left recursion")
    assert other[1][1] == "Remove the direct recursion of A"


def test_a_bad_order_can_be_corrected():
    page = page_of(TWO, f"{RECURSION}&order=S,<b>")
    assert "The order names <b>, which has no rule." in text_of(page)
    assert page.find(".//input[@name='order']").get("value") == "S,<b>"


def test_terminals_stay_text():
    rows = rows_of(page_of(AWKWARD, "#view=steps&part=select"), "SELECT")
    assert rows[0][-1] == "'<script>'"
