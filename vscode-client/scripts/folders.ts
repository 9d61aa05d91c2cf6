import { readFileSync } from "node:fs";
import path from "node:path";

export const CLIENT = path.resolve(__dirname, "..");
export const CHECKOUT = path.dirname(CLIENT);
export const DIST = path.join(CLIENT, "dist");
export const CACHE = path.join(CHECKOUT, ".cache");
export const SYNTAXES = path.join(CHECKOUT, "syntaxes");
export const VSIX = path.join(CLIENT, "grammar-ls.vsix");

export function readJson(...parts: string[]): unknown {
  return JSON.parse(readFileSync(path.join(...parts), "utf8"));
}
