"""The tables that hold something else than votes: seats, divisors, candidates and weights."""
