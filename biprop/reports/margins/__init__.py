"""Margins, extra seats and surprises: in sentences, for the terminal, as files and as a page."""
