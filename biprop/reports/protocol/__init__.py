"""protocol.pdf, the record that the electoral office signs.

`record`, `apportionment` and `districts` say what it holds, as `blocks` of plain text. `pdf` typesets them.
"""
