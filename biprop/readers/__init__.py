"""From files to an Election."""
