"""BAZI's text format. It brings its own rules."""

from biprop.readers.formats.bazi.districts import read

__all__ = ["read"]
