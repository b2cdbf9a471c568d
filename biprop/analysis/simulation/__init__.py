"""Seat ranges under a model of uncertainty, which docs/what-if.md states in full.

Floats make up each run's votes. These are whole numbers, and from there on the exact allocation decides.
"""
