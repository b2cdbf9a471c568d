// Checks the quorum, the upper apportionment and the parties' sums, from what checkLists added up.

function checkParties(page, { all, parties }) {
  const whole = { votes: all.votes.value(), voters: all.voters.value() };
  const key = page.rules.alone || page.rules.givenSeats ? null : page.divisor("key");
  const base = page.rules.totalQuorum === "votes" ? "votes" : "voters";
  const quotients = [];
  let upperSeats = 0n;
  parties.forEach((party, p) => {
    const own = { votes: party.contestedVotes.value(), voters: party.voters.value() };
    const name = page.party(p);
    page.sum(`party-votes ${p}`, party.votes.value(), "vote_sum", name);
    page.sum(`party-seats ${p}`, ratio(party.seats), "seat_sum", name);
    const counted = page.derived(`voters ${p}`, own.voters, () => name);
    page.derived(`base ${p}`, own[base], () => name);
    if (isOthers(page, p) && (party.admitted || party.seats)) page.fault([`others ${p}`], "others", () => ({ name }));
    checkQuorum(page, p, party.bestShare, perCent(own[base], whole[base]));
    if (page.rules.alone) return;
    const seats = page.whole(`upper-seats ${p}`);
    upperSeats += seats;
    page.sum(`upper-seats ${p}`, ratio(party.seats - party.uncontestedSeats), "seat_sum", name);
    const quotient = party.admitted && key ? over(own.voters, key) : ZERO;
    if (!page.rules.givenSeats) quotients.push(checkUpper(page, p, seats, quotient) || !counted);
  });
  page.derived("base", whole[base], () => say("all_parties"));
  suspect(page, "key", quotients);
  page.sum("total-seats", ratio(all.seats), "seat_sum", say("all_districts"));
  if (page.rules.alone) return;
  page.sum("upper-total", ratio(upperSeats), "seat_sum", say("all_parties"));
  page.sum("upper-total", ratio(all.contestedSeats), "seat_sum", say("all_districts"));
}

function checkQuorum(page, p, districtShare, totalShare) {
  const hurdles = [["district", districtShare], ["total", totalShare]].filter(([kind]) => page.rules[`${kind}Quorum`]);
  const met = hurdles.map(([kind, share]) => {
    page.derived(`${kind}-share ${p}`, share, () => page.party(p));
    return compare(share, page.number(`${kind}-quorum`)) >= 0;
  });
  const passes = page.rules.bothQuorums || !met.length ? met.every(Boolean) : met.some(Boolean);
  if (!isOthers(page, p) && passes !== admitted(page, p)) {
    page.fault([`admitted ${p}`], passes ? "quorum_met" : "quorum_missed", () => ({ name: page.party(p) }));
  }
}

function checkUpper(page, p, seats, quotient) {
  const [fewest, most] = roundings(page.rules.upper, quotient);
  const shown = page.derived(`upper-quotient ${p}`, quotient, () => page.party(p), page.rules.upper);
  const drawn = page.text(`upper-marks ${p}`) === settings.marks.lot;
  if (seats !== most && !(seats === fewest && drawn) && !heldAtBound(page, p, seats, fewest)) {
    const values = () => ({ name: page.party(p), quotient: quotientText(page.rules.upper, quotient), seats });
    page.fault([`upper-seats ${p}`], "rounding", values);
  }
  return shown;
}

// The parliament is the sum of its regions and of the seats that were filled by majority.
function checkParliament(page, regions) {
  const total = (numbers) => numbers.reduce((sum, number) => sum + number, 0n);
  const won = (start) => total([...page.nodes.keys()].filter((key) => key.startsWith(start)).map((key) => page.whole(key)));
  const size = total(regions.map(({ all }) => all.seats)) + won("added ");
  const voters = regions.map(({ all }) => all.voters.value()).reduce(plus);
  let open = size;
  for (const p of positions(settings.delegations)) {
    const [name, own] = [page.party(p), regions.flatMap(({ parties }) => parties[p] ?? [])];
    const byMajority = won(`added ${p} `) + won(`filled ${p} `);
    const seats = total(own.map((party) => party.seats)) + byMajority;
    open -= seats;
    page.sum(`delegation ${p}`, ratio(seats), "seat_sum", name);
    page.derived(`by-majority ${p}`, ratio(byMajority), () => name);
    page.derived(`seat-share ${p}`, perCent(page.number(`delegation ${p}`), ratio(size)), () => name);
    page.derived(`voter-share ${p}`, perCent(own.map((party) => party.voters.value()).reduce(plus, ZERO), voters), () => name);
  }
  page.sum("size", ratio(size), "seat_sum", say("all_districts"));
  page.derived("majority", ratio(size / 2n + 1n), () => say("all_districts"));
  page.derived("open-seats", ratio(open > 0n ? open : 0n), () => say("all_districts"));
}
