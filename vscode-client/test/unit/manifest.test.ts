import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import path from "node:path";
import { test } from "node:test";

import manifest from "../../package.json";
import { readExamples } from "../../scripts/examples";
import { CHECKOUT, CLIENT, readJson, SYNTAXES } from "../../scripts/folders";
import { LANGUAGE_IDS, NOTATIONS } from "../../src/notations";

const { commands, languages, grammars, menus, walkthroughs } = manifest.contributes;

function serverSource(file: string): string {
  return readFileSync(path.join(CHECKOUT, "grammar_ls", file), "utf8");
}

test("the extension knows each of the server's notations", () => {
  const members = /class Notation\b.*\n((?: .*\n)+)/.exec(serverSource("syntax/notations.py"))?.[1];
  assert.deepEqual(members?.match(/(?<= = ")\w+/g), Object.keys(NOTATIONS));
});

test("each language has comments, brackets, a grammar and the menus", () => {
  assert.deepEqual(
    languages.map(({ id }) => id),
    LANGUAGE_IDS,
  );
  for (const { id, configuration } of languages) {
    const { comments, brackets } = readJson(CLIENT, configuration) as Record<string, object>;
    assert.ok(comments && brackets, id);
    assert.ok(grammars.some(({ language }) => language === id));
    assert.ok(manifest.activationEvents.includes(`onLanguage:${id}`));
  }
  for (const item of Object.values(menus).flat()) {
    if ("when" in item) assert.ok(item.when.includes(`^(${LANGUAGE_IDS.join("|")})$`), item.when);
  }
});

test("an example's first line gives its title, without the comment's marks", () => {
  const examples = readExamples();
  const { languageId, title, description } =
    examples.find((one) => one.file === "calculator.y") ?? {};
  assert.deepEqual([languageId, title], ["yacc", "Calculator"]);
  assert.match(description ?? "", /^The precedence .* adds it\.$/);
  assert.equal(new Set(examples.map((one) => one.title)).size, examples.length);
  assert.ok(!examples.some(({ file }) => file === "untidy.bnf"));
});

test("the walkthrough's pictures and commands exist", () => {
  const known = commands.map(({ command }) => command);
  for (const { media, description } of walkthroughs.flatMap(({ steps }) => steps)) {
    assert.ok(existsSync(path.join(CHECKOUT, path.relative("dist", media.image))), media.image);
    for (const [name] of description.matchAll(/(?<=:)grammar-ls\.\w+/g)) {
      assert.ok(known.includes(name), name);
    }
  }
});

test("each grammar is registered under its own scope", () => {
  for (const { path: file, scopeName } of grammars) {
    const grammar = readJson(SYNTAXES, path.basename(file)) as { scopeName: string };
    assert.equal(grammar.scopeName, scopeName);
  }
});
