/** Colours for the TextMate grammars in syntaxes/, and for the server's semantic tokens. */

import * as oniguruma from "vscode-oniguruma";
import onigurumaWasm from "vscode-oniguruma/release/onig.wasm";
import { INITIAL, type IRawGrammar, Registry, type StateStack } from "vscode-textmate";

import { catalog } from "./catalog";
import * as monaco from "./monaco";
import type { Theme } from "./theme";

export type Palette = Record<"paper" | "ink" | "accent", string>;

/** Each colour is for some prefixes of TextMate scopes, and some types of semantic token. */
const COLOURS = [
  { light: "5f6b76", dark: "8d98a5", of: ["comment"] },
  { light: "0b4fa8", dark: "7db9ff", of: ["entity", "support.function", "function"] },
  { light: "0d6d6d", dark: "5fd0c5", of: ["variable.other.constant", "support", "enumMember"] },
  { light: "1f2328", dark: "e2e5e9", of: ["variable", "meta.embedded"] },
  { light: "8a4b00", dark: "f0b072", of: ["variable.parameter", "parameter", "constant"] },
  { light: "1b6e2a", dark: "94d98a", of: ["string", "regexp"] },
  { light: "a0258f", dark: "e79bdc", of: ["keyword", "storage", "constant.language", "operator"] },
];
const COLOURED = COLOURS.flatMap(({ of }) => of);
const MS_FOR_A_LINE = 200;

export function setTheme(theme: Theme, { paper, ink }: Palette): void {
  const rules = COLOURS.flatMap(({ of, [theme]: foreground }) =>
    of.flatMap((token) => [
      { token, foreground },
      { token: `${token}.alternate`, foreground, fontStyle: "underline" },
    ]),
  );
  monaco.editor.defineTheme(theme, {
    base: theme === "dark" ? "vs-dark" : "vs",
    inherit: false,
    rules,
    colors: { foreground: ink, "editor.background": paper, "editor.foreground": ink },
  });
  monaco.editor.setTheme(theme);
}

class State implements monaco.languages.IState {
  constructor(readonly stack: StateStack) {}
  clone = () => this;
  equals = (other: State) => this.stack.equals(other.stack);
}

export function registerLanguages(): void {
  const registry = new Registry({
    onigLib: fetch(new URL(onigurumaWasm, import.meta.url))
      .then((response) => response.arrayBuffer())
      .then((wasm) => oniguruma.loadWASM(wasm))
      .then(() => oniguruma),
    loadGrammar: (scope) => Promise.resolve<IRawGrammar | undefined>(catalog.grammars[scope]),
  });

  async function tokenizer(scope: string): Promise<monaco.languages.TokensProvider | undefined> {
    const grammar = await registry.loadGrammar(scope);
    if (!grammar) return undefined;
    return {
      getInitialState: () => new State(INITIAL),
      tokenize(line, { stack }: State) {
        const { tokens, ruleStack } = grammar.tokenizeLine(line, stack, MS_FOR_A_LINE);
        return {
          endState: new State(ruleStack),
          // Monaco takes one scope for a token: the innermost that has a colour.
          tokens: tokens.map(({ startIndex, scopes }) => ({
            startIndex,
            scopes:
              scopes.findLast((name) => COLOURED.some((start) => name.startsWith(start))) ?? "",
          })),
        };
      },
    };
  }

  for (const { id, scope, configuration } of catalog.languages) {
    const { wordPattern: word, ...rest } = configuration;
    const wordPattern =
      typeof word === "object" ? RegExp(word.pattern, word.flags) : word && RegExp(word);
    monaco.languages.register({ id });
    monaco.languages.setLanguageConfiguration(id, {
      ...rest,
      wordPattern: wordPattern || undefined,
    });
    monaco.languages.registerTokensProviderFactory(id, { create: () => tokenizer(scope) });
  }
}
