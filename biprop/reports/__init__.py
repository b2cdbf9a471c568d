"""From an Allocation to text and files."""
