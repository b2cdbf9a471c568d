"""eCH-0252, the Swiss standard for exchanging results: an information file and a result file."""

from biprop.readers.formats.ech.delivery import read

__all__ = ["read"]
