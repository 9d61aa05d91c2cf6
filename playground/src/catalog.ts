/** What the build takes from the extension's manifest, syntaxes/, examples/ and the server. */

import type { languages } from "monaco-editor";
import type { IRawGrammar } from "vscode-textmate";

import type { Example } from "../../vscode-client/src/example";

export interface Language {
  id: string;
  title: string;
  /** The usual one is first. */
  suffixes: string[];
  scope: string;
  configuration: Omit<languages.LanguageConfiguration, "wordPattern"> & {
    wordPattern?: string | { pattern: string; flags: string };
  };
}

export interface Catalog {
  version: string;
  maxFileSize: number;
  /** The first is for files with any other suffix. The server then goes by their content. */
  languages: [Language, ...Language[]];
  grammars: Record<string, IRawGrammar>;
  examples: Example[];
}

declare const CATALOG: Catalog;
export const catalog = CATALOG;
