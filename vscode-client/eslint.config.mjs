import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import typescript from "typescript-eslint";

const BROWSER =
  "Blob FormData URL URLSearchParams XMLSerializer document getComputedStyle history location window";

export default defineConfig(
  { ignores: ["dist"] },
  {
    // The workbench's scripts, in grammar_ls/views/assets. They share one global scope.
    files: ["*.js"],
    extends: [js.configs.recommended],
    languageOptions: {
      sourceType: "script",
      globals: Object.fromEntries(BROWSER.split(" ").map((name) => [name, "readonly"])),
    },
  },
  {
    files: ["**/*.ts"],
    extends: [js.configs.recommended, typescript.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      "@typescript-eslint/no-confusing-void-expression": ["error", { ignoreArrowShorthand: true }],
      "@typescript-eslint/restrict-template-expressions": ["error", { allowNumber: true }],
      // The test runner awaits these itself.
      "@typescript-eslint/no-floating-promises": [
        "error",
        {
          allowForKnownSafeCalls: [
            { from: "package", package: "node:test", name: ["test", "describe", "suite"] },
          ],
        },
      ],
    },
  },
);
