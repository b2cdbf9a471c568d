// Stands in for the server: sends requests to the worker, one at a time, and replaces a worker that was stopped.

const ORIGIN = "http://localhost"; // as the application knows itself; nothing is ever sent there
const NONCE = randomName();
const STOPPED = 499;
const GONE = 410;
const SNAPSHOT_FROM = 10; // requests; fewer are repeated in a moment
const part = (name) => byId(`part-${name}`).text;
let queue = Promise.resolve();

class Engine {
  applied = new Set(); // the keys of the journal's requests that it has had
  skipped = new Set(); // those of them for which it had a snapshot instead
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

// Repeats what the engine lacks of the request's election, and answers it. With a snapshot, it starts from there.
async function restoredAnswer(request, report, snapshot) {
  const earlier = await recorded(request.address);
  const lacking = () => earlier.filter(({ key }) => !engine.applied.has(key));
  report(lacking().length ? "restoring" : "working");
  await engine.ready;
  if (snapshot) {
    await engine.answer(snapshot.opening);
    for (const key of snapshot.covers) for (const keys of [engine.applied, engine.skipped]) keys.add(key);
  }
  const requests = [...lacking(), request];
  for (const [done, next] of requests.entries()) {
    report(...(next === request ? ["working"] : ["restoring", done / requests.length]));
    const answer = await engine.answer(next);
    if (answer.status === GONE && earlier.some(({ key }) => engine.skipped.has(key))) {
      engine.stop("outdated"); // a state before the snapshot is wanted, as after Back
      engine = new Engine();
      return restoredAnswer(request, report);
    }
    if (next === request) return answer;
  }
}

// An election night has hundreds of requests, which would take minutes to repeat.
async function takeSnapshot(request) {
  if ((await recorded(request.address)).length < SNAPSHOT_FROM) return;
  const address = `/${request.key}0/${WORK_FILE}`;
  const { status, content } = await engine.answer({ address, method: "GET", headers: {}, body: new ArrayBuffer(), key: "" });
  if (status === 200) await keepSnapshot(request, content);
}

async function exchange(request, report) {
  if (engine.reason) engine = new Engine(); // Cancel came just after the last answer
  try {
    const isOpen = [...engine.applied].some((key) => electionAt(`/${key}`) === electionAt(request.address));
    const snapshot = isOpen ? undefined : await snapshotOf(request.address);
    const { status, headers, content, changed } = await restoredAnswer(request, report, snapshot);
    if (changed) await record(request).then(() => takeSnapshot(request));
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
