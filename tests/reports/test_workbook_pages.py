"""Where the printed workbook's pages break."""

from itertools import pairwise

import pytest

from biprop.reports.workbook.pages import pages_for


def edges(rows):
    return [15 * row for row in range(rows + 1)]


def test_a_table_that_is_a_little_too_long_shrinks_onto_one_page():
    assert pages_for(100, edges(56), 4, range(4, 56, 3)).breaks == []


@pytest.mark.parametrize("rows", [80, 101, 150, 333])
def test_pages_break_between_lists_and_none_is_mostly_empty(rows):
    lists = range(4, rows, 7)
    pages = pages_for(100, edges(rows), 4, lists)
    breaks, fit = pages.breaks, 748 / (15 * pages.zoom / 100)
    assert breaks and set(breaks) <= set(lists)
    # Upright A4 has 748 points within its margins, and 4 rows are repeated.
    assert all(fit / 2 < 4 + end - top <= fit for top, end in pairwise([4, *breaks, rows]))


def test_a_list_that_is_longer_than_a_page_is_not_parted_from_its_heading():
    assert all(41 not in pages_for(100, edges(rows), 0, [40]).breaks for rows in range(100, 200))
