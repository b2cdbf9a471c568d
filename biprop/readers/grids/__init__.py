"""A file’s cells: CSV and Excel to a grid, and a cell to a number."""
