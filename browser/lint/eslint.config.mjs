// The scripts of one folder are joined into one, so each may use what the others declare at their top level.

import { readFileSync, readdirSync } from "node:fs";
import { dirname, join } from "node:path";

import js from "@eslint/js";
import { Linter } from "eslint";
import globals from "globals";

const WORKER = join("browser", "shell", "worker.js");
const scripts = ["templates", join("browser", "shell")]
  .flatMap((root) => readdirSync(root, { recursive: true }).map((name) => join(root, name)))
  .filter((path) => path.endsWith(".js") && path !== WORKER);

function declared(path) {
  const linter = new Linter();
  linter.verify(readFileSync(path, "utf8"), {});
  const variables = linter.getSourceCode()?.scopeManager.globalScope.childScopes[0].variables ?? [];
  return variables.map(({ name }) => [name, "writable"]);
}

// The offline edition stands in for the bare names only.
const unbridged = ["window", "document", "globalThis"].flatMap((object) =>
  ["location", "history", "fetch"].map((property) => ({ object, property })),
);

export default [
  js.configs.recommended,
  {
    rules: {
      eqeqeq: "error",
      "no-eval": "error",
      "no-redeclare": ["error", { builtinGlobals: false }],
      "no-restricted-properties": ["error", { property: "innerHTML" }, ...unbridged],
      "no-restricted-globals": ["error", "XMLHttpRequest", "EventSource", "WebSocket", "event"],
      "no-unused-vars": ["error", { vars: "local" }],
    },
  },
  ...scripts.map((path) => {
    const siblings = scripts.filter((other) => other !== path && dirname(other) === dirname(path));
    const names = { ...globals.browser, ...Object.fromEntries(siblings.flatMap(declared)) };
    return { files: [path], languageOptions: { sourceType: "script", globals: names } };
  }),
  { files: [WORKER], languageOptions: { globals: globals.worker } },
  { files: ["browser/shell/greeting.js"], languageOptions: { ecmaVersion: 5 } },
  { files: ["**/*.mjs"], languageOptions: { globals: globals.node } },
];
