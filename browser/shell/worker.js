// The worker: starts Python from the embedded parts, and answers one request at a time.

let bridge;

function decoded(base64) {
  if (Uint8Array.fromBase64) return Uint8Array.fromBase64(base64);
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  return bytes;
}

// The files of a .tar.gz, by name.
async function unpacked(base64) {
  const stream = new Response(decoded(base64)).body.pipeThrough(new DecompressionStream("gzip"));
  const tar = new Uint8Array(await new Response(stream).arrayBuffer());
  const [files, decoder] = [new Map(), new TextDecoder()];
  const field = (start, length) => decoder.decode(tar.subarray(start, start + length)).split("\0")[0];
  for (let at = 0; tar[at]; ) {
    const [folder, name, size] = [field(at + 345, 155), field(at, 100), parseInt(field(at + 124, 12), 8)];
    files.set(folder ? `${folder}/${name}` : name, tar.subarray(at + 512, at + 512 + size));
    at += 512 + Math.ceil(size / 512) * 512;
  }
  return files;
}

async function startPython(files) {
  const load = (name) => import(URL.createObjectURL(new Blob([files.get(name)], { type: "text/javascript" })));
  const headers = { "Content-Type": "application/wasm" };
  self.fetch = async (address) => new Response(files.get(String(address).split("/").pop()), { headers });
  // typst asks for the time zone through eval, which the policy forbids. Nothing else uses it.
  Object.assign(self, { eval: () => "UTC" });
  // Pyodide refuses a classic worker, which it tells by this function. Chromium starts no other from a file.
  self.importScripts = undefined;
  const [{ loadPyodide }, module] = await Promise.all([load("pyodide.mjs"), load("pyodide.asm.mjs")]);
  // Pyodide only warns if its WebAssembly does not compile, and then waits for ever.
  const failed = new Promise((_, reject) => {
    const instantiate = WebAssembly.instantiateStreaming;
    WebAssembly.instantiateStreaming = (...given) => instantiate(...given).catch(reject);
  });
  const options = { indexURL: "file:///", createPyodideModule: module.default, env: { PYTHONPATH: "/app" } };
  return Promise.race([loadPyodide(options), failed]);
}

const tasks = {
  async start({ runtime, packages, nonce }) {
    const started = startPython(await unpacked(runtime));
    const [python, ...archives] = await Promise.all([started, ...packages.map(unpacked)]);
    for (const [name, data] of archives.flatMap((files) => [...files])) {
      python.FS.mkdirTree(`/app/${name}`.replace(/\/[^/]*$/, ""));
      python.FS.writeFile(`/app/${name}`, data, { canOwn: true });
    }
    // Nothing that the imports make is garbage, and looking for some would slow them down.
    python.runPython("import gc, importlib; importlib.invalidate_caches(); gc.disable()");
    bridge = python.pyimport("bridge").Bridge(nonce);
    python.runPython("gc.freeze(); gc.enable()");
  },

  install: ({ wheel }) => bridge.install(decoded(wheel)),

  answer({ request: { body, ...request } }) {
    const answer = bridge.answer(JSON.stringify(request), new Uint8Array(body));
    const [head, content] = answer.toJs();
    answer.destroy();
    return { ...JSON.parse(head), content };
  },
};

self.onmessage = async ({ data: { task, ...given }, ports: [port] }) => {
  try {
    port.postMessage({ value: await tasks[task](given) });
  } catch (error) {
    port.postMessage({ error: String(error).trim().split("\n").pop() });
  }
};
