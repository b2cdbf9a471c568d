// Stands in for the server: sends requests to the worker, one at a time, and replaces a worker that was stopped.

const ORIGIN = "http://localhost"; // as the application knows itself; nothing is ever sent there
const NONCE = randomName();
const STOPPED = 499;
const part = (name) => byId(`part-${name}`).text;
let queue = Promise.resolve();

class Engine {
  applied = new Set(); // the keys of the journal's requests that it has had
  #worker = new Worker(URL.createObjectURL(new Blob([part("worker")], { type: "text/javascript" })));
  #reject;

  constructor() {
    const [runtime, ...packages] = ["runtime", "libraries", "application", "templates"].map(part);
    this.#worker.onerror = ({ message }) => this.stop(new Error(message));
    this.ready = this.#call({ task: "start", runtime, packages, nonce: NONCE });
    this.ready.catch(() => {}); // the next request tells
  }

  async answer(request) {
    const answer = await this.#call({ task: "answer", request }).catch(async (error) => {
      if (error.message !== "bridge.NeedsPdfEngine") throw error;
      await this.#call({ task: "install", wheel: part("pdf") });
      return this.#call({ task: "answer", request });
    });
    this.applied.add(request.key);
    return answer;
  }

  // A page opened from the disk cannot share memory with its worker, and so cannot interrupt Python more gently.
  stop(reason) {
    this.#worker.terminate();
    this.#reject(reason);
    this.reason ??= reason;
  }

  #call(message) {
    return new Promise((resolve, reject) => {
      if (this.reason) throw this.reason;
      const { port1, port2 } = new MessageChannel();
      port1.onmessage = ({ data }) => ("error" in data ? reject(new Error(data.error)) : resolve(data.value));
      this.#reject = reject;
      this.#worker.postMessage(message, [port2]);
    });
  }
}

let engine = new Engine();
byId("cancel").addEventListener("click", () => engine.stop("cancelled"));

async function exchange(request, report) {
  if (engine.reason) engine = new Engine(); // Cancel came just after the last answer
  try {
    const missing = (await recorded(request.address)).filter(({ key }) => !engine.applied.has(key));
    report(missing.length ? "restoring" : "working");
    await engine.ready;
    for (const [done, earlier] of missing.entries()) {
      report("restoring", done / missing.length);
      await engine.answer(earlier);
    }
    report("working");
    const { status, headers, content, changed } = await engine.answer(request);
    if (changed) await record(request);
    return new Response(content.length ? content : null, { status, headers });
  } catch (error) {
    engine.stop(error);
    engine = new Engine();
    return new Response(error === "cancelled" ? word("cancelled") : `${word("crashed")} (${error.message})`, { status: STOPPED });
  }
}

// As `fetch`, for the application's addresses. The response has the `address` at which the redirects ended.
// With `asIs`, a page is not fitted to a frame.
async function send(address, { method = "GET", body, headers, signal, asIs } = {}) {
  const encoded = new Response(body);
  const request = {
    address,
    method: method.toUpperCase(),
    headers: { "accept-language": navigator.languages.join(), ...Object.fromEntries([...encoded.headers, ...new Headers(headers)]) },
    body: await encoded.arrayBuffer(),
    key: newKey(address),
    asIs,
  };
  const turn = queue.then(() => (signal?.throwIfAborted(), withProgress((report) => exchange(request, report))));
  queue = turn.catch(() => {});
  const response = await turn;
  signal?.throwIfAborted();
  const next = response.headers.get("Location");
  return next ? send(resolved(next, address), { headers, signal, asIs }) : Object.assign(response, { address });
}

// The application's address that `link` means on the page at `address`; nothing, if it leads elsewhere.
function resolved(link, address) {
  const url = new URL(link, ORIGIN + address);
  return url.origin === ORIGIN ? url.pathname + url.search + url.hash : undefined;
}
