"""Excel workbooks. `book` and `styles` serve any workbook; the other modules write the report's sheets."""
