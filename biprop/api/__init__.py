"""Whole tasks: the public Python functions, and what the command and the web page share."""
