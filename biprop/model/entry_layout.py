"""Where things stand in a counting unit's entry sheet. Filled sheets are kept, so this is a stored format.

Hidden columns say what each row is, in every language alike. Names are read where the clerk sees them.
"""

MARK, FORMAT = "biprop:entry-sheet", 1

NUMBER, NAME, FIGURE, CHECK = range(4)  # the visible columns
KIND = 4  # the first hidden one. Its first row has the MARK, the FORMAT and the count of rows with a kind
DETAILS = (
    "position",
    "year_of_birth",
    "occupation",
    "residence",
    "id",
    "list_id",
)  # after a candidate's kind

# The kinds are "title", "date", "unit", "district", "seats" and the BALLOT_FIGURES, and then for each list
# "list", "candidate", "additional_votes" and "party_votes". The source's id follows "unit" and "list".
