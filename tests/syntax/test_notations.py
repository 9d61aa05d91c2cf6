"""The table of notations, against the code and against the lists that cannot import it."""

import json
import re
from pathlib import Path

import pytest

from grammar_ls.ide.project import grammar_files
from grammar_ls.syntax.dialects import DIALECTS
from grammar_ls.syntax.notations import GRAMMAR_SUFFIXES, TRAITS, Notation
from grammar_ls.syntax.reading import read
from grammar_ls.syntax.tree import ReadOptions
from grammar_ls.syntax.writing import WRITERS
from tests.syntax.dialects.samples import SAMPLES

ROOT = Path(__file__).parents[2]
LANGUAGE_IDS = {traits.language_id for traits in TRAITS.values()}
OTHER_SUFFIXES = {".txt", ".md", ".ml", ".py", ".yaml"}


def source(path):
    return (ROOT / path).read_text("utf-8")


@pytest.mark.parametrize("notation", Notation)
def test_each_notation_has_a_row_and_a_writer(notation):
    assert WRITERS[notation]().style == TRAITS[notation].usual_style


@pytest.mark.parametrize("dialect", DIALECTS)
def test_each_suffix_of_a_dialect_names_it(dialect):
    assert dialect in SAMPLES or TRAITS[dialect].is_automaton
    text = f"a {TRAITS[dialect].usual_style.arrow} b\n"
    for suffix in TRAITS[dialect].suffixes:
        assert read(text, ReadOptions(file_name=f"g{suffix}")).notation is dialect


def test_a_folder_yields_the_files_with_a_suffix_of_the_table(tmp_path):
    for suffix in GRAMMAR_SUFFIXES | OTHER_SUFFIXES:
        (tmp_path / f"g{suffix}").touch()
    found = {path.suffix for path in grammar_files(tmp_path)}
    assert found == GRAMMAR_SUFFIXES
    assert found.isdisjoint(OTHER_SUFFIXES)


def test_the_hooks_take_the_suffixes_of_the_table():
    hooks = source(".pre-commit-hooks.yaml")
    pattern, *others = re.findall(r"files: (?:&grammars )?(.*)", hooks)
    assert others == ["*grammars"] * (hooks.count("- id:") - 1)
    suffixes = GRAMMAR_SUFFIXES | OTHER_SUFFIXES
    assert {suffix for suffix in suffixes if re.search(pattern, f"g{suffix}")} == GRAMMAR_SUFFIXES


def test_the_manifest_gives_each_language_its_suffixes():
    languages = json.loads(source("vscode-client/package.json"))["contributes"]["languages"]
    assert {(one["id"], suffix) for one in languages for suffix in one["extensions"]} == {
        (traits.language_id, suffix) for traits in TRAITS.values() for suffix in traits.suffixes
    }


def test_each_list_of_languages_in_the_extension_is_whole():
    manifest, client = (
        source("vscode-client/package.json"),
        source("vscode-client/src/notations.ts"),
    )
    lists = [
        " ".join(re.findall(r'"onLanguage:(\w+)"', manifest)),
        *re.findall(r"LangId =~ (\S+)", manifest),
        re.search(r'"(\[\w+\])+"', manifest)[0],
        re.search(r"LANGUAGE_IDS = (.*)", client)[1],
    ]
    assert [set(re.findall(r"\w+", one)) - {"markdown"} for one in lists] == [LANGUAGE_IDS] * len(
        lists
    )
    assert re.findall(r"(?m)^  (\w+): \{\s+title:", client) == list(Notation)


def test_only_syntax_and_conversion_name_a_notation():
    """All other code asks for a trait, so that a new notation needs no change there."""
    package = ROOT / "grammar_ls"
    naming = re.compile(r'\bNotation(\.[A-Z]|[(\[]")|\.notation(\.value)? ([=!]=|(not )?in) \(?"')
    assert naming.search(source("grammar_ls/syntax/notations.py"))
    assert [
        path.relative_to(package).as_posix()
        for path in package.rglob("*.py")
        if path.relative_to(package).parts[0] not in ("syntax", "conversion")
        and naming.search(source(path))
    ] == []
