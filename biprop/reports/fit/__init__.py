"""The outputs of ``biprop fit``."""
