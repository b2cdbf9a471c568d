"""Divisor methods in one and two dimensions, with proof, ties and short divisors."""
