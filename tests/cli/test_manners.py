"""The command line treats files and streams as other Unix tools do."""

import os
import resource
import subprocess
import sys

import pytest

SUMS = "E -> E + T | T\nT -> id\n"
FIX = ("--apply", "left-recursion")
# Under a limit on file sizes, Python would leave cut bytecode files behind.
PROGRAM = f'"{sys.executable}" -B -m grammar_ls'


@pytest.fixture
def shell(tmp_path):
    (tmp_path / "g.bnf").write_text(SUMS)

    def run(line, most_bytes=resource.RLIM_INFINITY):
        return subprocess.run(
            line.replace("grammar-ls", PROGRAM),
            shell=True,
            cwd=tmp_path,
            capture_output=True,
            text=True,
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (most_bytes, most_bytes)),
        )

    return run


@pytest.mark.parametrize("text", [SUMS, "E -> E + T | T\nT -> id\n" + "U -> u u u\n" * 9])
def test_writing_keeps_hard_links(cli, tmp_path, text):
    (tmp_path / "g.bnf").write_text(text)
    os.link(tmp_path / "g.bnf", tmp_path / "link.bnf")
    for kind in ("left-recursion", "useless"):
        fixed = cli("fix", "g.bnf", "--apply", kind).out
        cli("fix", "g.bnf", "--apply", kind, "--write")
        assert (tmp_path / "link.bnf").read_text("utf-8") == fixed != text


@pytest.mark.skipif(os.geteuid() != 0, reason="only root can give a file away")
def test_writing_keeps_the_owner(shell, tmp_path):
    os.chown(tmp_path / "g.bnf", 1234, 4321)
    assert shell("grammar-ls fix g.bnf --apply ll1 --write").returncode == 0
    status = (tmp_path / "g.bnf").stat()
    assert (status.st_uid, status.st_gid) == (1234, 4321)


@pytest.mark.parametrize(
    "line",
    [
        "grammar-ls fix g.bnf --apply ll1 --write",
        "ln g.bnf h.bnf && grammar-ls fix g.bnf --apply ll1 --write",
        "grammar-ls report g.bnf -o out.html",
    ],
)
def test_a_full_disk_harms_no_file(shell, tmp_path, line):
    done = shell(line, most_bytes=len(SUMS) + 3)
    assert (done.returncode, "too large" in done.stderr) == (2, True)
    assert {path.read_text() for path in tmp_path.iterdir()} == {SUMS}


@pytest.mark.parametrize(
    ("name", "data"),
    [
        ("a b.bnf", SUMS.encode()),
        ('a"\tb.bnf', SUMS.rstrip().encode()),
        ("g.bnf", SUMS.replace("\n", "\r\n").encode("utf-8-sig")),
        ("g.bnf", (SUMS + 'T -> "café"\n').encode("cp1252")),
        ("g.bnf", SUMS.encode("utf-16")),
    ],
)
def test_patch_takes_the_diff(cli, tmp_path, name, data):
    (tmp_path / name).write_bytes(data)
    command = [sys.executable, "-m", "grammar_ls", "fix", name, *FIX, "--diff"]
    diff = subprocess.run(command, capture_output=True, check=True).stdout
    subprocess.run(["patch", "--batch", "-p0", "-F0"], input=diff, check=True)
    cli("fix", "twin.bnf", *FIX, "--write", files={"twin.bnf": data})
    assert (tmp_path / name).read_bytes() == (tmp_path / "twin.bnf").read_bytes() != data


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("grammar-ls check g.bnf >/dev/full", "standard output: No space left"),
        ("grammar-ls check g.bnf >&-", "standard output is closed"),
        ("grammar-ls check - <&-", "standard input is closed"),
        ("grammar-ls check missing.bnf 2>/dev/full", ""),
        (f"grammar-ls check {'n' * 300}", "name too long"),
        ("grammar-ls report g.bnf -o g.bnf/out.html", "Not a directory"),
    ],
)
def test_a_bad_stream_or_path_is_named(shell, line, cause):
    done = shell(line)
    assert done.returncode == 2
    assert cause in done.stderr and "internal" not in done.stderr and done.stderr.count("\n") <= 1


def test_a_closed_pipe_is_quiet(tmp_path):
    reader, writer = os.pipe()
    os.close(reader)
    command = [sys.executable, "-m", "grammar_ls", "check", "-"]
    done = subprocess.run(command, input=SUMS.encode(), stdout=writer, stderr=subprocess.PIPE)
    os.close(writer)
    assert (done.returncode, done.stderr) == (2, b"")


def test_sarif_records_what_could_not_be_read_and_goes_on(cli, tmp_path):
    (tmp_path / "empty").mkdir()
    files = {"g.ebnf": 's = "{" "a" | "{" "b" ;'}
    result = cli("check", "empty", "missing.bnf", "g.ebnf", "--format", "sarif", files=files)
    [run] = result.json()["runs"]
    [invocation] = run["invocations"]
    assert (result.status, invocation["executionSuccessful"]) == (2, False)
    assert len(invocation["toolExecutionNotifications"]) == 2
    message = run["results"][0]["message"]["text"]
    assert "{{" in message and "{" not in message.replace("{{", "")
