// The browser scripts that are linted. The others predate the linter; add one when it is rewritten.
import js from "@eslint/js";
import globals from "globals";

const folder = "poicore/ui/browser";
const modules = ["attendance", "clicker", "lesson_sliders", "live", "roads", "storage"];
const rules = { ...js.configs.recommended.rules, eqeqeq: "error", "no-sequences": "error", "prefer-const": "error" };

export default [
  {
    files: modules.map((name) => `${folder}/${name}.js`),
    languageOptions: { globals: globals.browser },
    rules,
  },
  {
    // These are put before a module, which uses what they declare.
    files: [`${folder}/api.js`],
    languageOptions: { globals: globals.browser, sourceType: "script" },
    rules: { ...rules, "no-unused-vars": ["error", { vars: "local" }] },
  },
  {
    // Safari 13 must parse the student's page, and ES2018 is the newest syntax that it has in full.
    files: [`${folder}/play.js`],
    languageOptions: { globals: globals.browser, sourceType: "script", ecmaVersion: 2018 },
    rules: { ...rules, "no-unused-vars": ["error", { caughtErrors: "none" }] },
  },
];
