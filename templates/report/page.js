// Runs the check when the page opens and whenever its text changes.

const verdict = document.getElementById("verdict");
let current; // the faults of the latest run

function* checkAll(faults) {
  const [pages, regions] = [settings.regions.map((_, region) => new Page(region, faults)), []];
  for (const page of pages) {
    page.checkRepeats();
    regions.push(yield* checkLists(page));
    checkParties(page, regions.at(-1));
  }
  checkParliament(pages[0], regions);
}

async function check(faults) {
  const steps = checkAll(faults);
  let pauseAt = performance.now() + 100;
  while (faults === current && !steps.next().done) {
    if (performance.now() < pauseAt) continue;
    if (verdict.dataset.state !== "running") announce("running", "", element("p", "", say("running")));
    await breath();
    pauseAt = performance.now() + 50;
  }
}

// Unlike a timer, a message is not slowed down in a background tab.
function breath() {
  const { port1, port2 } = new MessageChannel();
  port2.postMessage(null);
  return new Promise((resume) => (port1.onmessage = resume));
}

async function run() {
  const faults = (current = new Faults());
  try {
    await check(faults);
  } catch (error) {
    if (!(error instanceof Unreadable)) new Page(0, faults).fault([], "missing");
  }
  if (faults !== current) return;
  for (const node of document.querySelectorAll(".fault")) node.classList.remove("fault");
  for (const node of faults.marked) node.classList.add("fault");
  if (faults.count) announce("failed", "bad", element("p", "", element("b", "", say("failed"))), faultList(faults));
  else announce("passed", "good", element("p", "", element("b", "", say("passed")), " ", say("passed_how")));
  showDistrict();
}

function announce(state, look, ...children) {
  verdict.dataset.state = state;
  verdict.className = `callout ${look}`;
  verdict.replaceChildren(...children);
}

function faultList({ causes, consequences, count: faultCount }) {
  const faults = [...causes, ...consequences].slice(0, LISTED_FAULTS);
  const items = faults.map(({ node, text }) => element("li", "", node ? link(node, text) : text));
  const count = decimalText(faultCount - faults.length);
  if (faultCount > faults.length) items.push(element("li", "", say("more", { count })));
  return element("ul", "", ...items);
}

function link(node, text) {
  const button = element("button", "link", text);
  button.addEventListener("click", () => {
    node.closest("details")?.setAttribute("open", "");
    node.tabIndex = -1;
    node.focus();
    node.scrollIntoView({ block: "center", inline: "center" });
  });
  return button;
}

// A table that is wider than the screen says so.
const widths = new ResizeObserver((entries) => {
  for (const box of entries.map(({ target }) => target.closest(".scrolling"))) {
    const label = box.scrollWidth > box.clientWidth + 3 ? say("sideways") : "";
    requestAnimationFrame(() => (box.dataset.more = label));
  }
});
for (const node of document.querySelectorAll(".scrolling, .scrolling > *")) widths.observe(node);

const isOwnWork = ({ target }) => [verdict, choice, working].some((output) => output.contains(target));
new MutationObserver((changes) => changes.every(isOwnWork) || run()).observe(document.body, {
  subtree: true,
  childList: true,
  characterData: true,
});
// A browser's translation would rewrite the figures, and so raise a false alarm.
for (const node of document.querySelectorAll("[data-figure]")) node.translate = false;
// Every printed page names the election and its marks: see report.css.
document.documentElement.style.setProperty("--running-title", JSON.stringify(document.title));
startDistricts();
run();
followLink();
