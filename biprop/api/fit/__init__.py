"""``biprop.fit`` and the functions around it."""
