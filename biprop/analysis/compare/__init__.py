"""The same votes under other rules, or two elections, side by side."""
