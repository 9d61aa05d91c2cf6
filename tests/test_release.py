"""What the parts of a release must agree on, and the scripts' own guards."""

import json
import os
import shutil
import subprocess
import sys
import tomllib

import pytest

from grammar_ls import __version__
from tests.docs.manual import CHECKOUT

needs_bash = pytest.mark.skipif(sys.platform == "win32", reason="the scripts are for bash")


def read_json(path):
    return json.loads((CHECKOUT / path).read_text("utf-8"))


@pytest.fixture
def checkout(tmp_path):
    """The scripts, and the few files that they read before they build anything."""
    shutil.copytree(CHECKOUT / "scripts", tmp_path / "scripts")
    for name in ("pyproject.toml", "grammar_ls/__init__.py", "vscode-client/package.json"):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        shutil.copy(CHECKOUT / name, tmp_path / name)
    return tmp_path


def run(*command, **options):
    return subprocess.run(command, capture_output=True, text=True, check=False, **options)


def test_every_manifest_has_the_version_of_the_package():
    project = tomllib.loads((CHECKOUT / "pyproject.toml").read_text("utf-8"))
    assert project["tool"]["hatch"]["version"]["path"] == "grammar_ls/__init__.py"
    lock = read_json("vscode-client/package-lock.json")
    manifests = [read_json("vscode-client/package.json"), lock, lock["packages"][""]]
    assert {manifest["version"] for manifest in manifests} == {__version__}
    assert "version" not in read_json("playground/package.json")


@pytest.mark.parametrize("folder", ["vscode-client", "playground"])
def test_a_lock_file_names_no_registry(folder):
    packages = read_json(f"{folder}/package-lock.json")["packages"]
    assert not [name for name, package in packages.items() if "resolved" in package]


@needs_bash
def test_a_release_is_refused_for_an_unknown_part_or_two_versions(checkout):
    assert "The parts are" in run(checkout / "scripts/release", "wheel").stderr
    (checkout / "grammar_ls/__init__.py").write_text('__version__ = "9.8.7"\n')
    refused = run(checkout / "scripts/release")
    assert (refused.returncode, "npm version 9.8.7" in refused.stderr) == (2, True)
    assert not (checkout / "dist").exists()


@needs_bash
@pytest.mark.parametrize(("minor", "is_kept"), [(13, False), (14, True)])
def test_a_venv_is_kept_only_if_its_python_is_new_enough(checkout, minor, is_kept):
    programs = checkout / ".venv/bin"
    programs.mkdir(parents=True)
    for name in ("python", "python3"):
        pretence = f"import sys; sys.version_info = (3, {minor}, 0); exec(sys.argv[2])"
        (programs / name).write_text(f'#!/bin/sh\nexec "{sys.executable}" -c "{pretence}" "$@"\n')
        (programs / name).chmod(0o755)
    path = os.pathsep.join([str(programs), os.path.dirname(sys.executable), os.environ["PATH"]])
    assert run(checkout / "scripts/make-venv", env=os.environ | {"PATH": path}).returncode == 0
    assert (checkout / ".venv/pyvenv.cfg").exists() != is_kept
