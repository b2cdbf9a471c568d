"""The offline edition: the web page and a Python to run it, in one file. See docs/offline.md."""
