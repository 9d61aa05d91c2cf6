/** The notices that go with other people's code. */

import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";

import type { Metafile } from "esbuild";

export const NOTICES = "THIRD-PARTY.txt";

/** Its package has no licence file. */
export const VIZ_NOTICE = `node_modules/@viz-js/viz

Viz.js, copyright Michael Daines, under the MIT licence: https://github.com/mdaines/viz-js
It holds, as object code:
Graphviz, under the Eclipse Public License. Source and licence: https://graphviz.org
Expat, under the MIT licence. Source and licence: https://libexpat.github.io
`;

/** The licence of each package in a bundle that was built in `root`. */
export function licences({ inputs }: Metafile, root: string): string {
  const packageOf = (file: string) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? [];
  const packages = new Set(Object.keys(inputs).flatMap(packageOf));
  return [...packages].map((folder) => licencesIn(root, folder)).join("");
}

/** The licence of each Python package that is installed in a folder. */
export function pythonLicences(root: string): string {
  const packages = readdirSync(root).filter((name) => name.endsWith(".dist-info"));
  return packages.map((folder) => licencesIn(root, folder, true)).join("");
}

function licencesIn(root: string, folder: string, recursive = false): string {
  const read = (name: string) => readFileSync(path.join(root, folder, name), "utf8");
  return readdirSync(path.join(root, folder), { recursive, encoding: "utf8" })
    .filter((name) => /^(licen[cs]e(?!s)|notice|copying)/i.test(path.basename(name)))
    .map((name) => `${folder}\n\n${read(name)}\n\n`)
    .join("");
}
