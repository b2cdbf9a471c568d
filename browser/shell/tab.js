// The browser's tab: its address, Back and Forward, printing, and the offer to keep the work.

const scrolled = new Map(); // by address, for Back
let frame, shown, leaving;

const addressOfTab = () => (location.hash.startsWith("#/") && resolved(location.hash.slice(1), "/")) || "/";

// Asks for an address and shows the page. It gets a new entry in the tab's history, unless it is to `replace` one.
async function navigate(address, { replace, state = null, ...options } = {}) {
  const own = (leaving = {});
  tell("");
  byId("stage").ariaBusy = "true";
  const response = await send(address, options);
  const text = (await isPage(response, options)) && (await response.text());
  if (leaving !== own) return;
  if (!text) {
    byId("stage").ariaBusy = null;
    return shown?.stayed();
  }
  if (response.address === shown?.address && !replace) [replace, state] = [true, shown.state];
  if (!replace) history.pushState(null, "", `#${response.address}`);
  show(text, response.address, state, replace ? scrolled.get(response.address) : 0);
}

function show(text, address, state, scroll) {
  if (shown) scrolled.set(shown.address, frame.contentWindow.scrollY);
  shown?.leave();
  const left = new AbortController();
  const visit = (shown = {
    address,
    state,
    signal: left.signal,
    leave: () => left.abort(),
    go: (...where) => visit === shown && navigate(...where),
    noted() {
      if (visit !== shown) return;
      history.replaceState(visit.state, "", `#${visit.address}`);
      markPlace(visit.address, visit.state, visit.view?.document.querySelector("input[name=title]")?.value);
    },
    watch(view) {
      visit.view = view;
      view.addEventListener("input", noteTyping, true);
      view.addEventListener("submit", noteLabel, true);
    },
    // The page has announced a wait, and counts on being replaced.
    stayed() {
      for (const note of frame.contentDocument.querySelectorAll("#working, [data-until-loaded]")) note.textContent = "";
    },
  });
  visit.noted();
  // A new frame, since loading into the old one would add an entry to the history.
  frame = Object.assign(document.createElement("iframe"), { title: "biprop" });
  frame.addEventListener("load", () => arrived(frame.contentDocument, scroll));
  fill(frame, text, visit);
  byId("stage").replaceChildren(frame);
}

function noteTyping({ target }) {
  if (target.type !== "file") unsaved.add(electionAt(shown.address));
  showKeeping();
}

// An election goes by its files, or by the button that opened it, until it has a title.
function noteLabel({ target, submitter }) {
  const files = [...new FormData(target).values()].flatMap((value) => value.name || []);
  nextLabel = files.join(", ") || (submitter?.value ? submitter.textContent : "");
}

// What a browser does for a page of its own, and not for one in a frame.
function arrived(page, scroll) {
  document.title = frame.title = page.title;
  speak(page.documentElement.lang);
  showKeeping();
  showKept();
  byId("bar").hidden = false;
  const focused = page.activeElement === page.body ? page.querySelector("[autofocus]") : page.activeElement;
  page.defaultView.focus();
  focused?.focus();
  if (scroll) page.defaultView.scrollTo(0, scroll);
  else jump(page, new URL(ORIGIN + shown.address).hash);
  byId("stage").ariaBusy = null;
}

// Outside an election, the way back to each one that is kept or still open.
function showKept() {
  const kept = [...places.values()].filter(({ address }) => electionAt(address)).sort((one, other) => other.time - one.time);
  byId("kept").hidden = !kept.length || places.get(electionAt(shown.address) || null)?.build === BUILD;
  byId("kept").lastChild.replaceChildren(...kept.map(keptItem));
}

function keptItem({ label, time, address, state, build, version }) {
  const when = new Date(time).toLocaleString(`${language}-CH`, { dateStyle: "long", timeStyle: "short" });
  const [item, textContent] = [document.createElement("li"), `${label || word("untitled")}, ${when}`];
  const button = Object.assign(document.createElement("button"), { className: "link", textContent });
  button.addEventListener("click", () => navigate(address, { state }));
  item.append(build === BUILD ? button : `${textContent}. ${word("other_build")} biprop ${version} (${build})`);
  return item;
}

byId("keep").addEventListener("change", async ({ target }) => {
  tell("");
  if (target.checked) await startKeeping();
  else if (confirm(word("forget"))) await forget();
  showKeeping();
  showKept();
});

// The page prints best by itself. The browser's menu prints the shell, where the frame then takes its full height.
function printOnShortcut(event) {
  if (!frame || event.key !== "p" || !(event.ctrlKey || event.metaKey)) return;
  event.preventDefault();
  frame.contentWindow.print();
}
addEventListener("keydown", printOnShortcut);
addEventListener("beforeprint", () => {
  document.body.style.setProperty("--printed-height", `${frame?.contentDocument.documentElement.scrollHeight}px`);
});

// A file dropped on the bar would replace the program.
for (const type of ["dragover", "drop"]) addEventListener(type, (event) => event.preventDefault());

async function start() {
  await new Promise((resolve) => addEventListener("DOMContentLoaded", resolve));
  if (!window.isWhole) return;
  await openStorage(false).then(loadPlaces, () => {});
  try {
    await engine.ready;
  } catch (error) {
    return refuse("no_start", error.message);
  }
  byId("bar").hidden = addressOfTab() === "/"; // restoring shows its progress
  addEventListener("popstate", ({ state }) => navigate(addressOfTab(), { replace: true, state }));
  const place = places.get(electionAt(addressOfTab()));
  const state = history.state ?? (place?.address === addressOfTab() ? place.state : null);
  await navigate(addressOfTab(), { replace: true, state });
  if (!shown) await navigate("/"); // cancelled
}
start();
