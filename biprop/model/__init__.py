"""What an election is: its votes, rules, lots and names, and the operations on them."""
