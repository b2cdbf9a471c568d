"""Temporary exceptions to tests/test_translations.py. Add nothing here; remove what is mended."""


def _keys(text):
    return set(text.split())


# Computed keys without a family. Write them out as literals, or declare their family.
COMPUTED = _keys("""
    compare.word_{}
    verify.column_{} verify.quorum_{}
""")
# The entries that only those keys reach.
BEHIND_COMPUTED = _keys("""
    compare.word_each-district compare.word_no-quorum compare.word_no-winner-seat compare.word_winner-seat
    verify.quorum_district verify.quorum_voter-numbers
    verify.quorum_votes
""")
# Entries to delete.
UNUSED = _keys("""
""")
# Sentences that name a flag, although the page, the library or a published file may show them.
NAMING_FLAGS = _keys("""
""")
