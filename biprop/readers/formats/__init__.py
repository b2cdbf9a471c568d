"""Formats that other programs, or biprop itself, write. Each is recognised by its content."""
