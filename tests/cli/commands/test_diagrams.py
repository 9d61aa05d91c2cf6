from tests.support.views import AWKWARD, AWKWARD_TERMINALS, svg_texts

LISTS = {"g.bnf": "E → E + T | T\nT → x E'\nE' → e | ε\ne → y\n"}


def test_a_folder_gets_a_file_for_each_rule(cli, tmp_path):
    assert cli("diagrams", "g.bnf", "-o", "out/svg", files=LISTS).status == 0
    saved = {path.name: svg_texts(path.read_text("utf-8")) for path in tmp_path.glob("out/svg/*")}
    assert saved == {
        "E.svg": ["T", "+"],
        "T.svg": ["x", "E'"],
        "E-prime.svg": ["e"],
        "e-2.svg": ["y"],
    }


def test_one_picture_holds_them_all_and_can_keep_the_recursion(cli, tmp_path):
    cli("diagrams", "g.bnf", "-o", "all.svg", "--as-written", files=LISTS)
    texts = svg_texts((tmp_path / "all.svg").read_text("utf-8"))
    assert " ".join(texts) == "E E + T T T x E' E' e e y"


def test_terminals_stay_text(cli):
    texts = svg_texts(cli("diagrams", "g.ebnf", "-o", "-", files={"g.ebnf": AWKWARD}).out)
    assert {f"'{text}'" for text in AWKWARD_TERMINALS} <= set(texts)


def test_a_file_is_not_taken_for_the_folder(cli):
    done = cli("diagrams", "g.bnf", "-o", "g.bnf", files=LISTS)
    assert (done.status, "not a folder" in done.err) == (2, True)
