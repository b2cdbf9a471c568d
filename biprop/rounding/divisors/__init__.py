"""Divisors fit to publish. The valid ones form a system of difference constraints in logarithms."""
