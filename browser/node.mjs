// Runs a Python script in Pyodide: node node.mjs RUNTIME '{"name": "folder to mount", …}' SCRIPT [ARGUMENT …]

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";

const [runtime, mounts, script, ...words] = process.argv.slice(2);
const { loadPyodide } = await import(pathToFileURL(join(runtime, "pyodide.mjs")));
// With a fixed order of sets, the same source compiles to the same bytes.
const python = await loadPyodide({ indexURL: runtime, env: { PYTHONHASHSEED: "0", PYTHONDONTWRITEBYTECODE: "1" } });
for (const [name, folder] of Object.entries(JSON.parse(mounts))) python.mountNodeFS(`/${name}`, folder);
python.pyimport("sys").argv.extend(words);
try {
  python.runPython(readFileSync(script, "utf8"));
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
}
