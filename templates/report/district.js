// "My district": each list's division, worked from the displayed figures, and all else the page says of it.

const [choice, working] = ["choice", "working"].map((id) => document.getElementById(id));
// A district's link leads to its row in a table, until this script takes the link over.
const places = new Map([...document.querySelectorAll("a.place")].map((link) => [link.id, link]));

function element(tag, className, ...children) {
  const node = Object.assign(document.createElement(tag), { className });
  node.append(...children);
  return node;
}

function showDistrict() {
  const [anchor, place] = [choice.value, places.get(choice.value)];
  const link = Object.assign(element("a", "", say("link")), { href: `#${anchor}` });
  const about = [...document.querySelectorAll(`[data-about="${anchor}"]`)];
  const [rows, slates] = [about.filter((node) => node.cells), about.filter((node) => !node.cells)];
  const heading = element("div", "heading", element("h3", "", place.textContent), link);
  // A link leads here, past the head of the page, so its marks are shown again.
  const cautions = document.querySelector(`[data-cautions="${anchor}"]`)?.content.cloneNode(true) ?? "";
  working.replaceChildren(heading, copy(document.querySelector("header .stamps")), cautions, ...divisions(place), ...rows.map(facts), ...slates.map(copy));
}

function divisions(place) {
  const region = place.closest("[data-region]");
  if (!region) return []; // its seats were filled by majority
  const page = new Page(Number(region.dataset.region), new Faults()); // which leaves the verdict alone
  const d = Number(place.dataset.figure.split(" ")[1]);
  try {
    const size = say("district_seats", { seats: page.text(`district-seats ${d}`) });
    const summary = element("p", "", [region.querySelector(".region h2")?.textContent, size].filter(Boolean).join(" · "));
    const lists = page.lists(d).sort((a, b) => Number(b.seats - a.seats) || compare(b.votes, a.votes));
    if (page.has(`awaited ${d}`)) return [summary, element("p", "", say("awaited"))];
    if (!lists.length) return [summary, element("p", "", say("no_list"))];
    const heads = [say("votes"), `÷ ${say("district_divisor")}`, `÷ ${say("party_divisor")}`, `= ${say("quotient")}`, `→ ${say("seats")}`];
    if (page.rules.alone) heads.splice(2, 1);
    const head = element("thead", "", element("tr", "", ...[say("list_head"), ...heads].map((text) => header("col", text))));
    const bodies = lists.map((list) => element("tbody", "", ...division(page, d, list, heads.length)));
    return [summary, element("table", "divisions", head, ...bodies), element("p", "note", say("why_rounded"))];
  } catch (error) {
    if (!(error instanceof Unreadable)) throw error;
    return [element("p", "", say("failed"))];
  }
}

const header = (scope, ...children) => Object.assign(element("th", "", ...children), { scope });
const spanning = (colSpan, text) => Object.assign(element("td", "why", text), { colSpan });
const bracketed = (text) => (/^\d+\/\d+$/.test(text) ? `(${text})` : text);

// A list's row, and another with the reason where rounding alone did not decide.
function division(page, d, list, columns) {
  const swatch = document.querySelector(`.summary [data-figure="party ${list.p}"]`)?.previousElementSibling;
  const row = (cells, seats) => {
    const name = header("row", swatch?.cloneNode(true) ?? element("span", "swatch"), page.party(list.p));
    return element("tr", "", name, element("td", "", bracketed(list.votesText)), ...cells, element("td", "seats", `→ ${decimalText(seats)}${list.marks}`));
  };
  const undivided = whyUndivided(page, d, list.p);
  if (undivided) return [row([spanning(columns - 2, undivided)], list.seats)];
  const divisors = [`district-divisor ${d}`, ...(page.rules.alone ? [] : [`party-divisor ${list.p}`])];
  const quotient = divisors.map((figure) => page.divisor(figure)).reduce(over, list.votes);
  const [fewest, most] = roundings(page.rules.lower, quotient);
  const reason = ["lifted", "bounded"].find((mark) => bears(list, mark));
  const tied = fewest !== most && mayBeTied(page, list) && (list.seats === fewest || list.seats === most);
  const faulty = list.figures.length > 1 ? isMarked(page, list) : !reason && !tied && list.seats !== most;
  const why = faulty ? "fault" : reason ?? (tied && (bears(list, "lot") ? "lot" : "statute"));
  const terms = [...divisors.map((figure) => `÷ ${bracketed(page.text(figure))}`), `= ${bracketed(quotientText(page.rules.lower, quotient))}`];
  const rows = [row(terms.map((text) => element("td", "", text)), reason || tied ? list.seats : most)];
  if (why) rows.push(element("tr", "", spanning(columns + 1, say(`why_${why}`, { seats: decimalText(list.seats) }))));
  return rows;
}

function whyUndivided(page, d, p) {
  if (page.has(`uncontested ${d}`)) return say("why_uncontested");
  if (!admitted(page, p)) return say(isOthers(page, p) ? "why_others" : "why_quorum");
  if (!page.divisor(`district-divisor ${d}`)) return say("why_district");
  return partyDivisor(page, p) ? null : say("why_party");
}

const isMarked = (page, list) => page.nodes.get(list.figures[0]).some((node) => node.classList.contains("fault"));

// A row of another table, as labelled figures.
function facts(row) {
  const heads = row.closest("table").tHead.rows[0].cells;
  const pair = (cell) => element("span", "", `${heads[cell.cellIndex].textContent} `, element("b", "", cell.textContent));
  const title = element("b", "", row.closest("section").querySelector("h2").textContent);
  return element("p", "pairs", title, ...[...row.cells].slice(1).map(pair));
}

function copy(node) {
  const twin = node.cloneNode(true);
  for (const part of [twin, ...twin.querySelectorAll("[data-figure]")]) {
    delete part.dataset.figure;
    delete part.dataset.about;
  }
  return twin;
}

function followLink() {
  if (!places.has(location.hash.slice(1))) return;
  choice.value = location.hash.slice(1);
  showDistrict();
  choice.closest("section").scrollIntoView();
  choice.focus({ preventScroll: true });
}

function startDistricts() {
  for (const [anchor, link] of places) {
    choice.append(new Option(link.textContent, anchor));
    link.removeAttribute("id");
  }
  for (const node of document.querySelectorAll(".scripted")) node.hidden = false;
  choice.addEventListener("change", () => {
    history.replaceState(null, "", new URL(`#${choice.value}`, location.href));
    showDistrict();
  });
  addEventListener("hashchange", followLink);
  // A link to the district that is shown already changes no address.
  addEventListener("click", ({ target }) => target.closest("a")?.hash === location.hash && followLink());
}
