import pytest

from grammar_ls.ide.advice import advised_diagnostics
from grammar_ls.ide.diagnostics.stages import SLOW_CODES, all_diagnostics, quick_diagnostics
from grammar_ls.ide.diagnostics.stand_ins import completed, moved
from tests.support.editing import snapshot_of

TEXT = "# grammar-ls: target=lalr1\nS -> a E\nE -> E plus E | n\n"
SHOWN = advised_diagnostics(snapshot_of(TEXT))


@pytest.mark.parametrize(
    ("old", "new", "marked"),
    [
        ("a E", "a b E", ["E plus E"]),
        ("| n", "| n | m", ["E plus E"]),
        ("plus", "pl us", ["E pl us E"]),
        ("E plus E | ", "", []),
    ],
)
def test_a_finding_moves_grows_or_goes_with_its_text(old, new, marked):
    text = TEXT.replace(old, new)
    assert [text[slice(*found.span)] for found in moved(SHOWN, TEXT, text)] == marked


def test_an_earlier_finding_stands_in_only_while_its_code_is_pending():
    mended = snapshot_of(TEXT.replace("E plus E", "E plus n"))
    assert completed(quick_diagnostics(mended), SHOWN, SLOW_CODES) == SHOWN
    assert completed(all_diagnostics(mended), SHOWN, ()) == []


@pytest.mark.parametrize("pending", [SLOW_CODES, ()])
def test_a_finding_that_is_found_again_shows_once_and_keeps_its_example(pending):
    fresh = all_diagnostics(snapshot_of(TEXT))
    assert fresh != SHOWN
    assert completed(fresh, SHOWN, pending) == SHOWN
