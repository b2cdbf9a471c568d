// The user's work, as the requests that made it. Repeating them restores it, after Cancel or on another day.
// Other local files can write to the browser's storage, so it holds only what a user could have sent anyway.

const { build: BUILD, version: VERSION } = document.body.dataset;
const WORK_FILE = "election.work.json";
const journal = new Map(); // the requests that changed an election, by key
const snapshots = new Map(); // for each election: its work file, and the keys of the requests that this covers
const places = new Map(); // for each election: the page that was shown last, with what was typed on it
const unsaved = new Set(); // elections that were changed since they were last downloaded
let nextLabel; // by which the user will know the election that is being opened
let storage; // only while the user wants the work kept

const randomName = () => [...crypto.getRandomValues(new Uint8Array(8))].map((byte) => (256 + byte).toString(16).slice(1)).join("");
// Every key begins with the name of its election. The start page has the empty one.
const electionAt = (address) => /^\/([0-9a-f]{16})-/.exec(address)?.[1] ?? "";
const newKey = (address) => `${electionAt(address) || randomName()}-${randomName()}`;

// Opens the storage. Unless `create` is set, it leaves no trace where there was none.
function openStorage(create) {
  return new Promise((resolve, reject) => {
    const opening = indexedDB.open("biprop");
    opening.onupgradeneeded = () => {
      if (!create) return opening.transaction.abort();
      for (const name of ["requests", "places"]) opening.result.createObjectStore(name);
    };
    opening.onerror = () => reject(opening.error);
    opening.onsuccess = () => {
      storage = opening.result;
      storage.onversionchange = storage.onclose = stopKeeping; // erased in another tab, or by the browser
      resolve();
    };
  });
}

function stopKeeping() {
  storage?.close();
  storage = undefined;
  showKeeping();
}

// What `use` asks of a table, once that is on the disk. If the storage fails, the work counts as unsaved.
async function stored(table, mode, use) {
  if (!storage) return undefined;
  try {
    const transaction = storage.transaction(table, mode);
    const asked = use(transaction.objectStore(table));
    await new Promise((resolve, reject) => Object.assign(transaction, { oncomplete: resolve, onabort: reject }));
    return asked.result;
  } catch {
    stopKeeping();
    tell(word("cannot_keep"));
  }
}

const keep = (table, key, value) => stored(table, "readwrite", (rows) => rows.put(value, key));

async function record(request) {
  const [before, election] = [electionAt(request.address), electionAt(`/${request.key}`)];
  // Opening a file is no work yet; pasting cells is.
  if (before || unsaved.delete("")) unsaved.add(election);
  if (!before) {
    places.set(election, { label: nextLabel, build: BUILD }).delete("");
    keep("places", "", undefined);
  }
  const turn = Math.max(Date.now(), ...[...journal.values()].map((earlier) => earlier.turn + 1));
  journal.set(request.key, { ...request, turn, build: BUILD });
  showKeeping();
  await keep("requests", request.key, journal.get(request.key));
}

// The requests that made the election at this address, in their order; also those of other tabs.
// Another build might read them differently, and so does not get them.
async function recorded(address) {
  const prefix = `${electionAt(address)}-`;
  const range = IDBKeyRange.bound(prefix, `${prefix}~`);
  for (const key of (await stored("requests", "readonly", (rows) => rows.getAllKeys(range))) ?? []) {
    const request = !journal.has(key) && (await stored("requests", "readonly", (rows) => rows.get(key)));
    if (request?.build !== BUILD) continue;
    journal.set(key, request);
    unsaved.add(electionAt(address));
  }
  return [...journal.values()].filter(({ key }) => key.startsWith(prefix)).sort((one, other) => one.turn - other.turn);
}

// No request's key begins like this one.
const snapshotKey = (address) => `snapshot-${electionAt(address)}`;

async function snapshotOf(address) {
  const key = snapshotKey(address);
  const snapshot = (await stored("requests", "readonly", (rows) => rows.get(key))) ?? snapshots.get(key);
  return snapshot?.build === BUILD ? snapshot : undefined;
}

// `file` holds the election as `request` left it. Opening it under that key puts it at the same address.
async function keepSnapshot(request, file) {
  const form = new FormData();
  form.append("votes", new Blob([file]), WORK_FILE);
  const encoded = new Response(form);
  const headers = Object.fromEntries(encoded.headers);
  const opening = { address: "/", method: "POST", headers, body: await encoded.arrayBuffer(), key: request.key };
  const covers = [...journal.keys()].filter((key) => key.startsWith(`${electionAt(request.address)}-`));
  const key = snapshotKey(request.address);
  snapshots.set(key, { opening, covers, build: BUILD });
  await keep("requests", key, snapshots.get(key));
}

// Notes where the user is, and what the page wants remembered there.
function markPlace(address, state, title) {
  const election = electionAt(address);
  if (election ? places.get(election)?.build !== BUILD : !state) return;
  const label = title || places.get(election)?.label;
  places.set(election, { label, address, state, time: Date.now(), build: BUILD, version: VERSION });
  keep("places", election, places.get(election));
}

async function loadPlaces() {
  for (const place of (await stored("places", "readonly", (rows) => rows.getAll())) ?? []) {
    if (String(place?.address).startsWith("/")) places.set(electionAt(place.address), place);
  }
}

function showKeeping() {
  byId("keep").checked = Boolean(storage);
  byId("keep-note").classList.toggle("unsaved", !storage && unsaved.size > 0);
  const isElsewhere = !storage && unsaved.size > 0 && !unsaved.has(electionAt(shown?.address ?? "/"));
  const names = [...unsaved].map((election) => places.get(election)?.label || word("untitled"));
  const note = word(storage ? "keeping" : unsaved.size ? "unsaved" : "not_keeping");
  byId("keep-note").textContent = isElsewhere ? `${word("unsaved_elsewhere")} ${names.join("; ")}` : note;
}

async function startKeeping() {
  try {
    await openStorage(true);
  } catch {
    tell(word("cannot_keep"));
  }
  for (const [table, rows] of Object.entries({ requests: [...journal, ...snapshots], places })) {
    await Promise.all([...rows].map(([key, row]) => keep(table, key, row)));
  }
}

// What this tab has open stays until it is closed.
function forget() {
  stopKeeping();
  const open = new Set([...journal.keys()].map((key) => electionAt(`/${key}`)));
  for (const election of places.keys()) if (!open.has(election)) places.delete(election);
  return new Promise((done) => Object.assign(indexedDB.deleteDatabase("biprop"), { onsuccess: done, onerror: done }));
}

addEventListener("beforeunload", (event) => {
  if (storage || !unsaved.size) return;
  event.preventDefault();
  event.returnValue = true;
});
