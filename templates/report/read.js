// Reads the page. Every figure comes from the displayed text of an element with `data-figure`.

const settings = JSON.parse(document.getElementById("verdict").dataset.settings);
const [THOUSANDS, POINT] = settings.numberMarks;
const DECIMAL = new RegExp(`^(\\d+|\\d{1,3}(?:[${THOUSANDS}]\\d{3})+)(?:[${POINT}](\\d+))?$`);
const FRACTION = /^(\d+)\/(\d+)$|^√\((\d+)(?:\/(\d+))?\)$/;
const LINE = new RegExp(`^(\\d+)\\. .*: ([^:]+) → (.+?)([${Object.values(settings.marks).join("")}]*)$`);
const NONE = "–";
const LISTED_FAULTS = 10;

const say = (key, values = {}) => settings.words[key].replace(/\{(\w+)\}/g, (_, name) => values[name]);
const positions = (count) => [...Array(count).keys()];
const isWhole = (x) => !x.root && x.n % x.d === 0n;

function parseNumber(text) {
  const decimal = DECIMAL.exec(text);
  if (decimal) {
    const places = decimal[2] ?? "";
    const digits = decimal[1].replaceAll(THOUSANDS, "") + places;
    return { n: BigInt(digits), d: 10n ** BigInt(places.length), decimal: true };
  }
  const parts = FRACTION.exec(text);
  if (!parts) return null;
  const [n, d] = [BigInt(parts[1] ?? parts[3]), BigInt(parts[2] ?? parts[4] ?? 1)];
  return d ? { n, d, root: parts[1] === undefined } : null;
}

function decimalText(units, places = 0) {
  const digits = String(units).padStart(places + 1, "0");
  const whole = digits.slice(0, digits.length - places).replace(/\B(?=(\d{3})+$)/g, THOUSANDS);
  return places ? whole + POINT + digits.slice(-places) : whole;
}

const roundedText = (x, places) => decimalText(nearest(x, 10n ** BigInt(places)), places);

// To four places, or as many more as it takes to round as the exact quotient does; exact on a signpost.
function quotientText(method, quotient) {
  const [fewest, most] = roundings(method, quotient);
  if (fewest !== most) return signpostText(signpost(method, most));
  for (let places = 4, scale = 10000n; ; places++, scale *= 10n) {
    const units = nearest(quotient, scale);
    if (roundAlike(method, ratio(units, scale), quotient)) return decimalText(units, places);
  }
}

function signpostText({ n, d, root }) {
  if (root) return `√(${n})`; // geometric signposts are roots of whole numbers
  for (let places = 0, scale = 1n; places <= 30; places++, scale *= 10n) {
    if ((n * scale) % d === 0n) return decimalText((n * scale) / d, places);
  }
  return `${n}/${d}`;
}

// Ends a check that cannot go on. The fault is recorded before it is thrown.
class Unreadable extends Error {}

class Faults {
  causes = [];
  consequences = []; // derived figures that no longer agree, listed last
  count = 0;
  marked = new Set();
}

// The figures of one region, and those that stand outside all regions. Most elections are one region.
class Page {
  nodes = new Map();

  constructor(region, faults) {
    [this.rules, this.faults] = [settings.regions[region], faults];
    for (const node of document.querySelectorAll("[data-figure]")) {
      if (Number(node.closest("[data-region]")?.dataset.region ?? region) !== region) continue;
      if (!this.nodes.has(node.dataset.figure)) this.nodes.set(node.dataset.figure, []);
      this.nodes.get(node.dataset.figure).push(node);
    }
  }

  // `values` is a function, because only the first faults are put into words.
  fault(figures, key, values = () => ({})) {
    const nodes = this.mark(figures);
    const listed = key === "derived" ? this.faults.consequences : this.faults.causes;
    this.faults.count++;
    if (listed.length < LISTED_FAULTS) listed.push({ node: nodes[0], text: say(key, values()) });
  }

  mark(figures) {
    const nodes = figures.flatMap((figure) => this.nodes.get(figure) ?? []);
    for (const node of nodes) this.faults.marked.add(node);
    return nodes;
  }

  // A figure may stand in several places. They must all say the same.
  checkRepeats() {
    for (const [figure, nodes] of this.nodes) {
      const texts = nodes.length > 1 ? [...new Set(nodes.map((node) => node.textContent.trim()))] : [];
      if (texts.length > 1) this.fault([figure], "differs", () => ({ texts: texts.join(" ≠ ") }));
    }
  }

  has = (figure) => this.nodes.has(figure);
  text = (figure) => this.nodes.get(figure)?.at(-1).textContent.trim();
  district = (d) => this.text(`district ${d}`);
  party = (p) => this.text(`party ${p}`);
  list = (d, p) => say("list", { district: this.district(d), party: this.party(p) });

  number(figure, text = this.text(figure), fits = (x) => !x.root) {
    const number = parseNumber(text ?? "");
    if (number && fits(number)) return number;
    this.fault([figure], text === undefined ? "missing" : "unreadable", () => ({ text }));
    throw new Unreadable();
  }

  whole(figure, text = this.text(figure)) {
    return floor(this.number(figure, text, isWhole));
  }

  divisor(figure, text = this.text(figure)) {
    return text === NONE ? null : this.number(figure, text, (x) => x.n > 0n);
  }

  // The lists that stood in a district.
  lists(d) {
    return this.has(`lists ${d}`) ? this.linesOf(`lists ${d}`) : this.cellsOf(d);
  }

  cellsOf(d) {
    return this.rules.parties.flatMap((p) => {
      const figures = [`seats ${d} ${p}`, `votes ${d} ${p}`];
      const votesText = this.text(figures[1]);
      if (votesText === NONE) return [];
      const [seats, votes] = [this.whole(figures[0]), this.number(figures[1])];
      return { p, seats, votes, votesText, marks: this.text(`marks ${d} ${p}`) ?? "", figures };
    });
  }

  // A very large table has a line of text for each list, in the order of the parties.
  linesOf(figure) {
    let last = -1;
    return this.text(figure).split("\n").filter(Boolean).map((line) => {
      const [, number, votesText, seatsText, marks] = LINE.exec(line) ?? [];
      if (!(number - 1 > last && this.rules.parties.includes(number - 1))) this.number(figure, line, () => false);
      last = number - 1;
      const [seats, votes] = [this.whole(figure, seatsText), this.number(figure, votesText)];
      return { p: last, seats, votes, votesText, marks, figures: [figure] };
    });
  }

  // Checks a derived figure, if the page shows it. A quotient must also round as the exact one does.
  derived(figure, exact, about, method = null) {
    if (!this.has(figure)) return true;
    const shown = this.number(figure, this.text(figure), () => true);
    if (agrees(shown, exact) && (!method || roundAlike(method, shown, exact))) return true;
    const places = shown.decimal ? String(shown.d).length - 1 : 4;
    const right = () => (method ? quotientText(method, exact) : roundedText(exact, places));
    this.fault([figure], "derived", () => ({ name: about(), shown: this.text(figure), right: right() }));
    return false;
  }

  sum(figure, exact, key, name) {
    if (compare(this.number(figure), exact) === 0) return;
    const right = roundedText(exact, isWhole(exact) ? 0 : 4);
    this.fault([figure], key, () => ({ name, shown: this.text(figure), right }));
  }
}
