"""``python -m biprop``, for where the ``biprop`` command is not on the path."""

from biprop.cli import main

if __name__ == "__main__":
    main()
