"""A comparison as text, data and a page."""
