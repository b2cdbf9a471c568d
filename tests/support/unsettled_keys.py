"""Temporary exceptions to tests/test_translations.py. Add nothing here; remove what is mended."""


def _keys(text):
    return set(text.split())


# Computed keys without a family. Write them out as literals, or declare their family.
COMPUTED = _keys("""
    bazi.change_{}
    compare.word_{} compare.{} compare.{}_note
    fit.key_{} fit.{}
    margins.column_{} margins.{}
    report.{}
    selfcheck.why_{} selfcheck.{}
    simulate.column_{} simulate.never_{} simulate.{}
    terminal.{}
    verify.column_{} verify.quorum_{}
    workbook.about_{} workbook.check_{} workbook.column_{} workbook.legend_{} workbook.remark_{}
    workbook.sheet_{} workbook.{}
""")
# The entries that only those keys reach.
BEHIND_COMPUTED = _keys("""
    bazi.change_below_quorum bazi.change_fallback bazi.change_no_winners bazi.change_party_seats
    bazi.change_rounding bazi.change_uncontested bazi.change_winners
    compare.behaviour_note compare.gallagher compare.gallagher_note compare.moved_lists
    compare.moved_parties compare.wasted_lists compare.wasted_note compare.wasted_parties
    compare.word_each-district compare.word_no-quorum compare.word_no-winner-seat compare.word_winner-seat
    fit.column_limit fit.key_block fit.key_fading fit.key_kept
    fit.key_zero fit.rounded fit.row_limit fit.table
    margins.column_loss margins.column_then margins.column_votes margins.failing margins.passing
    report.maximum report.minimum
    selfcheck.why_bounded selfcheck.why_fault selfcheck.why_lifted selfcheck.why_lot selfcheck.why_rounded
    simulate.column_before simulate.column_fewer simulate.column_median simulate.column_more
    simulate.column_quorum simulate.column_range simulate.column_seat simulate.column_share
    simulate.impossible simulate.never_impossible simulate.never_tied simulate.tied
    terminal.bounded terminal.district_divisor terminal.district_quorum terminal.district_share
    terminal.lifted terminal.name terminal.party_divisor terminal.place terminal.preset terminal.total
    terminal.total_quorum terminal.total_share terminal.voter_number terminal.votes terminal.winner_seat
    verify.column_claimed verify.column_district verify.column_division verify.column_divisor
    verify.column_gives verify.column_lawful verify.column_no_divisor verify.column_party
    verify.column_quotient verify.column_votes verify.quorum_district verify.quorum_voter-numbers
    verify.quorum_votes
    workbook.about_alone workbook.about_lower workbook.admitted workbook.at_least workbook.at_most
    workbook.candidate_votes workbook.check_district_sum workbook.check_lower workbook.check_party_sum
    workbook.check_quorum workbook.check_upper workbook.check_winner workbook.column_district_sum
    workbook.column_district_sum_figure workbook.column_due workbook.column_lower
    workbook.column_party_sum workbook.column_party_sum_figure workbook.column_quorum
    workbook.column_result workbook.column_upper workbook.column_upper_figure workbook.column_winner
    workbook.district_share workbook.key workbook.legend_bounded workbook.legend_lifted workbook.name
    workbook.outcome workbook.owed_seats workbook.position workbook.quorum_votes workbook.remark_bounded
    workbook.remark_lifted workbook.remark_lot workbook.remark_no_list workbook.remark_single_list
    workbook.rounded workbook.seat_share workbook.sheet_candidates workbook.sheet_checks
    workbook.sheet_lower workbook.sheet_no_result workbook.sheet_result workbook.sheet_seats
    workbook.sheet_upper workbook.sheet_votes workbook.strongest workbook.total_share
    workbook.uncontested_seats workbook.upper_quotient workbook.vote_share workbook.voter_share
    workbook.voter_total
""")
# Entries to delete.
UNUSED = _keys("""
""")
# Sentences that name a flag, although the page, the library or a published file may show them.
NAMING_FLAGS = _keys("""
    lot_file.how
    report.hand_back
    template.command
    workbook.status_lot-needed
""")
