"""A counting unit's entry sheet, as ``biprop template`` writes it and the unit fills it in."""

from biprop.readers.formats.entry_sheet.report import read

__all__ = ["read"]
