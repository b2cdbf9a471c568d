// Exact arithmetic on whole numbers of any size. A number is n/d, or with `root` the square root of n/d.

const ratio = (n, d = 1n) => ({ n, d });
const ZERO = ratio(0n);
const square = (x) => (x.root ? x : ratio(x.n * x.n, x.d * x.d));
const plus = (a, b) => ratio(a.n * b.d + b.n * a.d, a.d * b.d);
const floor = (x) => (x.root ? wholeRoot(x.n / x.d) : x.n / x.d);
const nearest = (x, scale) => (floor(over(x, ratio(1n, 2n * scale))) + 1n) / 2n;
const perCent = (part, whole) => (whole.n ? ratio(100n * part.n * whole.d, part.d * whole.n) : ZERO);

function over(a, b) {
  if (!a.root && !b.root) return ratio(a.n * b.d, a.d * b.n);
  const [top, bottom] = [square(a), square(b)];
  return { n: top.n * bottom.d, d: top.d * bottom.n, root: true };
}

function compare(a, b) {
  if (a.root || b.root) [a, b] = [square(a), square(b)];
  const difference = a.n * b.d - b.n * a.d;
  return difference > 0n ? 1 : difference < 0n ? -1 : 0;
}

function wholeRoot(n) {
  let root = 1n << BigInt(2 * n.toString(16).length);
  while (root * root > n) root = (root + n / root) / 2n;
  return root;
}

// Terms with the same denominator are added first, and the others by halves, to keep the numbers short.
class Sum {
  terms = new Map();

  add(x) {
    this.terms.set(x.d, (this.terms.get(x.d) ?? 0n) + x.n);
  }

  value() {
    const total = (xs, half = xs.length >> 1) =>
      half ? plus(total(xs.slice(0, half)), total(xs.slice(half))) : xs[0] ?? ZERO;
    return total([...this.terms].map(([d, n]) => ratio(n, d)));
  }
}

// The least quotient that earns k seats. A method is a mean's name, or the remainder that rounds up.
function signpost(method, k) {
  if (k === 0n) return ZERO;
  if (method === "geometric") return { n: k * (k - 1n), d: 1n, root: true };
  if (method === "harmonic") return ratio(2n * k * (k - 1n), 2n * k - 1n);
  return ratio((k - 1n) * BigInt(method[1]) + BigInt(method[0]), BigInt(method[1]));
}

// The fewest and the most seats for a quotient. They differ exactly on a signpost, where a lot decides.
function roundings(method, quotient) {
  if (quotient.n === 0n) return [0n, 0n];
  for (let k = floor(quotient) + 1n; ; k--) {
    const side = compare(quotient, signpost(method, k));
    if (side >= 0) return [side ? k : k - 1n, k];
  }
}

const roundAlike = (method, a, b) => String(roundings(method, a)) === String(roundings(method, b));

// Whether a displayed number is the exact one, rounded to the places shown.
function agrees(shown, exact) {
  return shown.decimal ? nearest(exact, shown.d) === shown.n : compare(shown, exact) === 0;
}
