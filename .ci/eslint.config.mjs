// Run from the repository's root. Every browser script is linted, except those in `older`.
import { readFileSync, readdirSync } from "node:fs";
import js from "@eslint/js";
import globals from "globals";

const folder = "poicore/ui/browser";
// These predate the linter. Take one off the list when it is rewritten.
const older = ["controls", "drawing", "page", "sketch"];
const rules = { ...js.configs.recommended.rules, eqeqeq: "error", "no-sequences": "error", "prefer-const": "error" };

const scripts = readdirSync(folder).filter((name) => name.endsWith(".js")).map((name) => `${folder}/${name}`);
const isModule = (file) => /^export /m.test(readFileSync(file, "utf8"));

export default [
  { ignores: older.map((name) => `${folder}/${name}.js`) },
  { files: scripts, languageOptions: { globals: globals.browser }, rules },
  {
    // A plain script may be joined to others, which use what it declares.
    files: scripts.filter((file) => !isModule(file)),
    languageOptions: { sourceType: "script" },
    rules: { "no-unused-vars": ["error", { vars: "local" }] },
  },
  {
    // Safari 13 must parse the student's page, and ES2018 is the newest syntax that it has in full.
    files: [`${folder}/play*.js`, `${folder}/road_picture.js`],
    languageOptions: { ecmaVersion: 2018 },
    rules: { "no-unused-vars": ["error", { caughtErrors: "none" }] },
  },
];
