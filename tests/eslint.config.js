import js from "@eslint/js";
import globals from "globals";

const MARKUP = ["innerHTML", "outerHTML", "insertAdjacentHTML", "setHTMLUnsafe"];

// Paths are relative to the repository's root, where `scripts/lint-js` runs ESLint.
export default [
  { ignores: ["target"] },
  js.configs.recommended,
  { rules: { eqeqeq: "error", "no-eval": "error", "no-var": "error", "prefer-const": "error" } },
  {
    files: ["crates/cinq-cli/vscode/src/*.js"],
    languageOptions: { sourceType: "commonjs", globals: globals.node },
  },
  {
    files: ["crates/*/page/**/*.js"],
    languageOptions: { globals: globals.browser },
    rules: {
      "no-restricted-properties": [
        "error",
        ...MARKUP.map((property) => ({ property, message: "A program's text must stay text." })),
      ],
    },
  },
  {
    // Tests run in Node, and hand some of their functions to the browser.
    files: ["tests/{editor,page,playground,benches}/**/*.js", "crates/cinq-web/page/build.js"],
    languageOptions: { globals: { ...globals.node, ...globals.browser } },
  },
];
