"""Diagnostics for a terminal, for JSON, for SARIF and for GitHub's workflow log."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import PurePath
from typing import NamedTuple
from urllib.parse import quote

from grammar_ls import __version__
from grammar_ls.cli.output import Json, styled
from grammar_ls.ide.diagnostics.diagnostic import Diagnostic, Severity
from grammar_ls.syntax.expressions import Span
from grammar_ls.syntax.lines import Lines
from grammar_ls.views.render.text import width

_COLOURS = {Severity.ERROR: "red", Severity.WARNING: "yellow"}
_WIDEST_SOURCE = 100
_MOST_RELATED = 6


class Bounds(NamedTuple):
    """Where a span is, counted from 1. The fields are the keys in JSON."""

    line: int
    column: int
    end_line: int
    end_column: int


@dataclass(frozen=True)
class FileFinding:
    """A diagnostic, with what it takes to say where it is."""

    file: str
    lines: Lines
    diagnostic: Diagnostic

    def bounds(self, span: Span | None = None) -> Bounds:
        start, end = (self.lines.position(at) for at in span or self.diagnostic.span)
        return Bounds(*(number + 1 for number in (*start, *end)))


def as_json(finding: FileFinding) -> Json:
    found = finding.diagnostic
    result: Json = {
        "file": finding.file,
        "code": found.code.value,
        "severity": found.severity.value,
        "message": found.message,
        **finding.bounds()._asdict(),
        "rules": list(found.rules),
        "related": [
            {"message": message, **finding.bounds(span)._asdict()}
            for span, message in found.related
        ],
    }
    if example := found.example:
        sentence = list(example.sentence)
        result["example"] = {"sentence": sentence, "at": example.at, "ambiguous": example.ambiguous}
    return result


def as_text(finding: FileFinding) -> str:
    found = finding.diagnostic
    line, column, _, _ = finding.bounds()
    colour = _COLOURS.get(found.severity, "cyan")
    headline, *details = found.message.split("\n")
    place = styled(f"{finding.file}:{line}:{column}:", bold=True)
    label = styled(f"{found.severity}[{found.code}]:", colour, bold=True)
    gutter = " " * len(str(line))
    parts = [f"{place} {label} {styled(headline)}", *_underlined_line(finding, colour)]
    parts += [f" {gutter}   {styled(detail)}" for detail in details]
    related = dict.fromkeys((finding.bounds(span).line, text) for span, text in found.related)
    elsewhere = [f" {gutter} = line {other}: {text}" for other, text in related if other != line]
    parts += [styled(text, dim=True) for text in elsewhere[:_MOST_RELATED]]
    return "\n".join(parts) + "\n"


def _underlined_line(finding: FileFinding, colour: str) -> Iterator[str]:
    line, column, end_line, end_column = finding.bounds()
    text = finding.lines.content(line - 1).replace("\t", " ")
    if not text.strip():
        return
    start, end = column - 1, end_column - 1 if end_line == line else len(text)
    left = start - 20 if end > _WIDEST_SOURCE and start > 20 else 0
    right = left + _WIDEST_SOURCE
    lead = "…" * (left > 0)
    shown = lead + text[left:right] + "…" * (len(text) > right)
    carets = "^" * max(1, width(text[start : min(end, right)]))
    yield f"{styled(f' {line} |', dim=True)} {styled(shown)}"
    gutter = styled(f" {' ' * len(str(line))} |", dim=True)
    yield f"{gutter} {' ' * width(lead + text[left:start])}{styled(carets, colour)}"


def as_github(finding: FileFinding) -> str:
    def escaped(text: str, special: str) -> str:
        return "".join(f"%{ord(c):02X}" if c in special else c for c in text)

    found = finding.diagnostic
    line, column, end_line, end_column = finding.bounds()
    properties = {"file": finding.file, "line": line, "endLine": end_line}
    if line == end_line:
        properties |= {"col": column, "endColumn": end_column}
    properties["title"] = found.code.value
    pairs = [key + "=" + escaped(str(value), "%\r\n:,") for key, value in properties.items()]
    level = found.severity.value if found.severity.is_fault else "notice"
    return f"::{level} {','.join(pairs)}::" + escaped(found.message, "%\r\n")


def as_sarif(findings: list[FileFinding], failures: Mapping[str, str] = {}) -> Json:
    """`failures` gives, for each path that could not be checked, the reason."""
    codes = sorted({finding.diagnostic.code.value for finding in findings})
    driver = {"name": "grammar-ls", "version": __version__, "rules": [{"id": c} for c in codes]}
    results = [_sarif_result(finding) for finding in findings]
    notifications = [
        {"level": "error", "message": _sarif_message(reason), "locations": [_sarif_location(path)]}
        for path, reason in failures.items()
    ]
    run = {
        "tool": {"driver": driver},
        "invocations": [
            {"executionSuccessful": not failures, "toolExecutionNotifications": notifications}
        ],
        "columnKind": "unicodeCodePoints",
        "results": results,
    }
    return {
        "$schema": "https://json.schemastore.org/sarif-2.1.0.json",
        "version": "2.1.0",
        "runs": [run],
    }


def _sarif_message(text: str) -> Json:
    # SARIF would read `{0}` as a placeholder, and `[text](1)` as a link.
    text = text.replace("{", "{{").replace("}", "}}")
    return {"text": text.replace("[", "\\[").replace("]", "\\]") if "](" in text else text}


def _sarif_location(file: str, **more: Json) -> Json:
    path = PurePath(file)
    uri = path.as_uri() if path.is_absolute() else quote(path.as_posix(), errors="surrogateescape")
    return {"physicalLocation": {"artifactLocation": {"uri": uri}, **more}}


def _sarif_result(finding: FileFinding) -> Json:
    def location(span: Span) -> Json:
        keys = ("startLine", "startColumn", "endLine", "endColumn")
        region = dict(zip(keys, finding.bounds(span), strict=True))
        return _sarif_location(finding.file, region=region)

    found = finding.diagnostic
    return {
        "ruleId": found.code.value,
        "level": found.severity.value if found.severity.is_fault else "note",
        "message": _sarif_message(found.message),
        "locations": [location(found.span)],
        "relatedLocations": [
            {"id": number, "message": _sarif_message(text), **location(span)}
            for number, (span, text) in enumerate(found.related, 1)
        ],
    }
