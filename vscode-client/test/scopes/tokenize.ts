/** Runs the TextMate grammars through the tokenizer that VS Code uses. */

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import path from "node:path";

import * as oniguruma from "vscode-oniguruma";
import { INITIAL, type IRawGrammar, Registry } from "vscode-textmate";

import manifest from "../../package.json";
import { readJson, SYNTAXES } from "../../scripts/folders";

const registry = new Registry({
  onigLib: oniguruma
    .loadWASM(readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm")))
    .then(() => oniguruma),
  loadGrammar(scope) {
    const file = manifest.contributes.grammars.find(({ scopeName }) => scopeName === scope)?.path;
    return Promise.resolve(file ? (readJson(SYNTAXES, path.basename(file)) as IRawGrammar) : null);
  },
});

/** The scopes of each character, outermost first. */
export async function scopesOf(language: string, text: string): Promise<string[][]> {
  const grammar = await registry.loadGrammar(`source.${language}`);
  assert.ok(grammar, `no grammar for ${language}`);
  let state = INITIAL;
  return text.split("\n").flatMap((line) => {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    state = ruleStack;
    return Array.from(
      { length: line.length + 1 },
      (_, at) => tokens.find(({ endIndex }) => at < endIndex)?.scopes ?? [],
    );
  });
}

/** Checks that each `«scope|text»` in `marked` has an innermost scope that starts with `scope`. */
export async function checkScopes(language: string, marked: string): Promise<void> {
  const mark = /«([\w.-]+)\|([^»]+)»/g;
  const unmarked = (part: string) => part.replace(mark, "$2");
  const scopes = await scopesOf(language, unmarked(marked));
  const marks = [...marked.matchAll(mark)];
  assert.ok(marks.length, "nothing is marked");
  for (const { 1: wanted = "", 2: text = "", index } of marks) {
    const start = unmarked(marked.slice(0, index)).length;
    for (const ofCharacter of scopes.slice(start, start + text.length)) {
      const innermost = ofCharacter.at(-1) ?? "";
      assert.ok(innermost.startsWith(wanted), `${text} is ${innermost}, not ${wanted}`);
    }
  }
}
