// Shows a page in a frame, and leads its links, forms, scripts and own frames to the worker.

// Starts the page `text` in `frame`. `visit` has its `address` and `state`, a `signal` for when it is left,
// and `go(address, options)` to leave it. The tab's own page also has `watch`, `noted` and `stayed`: see `show`.
function fill(frame, text, visit) {
  frame.attach = (view) => {
    view.offline = standIns(visit);
    view.open = (link) => follow(link, "_blank", visit);
    view.HTMLFormElement.prototype.submit = function () {
      submit(this, null, visit);
    };
    for (const type of ["click", "auxclick"]) unlessHandled(view, type, (event) => clicked(event, visit));
    unlessHandled(view, "submit", (event) => {
      if (event.target.method === "dialog") return;
      event.preventDefault();
      submit(event.target, event.submitter, visit);
    });
    view.addEventListener("keydown", printOnShortcut);
    visit.watch?.(view);
    new MutationObserver(() => {
      for (const node of view.document.querySelectorAll("[data-src]")) embed(node, visit);
    }).observe(view.document, { childList: true, subtree: true });
  };
  frame.srcdoc = text;
}

// What the page's script takes for the browser's own; see `for_frame` in bridge.py.
function standIns(visit) {
  const location = {
    assign: (link) => follow(link, "", visit),
    replace: (link) => follow(link, "", visit, { replace: true }),
    reload: () => visit.go(visit.address, { replace: true, state: visit.state }),
    toString: () => ORIGIN + visit.address,
  };
  for (const part of ["href", "origin", "pathname", "search", "hash"]) {
    const set = (value) => location.assign(Object.assign(new URL(location), { [part]: value }));
    Object.defineProperty(location, part, { get: () => new URL(location)[part], set: part === "href" ? location.assign : set });
  }
  return {
    location,
    history: {
      get state() {
        return visit.state;
      },
      replaceState(state, _, link) {
        Object.assign(visit, { state, address: resolved(link ?? "", visit.address) });
        visit.noted?.();
      },
      back: () => history.back(),
    },
    async fetch(link, options = {}) {
      const address = resolved(link, visit.address);
      if (!address) throw new TypeError(`No request may leave this computer: ${link}`);
      return send(address, options);
    },
  };
}

// Listens after all of the page's own listeners.
function unlessHandled(view, type, handle) {
  const last = (event) => event.defaultPrevented || handle(event);
  view.addEventListener(type, () => (view.removeEventListener(type, last), view.addEventListener(type, last)), true);
}

function clicked(event, visit) {
  const link = event.target.closest?.("a[href]");
  const href = link?.getAttribute("href");
  if (!link || event.button > 1 || /^(blob|data):/.test(href)) return;
  event.preventDefault();
  if (href.startsWith("#")) return jump(link.ownerDocument, href);
  const target = link.getAttribute("target") ?? link.ownerDocument.querySelector("base")?.target;
  follow(href, target, visit, { download: link.getAttribute("download") });
}

function jump(page, hash) {
  const node = page.getElementById(decodeURIComponent(hash.slice(1)));
  if (!node) return;
  if (node.tabIndex < 0) node.tabIndex = -1;
  node.closest("details")?.setAttribute("open", "");
  node.scrollIntoView();
  node.focus({ preventScroll: true });
}

function submit(form, button, visit) {
  const setting = (name) => button?.getAttribute(`form${name}`) ?? form.getAttribute(name) ?? "";
  const [body, url] = [new FormData(form, button), new URL(setting("action"), ORIGIN + visit.address)];
  if (setting("method").toLowerCase() === "post") return follow(url, setting("target"), visit, { method: "POST", body });
  url.search = new URLSearchParams(body);
  follow(url, setting("target"), visit);
}

function follow(link, target, visit, options = {}) {
  const address = resolved(link, visit.address);
  if (!address) open(link, "_blank", "noopener,noreferrer"); // such as a statute, which the user asks to see
  else if (target === "_blank") openTab(address, options);
  else if (target === "_top" || target === "_parent") navigate(address, options);
  else visit.go(address, options);
}

// The tab is opened at once, while the click still counts as the user's wish.
async function openTab(address, options) {
  const tab = open();
  tab?.document.write(`<title>biprop</title>${word("working")}`);
  const response = await send(address, { ...options, asIs: true });
  if (!(await isPage(response, options))) return tab?.close();
  tab?.location.replace(URL.createObjectURL(await response.blob()));
}

// Whether a response is to be shown. If not, it is downloaded, or its trouble is told.
async function isPage(response, { download }) {
  const attached = /filename="?([^";]+)/.exec(response.headers.get("Content-Disposition"))?.[1];
  if (response.ok && (attached || typeof download === "string")) {
    const name = new URL(ORIGIN + response.address).pathname.split("/").pop();
    const href = URL.createObjectURL(await response.blob());
    Object.assign(document.createElement("a"), { href, download: attached || download || name }).click();
    setTimeout(() => URL.revokeObjectURL(href), 600_000);
    if (HOLDS_THE_ELECTION.test(name)) unsaved.delete(electionAt(response.address));
    showKeeping();
  } else if (response.ok || response.headers.get("Content-Type")?.startsWith("text/html")) return true;
  else tell(await response.text());
  return false;
}
const HOLDS_THE_ELECTION = /^(election\.|result\.json$|results\.zip$|report\.xlsx$)/;

// Fills an image or a frame inside a page.
function embed(node, outer) {
  async function go(address, options = {}) {
    const response = await send(address, { ...options, signal: outer.signal }).catch(() => {});
    if (!response) return;
    if (node.localName === "img") node.src = URL.createObjectURL(await response.blob());
    else if (await isPage(response, options)) {
      fill(node, await response.text(), { address: response.address, signal: outer.signal, go });
    } else outer.stayed?.();
  }
  const address = resolved(node.dataset.src, outer.address);
  delete node.dataset.src;
  go(address);
}
