"""A project's settings: `grammar-ls.toml`, or `[tool.grammar-ls]` in `pyproject.toml`.

The editor and the command line both read them here, so they agree.
"""

import os
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from fnmatch import fnmatchcase
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple

from grammar_ls.ide.diagnostics.diagnostic import Code
from grammar_ls.ide.files import text_of
from grammar_ls.ide.snapshot import Settings
from grammar_ls.ide.targets import TARGET_NAMES
from grammar_ls.ide.wording import quoted, quoted_list
from grammar_ls.syntax.notations import GRAMMAR_SUFFIXES

OWN_FILE, PYPROJECT = "grammar-ls.toml", "pyproject.toml"
_FOREIGN_FOLDERS = ("node_modules", "site-packages", "__pycache__")


class _Key(NamedTuple):
    is_list: bool
    values: tuple[str, ...] = ()
    """With none, any text will do."""


_FILE_KEYS = {
    "targets": _Key(True, TARGET_NAMES),
    "ignore": _Key(True, tuple(map(str, Code))),
    "scanner": _Key(False, ("auto", "none")),
    "end-marker": _Key(False, ("$", "#")),
}
"""Each sets the field of `Settings` that has its name."""
_GLOBS = _Key(True)
_TOP_KEYS = {**_FILE_KEYS, "include": _GLOBS, "exclude": _GLOBS, "overrides": _GLOBS}
_OVERRIDE_KEYS = {**_FILE_KEYS, "files": _GLOBS}

_Table = Mapping[str, Any]


@dataclass(frozen=True)
class Project:
    file: Path
    top: _Table
    overrides: tuple[_Table, ...] = ()
    mistakes: tuple[str, ...] = ()
    """Each names its key. That key is left out, and the others hold."""

    def settings_for(self, path: Path, fallback: Settings) -> Settings:
        """The settings of one file. A later override beats an earlier one."""
        given = dict(self.top)
        for override in self.overrides:
            given.update(override if self._matches(path, override.get("files", ())) else {})
        return replace(
            fallback, **{k.replace("-", "_"): given[k] for k in _FILE_KEYS & given.keys()}
        )

    def has_grammar(self, path: Path) -> bool:
        """Whether a search of its folder takes this file."""
        if self._matches(path, self.top.get("exclude", ())):
            return False
        is_included = self._matches(path, self.top.get("include", ()), with_folders=False)
        return is_included or path.suffix.lower() in GRAMMAR_SUFFIXES

    def _matches(self, path: Path, globs: Sequence[str], with_folders: bool = True) -> bool:
        parts = Path(os.path.abspath(path)).parts[len(self.file.parent.parts) :]
        depths = {depth for glob in globs for depth in _matched_depths(glob, parts)}
        return bool(depths) if with_folders else len(parts) in depths


NO_PROJECT = Project(Path(), {})


def project_of(folder: Path) -> Project:
    """The settings nearest to a folder: in it, or above it."""
    folder = Path(os.path.abspath(folder))
    for parent in (folder, *folder.parents):
        for file in (parent / OWN_FILE, parent / PYPROJECT):
            if os.path.isfile(file) and (project := _read(file, text_of(file))):
                return project
    return NO_PROJECT


def grammar_files(folder: Path) -> Iterator[Path]:
    """The grammar files under a folder, in a fixed order. Skips hidden folders and packages."""
    for parent, folders, names in os.walk(folder):
        folders[:] = sorted(f for f in folders if f[0] != "." and f not in _FOREIGN_FOLDERS)
        yield from filter(
            project_of(Path(parent)).has_grammar, (Path(parent, n) for n in sorted(names))
        )


@lru_cache(maxsize=64)
def _read(file: Path, text: str | None) -> Project | None:
    is_own = file.name == OWN_FILE
    # A pyproject.toml that is not about us must not stop a check, however broken it is.
    if not is_own and "grammar-ls" not in (text or ""):
        return None
    if text is None:
        return Project(file, {}, mistakes=("The file cannot be read as text.",))
    import tomllib  # Most runs have no settings, and need not load it.

    try:
        table: Any = tomllib.loads(text.removeprefix("\ufeff"))
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        mistake = f"The file is not valid TOML: {error}."
        return (
            Project(file, {}, mistakes=(mistake,)) if is_own or "tool.grammar-ls" in text else None
        )
    tools = table.get("tool")
    if isinstance(tools, dict) and "grammar-ls" in tools:
        table = tools["grammar-ls"]
    elif not is_own:
        return None
    if not isinstance(table, dict):
        return Project(file, {}, mistakes=("Write the settings under `[tool.grammar-ls]`.",))
    return _checked_project(file, table)


def _checked_project(file: Path, table: dict[str, Any]) -> Project:
    mistakes: list[str] = []
    overrides = table.pop("overrides", [])
    if not (isinstance(overrides, list) and all(isinstance(each, dict) for each in overrides)):
        mistakes.append("Begin each of the `overrides` with the line `[[overrides]]`.")
        overrides = []
    if any("files" not in override for override in overrides):
        mistakes.append('Each of the `overrides` needs `files`, as in `files = ["*.y"]`.')
    top = dict(_checked(table, _TOP_KEYS, mistakes))
    checked = tuple(dict(_checked(override, _OVERRIDE_KEYS, mistakes)) for override in overrides)
    return Project(file, top, checked, tuple(mistakes))


def _checked(
    table: _Table, keys: Mapping[str, _Key], mistakes: list[str]
) -> Iterator[tuple[str, object]]:
    """The keys that are right, with their values. Adds a mistake for each of the others."""
    for name, given in table.items():
        if name not in keys:
            known = quoted_list(list(keys), "or", most=20)
            mistakes.append(f"{quoted(name)} is not a setting here. Use {known}.")
            continue
        key = keys[name]
        values = given if key.is_list and isinstance(given, list) else [given]
        if not all(isinstance(value, str) for value in values):
            mistakes.append(
                f"`{name}` needs a list of texts in quotes."
                if key.is_list
                else f"`{name}` needs one text in quotes."
            )
        elif wrong := [value for value in values if key.values and value not in key.values]:
            known = quoted_list(key.values, "or", most=20)
            mistakes.append(f"{quoted(wrong[0])} is not a value of `{name}`. Use {known}.")
        else:
            yield name, tuple(values) if key.is_list else given


def _matched_depths(glob: str, parts: Sequence[str]) -> set[int]:
    """How many leading parts of a path a glob can match. Globs are as in `.gitignore`."""
    steps = [step for step in glob.split("/") if step not in ("", ".")]
    if "/" not in glob.rstrip("/") and steps:
        steps.insert(0, "**")
    matched = {0}
    for step in steps:
        if step == "**":
            matched = set(range(min(matched, default=len(parts) + 1), len(parts) + 1))
        else:
            matched = {n + 1 for n in matched if n < len(parts) and fnmatchcase(parts[n], step)}
    return matched
