"""The document in another notation, with a warning for what that notation's tool refuses."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import PurePath

from grammar_ls.conversion import convert as conversion
from grammar_ls.conversion.convert import Conversion, ConversionError
from grammar_ls.ide.diagnostics.diagnostic import Code, Diagnostic, Severity
from grammar_ls.ide.diagnostics.stages import quick_diagnostics
from grammar_ls.ide.snapshot import Options, Snapshot
from grammar_ls.syntax.directives import MARK
from grammar_ls.syntax.notations import TRAITS, Notation
from grammar_ls.syntax.tree import ReadOptions, ToolRefusal

__all__ = ["Conversion", "ConversionError", "convert"]

_REFUSED_BY_TOP_DOWN_TOOLS = (Code.LEFT_RECURSION, Code.CYCLE, Code.NULLABLE_REPETITION)
_MOST_REFUSALS = 3


def convert(snapshot: Snapshot, notation: Notation) -> Conversion:
    """The converted text, with warnings. Raises `ConversionError` if there is none to write."""
    options = snapshot.options
    title = PurePath(options.reading.file_name).stem or "Converted"
    converted = conversion.convert(snapshot.tree, notation, options.start, title)
    if not TRAITS[notation].is_dialect:
        return converted
    # What the result imports or is named is known only if it is the source itself.
    is_source = converted.text == snapshot.tree.text
    reading = options.reading if is_source else ReadOptions()
    # The tool knows no `grammar-ls:` comment, so none may set a target or hide a finding.
    text = converted.text.replace(MARK, " " * len(MARK))
    result = Snapshot(text, Options(replace(reading, notation=notation, is_plain=True)))
    refusals = [found for found in quick_diagnostics(result) if _refuses(result, found, is_source)]
    return Conversion(converted.text, (*converted.warnings, *_warnings(result, refusals)))


def _refuses(result: Snapshot, finding: Diagnostic, is_source: bool) -> bool:
    if finding.severity is Severity.ERROR or isinstance(finding.subject, ToolRefusal):
        return finding.code is not Code.LIMIT
    if finding.severity is not Severity.WARNING:
        return False
    if finding.code is Code.UNDEFINED_SYMBOL:
        # A conversion has its own words for the names that it leaves with no rule.
        return is_source
    if finding.code is Code.UNPRODUCTIVE_RULE:
        return result.tree.traits.needs_productive_start and result.analysis.start in finding.rules
    return finding.code in _REFUSED_BY_TOP_DOWN_TOOLS and bool(result.targets.tool)


def _warnings(result: Snapshot, refusals: list[Diagnostic]) -> Iterator[str]:
    for finding in refusals[:_MOST_REFUSALS]:
        line, reason = result.lines.line_of(finding.span[0]) + 1, finding.message.split("\n")[0]
        yield f"The {result.tree.traits.title} tool may refuse line {line} of the result. {reason}"
    if rest := refusals[_MOST_REFUSALS:]:
        yield f"Run `grammar-ls check` on the result to see {len(rest):,} more like these."
