// Checks the quorum, the upper apportionment and the parties' sums, from what checkLists added up.

function checkParties(page, { all, parties }) {
  const whole = { votes: all.votes.value(), voters: all.voters.value() };
  const key = settings.alone || settings.givenSeats ? null : page.divisor("key");
  const base = settings.totalQuorum === "votes" ? "votes" : "voters";
  const quotients = [];
  let upperSeats = 0n;
  parties.forEach((party, p) => {
    const own = { votes: party.contestedVotes.value(), voters: party.voters.value() };
    const name = page.party(p);
    page.sum(`party-votes ${p}`, party.votes.value(), "vote_sum", name);
    page.sum(`party-seats ${p}`, ratio(party.seats), "seat_sum", name);
    const counted = page.derived(`voters ${p}`, own.voters, () => name);
    page.derived(`voter-share ${p}`, perCent(own.voters, whole.voters), () => name);
    page.derived(`seat-share ${p}`, perCent(page.number(`party-seats ${p}`), ratio(all.seats)), () => name);
    page.derived(`base ${p}`, own[base], () => name);
    if (isOthers(page, p) && (party.admitted || party.seats)) page.fault([`others ${p}`], "others", () => ({ name }));
    checkQuorum(page, p, party.bestShare, perCent(own[base], whole[base]));
    if (settings.alone) return;
    const seats = page.whole(`upper-seats ${p}`);
    upperSeats += seats;
    page.sum(`upper-seats ${p}`, ratio(party.seats - party.uncontestedSeats), "seat_sum", name);
    const quotient = party.admitted && key ? over(own.voters, key) : ZERO;
    if (!settings.givenSeats) quotients.push(checkUpper(page, p, seats, quotient) || !counted);
  });
  page.derived("base", whole[base], () => say("all_parties"));
  suspect(page, "key", quotients);
  page.sum("size", ratio(all.seats), "seat_sum", say("all_districts"));
  page.derived("majority", ratio(all.seats / 2n + 1n), () => say("all_districts"));
  page.sum("total-seats", ratio(all.seats), "seat_sum", say("all_districts"));
  if (settings.alone) return;
  page.sum("upper-total", ratio(upperSeats), "seat_sum", say("all_parties"));
  page.sum("upper-total", ratio(all.contestedSeats), "seat_sum", say("all_districts"));
}

function checkQuorum(page, p, districtShare, totalShare) {
  const hurdles = [["district", districtShare], ["total", totalShare]].filter(([kind]) => settings[`${kind}Quorum`]);
  const met = hurdles.map(([kind, share]) => {
    page.derived(`${kind}-share ${p}`, share, () => page.party(p));
    return compare(share, page.number(`${kind}-quorum`)) >= 0;
  });
  const passes = settings.bothQuorums || !met.length ? met.every(Boolean) : met.some(Boolean);
  if (!isOthers(page, p) && passes !== admitted(page, p)) {
    page.fault([`admitted ${p}`], passes ? "quorum_met" : "quorum_missed", () => ({ name: page.party(p) }));
  }
}

function checkUpper(page, p, seats, quotient) {
  const [fewest, most] = roundings(settings.upper, quotient);
  const shown = page.derived(`upper-quotient ${p}`, quotient, () => page.party(p), settings.upper);
  const drawn = page.text(`upper-marks ${p}`) === settings.marks.lot;
  if (seats !== most && !(seats === fewest && drawn) && !heldAtBound(page, p, seats, fewest)) {
    const values = () => ({ name: page.party(p), quotient: quotientText(settings.upper, quotient), seats });
    page.fault([`upper-seats ${p}`], "rounding", values);
  }
  return shown;
}
