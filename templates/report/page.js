// Runs the check when the page opens and whenever its text changes, and works "Check my district".

const [verdict, picker, working, districtChoice, partyChoice] = [
  "verdict", "picker", "working", "district-choice", "party-choice",
].map((id) => document.getElementById(id));
let current = new Page();

function element(tag, className, ...children) {
  const node = Object.assign(document.createElement(tag), { className });
  node.append(...children);
  return node;
}

async function check(page) {
  page.checkRepeats();
  const districts = checkLists(page);
  let step, pauseAt = performance.now() + 100;
  while (!(step = districts.next()).done) {
    if (performance.now() < pauseAt) continue;
    if (verdict.dataset.state !== "running") announce("running", "", element("p", "", say("running")));
    await breath();
    if (page !== current) return;
    pauseAt = performance.now() + 50;
  }
  checkParties(page, step.value);
}

// Unlike a timer, a message is not slowed down in a background tab.
function breath() {
  const { port1, port2 } = new MessageChannel();
  port2.postMessage(null);
  return new Promise((resume) => (port1.onmessage = resume));
}

async function run() {
  const page = (current = new Page());
  try {
    await check(page);
  } catch (error) {
    if (!(error instanceof Unreadable)) page.fault([], "missing");
  }
  if (page !== current) return;
  for (const node of document.querySelectorAll(".fault")) node.classList.remove("fault");
  for (const node of page.marked) node.classList.add("fault");
  if (page.faultCount) announce("failed", "bad", element("p", "", element("b", "", say("failed"))), faultList(page));
  else announce("passed", "good", element("p", "", element("b", "", say("passed")), " ", say("passed_how")));
  showWorking();
}

function announce(state, look, ...children) {
  verdict.dataset.state = state;
  verdict.className = `callout ${look}`;
  verdict.replaceChildren(...children);
}

function faultList({ causes, consequences, faultCount }) {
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

// Reading for the picker must leave no fault in the verdict, so it uses a copy.
function reading(use) {
  try {
    use(Object.assign(Object.create(current), { fault() {} }), Number(districtChoice.value));
  } catch (error) {
    if (!(error instanceof Unreadable)) throw error;
    working.replaceChildren(element("p", "", say("failed")));
  }
}

function offerLists() {
  reading((page, d) => {
    const [chosen, lists] = [partyChoice.value, page.lists(d)];
    partyChoice.replaceChildren(...lists.map(({ p }) => new Option(page.party(p), p, false, String(p) === chosen)));
  });
}

function showWorking() {
  reading((page, d) => {
    const list = page.lists(d).find(({ p }) => String(p) === partyChoice.value);
    working.replaceChildren(...(list ? explain(page, d, list) : [element("p", "", say("no_list"))]));
  });
}

function explain(page, d, list) {
  const apart = page.has(`uncontested ${d}`);
  const divisors = [apart ? null : page.divisor(`district-divisor ${d}`), partyDivisor(page, list.p)];
  const sentence = (key) => element("p", "", say(key, { name: page.list(d, list.p), seats: decimalText(list.seats) }));
  if (apart) return [sentence("why_uncontested")];
  if (!admitted(page, list.p)) return [sentence(isOthers(page, list.p) ? "why_others" : "why_quorum")];
  if (divisors.includes(null)) return [sentence(divisors[0] ? "why_party" : "why_district")];
  const quotient = divisors.reduce(over, list.votes);
  const [fewest, most] = roundings(settings.lower, quotient);
  const reason = ["lifted", "bounded"].find((mark) => bears(list, mark));
  const tied = fewest !== most && mayBeTied(list) && (list.seats === fewest || list.seats === most);
  const faulty = list.figures.length > 1 ? isMarked(page, list) : !reason && !tied && list.seats !== most;
  const why = faulty ? "fault" : reason ?? (!tied ? "rounded" : bears(list, "lot") ? "lot" : "statute");
  const terms = [
    ["", list.votesText, "votes"],
    ["÷", page.text(`district-divisor ${d}`), "district_divisor"],
    ...(settings.alone ? [] : [["÷", page.text(`party-divisor ${list.p}`), "party_divisor"]]),
    ["=", quotientText(settings.lower, quotient), "quotient"],
    ["→", decimalText(reason || tied ? list.seats : most) + list.marks, "seats"],
  ];
  return [element("p", "formula", ...terms.flatMap(term)), sentence(`why_${why}`)];
}

const isMarked = (page, list) => page.nodes.get(list.figures[0]).some((node) => page.marked.has(node));

function term([sign, text, label]) {
  const number = element("span", "term", /^\d+\/\d+$/.test(text) ? `(${text})` : text);
  number.dataset.label = say(label);
  return [element("span", "step", sign && `${sign} `, number), " "];
}

function startPicker() {
  for (const d of positions(settings.districts)) districtChoice.append(new Option(current.district(d), d));
  districtChoice.value = picker.dataset.district;
  offerLists();
  if (picker.dataset.party) partyChoice.value = picker.dataset.party;
  districtChoice.addEventListener("change", offerLists);
  picker.addEventListener("change", showWorking);
  picker.hidden = false;
}

const isOwnWork = ({ target }) => [verdict, picker, working].some((output) => output.contains(target));
new MutationObserver((changes) => changes.every(isOwnWork) || run()).observe(document.body, {
  subtree: true,
  childList: true,
  characterData: true,
});
// A browser's translation would rewrite the figures, and so raise a false alarm.
for (const node of document.querySelectorAll("[data-figure]")) node.translate = false;
startPicker();
run();
