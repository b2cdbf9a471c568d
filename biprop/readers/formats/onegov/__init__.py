"""The data export of the cantonal results sites that run on OneGov, as CSV, JSON or a workbook."""

from biprop.readers.formats.onegov.export import read

__all__ = ["read"]
