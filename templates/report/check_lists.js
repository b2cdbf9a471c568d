// Checks the lower apportionment district by district, and adds up what the parties' check needs.

const ADMITTED = "✓";
const bears = (list, mark) => list.marks.includes(settings.marks[mark]);
// In the fallback, BPR Art. 41 settles most equal quotients without a lot.
const mayBeTied = (page, list) => bears(list, "lot") || page.rules.fallback;
// Unrelated lists under one name: their votes count, and they win no seat.
const isOthers = (page, p) => page.has(`others ${p}`);
const admitted = (page, p) => page.text(`admitted ${p}`)?.startsWith(ADMITTED) ?? !isOthers(page, p);

function partyDivisor(page, p) {
  if (page.rules.alone) return admitted(page, p) ? ratio(1n) : null;
  return page.has(`party-divisor ${p}`) ? page.divisor(`party-divisor ${p}`) : null;
}

// It pauses after each district, so that the page stays responsive however large the election.
function* checkLists(page) {
  const all = { seats: 0n, contestedSeats: 0n, votes: new Sum(), voters: new Sum() };
  const parties = []; // by position, without those that have no list in this region
  for (const p of page.rules.parties) parties[p] = {
    divisor: partyDivisor(page, p),
    admitted: admitted(page, p),
    seats: 0n,
    uncontestedSeats: 0n,
    votes: new Sum(),
    contestedVotes: new Sum(),
    voters: new Sum(),
    bestShare: ZERO,
    quotients: [],
  };
  for (const d of positions(page.rules.districts)) {
    const district = { d, seats: page.whole(`district-seats ${d}`), lists: page.lists(d), quotients: [] };
    all.seats += district.seats;
    for (const list of district.lists) {
      parties[list.p].seats += list.seats;
      parties[list.p].votes.add(list.votes);
      checkMandates(page, d, list);
    }
    if (page.has(`uncontested ${d}`)) checkUncontested(page, district, parties);
    else if (page.has(`awaited ${d}`)) checkAwaited(page, district);
    else checkDistrict(page, district, parties, all);
    yield;
  }
  parties.forEach((party, p) => suspect(page, `party-divisor ${p}`, party.quotients));
  return { all, parties };
}

function checkDistrict(page, district, parties, all) {
  const { d, lists } = district;
  const divisor = page.divisor(`district-divisor ${d}`);
  const winners = guaranteed(page, district);
  const votes = new Sum();
  for (const list of lists) votes.add(list.votes);
  district.votes = votes.value();
  all.votes.add(district.votes);
  page.derived(`district-votes ${d}`, district.votes, () => page.district(d));
  all.contestedSeats += district.seats;
  for (const list of lists) {
    const party = parties[list.p];
    const counted = countVoters(page, district, list, party, all);
    if (!divisor || !party.divisor) checkUnseated(page, d, list);
    else {
      const holds = checkQuotient(page, d, list, over(over(list.votes, divisor), party.divisor), winners);
      // A changed vote shows in its voter number, and casts no doubt on the divisors.
      for (const line of [district, party]) line.quotients.push(holds || !counted);
    }
    if (winners.must.includes(list) && list.seats === 0n) {
      page.fault(list.figures, "winner_without_seat", () => ({ name: page.list(d, list.p) }));
    }
  }
  suspect(page, `district-divisor ${d}`, district.quotients);
  checkSeatSum(page, district);
}

function checkSeatSum(page, { d, lists }) {
  const seats = lists.reduce((sum, list) => sum + list.seats, 0n);
  page.sum(`district-seats ${d}`, ratio(seats), "seat_sum", page.district(d));
}

function countVoters(page, district, list, party, all) {
  let voters = list.votes;
  if (page.rules.weighted) voters = district.seats ? over(voters, ratio(district.seats)) : ZERO;
  if (page.rules.roundVoters) voters = ratio(nearest(voters, 1n));
  party.contestedVotes.add(list.votes);
  party.voters.add(voters);
  all.voters.add(voters);
  page.derived(`best-votes ${district.d} ${list.p}`, list.votes, () => page.list(district.d, list.p));
  const share = perCent(list.votes, district.votes);
  if (compare(share, party.bestShare) > 0) party.bestShare = share;
  const holds = page.derived(`list-voters ${district.d} ${list.p}`, voters, () => page.list(district.d, list.p));
  if (!holds) page.mark(list.figures);
  return holds;
}

