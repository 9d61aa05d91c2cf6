"""Installs what the server imports into one folder, as pure Python for every platform."""

import re
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

CHECKOUT = Path(__file__).resolve().parents[2]
COMMAND_LINE_ONLY = {"click", "pygraphviz", "rich"}
# MarkupSafe and charset-normalizer fall back on Python where their speed-ups are missing.
COMPILED = ("*.so", "*.pyd", "*.dylib", "*.c")
# These name programs, files and platforms of the machine that built the package.
INSTALL_RECORDS = ("RECORD", "WHEEL", "INSTALLER", "REQUESTED", "direct_url.json")


def vendor(folder: Path) -> None:
    project = tomllib.loads((CHECKOUT / "pyproject.toml").read_text("utf-8"))["project"]
    requirements = [
        requirement
        for requirement in project["dependencies"]
        if re.split(r"[^\w.-]", requirement)[0] not in COMMAND_LINE_ONLY
    ]
    oldest_python = project["requires-python"].removeprefix(">=")
    pip = [sys.executable, "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    options = ["--python-version", oldest_python, "--only-binary=:all:", "--no-compile"]
    command = [*pip, *options, "--root-user-action=ignore", "--target", str(folder), *requirements]
    if subprocess.run(command, check=False).returncode:
        sys.exit("Could not fetch the server's dependencies. $PYTHON may name a Python with pip.")

    shutil.rmtree(folder / "bin", ignore_errors=True)
    for pattern in (*COMPILED, *(f"*.dist-info/{record}" for record in INSTALL_RECORDS)):
        for file in list(folder.rglob(pattern)):
            file.unlink()

    # Without site-packages, an import that the folder lacks fails here and not for a user.
    check = "import sys; sys.path[:0] = sys.argv[1:]; import grammar_ls.server.app"
    if subprocess.run([sys.executable, "-ISBc", check, folder, CHECKOUT], check=False).returncode:
        sys.exit("The server imports something that is not in the extension.")


if __name__ == "__main__":
    vendor(Path(sys.argv[1]))
