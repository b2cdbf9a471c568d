"""The program's version, stated in every output."""

__version__ = "1.3.0"
