/** Gathers what the playground has in common with the extension and the server. */

import { readFileSync } from "node:fs";
import path from "node:path";

import { contributes, version } from "../../vscode-client/package.json";
import { readExamples } from "../../vscode-client/scripts/examples";
import { CHECKOUT, CLIENT, readJson, SYNTAXES } from "../../vscode-client/scripts/folders";
import type { Catalog, Language } from "../src/catalog";

const MARKDOWN: Language = {
  id: "markdown",
  title: "Markdown",
  suffixes: [".md", ".markdown", ".mdx", ".rmd", ".qmd"],
  scope: "markdown.grammar-ls.codeblock",
  configuration: {},
};

export function readCatalog(): Catalog {
  const languages = contributes.languages.map(({ id, aliases, extensions, configuration }) => ({
    id,
    title: aliases[0],
    suffixes: extensions,
    scope: contributes.grammars.find(({ language }) => language === id)?.scopeName,
    configuration: readJson(CLIENT, configuration),
  }));
  const grammars = contributes.grammars.map(({ scopeName, path: file }) => [
    scopeName,
    readJson(SYNTAXES, path.basename(file)),
  ]);
  const limits = readFileSync(path.join(CHECKOUT, "grammar_ls", "base", "limits.py"), "utf8");
  const maxFileSize = /^MAX_FILE_SIZE = ([\d_]+)$/m.exec(limits)?.[1];
  if (!maxFileSize) throw new Error("limits.py has no MAX_FILE_SIZE.");
  return {
    version,
    maxFileSize: Number(maxFileSize.replaceAll("_", "")),
    languages: languages.concat(MARKDOWN) as Catalog["languages"],
    grammars: Object.fromEntries(grammars) as Catalog["grammars"],
    examples: readExamples(),
  };
}
