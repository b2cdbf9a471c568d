from biprop.reports.layout import paragraph, table


def test_a_wide_table_continues_in_blocks_and_loses_nothing():
    header = ["District", *(f"Party{number:02}" for number in range(20))]
    lines = table(header, [["North", *map(str, range(100, 120))]], width=40)
    assert max(map(len, lines)) <= 40
    assert [word for line in lines if line.startswith("District") for word in line.split()[1:]] == header[1:]
    numbers = [int(word) for line in lines if line.startswith("North") for word in line.split()[1:]]
    assert numbers == list(range(100, 120))


def test_titles_break_before_the_table_does():
    assert table(["A", "Party divisor"], [["x", "1"]], width=10) == [
        "     Party",
        "A  divisor",
        "─" * 10,
        "x        1",
    ]


def test_wide_letters_and_loose_accents_keep_the_columns_straight():
    assert table(["Name", "N"], [["緑党", "1"], ["Gru\u0308n", "2"]])[2:] == ["緑党  1", "Gru\u0308n  2"]


def test_control_characters_are_spelt_out():
    assert table(["A"], [["x\x1b[2J\ny"]])[2] == "x\\x1b[2J\\ny"
    assert paragraph("x\x07") == ["x\\x07"]


def test_no_line_is_broken_at_french_punctuation():
    text = "Le statut « juste » vaut 5 % ; voici : fin ?"
    for width in range(5, 45):
        lines = paragraph(text, width)
        assert " ".join(lines) == text
        assert not any(line[0] in "»%;:?" or line[-1] == "«" for line in lines)
