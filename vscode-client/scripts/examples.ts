/**
 * The examples that the extension and the playground offer: each file directly in examples/ whose
 * first line is a comment of the form `Title: what it shows.`
 */

import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";

import { contributes } from "../package.json";
import type { Example } from "../src/example";
import { CHECKOUT } from "./folders";

const FOLDER = path.join(CHECKOUT, "examples");
const HEADING = /^(?:#|;|\/\/|\/\*|\(\*) ([^:\n]+): (.+?)(?: \*[/)])?\r?\n/;

/** In the order of the extension's languages, and then by the file's name. */
export function readExamples(): Example[] {
  const files = readdirSync(FOLDER).sort();
  return contributes.languages.flatMap(({ id, extensions }) =>
    files
      .filter((file) => extensions.includes(path.extname(file)))
      .flatMap((file) => {
        const text = readFileSync(path.join(FOLDER, file), "utf8");
        const [, title, rest] = HEADING.exec(text) ?? [];
        if (!title || !rest) return [];
        const description = rest.charAt(0).toUpperCase() + rest.slice(1);
        return { file, languageId: id, title, description, text };
      }),
  );
}
