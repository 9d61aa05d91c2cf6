/**
 * What is compiled into the npm packages that we bundle, and that bring no notice of it.
 * Look at this again when one of them is upgraded.
 */

export interface Work {
  name: string;
  copyright: string;
  /** Its SPDX identifier. */
  licence: string;
  source: string;
}

function work(name: string, licence: string, copyright: string, source: string): Work {
  return { name, licence, copyright, source: `https://${source}` };
}

const EXPAT = work(
  "Expat",
  "MIT",
  "Thai Open Source Software Center Ltd, Clark Cooper and the Expat maintainers",
  "libexpat.github.io",
);
const EMSCRIPTEN = [
  work("Emscripten", "MIT", "the Emscripten authors", "emscripten.org"),
  work("musl", "MIT", "Rich Felker and others", "musl.libc.org"),
  work("libc++ and compiler-rt", "Apache-2.0", "the LLVM contributors", "llvm.org"),
];

// prettier-ignore
const IN_PYODIDE = [
  work("Pyodide", "MPL-2.0", "the Pyodide contributors and Mozilla", "github.com/pyodide/pyodide"),
  work("CPython (its library as bytecode, less some unused modules)", "Python-2.0.1", "the Python Software Foundation, BeOpen.com, CNRI and Stichting Mathematisch Centrum", "python.org"),
  work("bzip2", "bzip2-1.0.6", "Julian R Seward", "sourceware.org/bzip2"),
  work("HACL*", "MIT", "INRIA, CMU, Microsoft Corporation and the HACL* contributors", "github.com/hacl-star/hacl-star"),
  work("libffi", "MIT", "Anthony Green, Red Hat, Inc. and others", "sourceware.org/libffi"),
  work("liblzma", "0BSD", "the XZ Utils authors", "tukaani.org/xz"),
  work("mpdecimal", "BSD-2-Clause", "Stefan Krah", "bytereef.org/mpdecimal"),
  work("SQLite", "blessing", "no one: it is in the public domain", "sqlite.org"),
  work("zlib", "Zlib", "Jean-loup Gailly and Mark Adler", "zlib.net"),
  work("Zstandard", "BSD-3-Clause", "Meta Platforms, Inc. and affiliates", "github.com/facebook/zstd"),
  EXPAT,
  ...EMSCRIPTEN,
];

const IN_VIZ = [
  work("Viz.js", "MIT", "Michael Daines", "github.com/mdaines/viz-js"),
  work("Graphviz", "EPL-2.0", "AT&T and the Graphviz authors", "gitlab.com/graphviz/graphviz"),
  EXPAT,
  ...EMSCRIPTEN,
];

const BRACES = work(
  "brace-expansion and balanced-match",
  "MIT",
  "Julian Gruber and Isaac Z. Schlueter",
  "github.com/juliangruber/brace-expansion",
);

const IN_MONACO = [
  work("DOMPurify", "Apache-2.0", "Cure53 and other contributors", "github.com/cure53/DOMPurify"),
  work("Codicons", "CC-BY-4.0", "Microsoft Corporation", "github.com/microsoft/vscode-codicons"),
];

export const COMPILED_IN: Partial<Record<string, Work[]>> = {
  pyodide: IN_PYODIDE,
  "@viz-js/viz": IN_VIZ,
  "monaco-editor": IN_MONACO,
  "vscode-oniguruma": EMSCRIPTEN,
  minimatch: [BRACES],
};