// The strongest lists, found from the votes: those that may be lifted, and those that must have a seat.
function guaranteed(page, { d, seats, lists }) {
  if (!page.rules.winnerSeat) return { may: [], must: [] };
  const running = lists.filter((list) => list.votes.n && !isOthers(page, list.p));
  const most = running.reduce((votes, list) => (compare(list.votes, votes) > 0 ? list.votes : votes), ZERO);
  let leaders = running.filter((list) => compare(list.votes, most) === 0);
  // With too few seats for a tie for first place, only a recorded decision names a winner.
  if (leaders.length > seats) leaders = leaders.filter((list) => page.has(`named ${d} ${list.p}`)).slice(0, 1);
  return { may: leaders, must: page.has(`dropped ${d}`) ? [] : leaders };
}

function checkQuotient(page, d, list, quotient, winners) {
  const [fewest, most] = roundings(page.rules.lower, quotient);
  const name = () => page.list(d, list.p);
  let lawful = list.seats === most || (list.seats === fewest && mayBeTied(page, list));
  if (bears(list, "lifted")) {
    if (!winners.may.includes(list)) page.fault(list.figures, "not_winner", () => ({ name: name() }));
    lawful = list.seats === 1n && fewest === 0n;
  }
  if (bears(list, "bounded")) lawful = heldAtBound(page, `${d} ${list.p}`, list.seats, fewest);
  if (!lawful) {
    const values = () => ({ name: name(), quotient: quotientText(page.rules.lower, quotient), seats: list.seats });
    page.fault(list.figures, "rounding", values);
  }
  const shown = page.derived(`quotient ${d} ${list.p}`, quotient, name, page.rules.lower);
  if (!shown) page.mark(list.figures);
  return lawful && shown;
}

function heldAtBound(page, holder, seats, rounded) {
  const bound = `${seats > rounded ? "minimum" : "maximum"} ${holder}`;
  return page.has(bound) && page.whole(bound) === seats;
}

function checkUnseated(page, d, list) {
  if (list.seats) page.fault(list.figures, "no_divisor", () => ({ name: page.list(d, list.p) }));
}

// Where several of a divisor's quotients fail, or its only one, the divisor is the likely cause.
function suspect(page, figure, quotients) {
  const failed = quotients.filter((holds) => !holds).length;
  if (failed > 1 || (failed && quotients.length === 1)) page.mark([figure]);
}

function checkUncontested(page, district, parties) {
  const { d, lists } = district;
  const voted = lists.filter((list) => list.votes.n);
  const standing = voted.length ? voted : lists;
  const single = page.rules.uncontested === "single-list" && standing.length === 1 && !isOthers(page, standing[0].p) && standing[0];
  if (single) checkSeatSum(page, district);
  else if (voted.length || page.rules.uncontested === "error") {
    page.fault([`uncontested ${d}`], "contested", () => ({ name: page.district(d) }));
  }
  for (const list of lists) {
    if (list !== single) checkUnseated(page, d, list);
    parties[list.p].uncontestedSeats += list.seats;
  }
}

// A district waits for its reports as long as they show no contest.
function checkAwaited(page, { d, lists }) {
  const voted = lists.filter((list) => list.votes.n && !isOthers(page, list.p));
  if (voted.length > 1) page.fault([`awaited ${d}`], "contested", () => ({ name: page.district(d) }));
  for (const list of lists) checkUnseated(page, d, list);
}

// A list's seats go to its candidates with the most votes; any left over are vacant.
function checkMandates(page, d, list) {
  const [elected, substitutes, vacant] = ["elected", "substitutes", "vacant"].map((k) => `${k} ${d} ${list.p}`);
  if (!page.has(elected)) return;
  const items = (figure) => [...(page.nodes.get(figure)?.[0].querySelectorAll("li > span:last-child") ?? [])];
  const votesOf = (figure) => items(figure).map((node) => page.whole(figure, node.textContent));
  const votes = [...votesOf(elected), ...votesOf(substitutes)];
  const filled = BigInt(items(elected).length) + (page.has(vacant) ? page.whole(vacant) : 0n);
  if (filled !== list.seats || votes.some((count, rank) => count > votes[rank - 1])) {
    page.fault([elected, substitutes], "mandates", () => ({ name: page.list(d, list.p) }));
  }
}
