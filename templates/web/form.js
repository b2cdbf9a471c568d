// Sends the form without leaving it, keeps what is typed, and follows the typing. Pages work without this too.

// The one place where the script leads to another page.
const navigate = (address) => location.assign(address);

const [form, alarm, working] = ["form", "alert", "working"].map((id) => document.getElementById(id));
const isTick = (field) => ["checkbox", "radio"].includes(field.type);
const fields = [...form.querySelectorAll("input:not([type=file]), select, textarea")];
const valueOf = (field) => (isTick(field) ? field.checked : field.value);
const asSent = fields.map((field) => {
  if (field.options) return ([...field.options].find((option) => option.defaultSelected) ?? field.options[0]).value;
  return isTick(field) ? field.defaultChecked : field.defaultValue;
});
let timer;
let latest = 0;

// What is typed stays with this entry of the tab's history, and so outlasts Back and reload.
function remember() {
  const typed = fields.map((field, at) => [at, valueOf(field)]).filter(([at, value]) => value !== asSent[at]);
  history.replaceState({ path: location.pathname, typed }, "");
}

function restore() {
  // Back may have been sent on to a newer state, which holds what was typed already.
  const typed = history.state?.path === location.pathname ? history.state.typed : [];
  for (const [at, value] of typed) {
    if (!fields[at]) continue;
    fields[at][isTick(fields[at]) ? "checked" : "value"] = value;
    fields[at].closest("details")?.setAttribute("open", "");
  }
  if (typed.length) follow();
}

// The answer's text; or nothing, once the trouble is shown.
async function send(address, body) {
  const bytes = [...body.values()].reduce((sum, part) => sum + (part.size ?? part.length), 0);
  let trouble = form.dataset.tooLarge;
  if (bytes <= form.dataset.mostBytes) {
    try {
      const response = await fetch(address, { method: "POST", body, headers: { Accept: "text/plain" } });
      const text = await response.text();
      trouble = response.ok ? "" : text;
      if (response.ok) return (alarm.textContent = ""), text;
    } catch {
      trouble = form.dataset.unreachable;
    }
  }
  alarm.textContent = trouble;
}

// The server renders the page as it would be now, and the parts that follow the typing are taken over.
async function follow() {
  if (!("live" in form.dataset)) return;
  const [turn, address] = [++latest, new URL(location)];
  address.searchParams.set("live", "");
  if (form.dataset.row) address.searchParams.set("row", form.dataset.row);
  const text = await send(address, new FormData(form));
  if (turn !== latest || !text) return;
  const fresh = new DOMParser().parseFromString(text, "text/html");
  const place = document.activeElement.getBoundingClientRect().top;
  for (const node of form.querySelectorAll("[data-follows], [data-looks], input[id]")) {
    const next = fresh.getElementById(node.id);
    if (!next) continue;
    for (const focused of next.querySelectorAll("[autofocus]")) focused.removeAttribute("autofocus");
    if ("follows" in node.dataset && !node.isEqualNode(next)) node.replaceChildren(...next.childNodes);
    for (const name of ["class", "aria-invalid", "aria-describedby", "aria-label", "title"]) {
      if (!next.hasAttribute(name)) node.removeAttribute(name);
      else if (next.getAttribute(name) !== node.getAttribute(name)) node.setAttribute(name, next.getAttribute(name));
    }
  }
  scrollBy(0, document.activeElement.getBoundingClientRect().top - place);
  form.removeAttribute("aria-busy");
}

form.addEventListener("input", () => {
  clearTimeout(timer);
  latest++;
  timer = setTimeout(follow, 300);
  if ("live" in form.dataset) form.setAttribute("aria-busy", "true");
  remember();
});

form.addEventListener("submit", async (event) => {
  event.preventDefault();
  clearTimeout(timer);
  latest++;
  const body = new FormData(form, event.submitter);
  working.textContent = form.dataset.working;
  const backTo = [...form.querySelectorAll("[data-back-to]")].find((field) => field.files.length)?.dataset.backTo;
  const address = await send(location.href, body);
  if (!address || event.submitter?.hasAttribute("data-download")) working.textContent = "";
  // A file that was chosen here would otherwise win over cells that are pasted afterwards.
  for (const field of form.querySelectorAll("[data-at-once]")) field.value = "";
  if (!address) return form.removeAttribute("aria-busy");
  if (new URL(address, location).href === location.href) history.replaceState(null, "");
  // A download leaves the page where it is, and that is the new state from here on.
  if (event.submitter?.hasAttribute("data-download")) {
    history.replaceState(null, "", new URL(location.pathname.split("/").pop() + location.search, new URL(address, location)));
    follow();
  }
  // What a file at the foot of a page brings about would be out of sight from the top.
  navigate(backTo ? `${address}${address.includes("?") ? "&" : "?"}focus=${backTo}` : address);
});

form.addEventListener("change", ({ target }) => "atOnce" in target.dataset && target.files.length && form.requestSubmit());

// A choice of a role is read at once. The next page gives the focus back, so that the keyboard keeps its place.
form.addEventListener("change", ({ target }) => {
  if (!("applies" in target.dataset)) return;
  const stay = document.getElementById("stay");
  stay.value = target.id;
  form.requestSubmit(stay);
});
document.getElementById(new URL(location).searchParams.get("focus"))?.focus();

// A file dropped beside its field would replace the page. It goes to the field under it, or else to the first.
for (const type of ["dragover", "drop"]) {
  addEventListener(type, (event) => {
    if (!event.dataTransfer.types.includes("Files") || event.target.type === "file") return;
    event.preventDefault();
    const files = event.target.closest?.(".ways > *")?.querySelector("[data-at-once]") ?? form.querySelector("[data-at-once]");
    if (type === "dragover") event.dataTransfer.dropEffect = files ? "copy" : "none";
    if (type !== "drop" || !files) return;
    files.files = event.dataTransfer.files;
    form.requestSubmit();
  });
}

// These links stay within the history's entry, which holds what is typed.
addEventListener("click", (event) => {
  const link = event.target.closest("a[data-language], a[href^='#']");
  if (!link) return;
  event.preventDefault();
  if (!link.lang) return document.getElementById(link.getAttribute("href").slice(1))?.focus();
  const address = new URL(location);
  address.searchParams.set("lang", link.lang);
  history.replaceState(history.state, "", address);
  location.reload();
});

// A page that the browser kept for Back may be outdated, which only the server knows.
addEventListener("pageshow", ({ persisted }) => persisted && location.reload());
form.autocomplete = "off"; // the browser is not to keep votes as suggestions
restore();
